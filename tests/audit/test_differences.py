"""A difference is named as an auditor would name it."""

import pytest

from dosebook.audit import audit_file, compare


def test_a_missing_background_is_said_to_be_harmless_at_zero(write):
    (row,) = audit_file(write("r.md", "$$HQ = ADD / RfD$$")).formulas
    assert row.differences == ["BI is missing (the number is unchanged only while it is 0)"]


LONG = "DAevent = Kp x Cw x (tevent/(1 + B) + 2 x tau x (1 + 3B)/(1 + B))"


@pytest.mark.parametrize(
    ("equation", "formula", "difference"),
    [
        ("nepm:23", "CF_tuber = k_1 / k_2 + k_g", "the brackets around k_2 + k_g are missing"),
        ("nepm:30", "log K_wood = (-0.27 + 0.632) * log K_ow", "are not in the source"),
        ("nepm.averaging_time", "AT = ED * 365 / 1000", "it divides by 1000 more than the source"),
        (
            "dermal.absorbed_dose_water",
            f"DAevent = if(tevent < t_star, {LONG[10:]}, 2*Kp*Cw*sqrt(6*tau*tevent/pi))",
            "the conditions of its branches are the wrong way round",
        ),
    ],
)
def test_the_slip_is_named(equation, formula, difference):
    assert difference in compare(equation, formula).differences[0]


def test_a_missing_background_hides_no_other_fault():
    found = compare("risk.hazard_quotient", "HQ = RfD / ADD").differences
    assert "BI is missing" in found[0] and "intake divides where the source multiplies" in found


def test_a_wrong_power_is_given_beside_the_sources():
    found = compare("dermal.lag_time", "tau = l_sc / (6 * D_sc)").differences
    assert found[0] == "in all, l_sc has the power 1, where the source has 2"


@pytest.mark.parametrize(("power", "size"), [(6, "1000 times too low"), (2, "10 times too high")])
def test_a_wrong_conversion_is_measured_against_the_implied_one(power, size):
    formula = f"ADD = C_GW * IR_GW * AF * ED / (BW * AT) * 10^-{power}"
    assert (
        compare("pier8.groundwater_ingestion", formula).differences[-1] == f"the result is {size}"
    )
