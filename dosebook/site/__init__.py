"""The calculators at work on a site: HILs, tables of samples, and uncertainty."""

from .chemicals import Chemical, load_chemicals
from .levels import InputsNeeded, Level, hil

__all__ = ["Chemical", "InputsNeeded", "Level", "hil", "load_chemicals"]
