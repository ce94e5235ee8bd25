"""Distributions as people type them, cut to their variable's range."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...equations import DosebookError, Variable
from ...equations.core.errors import did_you_mean, placed
from ...equations.core.quantities import conversion_factor, read_value, split_quantity

Floats = NDArray[np.float64]

#: Cutting off more than this share of a distribution draws a warning.
NOTABLE_CUT = 0.01
_MOST_CUT = 0.99
_PARAMETERS = {
    "normal": ("mean", "sd"),
    "lognormal": ("geometric mean", "geometric sd"),
    "uniform": ("min", "max"),
    "triangular": ("min", "mode", "max"),
    "pert": ("min", "mode", "max"),
}
_WRITTEN = re.compile(r"\s*([A-Za-z][A-Za-z-]{2,20})\s*\((.*?,.*?|[^()]*)\)(?!\s*[,)])\s*(.*)")


@dataclass(frozen=True)
class Distribution:
    """``kept`` is the span of probability that lies within the variable's range."""

    text: str
    variable: Variable
    frozen: Any
    kept: tuple[float, float]

    @property
    def cut(self) -> float:
        """The share of the distribution that lies outside the range."""
        return 1 - (self.kept[1] - self.kept[0])

    @property
    def median(self) -> float:
        return float(self.quantile(np.array([0.5]))[0])

    def quantile(self, probability: Floats) -> Floats:
        low, high = self.kept
        inside = np.clip(low + probability * (high - low), 1e-16, 1 - 1e-16)
        allowed = self.variable.range
        return np.asarray(np.clip(self.frozen.ppf(inside), allowed.least, allowed.greatest))


def is_distribution(given: object) -> bool:
    return isinstance(given, str) and len(given) < 400 and _WRITTEN.fullmatch(given) is not None


def read_distribution(text: str, variable: Variable) -> Distribution:
    """A unit may follow each parameter, or the closing bracket: lognormal(40, 2) ug/g."""
    match = _WRITTEN.fullmatch(text)
    kind = match[1].lower().replace("-", "") if match else text
    if not match or kind not in _PARAMETERS:
        hint = did_you_mean(kind, _PARAMETERS) or f" They are {', '.join(_PARAMETERS)}."
        raise DosebookError(f"{variable.name}: there is no distribution {kind!r}.{hint}")
    words, names = match[2].split(","), _PARAMETERS[kind]
    if len(words) != len(names):
        raise DosebookError(
            f"{variable.name}: write {kind}({', '.join(names)}), with no comma inside a number"
        )
    if not match[3] and "geometric sd" not in names:
        _require_one_reading(words, variable)
    ratio = Variable(variable.name, "1")
    numbers = [
        read_value(word, ratio)
        if name == "geometric sd"
        else read_value(f"{word} {match[3]}", variable)
        for word, name in zip(words, names, strict=True)
    ]
    if problem := _problem(kind, numbers):
        raise DosebookError(f"{variable.name}: in {kind}({', '.join(names)}), {problem}")
    frozen = _frozen(kind, numbers)
    found = Distribution(
        text,
        variable,
        frozen,
        (float(frozen.cdf(variable.range.low)), float(frozen.cdf(variable.range.high))),
    )
    if found.cut > _MOST_CUT:
        raise DosebookError(
            f"{variable.name} must be {variable.range}, and nearly all of {text} lies outside that"
        )
    return found


def _require_one_reading(words: list[str], variable: Variable) -> None:
    """In uniform(2, 5 days/week), the 2 could be in that unit or in the declared one."""
    with placed(variable.name):
        typed = [split_quantity(word) for word in words]
        converted = [unit for _, unit in typed if unit and conversion_factor(unit, variable) != 1]
        if converted and any(number and not unit for number, unit in typed):
            raise DosebookError(
                f"only some of the parameters are in {converted[0]}; "
                "give each its unit, or put one after the closing bracket"
            )


def _problem(kind: str, numbers: list[float]) -> str:
    if not all(map(math.isfinite, numbers)):
        return "each parameter must be finite"
    if kind == "normal":
        return "" if numbers[1] > 0 else "the sd must be above 0"
    if kind == "lognormal":
        return (
            ""
            if numbers[0] > 0 and numbers[1] > 1
            else "the mean must be above 0, and the sd, which is a ratio, above 1"
        )
    return (
        ""
        if numbers == sorted(numbers) and numbers[0] < numbers[-1]
        else "the parameters must rise"
    )


def _frozen(kind: str, numbers: list[float]) -> Any:
    from scipy import stats  # slow to import, and most runs have no distribution

    first, second, last = numbers[0], numbers[1], numbers[-1]
    if kind == "normal":
        return stats.norm(first, second)
    if kind == "lognormal":
        return stats.lognorm(math.log(second), scale=first)
    span = last - first
    if kind == "uniform":
        return stats.uniform(first, span)
    peak = (second - first) / span
    if kind == "triangular":
        return stats.triang(peak, first, span)
    return stats.beta(1 + 4 * peak, 5 - 4 * peak, first, span)
