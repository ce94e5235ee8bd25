"""A printed figure, with the precision that its digits claim."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction

from ..equations import DosebookError
from ..equations.core.quantities import split_quantity
from .rows import ValueVerdict

ROUNDING_SHARE = 0.05
_DUST = 1 + 1e-9


@dataclass(frozen=True)
class Figure:
    """``step`` is one unit of the last printed digit. Trailing zeros count as printed."""

    value: float
    step: float
    unit: str = ""

    @classmethod
    def read(cls, text: str) -> "Figure":
        number, unit = split_quantity(text)
        if not isinstance(number, Fraction):
            raise DosebookError(f"{text!r} is not a finite figure")
        mantissa = re.search(r"\d[\d, ]*(?:\.(\d*))?|\.(\d+)", text, re.ASCII)
        is_power = re.match(r"\s*[-+]?10\s*(?:\^|\*\*|[⁺⁻⁰¹²³⁴-⁹])", text)
        if mantissa is None or is_power:
            return cls(float(number), abs(float(number)), unit)
        decimals = len(mantissa[1] or mantissa[2] or "")
        digits = Fraction(re.sub("[, ]", "", mantissa[0]))
        # A zero with a power of ten, as a spreadsheet prints it, is not rounded from anything.
        has_power = re.match(r"[eE][-+]?\d|\s*[xX×*]\s*10", text[mantissa.end() :])
        scale = abs(number) / digits if digits else Fraction(not has_power)
        return cls(float(number), float(scale / Fraction(10) ** decimals), unit)

    def rounds_from(self, computed: float) -> bool:
        return abs(computed - self.value) <= self.step / 2 * _DUST

    def verdict(self, computed: float) -> ValueVerdict:
        if self.rounds_from(computed):
            return "match"
        allowed = max(self.step, ROUNDING_SHARE * max(abs(self.value), abs(computed))) * _DUST
        return (
            "rounding"
            if math.isfinite(computed) and abs(computed - self.value) <= allowed
            else "mismatch"
        )

    def ratio_to(self, computed: float) -> float | None:
        return self.value / computed if computed and math.isfinite(computed) else None
