"""Terms to SymPy, and back."""

import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import sympy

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
    Pi,
    Term,
    Variable,
    as_term,
    exact,
)

Expression: TypeAlias = Any  # SymPy ships no usable types

_BINARY: dict[str, Callable[[Expression, Expression], Expression]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_FUNCTIONS: dict[str, Callable[[Expression], Expression]] = {
    "exp": sympy.exp,
    "ln": sympy.log,
    "log10": lambda operand: sympy.log(operand, 10),
    "sqrt": sympy.sqrt,
}


def to_sympy(
    term: Term,
    groups: Sequence[str] | None = None,
    opaque: Mapping[Term, Expression] | None = None,
) -> Expression:
    """The term as an exact SymPy expression in plain symbols, named as its variables are.

    A sum over groups becomes a ``Sum`` over indexed symbols or, given the names of the groups,
    is written out in symbols such as ``child.BW``. ``opaque`` gives stand-ins for whole parts.
    """

    def lower(node: Term, known: Mapping[Term, Expression]) -> Expression:
        if known and node in known:
            return known[node]
        match node:
            case Variable(name):
                return sympy.Symbol(name)
            case Number(value) | Constant(value):
                return sympy.Rational(value.numerator, value.denominator)
            case Pi():
                return sympy.pi
            case Named(_, definition):
                return lower(definition, known)
            case Negative(operand):
                return -lower(operand, known)
            case Operation(sign, left, right) | Comparison(sign, left, right):
                return _BINARY[sign](lower(left, known), lower(right, known))
            case Call(function, operand):
                return _FUNCTIONS[function](lower(operand, known))
            case Choice(condition, then, otherwise):
                return sympy.Piecewise(
                    (lower(then, known), lower(condition, known)), (lower(otherwise, known), True)
                )
            case GroupSum(body, over) if groups is None:
                index, count = sympy.symbols("group groups", integer=True)
                indexed = {one: sympy.IndexedBase(one.name)[index] for one in over}
                return sympy.Sum(lower(body, {**known, **indexed}), (index, 1, count))  # type: ignore[dict-item]
            case GroupSum(body, over):
                return sum(
                    lower(body, {**known, **{v: sympy.Symbol(f"{group}.{v.name}") for v in over}})
                    for group in groups or ()
                )
        raise TypeError(f"not a term: {node!r}")

    return lower(term, opaque or {})


def from_polynomial(expression: Expression, terms: Mapping[Expression, Term]) -> Term:
    """The term for a SymPy polynomial or ratio, given the term that each symbol stands for."""
    if expression in terms:
        return terms[expression]
    if expression.is_Rational:
        return as_term(Fraction(int(expression.p), int(expression.q)))
    if expression.is_Add:
        parts = sorted(expression.as_ordered_terms(), key=lambda p: p.could_extract_minus_sign())
        total = from_polynomial(parts[0], terms)
        for part in parts[1:]:
            if part.could_extract_minus_sign():
                total = total - from_polynomial(-part, terms)
            else:
                total = total + from_polynomial(part, terms)
        return total
    if expression.is_Mul and expression.as_coeff_Mul()[0] < 0:
        return -from_polynomial(-expression, terms)
    numerator, denominator = sympy.fraction(expression)
    if denominator != 1:
        return from_polynomial(numerator, terms) / from_polynomial(denominator, terms)
    if expression.is_Pow:
        return from_polynomial(expression.base, terms) ** int(expression.exp)
    factors = [from_polynomial(factor, terms) for factor in expression.as_ordered_factors()]
    return reduce(operator.mul, factors)


def evaluate_exactly(term: Term, values: Mapping[str, float], digits: int = 30) -> Expression:
    """The term's value in high precision. A group's values are named as ``child.BW``."""
    groups = list(dict.fromkeys(name.partition(".")[0] for name in values if "." in name))
    numbers = {
        sympy.Symbol(name): (
            sympy.oo if value == float("inf") else sympy.Float(to_sympy(as_term(exact(value))), 60)
        )
        for name, value in values.items()
    }
    return sympy.N(to_sympy(term, groups).xreplace(numbers), digits)
