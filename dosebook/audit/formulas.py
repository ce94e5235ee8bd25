"""Audits each formula of a report, and any arithmetic that is printed with it."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from ..equations import DosebookError, Registry
from ..equations.core.evidence import how_far
from ..equations.core.numeric import evaluate
from ..equations.core.parsing import PrintedFormula, Side, read_printed
from ..equations.core.parsing.tokens import MAX_FORMULA_LENGTH
from ..equations.core.trees import free_variables
from .causes import cause_text, ranked, unit_factor_causes
from .comparison import judge
from .extraction import Display, find_formulas
from .figures import Figure
from .naming import Vocabulary
from .report_text import ReportText
from .rows import FormulaRow, ValueRow

_CONTINUES = re.compile(r"(?:[&\s]|\\text\{\s*\}|\\quad)*(?:[=+×]|\\times|\\cdot|\\approx)")
_SHOWN_LENGTH = 2000


def audit_formulas(
    report: ReportText, name: str, registry: Registry
) -> tuple[list[FormulaRow], list[ValueRow]]:
    """A row for each formula, and one for each result whose numbers are printed."""
    vocabulary = Vocabulary(registry)
    formulas: list[FormulaRow] = []
    values: list[ValueRow] = []
    for first, *rest in _runs(find_formulas(report.text)):
        where = f"{report.unit} {first.line}"
        rows = list(_judged(where, first, rest, vocabulary))
        for row, formula in rows:
            sums = list(_arithmetic(formula, row, name)) if formula else []
            if formula and sums and _is_all_numbers(formula):
                notes = ["it has no symbols to compare; its arithmetic is checked among the values"]
                formulas.append(replace(row, notes=notes, reported_elsewhere=True))
            else:
                formulas.append(row)
            values += sums
        for display in rest:
            notes = [f"this continues the formula at {where}, and shares its verdict"]
            formulas.append(
                replace(
                    rows[-1][0],
                    where=f"{report.unit} {display.line}",
                    formula=display.text[:_SHOWN_LENGTH],
                    notes=notes,
                    candidates=[],
                    reported_elsewhere=True,
                )
            )
    problem = "it is an Equation Editor 3 or MathType object; convert it to a Word equation"
    formulas += [
        FormulaRow(f"embedded object {n + 1}", "", "unreadable", differences=[problem])
        for n in range(report.unread)
    ]
    return formulas, values


def _is_all_numbers(formula: PrintedFormula) -> bool:
    return not any(side.term and free_variables(side.term) for side in formula.sides[1:])


def _runs(displays: list[Display]) -> list[list[Display]]:
    """Displays that are one formula: a later one starts with an operator, or has no equals sign."""
    runs: list[list[Display]] = []
    for display in displays:
        is_part = _CONTINUES.match(display.text) or "=" not in display.text
        if (
            runs
            and display.follows
            and is_part
            and "=" in runs[-1][0].text
            and len(runs[-1]) < 20
            and not display.problem
        ):
            runs[-1].append(display)
        else:
            runs.append([display])
    return runs


def _judged(
    where: str, first: Display, rest: list[Display], vocabulary: Vocabulary
) -> Iterator[tuple[FormulaRow, PrintedFormula | None]]:
    row = FormulaRow(where, first.text[:_SHOWN_LENGTH], "unreadable")
    joined = [one.text for one in rest if _CONTINUES.match(one.text)]
    loose = [one.text for one in rest if not _CONTINUES.match(one.text)]
    around = (rest or [first])[-1].around
    try:
        if first.problem:
            raise DosebookError(first.problem)
        text = " ".join([first.text, *joined])
        formulas = read_printed(text, vocabulary.names, listed=around.definitions)
        if loose:
            formulas[-1] = _over(formulas[-1], loose, vocabulary)
    except DosebookError as error:
        if len(parts := _own_rows(first.text)) > 1 and not (first.problem or rest):
            for part in parts:  # one bad row must not hide the others
                yield from _judged(where, replace(first, text=part), [], vocabulary)
        else:
            yield replace(row, differences=[str(error)]), None
        return
    if len(formulas) == 1 and first.around.condition and not formulas[0].remark:
        formulas = [_under(formulas[0], first.around.condition, vocabulary)]
    for formula in formulas:
        label = formula.label or around.label
        placed = replace(row, where=f"{where}, equation {label}" if label else where)
        judged = judge(
            placed, formula, replace(around, label=label, heading=first.around.heading), vocabulary
        )
        if loose and judged.equation:
            split = "it is split over two displays, which were read as one fraction"
            judged = replace(judged, verdict="differs", differences=[*judged.differences, split])
        yield judged, formula


def _under(formula: PrintedFormula, condition: str, vocabulary: Vocabulary) -> PrintedFormula:
    """The formula with the condition that leads up to it."""
    try:
        read = read_printed(f"y = 1 if {condition}", vocabulary.names, formula.symbols)[0].condition
    except DosebookError:
        read = None
    return replace(formula, remark=f"if {condition}", condition=read)


def _own_rows(text: str) -> list[str]:
    """The rows of an aligned display that have a left side of their own."""
    if len(text) > MAX_FORMULA_LENGTH or re.search(r"\\begin\{(?:d?cases|array|matrix)", text):
        return [text]
    return [row.strip() for row in re.split(r"\\\\(?=\s*[^&=\s][^=&]{0,80}&?=)", text)]


def _over(
    formula: PrintedFormula, denominators: list[str], vocabulary: Vocabulary
) -> PrintedFormula:
    """A converter that loses a fraction's bar leaves the denominator as a display of its own."""
    last = formula.sides[-1]
    term = last.term
    for denominator in denominators:
        below = read_printed(denominator, vocabulary.names, formula.symbols)[0].sides[0].term
        term = term / below if term and below else term
    return replace(formula, sides=(*formula.sides[:-1], replace(last, term=term)))


def _arithmetic(formula: PrintedFormula, row: FormulaRow, document: str) -> Iterator[ValueRow]:
    """Each side that is all numbers, against the first lone figure after it."""
    for at, side in enumerate(formula.sides):
        result = next((later for later in formula.sides[at + 1 :] if later.digits), None)
        if result and side.term is not None and not side.digits and not free_variables(side.term):
            yield _value_row(evaluate(side.term, {}), result, row, document)


def _value_row(computed: float, result: Side, row: FormulaRow, document: str) -> ValueRow:
    figure = Figure.read(result.digits)
    computed *= 100 if figure.unit == "%" else 1
    verdict, ratio = figure.verdict(computed), figure.ratio_to(computed)
    candidates = ranked(unit_factor_causes(figure, computed)) if verdict == "mismatch" else []
    cause = None if verdict == "match" else how_far(ratio or math.nan)
    if verdict == "mismatch":
        reason = cause_text(candidates) if candidates else "the printed numbers do not give it"
        cause = f"{cause}; {reason}"
    unit = figure.unit or re.sub(r"^\(([^()]*)\)$", r"\1", result.unit)
    return ValueRow(
        document,
        row.where,
        row.equation,
        result.digits,
        computed,
        unit,
        verdict,
        cause,
        candidates,
        ratio=ratio,
    )
