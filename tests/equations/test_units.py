from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dosebook.equations import DosebookError, Variable
from dosebook.equations.core.quantities import format_number, read_value
from dosebook.equations.core.unit_reader import read_unit

from support import close


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        *[(f"2 {spelling}", "L", 2000) for spelling in ("m3", "m³", "m^3", "m**3", "M3")],
        *[(f"40 {micro}/g", "mg/kg", 40) for micro in ("ug", "µg", "μg", "mcg")],
        *[
            (f"3 {dose}", "ug/kg/day", 3000)
            for dose in (
                "mg/kg/day",
                "mg/kg-day",
                "mg/kg day",
                "mg/kg bw/day",
                "mg kg-1 d-1",
                "mg·kg⁻¹·d⁻¹",
                "mg per kg per day",
                "mg/(kg*d)",
                "MG/KG/DAY",
            )
        ],
        *[
            (f"0.5 {slope}", "1/(ug/kg/day)", 5e-4)
            for slope in ("(mg/kg/day)-1", "(mg/kg-day)^-1", "per mg/kg/day", "1/(mg/kg/day)")
        ],
        ("48 hr", "day", 2),
        ("48 h", "d", 2),
        ("6 years", "day", 2190),
        ("6 yr", "hr", 52560),
        ("350 day/year", "1", 350 / 365),
        ("5 days/week", "day/year", 5 * 365 / 7),
        ("60%", "1", 0.6),
        ("2,190", "day", 2190),
        ("52 560", "hr", 52560),
        ("1.3 x 10^-5", "1", 1.3e-5),
        ("1.3×10⁻⁵", "1", 1.3e-5),
        ("10^-6", "1", 1e-6),
        ("−2.5", "1", -2.5),
        ("40 ppm", "mg/kg", 40),
        ("40 ppb", "mg/kg", 0.04),
        ("2%", "mg/kg", 20000),
        ("8.75 km/hr", "m/s", 8.75 / 3.6),
        ("2 events/day", "1/day", 2),
        ("0.3 mg/cm2-event", "mg/cm2", 0.3),
        ("5 mg/kg dry weight", "mg/kg", 5),
    ],
)
def test_values_as_people_type_them(typed, unit, expected):
    assert read_value(typed, Variable("v", unit)) == close(expected)


@pytest.mark.parametrize(
    ("typed", "unit", "reason"),
    [
        ("40 L/m3", "mg/kg", "ratio of volume"),
        ("40 hr/day", "mg/kg", "ratio of time"),
        ("40 ppt", "mg/kg", "per thousand or per trillion"),
        ("40 ppm", "mg/L", "cannot be converted"),
        ("40 ppm", "day/year", "ratio of mass"),
        ("40 ppm", "%", "mass fraction only"),
        ("40 ppm", "1", "not a pure number"),
        ("12 mg/kg", "1", "a concentration, not a pure number"),
        ("1.5 Mg/m3", "mg/m3", "megagrams"),
        ("15 kgg", "kg", "Did you mean kg"),
        ("1,5", "kg", "decimal point"),
        ("0,001", "kg", "decimal point"),
        ("1.2.3", "kg", "not one number"),
        ("nan", "kg", "does not start with a number"),
        ("1e999", "kg", "beyond"),
        ("1 m^99", "m", "power"),
        ("1 (kg", "kg", "not closed"),
    ],
)
def test_doubtful_values_are_refused(typed, unit, reason):
    with pytest.raises(DosebookError, match=f"^v: .*{reason}"):
        read_value(typed, Variable("v", unit))


def test_fractional_powers_leave_no_dust():
    third = read_unit("cm3") ** Fraction(1, 3)
    assert (third * third * third / read_unit("cm3")).factors == ()


@given(st.text("mgkLdhrsµ/()^*-·123 %per", max_size=25) | st.text(max_size=10))
def test_any_text_is_read_or_refused_clearly(text):
    try:
        assert read_value(f"2 {text}", Variable("v", "mg/kg")) > 0
    except DosebookError as error:
        assert str(error).startswith("v: ")


@given(st.floats(1e-30, 1e30))
def test_a_formatted_number_reads_back(value):
    assert read_value(format_number(value), Variable("v", "1")) == close(value, 5e-6)
