"""A product as lists of what stands above and below the line."""

import operator
from collections.abc import Sequence
from functools import reduce

from .terms import Operation, Term, as_term

ONE = as_term(1)


def factors(term: Term) -> tuple[list[Term], list[Term]]:
    """The factors above the line and those below it, in reading order and without ones."""
    if isinstance(term, Operation) and term.operator in "*/":
        (above, below), (up, down) = factors(term.left), factors(term.right)
        return (above + up, below + down) if term.operator == "*" else (above + down, below + up)
    return ([] if term == ONE else [term]), []


def quotient(above: Sequence[Term], below: Sequence[Term] = ()) -> Term:
    """The product of the first factors over the product of the second."""
    numerator: Term = reduce(operator.mul, above) if above else ONE
    return numerator / quotient(below) if below else numerator


def flattened(term: Term) -> Term:
    """The product as one fraction."""
    return quotient(*factors(term))
