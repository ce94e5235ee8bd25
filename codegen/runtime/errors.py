"""What a calculator raises and warns of."""

import sys
import warnings
from collections.abc import Sequence
from types import FrameType

Position = tuple[int, ...]


class InputError(ValueError):
    """An argument that cannot be computed with."""


class RangeError(InputError):
    """A value outside its variable's physical range. ``position`` is empty for a scalar."""

    def __init__(self, argument: str, allowed: str, value: float, position: Position = ()) -> None:
        super().__init__(argument, allowed, value, position)
        self.argument, self.allowed, self.value, self.position = argument, allowed, value, position

    def __str__(self) -> str:
        message = f"{self.argument} must be {self.allowed}, not {self.value:.15g}"
        if not self.position:
            return message
        place = self.position[0] if len(self.position) == 1 else self.position
        return f"{message} (first at position {place})"


class NoSolutionError(ValueError):
    """No single value in the unknown's range gives the target."""


class NotUniqueError(NoSolutionError):
    """Whole intervals give the target, so that it does not determine the unknown."""

    def __init__(self, message: str, intervals: Sequence[tuple[float, float]] = ()) -> None:
        super().__init__(message)
        self.intervals = list(intervals)


class CalculatorWarning(UserWarning):
    """The result was computed, but deserves a second look."""


class SeveralRootsWarning(CalculatorWarning):
    """An inverse had more than one root in range, and returned the lowest."""


def warn(message: str, category: type[Warning] = CalculatorWarning) -> None:
    """Warn at the caller's line, not at one inside this package."""
    package = __name__.rpartition("._runtime")[0] + "."
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and str(frame.f_globals.get("__name__")).startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
