"""A branch that is printed by itself, with or without its condition."""

import pytest

from dosebook.audit import audit_file, compare

LONG = "DAevent = Kp x Cw x (tevent/(1 + B) + 2 x tau x (1 + 3B)/(1 + B))"
LONG_2004 = "DAevent = FA x Kp x Cw x (tevent/(1 + B) + 2 x tau x (1 + 3B + 3B^2)/(1 + B)^2)"


@pytest.mark.parametrize("formula", [LONG, LONG_2004])
@pytest.mark.parametrize(
    "layout",
    [
        "If tevent {sign} t*, then: {formula}",
        "If tevent {sign} t*, {formula}",
        "For long events (tevent {sign} t*):\n{formula}",
        "For $t_{{event}} {sign} t^*$:\n\n$${formula}$$",
        "{formula}   for tevent {sign} t*",
    ],
)
def test_a_branch_is_held_to_its_own_condition(write, layout, formula):
    (right,), (wrong,) = (
        audit_file(write("r.md", layout.format(sign=sign, formula=formula))).formulas
        for sign in (">", "<=")
    )
    assert not right.needs_attention, right
    assert wrong.verdict == "differs"
    assert wrong.differences[0].endswith("where the source has it for t_event > t_star")


def test_a_condition_that_is_absent_or_in_other_terms_needs_attention(write):
    text = f"{LONG_2004}\n\nIf tevent > 2.4 x tau: {LONG}"
    absent, other = audit_file(write("r.txt", text)).formulas_needing_attention()
    assert absent.verdict == "differs" and "only for t_event > t_star" in absent.differences[0]
    assert other.verdict == "same" and "was not compared" in other.notes[-1]


@pytest.mark.parametrize("tau", ["tau", "(l_sc^2 / (6 x D_sc))"])
def test_compare_takes_one_branch_with_its_condition(tau):
    formula = LONG.replace("tau", tau)
    found = [
        compare("dermal.absorbed_dose_water", formula + condition).verdict
        for condition in (" for tevent > t*", " for tevent < t*", "")
    ]
    assert found == ["same", "differs", "differs"]
