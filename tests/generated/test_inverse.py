import math

import numpy as np
import pandas as pd
import pytest

from dosebook.calculators import forward_function, inverse_function
from dosebook.equations import (
    NON_NEGATIVE,
    Equation,
    Variable,
    exp,
    invert,
    piecewise,
    registry,
    sqrt,
)
from dosebook.equations.core.examples import example_inputs
from dosebook.generated import (
    CalculatorWarning,
    InputError,
    NoSolutionError,
    NotUniqueError,
    SeveralRootsWarning,
)
from dosebook.generated.inverse import dermal, intake, nepm, plant

from support import CATALOGUE, CHILD, PER_MG_KG, close, nested

# Each of these picks a branch or cancels, so that a whole interval gives the same result.
UNDETERMINED = {
    ("plant.carbohydrate_partition", "log_K_ow"),
    ("plant.cf_fruit", "M_f"),
    ("dermal.absorbed_dose_water", "t_star"),
    ("dermal.absorbed_dose_water_2004", "t_star"),
    ("dermal.steady_state_time_2004", "B"),
    ("nepm.soil_hil_threshold", "ED"),
    ("nepm.years_in_age_band", "band_end"),
}


def test_nine_in_ten_of_the_catalogues_inverses_are_closed_forms():
    closed = [
        invert(registry[entry["id"]], one).closed_form
        for entry in CATALOGUE
        for one in registry[entry["id"]].inputs
    ]
    assert sum(closed) / len(closed) >= 0.9


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("equation", registry.values(), ids=lambda one: one.id)
def test_there_and_back(equation):
    inputs = {label: 0.9 * value for label, value in example_inputs(equation).items()}
    target = forward_function(equation)(**nested(inputs))
    for variable in equation.inputs:
        label = f"child.{variable.name}" if variable in equation.per_group else variable.name
        known = nested({name: value for name, value in inputs.items() if name != label})
        solve = inverse_function(equation, variable)
        if (equation.id, variable.name) in UNDETERMINED:
            with pytest.raises(NotUniqueError) as raised:
                solve(**known, **{equation.output.name: target})
            assert any(low <= inputs[label] <= high for low, high in raised.value.intervals)
            continue
        roots = solve(**known, **{equation.output.name: target}, root="all")
        assert any(
            math.isclose(root, inputs[label], rel_tol=1e-5, abs_tol=1e-9 * (not inputs[label]))
            for root in roots
        ), (label, roots)
        for root in roots:
            assert forward_function(equation)(**nested(inputs | {label: root})) == close(
                target, 1e-8
            )
        assert solve(
            **known, **{equation.output.name: np.array([target, np.nan])}, root="lower"
        ) == close([roots[0], np.nan], 1e-6)


def test_two_roots_give_the_lower_with_a_warning_and_a_choice():
    target = 0.18 * (8 * 2**3 + 12 * 2) * math.exp(-4)
    with pytest.warns(SeveralRootsWarning, match="2 roots"):
        lower = nepm.wind_function_for_x(F_x=target)
    assert lower < 0.2 and 0.18 * (8 * lower**3 + 12 * lower) * math.exp(-(lower**2)) == close(
        target
    )
    assert nepm.wind_function_for_x(F_x=target, root="upper") == close(2)
    assert nepm.wind_function_for_x(F_x=target, root=1) == close(2)


def test_roots_closer_than_the_grid_are_both_found():
    peak = math.sqrt(math.sqrt(3) / 2)  # where the derivative, 12 - 16 x^4, is zero
    top = 0.18 * (8 * peak**3 + 12 * peak) * math.exp(-(peak**2))
    lower, upper = nepm.wind_function_for_x(F_x=top * (1 - 1e-8), root="all")
    assert peak - 1e-3 < lower < peak < upper < peak + 1e-3
    assert nepm.wind_function_for_x(F_x=top, root="all") == close((peak,), 1e-6)
    with pytest.raises(NoSolutionError):
        nepm.wind_function_for_x(F_x=top * (1 + 1e-8))


def test_no_root_raises_for_a_scalar_and_warns_once_for_an_array():
    with pytest.raises(NoSolutionError, match="it would have to be 2"):
        intake.soil_ingestion_for_FI(intake=2 * PER_MG_KG, C_s=1, **CHILD)
    with pytest.warns(CalculatorWarning, match="2 of 4 rows") as caught:
        found = intake.soil_ingestion_for_FI(
            intake=pd.Series([2, 1, 3, np.nan], index=list("wxyz")) * PER_MG_KG, C_s=1, **CHILD
        )
    assert len(caught) == 1 and found["x"] == 1 and found.isna().sum() == 3


def test_an_open_end_of_the_range_is_no_root_and_zero_over_zero_is_no_answer():
    known = {"IR_s": 100, "EF": 350, "ED": 6, "AT": 2190}
    with pytest.raises(NoSolutionError):
        intake.soil_ingestion_for_BW(intake=0, C_s=1, **known)
    with pytest.raises(NotUniqueError):
        intake.soil_ingestion_for_BW(intake=0, C_s=0, **known)


def test_a_step_reports_its_interval_and_a_jump_is_no_root():
    with pytest.raises(NotUniqueError, match="from 2 to 3"):
        plant.carbohydrate_partition_for_log_K_ow(K_ch=1)
    with pytest.raises(NoSolutionError, match="jumps over"):
        plant.carbohydrate_partition_for_log_K_ow(K_ch=1.5)


def test_an_argument_that_the_branch_taken_ignores_is_not_given_a_value():
    short = 2 * 0.021 * math.sqrt(6 * 0.5 * 1 / math.pi)
    with pytest.raises(NotUniqueError):
        dermal.absorbed_dose_water_for_B(
            DA_event=short, K_p=0.021, C_v=1, t_event=1, tau=0.5, t_star=1.2
        )


def test_the_group_to_solve_for_is_never_guessed():
    groups = {name: {"ET_i": 20, "EF": 365, "ED": 6} for name in ("child", "adult")}
    with pytest.raises(InputError, match="child, adult"):
        nepm.intake_factor_volatile_for_ADAF(IF_volatile=0.1, alpha=0.1, groups=groups)
    each = 0.1 * 20 * 365 * 6 / 613200
    assert nepm.intake_factor_volatile_for_ADAF(
        IF_volatile=4 * each, alpha=0.1, groups=groups, group="child"
    ) == close(3)


x, y = Variable("x", "1"), Variable("y", "1")
p = Variable("x", "1", range=NON_NEGATIVE)


@pytest.mark.parametrize(
    ("body", "target", "roots", "closed"),
    [
        (p**1.11, 2**1.11, [2], True),
        (exp(3.6 * x), math.exp(7.2), [2], True),
        (x**2, 9, [-3, 3], True),
        (x**3, -8, [-2], True),
        (x**2 - 3 * x, 4, [-1, 4], True),
        (x * (x - 1) * (x - 2), 0, [0, 1, 2], False),
        (x * exp(x), math.e, [1], False),
        (0.1 * exp(-0.1 * p) + 0.2 * exp(-0.03 * p), 0.3, [0], False),
        (60 * exp(-x) + 40 * exp(-0.3 * x), 100, [0], False),
        ((1 - exp(-x)) / x, 0.9999, [2.0001e-4], False),  # by its series; rounding gives five more
        (1 / (x - 1) + exp(x), 1 + math.exp(2), [1.19688, 2], False),
        (x + sqrt(x - 1.01), 1.0101 + 0.01, [1.0101], False),
        (
            piecewise((x * exp(x), x < 1.001), otherwise=x * exp(x) - 0.01),
            math.e,
            [1, 1.00184],
            False,
        ),
    ],
)
def test_forms_that_hang_or_mislead_a_general_solver(body, target, roots, closed):
    equation = Equation("t", y, body)
    assert invert(equation, equation.inputs[0]).closed_form == closed
    found = inverse_function(equation, equation.inputs[0])(y=target, root="all")
    assert list(found) == pytest.approx(roots, rel=1e-4)
