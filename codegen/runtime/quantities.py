"""pint quantities from any registry, without importing pint."""

from typing import Any

from .errors import InputError
from .signature import Slot

# pint's year has 365.25 days, and these are defined by it. Here a year has 365.
_BY_THE_YEAR = ("year", "month", "century", "millennium")
_MASS_FRACTIONS = ("ppm", "ppb")


def is_quantity(value: Any) -> bool:
    return hasattr(type(value), "m_as") and hasattr(type(value), "dimensionality")


def magnitude(quantity: Any, slot: Slot) -> tuple[Any, float]:
    """The quantity's bare value, and the factor that puts it in the slot's unit."""
    variable, make = slot.variable, type(quantity)
    given, needed = make(1.0, quantity.units), make(1.0, variable.pint_unit)
    if given.dimensionality != needed.dimensionality:
        raise InputError(f"{slot} must be in {variable.unit}; {quantity.units} does not convert")
    if make(0.0, quantity.units).m_as(needed.units):
        raise InputError(f"{slot} must be in {variable.unit}, from a scale that starts at zero")
    ratio = _ratio_of(given)
    if (ratio and variable.ratio_of and not ratio & set(variable.ratio_of)) or (
        "[mass]" not in variable.ratio_of and str(quantity.units) in _MASS_FRACTIONS
    ):
        raise InputError(
            f"{slot} must be in {variable.unit}; {quantity.units} is a ratio of something else"
        )
    stretch = 365 / float(make(1.0, "year").m_as("day"))
    factor = float(given.m_as(needed.units)) * stretch ** (_years(given) - _years(needed))
    # pint goes through base units, which leaves dust: 24 hr/day must not become 24.000000000000004.
    return quantity.magnitude, float(f"{factor:.15g}") if _is_round(factor) else factor


def _is_round(factor: float) -> bool:
    return f"{factor:.15g}" == f"{factor:.10g}"


def _years(quantity: Any) -> float:
    names = ((name, power) for name, power in quantity.unit_items() if "_" not in name)
    return float(sum(power for name, power in names if name.endswith(_BY_THE_YEAR)))


def _ratio_of(quantity: Any) -> set[str]:
    """The dimensions that stand both above and below the line."""
    above: set[str] = set()
    below: set[str] = set()
    for name, power in quantity.unit_items():
        if name in _MASS_FRACTIONS:
            return {"[mass]"}
        for dimension, exponent in type(quantity)(1.0, name).dimensionality.items():
            (above if exponent * power > 0 else below).add(dimension)
    return above & below
