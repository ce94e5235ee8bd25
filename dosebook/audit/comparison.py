"""Finds the equation that a printed formula is meant to be, and gives the verdict on it."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from .. import equations as builtin
from ..equations import DosebookError, Equation, Number, Registry, Variable
from ..equations.core.parsing import PrintedFormula, read_printed
from ..equations.core.terms import Named, Term
from ..equations.core.trees import substitute, walk
from .conditions import with_condition
from .definitions import Definition
from .naming import Vocabulary, similarity
from .printed import Printed
from .reading import Reading
from .rows import FormulaRow
from .written_sums import WrittenSum, is_written_out

MOST_PARTS = 1000  # ten times the largest formula in the registry

MOST_STEPS = 12

_SHORTLIST = 6
# The evidence from names that a verdict needs. A formula that differs has only its names to go on.
_ENOUGH_IF_SAME, _ENOUGH_IF_DIFFERENT = 0.4, 0.58
_TIE = 0.015

Candidate = Reading | WrittenSum


@dataclass(frozen=True)
class Surroundings:
    """What a report says near a formula."""

    definitions: Mapping[str, Definition] = field(default_factory=dict)
    heading: str = ""
    label: str = ""
    condition: str = ""


def compare(equation: str, formula: str, *, registry: Registry = builtin.registry) -> FormulaRow:
    """Hold one formula, in LaTeX or plain text, against an equation."""
    source, vocabulary = registry[equation], Vocabulary(registry)
    row = FormulaRow("the formula", formula, "unreadable", source.id)
    try:
        formulas = read_printed(formula, vocabulary.names)
        rows = [judge(row, one, Surroundings(), vocabulary, source) for one in formulas]
    except DosebookError as error:
        return replace(row, differences=[str(error)])
    return max(rows, key=lambda one: len(one.mapping))


def judge(
    row: FormulaRow,
    formula: PrintedFormula,
    around: Surroundings,
    vocabulary: Vocabulary,
    source: Equation | None = None,
) -> FormulaRow:
    """The row with its verdict. Without a ``source``, the likeliest equation is looked for."""
    forms = _symbolic_forms(formula, around)
    if not forms:
        return replace(
            row, verdict="unknown", notes=["it states numbers, and has no symbols to compare"]
        )
    if len(forms) > MOST_STEPS or any(
        sum(1 for _ in walk(form.right)) > MOST_PARTS for form in forms
    ):
        return replace(row, verdict="unknown", notes=["it is far longer than any known equation"])
    equations = (
        vocabulary.forms_of(source, formula.condition is not None)
        if source
        else vocabulary.equations
    )
    readings = [(form, _reading(form, one, vocabulary)) for form in forms for one in equations]
    shortlist = sorted(readings, key=lambda pair: -pair[1].evidence)[:_SHORTLIST]
    floor = 0.0 if source else max(_ENOUGH_IF_SAME, shortlist[0][1].evidence - 0.25)
    ranked = sorted(
        (
            (_merit(reading, around), form, reading)
            for form, reading in shortlist
            if reading.evidence >= floor and reading.evidence > 0
        ),
        key=lambda entry: -entry[0],
    )
    if not ranked or not (source or _is_convincing(ranked[0][2])):
        nearest = list(dict.fromkeys(reading.equation.id for _, _, reading in ranked))[:3]
        note = "none of its symbols is recognised" if source else "no known equation fits"
        return replace(
            row,
            verdict="unknown",
            notes=[note + (f"; the nearest are {', '.join(nearest)}" if nearest else "")],
        )
    merit, form, best = ranked[0]
    rivals = [
        r.equation.id
        for score, _, r in ranked[1:]
        if merit - score < _TIE and r.equation.id != best.equation.id
    ]
    equation = best.equation
    if not best.outcome.same and (inlined := _inlined(best, form, vocabulary)):
        best, rivals = inlined[0], []
        row = replace(row, notes=[inlined[1]])
    row = _verdict(row, form, best, vocabulary)
    row = _with_other_sides(
        row, [other for other in forms if other is not form], form, best.equation, vocabulary
    )
    row = with_condition(row, formula, equation, around.definitions, vocabulary)
    notes = list(row.notes)
    if not (source or best.outcome.same or best.outcome.explained):
        notes.append("if it is from another source, this is only its nearest relative here")
    if rivals:
        notes.append(
            f"it fits {' and '.join(rivals)} as well as {best.equation.id}; "
            "name the one meant with `compare`"
        )
    return replace(row, notes=notes, candidates=rivals)


def _symbolic_forms(formula: PrintedFormula, around: Surroundings) -> list[Printed]:
    """The left side with each later side that holds symbols."""
    first, *rest = formula.sides
    is_named = bool(rest) and (first.term is None or _is_left_side(first.term, rest[0].term))
    left = first.term if is_named else None
    if isinstance(left, Named):
        left = left.variable
    return [
        Printed(
            left,
            side.term,
            around.definitions,
            (first.unit if is_named else "") or _trailing_unit(side.term, side.unit),
        )
        for side in (rest if is_named else formula.sides)
        if side.term is not None and _has_symbols(side.term)
    ]


def _is_left_side(first: Term, second: Term | None) -> bool:
    return isinstance(first, Variable) or (second is not None and _has_symbols(second))


def _has_symbols(term: Term) -> bool:
    return any(isinstance(node, Variable | Named) for node in walk(term))


def _trailing_unit(term: Term, unit: str) -> str:
    """A unit after a closing number may be that number's own."""
    return "" if isinstance(list(walk(term))[-1], Number) else unit


def _reading(printed: Printed, equation: Equation, vocabulary: Vocabulary) -> Candidate:
    kind = WrittenSum if is_written_out(printed, equation) else Reading
    return kind(printed, equation, vocabulary)


def _merit(reading: Candidate, around: Surroundings) -> float:
    equation, outcome = reading.equation, reading.outcome
    numbered = any(
        cite.locator == around.label and cite.place.startswith("Equation")
        for cite in equation.cites
    )
    # A forward form that no document prints must not excuse the misprint of one that is printed.
    # No document prints an intake as a sum over groups, so those forms can excuse none.
    is_unprinted = not (equation.origin.upstream or equation.per_group) and all(
        c.source.key == "supplement" for c in equation.cites
    )
    return (
        reading.evidence
        + (0.12 if outcome.same else 0.03 * outcome.explained)
        + 0.05 * numbered
        + 0.1 * similarity(around.heading, equation.title)
        - 0.2 * is_unprinted
        - 0.03 * (equation.origin is not equation)  # a lone branch yields to a whole equation
    )


def _inlined(
    reading: Candidate, printed: Printed, vocabulary: Vocabulary
) -> tuple[Candidate, str] | None:
    """A reading that is the same once the absent variables are written out; and a note of it."""
    equation, named = reading.equation, reading.outcome.mapping.values()
    options = [vocabulary.producers(one) for one in equation.arguments if one.name not in named]
    if not any(options):
        return None
    for chosen in itertools.islice(itertools.product(*filter(None, options)), _SHORTLIST):
        try:
            body = substitute(equation.body, {one.output: one.body for one in chosen})
            variant = equation.in_form(body, "written_out")
        except DosebookError:  # two of its variables would share a name
            continue
        variant.id = equation.id
        if (found := _reading(printed, variant, vocabulary)).outcome.same:
            parts = (f"{one.output.name} is written out as in {one.id}" for one in chosen)
            return found, "; ".join(parts)
    return None


def _is_convincing(reading: Candidate) -> bool:
    outcome = reading.outcome
    if outcome.same:
        return True
    needed = _ENOUGH_IF_DIFFERENT if outcome.explained else _ENOUGH_IF_DIFFERENT + 0.07
    return reading.evidence >= needed and len(outcome.mapping) > 1


def _verdict(
    row: FormulaRow, printed: Printed, reading: Candidate, vocabulary: Vocabulary
) -> FormulaRow:
    equation, outcome = reading.equation, reading.outcome
    row = replace(
        row,
        equation=equation.id,
        mapping=outcome.mapping,
        notes=[*row.notes, *outcome.notes],
        assumed=outcome.assumed,
    )
    if outcome.same:
        doubts = [
            f"query on the source: {one.text}" for one in equation.findings if one.kind == "query"
        ]
        return replace(row, verdict="same", notes=row.notes + doubts)
    found = list(outcome.differences)
    if known := known_form(printed, equation, vocabulary):
        found.append(known)
    return replace(row, verdict="differs", differences=found)


def known_form(printed: Printed, equation: Equation, vocabulary: Vocabulary) -> str:
    """What is recorded of this very form of the equation, if anything."""
    for finding in equation.findings:
        for kind, form in (
            ("a known misprint", finding.printed),
            ("the corrected form", finding.corrected),
        ):
            if (
                form is not None
                and Reading(printed, equation.in_form(form, "known"), vocabulary).outcome.same
            ):
                return f"this is {kind} of {equation.cites[0].key}: {finding.text}"
    return ""


def _with_other_sides(
    row: FormulaRow,
    others: list[Printed],
    chosen: Printed,
    equation: Equation,
    vocabulary: Vocabulary,
) -> FormulaRow:
    """In a chain, every side in the same symbols must be right. One in other words is noted."""
    for other in others:
        if not set(other.symbols) <= set(chosen.symbols):
            row = replace(
                row, notes=[*row.notes, "a step of the chain in other symbols was not compared"]
            )
        elif not (outcome := _reading(other, equation, vocabulary).outcome).same:
            found = [f"in another step of the chain, {text}" for text in outcome.differences]
            row = replace(row, verdict="differs", differences=row.differences + found)
    return row
