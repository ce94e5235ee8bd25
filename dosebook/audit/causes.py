"""Looks for the simplest reason why a printed figure does not follow from its inputs."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..equations import DosebookError, Variable
from ..equations.core.quantities import format_number, format_quantity
from ..generated import NoSolutionError
from ..plan import Plan, collecting_warnings
from .figures import Figure

MOST_CANDIDATES = 4

_UNIT_FACTORS = {
    1000.0: "as between mg and g, or L and m3",
    1e6: "as between mg and kg",
    1e9: "as between ug and kg",
    24.0: "the hours in a day",
    365.0: "the days in a year",
    8760.0: "the hours in a year",
    3600.0: "the seconds in an hour",
    86400.0: "the seconds in a day",
    100.0: "as between a percentage and a fraction",
    10000.0: "as between cm2 and m2",
    60.0: "the minutes in an hour",
    10.0: "a slipped decimal point",
}
# What makes a cause likelier, as a rank: lower comes first.
_STATED, _MISPRINT, _UNIT, _COPIED, _USED_ELSEWHERE, _ANY_INPUT = range(6)


class Cause(NamedTuple):
    rank: tuple[float, ...]
    text: str


@dataclass(frozen=True)
class Case:
    """A check that is ready to run. ``scale`` puts the plan's result in the figure's unit."""

    plan: Plan
    values: Mapping[Variable, float]
    figure: Figure
    scale: float = 1.0

    def result(self, changes: Mapping[Variable, float] | None = None) -> float:
        """What the plan gives with these changes, or NaN if they are out of range."""
        try:
            with collecting_warnings():
                known = self.plan.run({**self.values, **(changes or {})})
        except DosebookError:
            return math.nan
        return float(known[self.plan.output]) * self.scale

    def implied(self, unknown: Variable, per_unit: float = 1.0) -> list[tuple[float, int]]:
        """Each value of one input that gives the figure, in as few digits as do; and how many."""
        try:
            with collecting_warnings():
                roots = self.plan.solve(unknown, self.figure.value / self.scale, self.values, "all")
        except (NoSolutionError, DosebookError):
            return []
        return [self._shortest(unknown, root / per_unit, per_unit) for root in roots]

    def _shortest(self, unknown: Variable, root: float, per_unit: float) -> tuple[float, int]:
        for digits in range(7):
            rounded = float(f"{root:.{digits}g}") if digits else 0.0
            if self.figure.rounds_from(self.result({unknown: rounded * per_unit})):
                return rounded, digits
        return root, 7


def unit_factor_causes(figure: Figure, computed: float) -> list[Cause]:
    """Conversions that, applied or left out, give the figure."""
    causes = []
    for order, (factor, meaning) in enumerate(_UNIT_FACTORS.items()):
        for direction, slipped in (("high", computed * factor), ("low", computed / factor)):
            if (
                computed
                and figure.value
                and (
                    figure.rounds_from(slipped) or math.isclose(slipped, figure.value, rel_tol=0.01)
                )
            ):
                text = (
                    f"a unit factor: the figure is {format_number(factor)} "
                    f"times too {direction}, {meaning}"
                )
                causes.append(Cause((_UNIT, order), text))
    return causes


def misprint_causes(case: Case) -> list[Cause]:
    """Known forms of the equations that give the figure."""
    causes = []
    for at, stage in enumerate(case.plan.stages):
        for variant in stage.equation.variants:
            if set(variant.inputs) <= set(stage.equation.inputs):
                stages = [
                    *case.plan.stages[:at],
                    replace(stage, equation=variant),
                    *case.plan.stages[at + 1 :],
                ]
                other = replace(case, plan=Plan(stages, case.plan.inputs))
                if case.figure.verdict(other.result()) != "mismatch":
                    form = "misprinted" if variant.id.endswith("as_printed") else "corrected"
                    cited = stage.equation.cites[0].key
                    causes.append(
                        Cause((_MISPRINT,), f"it follows the {form} form of {cited} ({variant.id})")
                    )
    return causes


def input_causes(
    case: Case, stated: Mapping[Variable, float], seen: Mapping[str, set[float]]
) -> list[Cause]:
    """Single inputs that would give the figure if they were different.

    ``stated`` are other values that the document gives here; ``seen`` are those in its other rows.
    """
    causes = []
    for label, variable in case.plan.inputs.items():
        used = case.plan.with_defaults(case.values)[variable]
        instead = f"not {format_number(used)}"
        if (
            variable in stated
            and case.figure.verdict(case.result({variable: stated[variable]})) != "mismatch"
        ):
            shown = format_quantity(stated[variable], variable.unit)
            causes.append(
                Cause(
                    (_STATED,),
                    f"{label} would be {shown}, as the document has it elsewhere, {instead}",
                )
            )
            continue
        for value, digits in case.implied(variable):
            text = f"{label} would be {format_quantity(value, variable.unit)}, {instead}"
            distance = abs(math.log(value / used)) if value * used > 0 else math.inf
            if variable.plausible and value not in variable.plausible:
                continue
            if value in seen.get(label, ()):
                causes.append(
                    Cause((_USED_ELSEWHERE, digits), f"{text}; other rows use that value")
                )
            else:
                causes.append(
                    Cause((_ANY_INPUT, variable not in case.values, digits + distance), text)
                )
    return causes


def copied_cause(places: list[str]) -> list[Cause]:
    """The same figure stands in other rows, so it may have been copied."""
    text = f"it equals the figure at {' and at '.join(places[:2])}, and may have been copied"
    return [Cause((_COPIED,), text)] if places else []


def ranked(causes: Iterable[Cause]) -> list[str]:
    return [cause.text for cause in sorted(causes)][:MOST_CANDIDATES]


def cause_text(candidates: list[str]) -> str:
    """One line for a report, which never passes a candidate off as a fact."""
    if not candidates:
        return "no unit factor, known misprint or single input explains it"
    if len(candidates) == 1:
        return candidates[0]
    numbered = "; ".join(f"({count}) {text}" for count, text in enumerate(candidates, 1))
    return f"candidates, likeliest first: {numbered}"
