import pytest

from dosebook.equations import (
    Equation,
    Variable,
    check,
    conversion,
    exp,
    ln,
    piecewise,
    query,
    registry,
    sqrt,
)
from dosebook.equations.core.unit_check import unit_faults

import mutation
from support import ROOT

DERIVED = [f"nepm:{number}" for number in (1, 2, 3, 4, 6, 7, 9, 10, 12, 13, 15, 17)]


def test_everything_declared_passes():
    assert [(one.id, check(one).faults) for one in registry.values() if not check(one).passed] == []


@pytest.mark.parametrize(
    ("name", "kind", "factor"),
    [
        ("vapour.vf_samb_as_printed", "scale", "1000"),
        ("vapour.vf_sesp_as_printed", "dimension", "1/cm"),
        ("plant.cf_root_as_printed", "dimension", "cm3 day/g2"),
        ("nepm:28", "scale", "1000000"),
        ("nepm:29", "scale", "0.001"),
        ("dermal.daily_dose_as_printed", "dimension", "1/day"),
        ("pier8.groundwater_dermal_as_printed", "scale", "24"),
    ],
)
def test_printed_forms_fail_unaided(name, kind, factor):
    bare = Equation("without its findings", registry[name].output, registry[name].body)
    fault = unit_faults(bare)[0]
    assert (fault.kind, fault.factor) == (kind, factor)
    assert fault.term in fault.message and factor in fault.message


grams, milligrams, length = Variable("g", "g"), Variable("mg", "mg"), Variable("x", "cm")
mass, ratio, number = Variable("m", "mg"), Variable("C", "mg/kg"), Variable("n", "1")
soil, moisture = Variable("C_wet", "mg/kg"), Variable("w", "%")


@pytest.mark.parametrize(
    ("output", "body", "phrase"),
    [
        (
            mass,
            milligrams + grams,
            "g is in g, but is added to mg, which is in mg: a factor of 1000 is missing",
        ),
        (mass, piecewise((milligrams, length > grams), otherwise=0), "is compared with x"),
        (mass, piecewise((milligrams, length > 0), otherwise=grams), "is the alternative to"),
        (number, exp(length), "argument of exp"),
        (number, ln(ratio), "a factor of 1e-6 is missing"),
        (number, 10**length, "is an exponent"),
        (number, length ** Variable("p", "1"), "varying power"),
        (length, sqrt(Variable("A", "m2")), "a factor of 100 is missing"),
        (mass, grams * conversion(100, "mg/g"), "should be 1000 mg/g"),
        (mass, milligrams * 1000, "convert by 1000, where 1 is needed"),
        (mass, grams / 1000, "convert by 0.001, where 1000 is needed"),
        (ratio, piecewise((soil / 2, soil < 50), otherwise=soil), "declare it as a constant"),
        (ratio, piecewise((soil, 2 * soil < 1), otherwise=0), "declare it as a constant"),
        (Variable("t", "day"), Variable("T", "year") * 365.25, "if 365.25 is meant for it"),
        (ratio, soil / (100 - moisture), "a factor of 100 is missing"),
        (ratio, soil / (1 - moisture), "a factor of 0.01 is missing"),
    ],
)
def test_each_place_in_a_formula_is_checked(output, body, phrase):
    assert phrase in unit_faults(Equation("t", output, body))[0].message


@pytest.mark.parametrize(
    "body", [grams * 1000, grams / 0.001 + milligrams, 2.5 * milligrams, 10 * milligrams]
)
def test_a_plain_number_may_be_the_right_conversion_or_a_coefficient(body):
    assert unit_faults(Equation("t", mass, body)) == []


def test_a_percentage_may_be_taken_from_a_hundred():
    assert unit_faults(Equation("t", ratio, soil * 100 / (100 - moisture))) == []


def test_a_finding_excuses_a_fault_only_if_its_correction_passes():
    assert check(Equation("t", mass, grams, findings=[query("?", corrected=grams * 1000)])).passed
    assert not check(
        Equation("t", mass, grams, findings=[query("?", corrected=grams * 100)])
    ).passed
    assert not check(Equation("t", mass, grams, findings=[query("?")])).passed


@pytest.mark.parametrize("citation", DERIVED)
def test_each_level_is_proved_and_any_change_breaks_the_proof(citation):
    equation = registry[citation]
    assert check(equation).proved
    doubled = Equation("t", equation.output, 2 * equation.body, derivation=equation.derivation)
    assert check(doubled).faults == (
        "its derivation fails: it is 2 times what the forward form gives",
    )
    assert not any(check(mutant).proved for _, mutant in mutation.mutated(equation))


def test_a_changed_intake_factor_breaks_the_proof_that_rests_on_it():
    level, factor = registry["nepm:4"], registry["nepm:5"]
    derivation = type(level.derivation)(
        **vars(level.derivation) | {"given": (Equation("t", factor.output, factor.body * 2),)}
    )
    assert not check(Equation("t", level.output, level.body, derivation=derivation)).proved


def test_the_manual_states_the_share_of_planted_faults_that_is_caught():
    rows = mutation.table()
    assert "\n".join(rows) in (ROOT / "docs" / "checking.md").read_text(encoding="utf-8")
    assert any(row.startswith("| conversion") and row.endswith("100% | 100% |") for row in rows)
