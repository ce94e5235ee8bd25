import doctest
import importlib
import inspect
import math
import random
import shutil
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pint
import pytest

from dosebook.calculators import forward_function
from dosebook.equations import registry
from dosebook.equations.core.examples import example_inputs
from dosebook.equations.core.symbolic import evaluate_exactly
from dosebook.generated import (
    CalculatorWarning,
    InputError,
    RangeError,
    dermal,
    intake,
    nepm,
    plant,
    vapour,
)

from support import CATALOGUE, CHILD, PER_MG_KG, ROOT, close, nested

EVERYTHING = [form for one in registry.values() for form in (one, *one.variants)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry["id"])
def test_each_catalogue_case(entry):
    module, name = entry["id"].split(".")
    function = getattr(importlib.import_module(f"dosebook.generated.{module}"), name)
    result = function(**entry["case"]["inputs"])
    assert type(result) is float and result == close(entry["case"]["value"])
    assert {one.kind for one in inspect.signature(function).parameters.values()} == {
        inspect.Parameter.KEYWORD_ONLY
    }


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("equation", EVERYTHING, ids=lambda one: one.id)
def test_every_path_agrees_with_high_precision_sympy(equation):
    chance, function = random.Random(equation.id), forward_function(equation)
    rows = [
        {label: value * chance.uniform(0.3, 1) for label, value in example_inputs(equation).items()}
        for _ in range(3)
    ]
    expected = [float(evaluate_exactly(equation.body, row)) for row in rows]
    assert [function(**nested(row)) for row in rows] == close(expected)
    for repeats in (1, 7_000, 67_000):  # as written, in NumPy blocks, and compiled
        columns = {label: np.tile([row[label] for row in rows], repeats) for label in rows[0]}
        np.testing.assert_allclose(
            function(**nested(columns)), np.tile(expected, repeats), rtol=1e-12
        )


@pytest.mark.parametrize(
    "module", [f"{inner}{topic}" for topic in registry.topics for inner in ("", "inverse.")]
)
def test_the_examples_in_the_docstrings(module):
    outcome = doctest.testmod(importlib.import_module(f"dosebook.generated.{module}"))
    assert outcome.attempted and not outcome.failed


# US EPA Johnson and Ettinger workbook v6, CDC's vapintr tests, and US EPA's 2004 vapour guide.
@pytest.mark.parametrize(
    ("D_air", "D_wat", "porosity", "water", "H", "published"),
    [
        (0.0504664, 9.4551e-06, 0.385, 0.197, 0.72383798, 0.00130364),
        (0.1277026, 1.35e-05, 0.375, 0.054, 0.002727683236722092, 0.02064635816296101),
        (
            0.1277026,
            1.35e-05,
            0.375,
            0.25325811258744746,
            0.002727683236722092,
            0.001181175346561983,
        ),
        (0.088, 9.8e-06, 0.399, 0.148, 0.115, 0.00554),
        (0.088, 9.8e-06, 0.375, 0.054, 0.115, 0.0142),
    ],
)
def test_published_diffusion_coefficients(D_air, D_wat, porosity, water, H, published):
    found = vapour.d_eff_soil(
        D_air=D_air, D_wat=D_wat, H=H, theta_T=porosity, theta_ws=water, theta_as=porosity - water
    )
    assert found == close(published, 0.002)


# US EPA Regional Screening Levels, November 2024, chemical parameters.
@pytest.mark.parametrize(
    ("MW", "K_p", "B", "tau", "t_star"),
    [
        (44.054, 0.000527, 0.00134533345144, 0.18558853759571, 0.44541249022969),
        (58.081, 0.000512, 0.00150076832709, 0.22238339169509, 0.53372014006821),
        (364.92, 0.293, 2.15274755911009, 11.6252084690171, 47.7265061618587),
        (293.42, 0.16, 1.05412348961635, 4.6238181949523, 17.8882574639207),
        (215.69, 0.00524, 0.0295987209463, 1.69712077416229, 4.0730898579895),
        (182.23, 0.0514, 0.2668699711082, 1.10239376845378, 2.64574504428907),
        (335.29, 0.0675, 0.47537980183336, 7.93364474508442, 19.0407473882026),
        (78.115, 0.0149, 0.05065008038978, 0.28793386679266, 0.69104128030237),
    ],
)
def test_published_dermal_parameters(MW, K_p, B, tau, t_star):
    found = (
        dermal.partition_b_2004(K_p=K_p, MW=MW),
        dermal.lag_time_2004(MW=MW),
        dermal.steady_state_time_2004(B=B, tau=tau),
    )
    assert found == close((B, tau, t_star), 1e-9)


def test_the_size_of_each_recorded_misprint():
    def over(first, second, **inputs):
        return first(**inputs) / second(**inputs)

    assert over(
        plant.cf_root_as_printed, plant.cf_root, log_K_ow=2.13, K_oc=68, f_oc=0.02
    ) == close(5.4, 0.01)
    assert over(
        plant.cf_root, plant.cf_root_as_printed, log_K_ow=6, K_oc=130_000, f_oc=0.02
    ) == close(14, 0.03)
    stem = {"log_K_ow": 2.13, "K_oc": 68, "f_oc": 0.02, "K_wood": 11.9}
    printed = plant.cf_fruit(C_stem=plant.stem_concentration(**stem), K_wood=11.9)
    assert plant.cf_fruit_corrected(
        C_stem=plant.stem_concentration_corrected(**stem), K_wood=11.9
    ) == close(1000 * printed)


def test_arrays_broadcast_to_the_full_shape_even_where_an_argument_cancels():
    assert intake.soil_ingestion(C_s=np.ones((3, 1)), **CHILD | {"BW": [15, 30]}) == close(
        np.tile([PER_MG_KG, PER_MG_KG / 2], (3, 1))
    )
    assert plant.cf_fruit(C_stem=5.9, K_wood=11.9, M_f=np.array([1, 2, 3])).shape == (3,)
    assert intake.soil_ingestion(C_s=np.empty((0, 2)), **CHILD).shape == (0, 2)
    with pytest.raises(InputError, match=r"C_s \(3,\), BW \(2,\)"):
        intake.soil_ingestion(C_s=np.ones(3), **CHILD | {"BW": [15, 30]})


@pytest.mark.filterwarnings("error")
def test_missing_values_pass_through_and_a_branch_not_taken_is_silent():
    assert plant.carbohydrate_partition(log_K_ow=[-1, 0, np.nan, 4]) == close([0.1, 0.2, np.nan, 3])
    assert math.isnan(plant.carbohydrate_partition(log_K_ow=math.nan))
    assert dermal.steady_state_time_2004(B=np.array([0.0, 0.3]), tau=1) == close([2.4, 2.4])
    masked = np.ma.array([40, -9999], mask=[False, True])
    assert intake.soil_ingestion(C_s=masked, **CHILD) == close([40 * PER_MG_KG, np.nan])


@pytest.mark.filterwarnings("error")
def test_a_pathway_with_no_exposure_contributes_nothing():
    level = nepm.hil_dermal_threshold(
        TRV_D=1, BI_o=0, BW=15, AT_T=2190, SA=2700, AF=0.5, DAF=0, EF=365, ED=6
    )
    assert level == math.inf
    assert nepm.hil_combined(HIL_ingestion=48, HIL_dermal=level, HIL_dust=16) == close(12)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"BW": 0}, r"BW must be above 0 \(kg\), not 0$"),
        ({"FI": 1.2}, "FI must be from 0 to 1"),
        (
            {"EF": np.array([1, 367, 400])},
            r"EF must be from 0 to 366 .* not 367 \(first at position 1\)",
        ),
        ({"BW": np.array([[1, 2], [np.nan, -1]])}, r"position \(1, 1\)"),
        ({"BW": math.inf}, "not inf"),
    ],
)
def test_a_value_out_of_range_is_named_with_its_place(change, message):
    with pytest.raises(RangeError, match=message):
        intake.soil_ingestion(C_s=40, **CHILD | change)


@pytest.mark.parametrize(
    "value",
    ["15", None, True, 1j, ["a"], [[1], [1, 2]], pd.Series(["15"]), np.array([True])],
    ids=repr,
)
def test_what_is_not_a_number_is_refused(value):
    with pytest.raises(InputError, match="BW"):
        intake.soil_ingestion(C_s=40, **CHILD | {"BW": value})


def test_implausible_values_warn_at_the_callers_line():
    with pytest.warns(CalculatorWarning, match="longer than the averaging time") as caught:
        assert intake.soil_ingestion(C_s=1, **CHILD | {"AT": 6}) == close(365 * PER_MG_KG)
    assert caught[0].filename == __file__
    with pytest.warns(CalculatorWarning, match="2004"):
        dermal.water_dose(K_p=0.069, log_K_ow=3.3, MW=128.2, C_v=0.00384, t_event=1, SA=840)
    with pytest.warns(CalculatorWarning, match="more than 24 hours"):
        nepm.intake_factor_dust(
            PEF_o=3e10,
            PEF_i=2.6e7,
            TF=0.5,
            RF=0.375,
            groups={"a": {"ET_o": 8, "ET_i": 20, "EF": 365, "ED": 6}},
        )


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ({}, "groups must map"),
        ({"child": {"UF_V": 1, "EF": 365, "ED": 6}}, r"'child' needs BW \(kg\)"),
        ({"child": {"UF_V": 1, "EF": 365, "ED": 6, "BW": 15, "adaf": 3}}, "no variable 'adaf'"),
        ({"child": {"UF_V": 1, "EF": 365, "ED": 6, "BW": -1}}, "child.BW must be above 0"),
    ],
)
def test_groups_are_checked(groups, message):
    with pytest.raises(InputError, match=message):
        nepm.intake_factor_plant(groups=groups)


def test_a_series_keeps_its_index_and_rows_are_matched_by_label():
    soil, weight = (
        pd.Series([1, 2, None], index=list("abc"), dtype="Int64"),
        pd.Series([15, 30, 15], index=list("cba")),
    )
    result = intake.soil_ingestion(C_s=soil, **CHILD | {"BW": weight})
    assert list(result.index) == list("abc") and result.to_numpy() == close(
        [PER_MG_KG, PER_MG_KG, np.nan]
    )
    with pytest.raises(InputError, match="different indexes"):
        intake.soil_ingestion(C_s=soil, **CHILD | {"BW": pd.Series([15, 30, 15])})


def test_quantities_from_any_registry_convert_with_a_year_of_365_days():
    units = pint.UnitRegistry()
    given = {
        "C_s": units("40 ug/g"),
        "EF": units("350 day/year"),
        "AT": units("6 year"),
        "ED": units("2190 day"),
        "BW": units("15000 g"),
    }
    result = intake.soil_ingestion(**CHILD | given)
    assert result.m_as(units("mg/kg/day").units) == close(40 * PER_MG_KG)
    weekly = intake.soil_ingestion(
        C_s=np.array([40]) * units.ppm, **CHILD | {"EF": units("7 day/week")}
    )
    assert weekly.magnitude == close([40 * PER_MG_KG * 365 / 350])
    with pytest.raises(InputError, match="list of quantities"):
        intake.soil_ingestion(C_s=[[units("150 ug/kg")]], **CHILD)
    for wrong in ("40 L/m**3", "40 mg/L"):
        with pytest.raises(InputError, match="C_s must be in mg/kg"):
            intake.soil_ingestion(C_s=units(wrong), **CHILD)


def test_every_declared_unit_is_one_that_pint_reads_alike():
    units = pint.UnitRegistry()
    for equation in (one for one in registry.values() if not one.per_group):
        function, plain = forward_function(equation), example_inputs(equation)
        quantities = {
            one.name: units.Quantity(plain[one.name], one.pint_unit)
            for one in function.calculator.arguments
        }
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert function(**quantities).magnitude == close(function(**plain)), equation.id


def test_the_folder_works_elsewhere_under_another_name_and_stays_light(tmp_path):
    shutil.copytree(ROOT / "generated", tmp_path / "renamed")
    script = (
        "import sys, numpy; from renamed import nepm; from renamed.inverse import nepm as back\n"
        "print(nepm.averaging_time(ED=6), back.averaging_time_for_ED(AT_T=730), "
        "nepm.averaging_time(ED=numpy.ones(50_000))[0])\n"
        "print({'sympy', 'pint', 'dosebook', 'pandas', 'scipy', 'llvmlite'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert printed.split() == ["2190.0", "2.0", "365.0", "set()"]
