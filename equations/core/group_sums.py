"""Rewrites sums over receptor groups."""

import operator
from collections.abc import Mapping, Sequence
from functools import reduce

from .products import ONE, flattened
from .terms import GroupSum, Negative, Operation, Term, Variable
from .trees import free_variables, map_children, substitute

_MAX_PARTS = 16
_Parts = list[tuple[Term, Term]]  # (shared factor, group factor) pairs, to be added


def sums_written_out(term: Term, groups: Sequence[Mapping[Variable, Variable]]) -> Term:
    """Each sum as one term for each group, in that group's own variables."""
    if isinstance(term, GroupSum):
        return reduce(operator.add, [substitute(term.body, own) for own in groups])
    return map_children(term, lambda child: sums_written_out(child, groups))


def with_one_group_apart(term: Term) -> Term:
    """Each sum as one group's term, in plain variables, plus the sum over the other groups."""
    if isinstance(term, GroupSum):
        return term.body + term
    return map_children(term, with_one_group_apart)


def with_unknown_outside(term: Term, unknown: Variable) -> Term:
    """The term with a shared unknown factored out of each sum, where that can be done."""
    if not isinstance(term, GroupSum):
        return map_children(term, lambda child: with_unknown_outside(child, unknown))
    parts = _separate(term.body, unknown, term.over) if unknown in free_variables(term) else None
    if parts is None:
        return term
    sums = [flattened(shared * GroupSum(flattened(own), term.over)) for shared, own in parts]
    return reduce(operator.add, sums)


def _separate(term: Term, unknown: Variable, over: tuple[Variable, ...]) -> _Parts | None:
    variables = set(free_variables(term))
    if unknown not in variables:
        return [(ONE, term)]
    if not variables & set(over):
        return [(term, ONE)]
    if isinstance(term, Negative):
        inner = _separate(term.operand, unknown, over)
        return inner and [(shared, -own) for shared, own in inner]
    if not isinstance(term, Operation):
        return None
    left, right = _separate(term.left, unknown, over), _separate(term.right, unknown, over)
    if not left or not right or len(left) * len(right) > _MAX_PARTS:
        return None
    match term.operator:
        case "+":
            return left + right
        case "-":
            return left + [(shared, -own) for shared, own in right]
        case "*":
            return [(a * c, b * d) for a, b in left for c, d in right]
        case "/" if len(right) == 1:
            return [(shared / right[0][0], own / right[0][1]) for shared, own in left]
    return None
