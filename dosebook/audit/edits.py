"""The single slips that a printed formula may hold, each with the formula that undoes it."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from ..equations import Number, Term, Variable
from ..equations.core.printing import to_text
from ..equations.core.quantities import format_number
from ..equations.core.terms import (
    Call,
    Comparison,
    Constant,
    Named,
    Negative,
    Operation,
    Operator,
)
from ..equations.core.trees import (
    children,
    map_children,
    rational_value,
    substitute,
    walk,
    without_unit_markers,
)
from .branches import OPPOSITES

_OPERATORS: tuple[Operator, ...] = ("+", "-", "*", "/")
_SIGNS = {"+": "+", "-": "-", "*": "×", "/": "÷"}
_LONGEST_CHAIN = 16
Edit = tuple[str, Term]


def replaced_symbols(right: Term, extra: list[Variable], missing: list[Variable]) -> Iterator[Edit]:
    for wrong, wanted in itertools.product(extra, missing):
        yield f"{wrong.name} where the source has {wanted.name}", substitute(right, {wrong: wanted})


def _number(term: Term) -> Fraction | None:
    """The value of a plain number, a constant, or a power of ten."""
    if isinstance(term, Number | Constant):
        return term.value
    is_power = (
        isinstance(term, Operation) and term.operator == "^" and term.left == Number(Fraction(10))
    )
    return rational_value(term) if is_power else None


def numbers_in(term: Term) -> list[Fraction]:
    if (value := _number(term)) is not None:
        return [value]
    inside = () if isinstance(term, Named) else children(term)
    return [value for child in inside for value in numbers_in(child)]


def _each_place(term: Term, edits: Callable[[Term], Iterator[Edit]]) -> Iterator[Edit]:
    """The term with one part of it edited, for each part and each edit."""
    yield from edits(term)
    for at, child in enumerate(() if isinstance(term, Named) else children(term)):
        for text, edited in _each_place(child, edits):
            parts = iter([*children(term)[:at], edited, *children(term)[at + 1 :]])
            yield text, map_children(term, lambda _, parts=parts: next(parts))  # type: ignore[misc]


def changed_numbers(right: Term, source: Term) -> Iterator[Edit]:
    own, wanted = Counter(numbers_in(right)), Counter(numbers_in(without_unit_markers(source)))
    options = [value for value in wanted - own if value > 0]

    def edits(part: Term) -> Iterator[Edit]:
        if (value := _number(part)) is not None:
            for other in options:
                yield (
                    f"{format_number(value, 12)} where the source has {format_number(other, 12)}",
                    Number(other),
                )

    yield from _each_place(right, edits)
    for part in dict.fromkeys(node for node in walk(right) if isinstance(node, Number)):
        yield from ((text, substitute(right, {part: other})) for text, other in edits(part))


def changed_parts(right: Term, source: list[Variable]) -> Iterator[Edit]:
    def edits(part: Term) -> Iterator[Edit]:
        match part:
            case Operation(operator, _, after) if operator != "^":
                for other in _OPERATORS:
                    text = (
                        f"{_SIGNS[operator]} where the source has {_SIGNS[other]}, "
                        f"before {to_text(after)}"
                    )
                    yield text, replace(part, operator=other)
                yield (
                    f"{to_text(part)} is the wrong way round",
                    Operation(operator, after, part.left),
                )
            case Call("ln" | "log10" as function, operand):
                base = "ln" if function == "log10" else "log10"
                yield f"{function} where the source has {base}", Call(base, operand)  # type: ignore[arg-type]
            case Variable(name):
                yield from ((f"{name} where the source has {one.name}", one) for one in source)
        if isinstance(part, Negative):
            yield (
                f"the minus sign before {to_text(part.operand)} is not in the source",
                part.operand,
            )
        elif isinstance(part, Operation | Number | Variable):
            yield f"the minus sign before {to_text(part)} is missing", -part

    if any(isinstance(node, Comparison) for node in walk(right)):
        yield "the conditions of its branches are the wrong way round", _reversed(right)
    yield from _each_place(right, edits)
    for first, second in itertools.combinations(source, 2):
        yield (
            f"{first.name} and {second.name} have changed places",
            substitute(right, {first: second, second: first}),
        )


def _reversed(term: Term) -> Term:
    if isinstance(term, Comparison):
        return replace(term, relation=OPPOSITES[term.relation])
    return map_children(term, _reversed)


def changed_brackets(right: Term) -> Iterator[Edit]:
    def edits(part: Term) -> Iterator[Edit]:
        operands, signs = _chain(part)
        for first, last in itertools.combinations(range(min(len(operands), _LONGEST_CHAIN)), 2):
            inside = _joined(operands[first : last + 1], signs[first:last])
            if {"+", "-"} & set(signs[first:last]):
                yield (
                    f"the brackets around {to_text(inside)} are missing",
                    _joined(
                        [*operands[:first], inside, *operands[last + 1 :]],
                        [*signs[:first], *signs[last:]],
                    ),
                )
        for at, operand in enumerate(operands[:_LONGEST_CHAIN] if signs else ()):
            own, own_signs = _chain(operand)
            if {"+", "-"} & set(own_signs):
                yield (
                    f"the brackets around {to_text(operand)} are not in the source",
                    _joined(
                        [*operands[:at], *own, *operands[at + 1 :]],
                        [*signs[:at], *own_signs, *signs[at:]],
                    ),
                )

    return _each_place(right, edits)


def _chain(term: Term, signs: str = "+-") -> tuple[list[Term], list[Operator]]:
    """The operands and the signs of what is written without brackets: a, b and c in a * b + c."""
    if isinstance(term, Operation) and term.operator in signs:
        before, signs_before = _chain(term.left, signs)
        after, signs_after = _chain(term.right, "*/") if signs == "+-" else ([term.right], [])
        return [*before, *after], [*signs_before, term.operator, *signs_after]
    return _chain(term, "*/") if signs == "+-" else ([term], [])


def _joined(operands: list[Term], signs: list[Operator]) -> Term:
    for level in ("+-", "*/"):
        if cuts := [at for at, sign in enumerate(signs) if sign in level]:
            cut = cuts[-1]
            left = _joined(operands[: cut + 1], signs[:cut])
            return Operation(signs[cut], left, _joined(operands[cut + 1 :], signs[cut + 1 :]))
    return operands[0]
