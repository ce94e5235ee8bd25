"""The values that a variable may take."""

import math
from dataclasses import dataclass

from .errors import DeclarationError


@dataclass(frozen=True)
class Range:
    """An interval. Infinity is a value only where ``infinite`` says so."""

    low: float = -math.inf
    high: float = math.inf
    low_open: bool = False
    high_open: bool = False
    infinite: bool = False

    def __post_init__(self) -> None:
        if not self.low < self.high:
            raise DeclarationError(f"a range must run upwards, not {self.low} to {self.high}")

    @property
    def least(self) -> float:
        """The smallest float in the range."""
        is_open = self.low_open or math.isinf(self.low)
        return math.nextafter(self.low, math.inf) if is_open else float(self.low)

    @property
    def greatest(self) -> float:
        """The largest float in the range."""
        is_open = self.high_open or (math.isinf(self.high) and not self.infinite)
        return math.nextafter(self.high, -math.inf) if is_open else float(self.high)

    def __contains__(self, value: float) -> bool:
        return self.least <= value <= self.greatest

    def __str__(self) -> str:
        limits = []
        if math.isfinite(self.low):
            limits.append(f"{'above' if self.low_open else 'at least'} {self.low:.15g}")
        if math.isfinite(self.high):
            limits.append(f"{'below' if self.high_open else 'at most'} {self.high:.15g}")
        if len(limits) == 2 and not self.low_open and not self.high_open:
            return f"from {self.low:.15g} to {self.high:.15g}"
        return " and ".join(limits) or "any finite number"


ANY = Range()
POSITIVE = Range(0, low_open=True)
NON_NEGATIVE = Range(0)
FRACTION = Range(0, 1)
POSITIVE_FRACTION = Range(0, 1, low_open=True)
