"""Walking and rewriting terms."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from .errors import DeclarationError
from .numeric import evaluate
from .terms import (
    Call,
    Choice,
    Comparison,
    Constant,
    GroupSum,
    Named,
    Negative,
    Number,
    Operation,
    Term,
    Variable,
    as_term,
)

MAX_DEPTH = 120
MAX_NODES = 20_000
MAX_EXPONENT = 1000

_CHILD_FIELDS: dict[type[Term], tuple[str, ...]] = {
    Operation: ("left", "right"),
    Comparison: ("left", "right"),
    Negative: ("operand",),
    Call: ("operand",),
    Choice: ("then", "otherwise", "condition"),
    GroupSum: ("body",),
    Named: ("definition",),
}


def children(term: Term) -> tuple[Term, ...]:
    """The terms directly inside this one."""
    return tuple(getattr(term, name) for name in _CHILD_FIELDS.get(type(term), ()))


def map_children(term: Term, change: Callable[[Term], Term]) -> Term:
    """The same kind of term, with each child changed."""
    changed = {name: change(getattr(term, name)) for name in _CHILD_FIELDS.get(type(term), ())}
    return replace(term, **changed) if changed else term  # type: ignore[type-var]


def walk(term: Term) -> Iterator[Term]:
    """Every term within this one, outermost first and in reading order."""
    pending = [term]
    while pending:
        current = pending.pop()
        yield current
        pending.extend(reversed(children(current)))


def require_within_limits(term: Term) -> None:
    """Refuse a formula too deep, too large or with powers too high to work on quickly."""
    pending = [(term, 1)]
    for _ in range(MAX_NODES):
        current, depth = pending.pop()
        if depth > MAX_DEPTH:
            raise DeclarationError(f"the formula is more than {MAX_DEPTH} operations deep")
        pending.extend((child, depth + 1) for child in children(current))
        if not pending:
            _highest_power(term)
            return
    raise DeclarationError(f"the formula has more than {MAX_NODES} parts")


def _highest_power(term: Term) -> float:
    """The product of nested numeric exponents. Inner ones go first: 9^9^9^9 is never computed."""
    powers = [_highest_power(child) for child in children(term)]
    highest = max(powers, default=1.0)
    if isinstance(term, Operation) and term.operator == "^" and is_fixed(term.right):
        highest = powers[0] * max(abs(evaluate(term.right, {})), 1.0)
        if not highest <= MAX_EXPONENT:
            raise DeclarationError(f"the formula raises to a power above {MAX_EXPONENT}")
    return highest


def is_fixed(term: Term) -> bool:
    """Whether the term is made of numbers alone."""
    return not any(isinstance(node, Variable | GroupSum) for node in walk(term))


def rational_value(term: Term) -> Fraction | None:
    """The exact value of a term made of plain numbers, if it has one."""
    if isinstance(term, Number):
        return term.value
    values = [rational_value(child) for child in children(term)]
    match term, values:
        case Negative(), [Fraction() as operand]:
            return -operand
        case Operation(operator), [Fraction() as left, Fraction() as right]:
            if operator in "+-":
                return left + right if operator == "+" else left - right
            if operator == "*":
                return left * right
            if operator == "/":
                return left / right if right else None
            return left ** int(right) if left and right.denominator == 1 else None
    return None


def free_variables(term: Term) -> tuple[Variable, ...]:
    """The variables that take one value in the term, in reading order."""
    if isinstance(term, Variable):
        return (term,)
    bound = term.over if isinstance(term, GroupSum) else ()
    found = (variable for child in children(term) for variable in free_variables(child))
    return tuple(variable for variable in dict.fromkeys(found) if variable not in bound)


def group_variables(term: Term) -> tuple[Variable, ...]:
    """The variables that take a value for each receptor group, in reading order."""
    return tuple(
        dict.fromkeys(
            variable
            for node in walk(term)
            if isinstance(node, GroupSum)
            for variable in free_variables(node.body)
            if variable in node.over
        )
    )


def constants(term: Term) -> tuple[Constant, ...]:
    """The constants that carry a unit, in reading order."""
    return tuple(dict.fromkeys(node for node in walk(term) if isinstance(node, Constant)))


def intermediates(*terms: Term) -> tuple[Named, ...]:
    """The named parts of the terms, each after those that it needs."""
    found: dict[Named, None] = {}

    def visit(term: Term) -> None:
        if not (isinstance(term, Named) and term in found):
            for child in children(term):
                visit(child)
            if isinstance(term, Named):
                found[term] = None

    for term in terms:
        visit(term)
    return tuple(found)


def substitute(term: Term, replacements: Mapping[Any, Term]) -> Term:
    """The term with parts replaced. A sum's own variables are left alone inside it."""
    if term in replacements:
        return replacements[term]
    if isinstance(term, GroupSum):
        replacements = {
            old: new
            for old, new in replacements.items()
            if not set(free_variables(old)) & set(term.over)
        }
    return map_children(term, lambda child: substitute(child, replacements))


def inlined(term: Term) -> Term:
    """The term with every intermediate written out."""
    return inlined(term.definition) if isinstance(term, Named) else map_children(term, inlined)


def without_addends(term: Term, absent: set[Variable]) -> Term:
    """The term without what its sums add in these variables alone."""
    if isinstance(term, Operation) and term.operator == "+":
        for kept, other in ((term.left, term.right), (term.right, term.left)):
            if (variables := set(free_variables(other))) and variables <= absent:
                return without_addends(kept, absent)
    return map_children(term, lambda child: without_addends(child, absent))


def without_factors(term: Term, dropped: Callable[[Constant], bool]) -> Term:
    """The term without the constant factors that ``dropped`` picks."""

    def is_dropped(part: Term) -> bool:
        return isinstance(part, Constant) and dropped(part)

    if is_dropped(term):
        return as_term(1)
    if isinstance(term, Operation) and term.operator in "*/":
        if is_dropped(term.right):
            return without_factors(term.left, dropped)
        if term.operator == "*" and is_dropped(term.left):
            return without_factors(term.right, dropped)
    return map_children(term, lambda child: without_factors(child, dropped))


def without_unit_markers(term: Term) -> Term:
    """The term without the implied factors of one, which only the unit check needs."""
    return without_factors(term, lambda constant: constant.implied and constant.value == 1)


def without_implied(term: Term) -> Term:
    """The term as its document prints it, with no implied factor."""
    return without_factors(term, lambda constant: constant.implied)
