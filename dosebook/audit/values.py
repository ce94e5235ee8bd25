"""Recomputes a document's printed figures from the inputs that it prints."""

import math
from collections import defaultdict
from dataclasses import replace

from ..calculation import run_plan, sound
from ..document_file import DocumentFile, PrintedValue
from ..equations import Registry
from ..equations.core.errors import placed
from ..equations.core.evidence import how_far
from ..equations.core.quantities import conversion_factor, format_quantity
from ..plan import Plan
from ..planning import MissingInputs, make_plan
from .causes import (
    Case,
    cause_text,
    copied_cause,
    input_causes,
    misprint_causes,
    ranked,
    unit_factor_causes,
)
from .figures import Figure
from .rows import ValueRow

NOT_GIVEN = "?"


def audit_values(document: DocumentFile, registry: Registry) -> list[ValueRow]:
    """A row for each of the document's checks."""
    auditor = _Auditor(document, registry)
    prepared = []
    for count, check in enumerate(document.checks, 1):
        with placed(f"{document.origin}: check {count} ({check.where})"):
            prepared.append(auditor.prepare(check))
    rows = []
    for count, (check, (case, absent)) in enumerate(zip(document.checks, prepared, strict=True), 1):
        with placed(f"{document.origin}: check {count} ({check.where})"):
            rows.append(auditor.row(check, case, absent))
    return rows


class _Auditor:
    def __init__(self, document: DocumentFile, registry: Registry) -> None:
        self.document, self.registry = document, registry
        self._plans: dict[tuple[object, ...], tuple[Plan, list[str]]] = {}
        # Gathered once, so that the time grows with the rows and not with their square.
        self._inputs_seen: dict[str, set[float]] = defaultdict(set)
        self._printed_at: dict[tuple[str, str], list[PrintedValue]] = defaultdict(list)

    def prepare(self, check: PrintedValue) -> tuple[Case, dict[str, str]]:
        """The case to run; and the inputs not given, each with the unit to report it in."""
        key = (check.equation, tuple(check.inputs), check.via)
        if key not in self._plans:
            self._plans[key] = self._plan(check)
        plan, left_out = self._plans[key]
        absent = dict.fromkeys(left_out, "") | {
            label: value.strip().removeprefix(NOT_GIVEN).strip()
            for label, value in check.inputs.items()
            if isinstance(value, str) and value.strip().startswith(NOT_GIVEN)
        }
        values = plan.read({k: v for k, v in check.inputs.items() if k not in absent})
        for variable, value in values.items():
            self._inputs_seen[plan.label(variable)].add(value)
        if len(places := self._printed_at[plan.equation.id, check.printed]) < 8:
            places.append(check)
        with placed("printed"):
            figure = Figure.read(check.printed)
            scale = 1 / float(conversion_factor(figure.unit, plan.output)) if figure.unit else 1.0
        return Case(plan, values, figure, scale), absent

    def _plan(self, check: PrintedValue) -> tuple[Plan, list[str]]:
        equation = self.registry[check.equation]
        left_out: list[str] = []
        while True:
            try:
                return sound(
                    make_plan(self.registry, equation, [*check.inputs, *left_out], via=check.via)
                ), left_out
            except MissingInputs as missing:
                if set(missing.labels) <= set(left_out):
                    raise
                left_out += missing.labels

    def row(self, check: PrintedValue, case: Case, absent: dict[str, str]) -> ValueRow:
        plan, figure = case.plan, case.figure
        row = ValueRow(
            self.document.source.key,
            check.where,
            plan.equation.id,
            check.printed,
            None,
            figure.unit or plan.output.unit,
            "unverifiable",
            recorded=check.finding is not None,
        )
        if absent:
            return _unverifiable(row, case, absent)
        result = run_plan(plan, case.values)
        computed = result.value * case.scale
        verdict, ratio = figure.verdict(computed), figure.ratio_to(computed)
        row = replace(
            row, computed=computed, verdict=verdict, ratio=ratio, warnings=list(result.warnings)
        )
        if verdict == "rounding":
            return replace(row, cause=f"{how_far(ratio or math.nan)}, within rounding")
        if verdict == "match":
            return row
        twins = self._printed_at[plan.equation.id, check.printed]
        candidates = ranked(
            [
                *unit_factor_causes(figure, computed),
                *misprint_causes(case),
                *input_causes(case, plan.read(check.elsewhere), self._inputs_seen),
                *copied_cause([other.where for other in twins if other.inputs != check.inputs]),
            ]
        )
        size = f"{how_far(ratio)}; " if ratio else ""
        return replace(row, cause=size + cause_text(candidates), candidates=candidates)


def _unverifiable(row: ValueRow, case: Case, absent: dict[str, str]) -> ValueRow:
    if len(absent) > 1:
        return replace(row, cause=f"{', '.join(absent)} are not given")
    ((label, unit),) = absent.items()
    variable = case.plan.variable(label)
    roots = case.implied(variable, float(conversion_factor(unit, variable)) if unit else 1.0)
    if not roots:
        return replace(
            row, cause=f"{label} is not given, and no single value in its range gives the figure"
        )
    values = " or ".join(format_quantity(value, unit or variable.unit) for value, _ in roots)
    return replace(
        row,
        cause=f"{label} is not given; the figure implies {values}",
        implied={label: roots[0][0]},
    )
