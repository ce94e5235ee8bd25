"""Solves an equation for one of its inputs.

Operations are peeled off the unknown one at a time, which always ends; SymPy's ``solve`` does not.
The result is a list of candidates. Which are real, in range and on the branch that applies depends
on the values, so the calculator settles that by putting each back into the equation.
"""

from dataclasses import dataclass
from functools import lru_cache

from .equation import Equation
from .errors import DeclarationError
from .group_sums import with_one_group_apart, with_unknown_outside
from .printing import definition_lines
from .products import flattened
from .terms import (
    Call,
    Choice,
    Constant,
    GroupSum,
    Named,
    Negative,
    Number,
    Operation,
    Pi,
    Term,
    Variable,
    as_term,
    exp,
    ln,
    log10,
    sqrt,
)
from .trees import (
    children,
    free_variables,
    map_children,
    rational_value,
    substitute,
    without_unit_markers,
)

MAX_BRANCHES = 64


@dataclass(frozen=True)
class Inverse:
    """An equation solved for one input: closed-form ``candidates``, or ``branches`` to search.

    For a variable of a group, the plain variables are that group's and a sum is over the others.
    """

    equation: Equation
    unknown: Variable
    candidates: tuple[Term, ...] = ()
    branches: tuple[Term, ...] = ()

    @property
    def closed_form(self) -> bool:
        return bool(self.candidates)

    @property
    def name(self) -> str:
        """The name of its generated function."""
        return f"{self.equation.name}_for_{self.unknown.name}"

    @property
    def lines(self) -> list[str]:
        """The closed form as plain text; nothing for a search."""
        return definition_lines(self.unknown, *self.candidates)


@lru_cache(maxsize=4096)
def invert(equation: Equation, unknown: Variable) -> Inverse:
    """The equation solved for one of its inputs."""
    if unknown not in equation.inputs:
        raise DeclarationError(f"{unknown.name} is not an input of {equation.id or equation.title}")
    body = without_unit_markers(equation.body)
    if unknown in equation.per_group:
        body = with_one_group_apart(body)
    if candidates := _isolate(with_unknown_outside(body, unknown), unknown, equation.output):
        return Inverse(equation, unknown, candidates=tuple(dict.fromkeys(candidates)))
    return Inverse(equation, unknown, branches=tuple(_smooth_branches(body, unknown)))


def _holds(term: Term, unknown: Variable) -> bool:
    return unknown in free_variables(term)


def _isolate(term: Term, unknown: Variable, target: Term) -> list[Term] | None:
    """The candidates for the unknown in ``term = target``; None if there is no closed form."""
    if term is unknown:
        return [target]
    if not _holds(term, unknown):
        return []
    if isinstance(term, GroupSum):
        return None
    if isinstance(term, Choice):
        return _isolate_all([(term.then, target), (term.otherwise, target)], unknown)
    if sum(_holds(child, unknown) for child in children(term)) == 1:
        return _isolate_all(_peel(term, unknown, target), unknown)
    branches = _smooth_branches(term, unknown)
    if branches != [term]:
        return _isolate_all([(branch, target) for branch in branches], unknown)
    return _isolate_repeated(term, unknown, target)


def _isolate_all(equalities: list[tuple[Term, Term]], unknown: Variable) -> list[Term] | None:
    found: list[Term] = []
    for term, target in equalities:
        candidates = _isolate(term, unknown, target)
        if candidates is None or len(found) > MAX_BRANCHES:
            return None
        found += candidates
    return found


def _peel(term: Term, unknown: Variable, target: Term) -> list[tuple[Term, Term]]:
    """Undo the outermost operation, of which only one operand holds the unknown."""
    match term:
        case Named(_, definition):
            return [(definition, target)]
        case Negative(operand):
            return [(operand, -target)]
        case Call(function, operand):
            undone = {"exp": ln(target), "ln": exp(target), "log10": 10**target, "sqrt": target**2}
            return [(operand, undone[function])]
        case Operation("+", left, right):
            return [
                (left, _less(target, right))
                if _holds(left, unknown)
                else (right, _less(target, left))
            ]
        case Operation("-", left, right):
            return [(left, target + right) if _holds(left, unknown) else (right, left - target)]
        case Operation("^", base, exponent) if _holds(base, unknown):
            return [(base, root) for root in _roots(target, base, exponent)]
        case Operation("^", base, exponent):
            return [(exponent, log10(target) if base == as_term(10) else ln(target) / ln(base))]
        case Operation("*", left, right):
            inner, other = (left, right) if _holds(left, unknown) else (right, left)
            return [(inner, flattened(target / other))]
        case Operation("/", left, right) if _holds(left, unknown):
            return [(left, flattened(target * right))]
        case Operation("/", left, right):
            return [(right, flattened(left / target))]
    raise TypeError(f"cannot undo {term!r}")


def _less(target: Term, addend: Term) -> Term:
    return target + addend.operand if isinstance(addend, Negative) else target - addend


def _roots(target: Term, base: Term, exponent: Term) -> list[Term]:
    power = rational_value(exponent)
    if power == 0:
        return []
    if power in (1, -1):
        return [target if power == 1 else 1 / target]
    root = sqrt(target) if power == 2 else target ** (1 / exponent)
    if _never_negative(base) or (power is not None and power.denominator != 1):
        return [root]
    even, odd = -root, -((-target) ** (1 / exponent))
    return [root, even, odd] if power is None else [root, odd if power % 2 else even]


def _never_negative(term: Term) -> bool:
    match term:
        case Variable():
            return term.range.low >= 0
        case Number() | Pi() | Call("exp" | "sqrt"):
            return True
        case Constant(value):
            return value >= 0
        case Operation("^", base, _):
            return _never_negative(base)
        case Operation("+" | "*" | "/") | Named() | GroupSum():
            return all(_never_negative(child) for child in children(term))
    return False


def _isolate_repeated(term: Term, unknown: Variable, target: Term) -> list[Term] | None:
    """Find the largest part that holds every occurrence, and solve for that part first."""
    from .rational import solve_rational  # most inversions need no SymPy, which is slow to import

    stand_in, part = Variable("u", "1"), term
    while part is not unknown:
        part = next(child for child in children(part) if _holds(child, unknown))
        reduced = substitute(term, {part: stand_in})
        if not _holds(reduced, unknown) and (values := solve_rational(reduced, stand_in, target)):
            return _isolate_all([(part, value) for value in values], unknown)
    return None


def _smooth_branches(term: Term, unknown: Variable) -> list[Term]:
    """The term with each choice that the unknown affects made one way or the other."""
    choice = _first_choice(term, unknown)
    if choice is None:
        return [term]
    branches: list[Term] = []
    for taken in (True, False):
        branches += _smooth_branches(_decided(term, choice.condition, taken), unknown)
        if len(branches) > MAX_BRANCHES:
            raise DeclarationError(f"the formula has more than {MAX_BRANCHES} branches")
    return list(dict.fromkeys(branches))


def _first_choice(term: Term, unknown: Variable) -> Choice | None:
    if isinstance(term, GroupSum) or not _holds(term, unknown):
        return None
    if isinstance(term, Choice):
        return term
    return next(filter(None, (_first_choice(child, unknown) for child in children(term))), None)


def _decided(term: Term, condition: Term, taken: bool) -> Term:
    if isinstance(term, GroupSum):
        return term
    if isinstance(term, Choice) and term.condition == condition:
        return _decided(term.then if taken else term.otherwise, condition, taken)
    return map_children(term, lambda child: _decided(child, condition, taken))
