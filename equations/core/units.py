"""Units: their dimension and exact scale from pint, and conversion between them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

import pint

from .errors import UnitError

Factors = tuple[tuple[str, Fraction], ...]
Scale = Fraction | float  # a float only where a root was taken

_RATIO_NAMES = {"[mass]": "mass", "[length]": "volume or length", "[time]": "time"}


@cache
def pint_registry() -> Any:
    """A pint registry with exact factors and a year of 365 days."""
    registry: Any = pint.UnitRegistry(None, non_int_type=Fraction)
    definitions = files(__package__).joinpath("units.txt").read_text(encoding="utf-8")
    registry.load_definitions(definitions.splitlines())
    return registry


@cache
def _in_base_units(name: str) -> tuple[Fraction, Factors]:
    quantity = pint_registry().Quantity(Fraction(1), name).to_root_units()
    dimensions = tuple((key, Fraction(power)) for key, power in quantity.dimensionality.items())
    return Fraction(quantity.magnitude), dimensions


@dataclass(frozen=True)
class Unit:
    """A product of powers of pint units. mg/kg keeps both: it is a ratio of masses, not 1e-6."""

    factors: Factors = ()
    written: str = ""

    def __str__(self) -> str:
        return self.written or _spell(self.factors)

    def __mul__(self, other: Unit) -> Unit:
        return Unit(_merged(self.factors + other.factors))

    def __truediv__(self, other: Unit) -> Unit:
        return self * other ** Fraction(-1)

    def __pow__(self, exponent: Fraction) -> Unit:
        return Unit(_merged(tuple((name, power * exponent) for name, power in self.factors)))

    @cached_property
    def dimension(self) -> Factors:
        """The powers of mass, length, time and so on; empty for a pure number."""
        return tuple(sorted(_merged(self._dimensions)))

    @cached_property
    def scale(self) -> Scale:
        """The size of the unit in grams, metres and seconds."""
        scale: Scale = Fraction(1)
        for name, power in self.factors:
            scale *= _in_base_units(name)[0] ** power
        return scale

    @cached_property
    def ratio_of(self) -> frozenset[str]:
        """The dimensions that stand both above and below the line: mass, in mg/kg/day."""
        above = {dimension for dimension, power in self._dimensions if power > 0}
        return frozenset(key for key, power in self._dimensions if power < 0 and key in above)

    @property
    def _is_concentration(self) -> bool:
        return len(self.factors) == 2 and self.scale != 1 and bool(self.ratio_of - {"[time]"})

    @property
    def _dimensions(self) -> Factors:
        return tuple(
            (dimension, exponent * power)
            for name, power in self.factors
            for dimension, exponent in _in_base_units(name)[1]
        )

    def factor_to(self, target: Unit, *, ratio: Unit | None = None) -> Scale:
        """What a value in this unit is multiplied by to be in the target.

        ``ratio`` says what a pure-number target is a ratio of (g/g), where that is known.
        """
        if self.dimension != target.dimension or (target.ratio_of and not self.factors):
            raise UnitError(f"{self} cannot be converted to {describe(target)}")
        factor = self.scale / target.scale
        needed = (ratio or target).ratio_of
        if self.ratio_of and needed and not self.ratio_of & needed:
            raise UnitError(
                f"{self} is a ratio of {_ratio_name(self.ratio_of)}, "
                f"but {ratio or target} is a ratio of {_ratio_name(needed)}"
            )
        if not (target.factors or needed) and self._is_concentration:
            raise UnitError(f"{self} is a concentration, not a pure number")
        if self.written.lower().startswith("pp") and "[mass]" not in needed:
            raise UnitError(f"{self} is read as a mass fraction only, not as {describe(target)}")
        if needed and not self.ratio_of and self.dimension and not same_scale(factor, 1):
            raise UnitError(f"{self} lacks the ratio of {_ratio_name(needed)} that {target} has")
        return factor


def same_scale(first: Scale, second: Scale) -> bool:
    """Whether two scales agree, allowing for the rounding of a root."""
    if isinstance(first, float) or isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-12)
    return first == second


def describe(unit: Unit) -> str:
    """The unit as it reads in a sentence."""
    return str(unit) if unit.factors else "a pure number"


def _ratio_name(dimensions: frozenset[str]) -> str:
    return " and ".join(sorted(_RATIO_NAMES.get(name, name.strip("[]")) for name in dimensions))


def _merged(factors: Factors) -> Factors:
    powers: dict[str, Fraction] = {}
    for name, power in factors:
        powers[name] = powers.get(name, Fraction(0)) + power
    return tuple((name, power) for name, power in powers.items() if power)


def _spell(factors: Factors) -> str:
    def part(name: str, power: Fraction) -> str:
        symbol = "%" if name == "percent" else str(pint_registry().get_symbol(name))
        if power == 1:
            return symbol
        return f"{symbol}{power}" if power.denominator == 1 else f"{symbol}^({power})"

    above = " ".join(part(name, power) for name, power in factors if power > 0)
    return "/".join([above or "1", *(part(name, -power) for name, power in factors if power < 0)])
