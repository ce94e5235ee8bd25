"""A term's value in floats, unchecked: for comparing forms. Results come from the calculators."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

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
)

Values = Mapping[Variable, float]

_BINARY: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda above, below: above / below if below else above * math.inf,
    "^": math.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "sqrt": math.sqrt,
}


def evaluate(term: Term, values: Values, groups: Sequence[Values] = ()) -> float:
    """The value, or NaN where there is none. An intermediate found in ``values`` is taken."""
    try:
        return _value(term, values, groups)
    except (ArithmeticError, ValueError):
        return math.nan


def _value(term: Term, values: Values, groups: Sequence[Values]) -> float:
    match term:
        case Variable():
            return values[term]
        case Operation(sign, left, right) | Comparison(sign, left, right):
            return _BINARY[sign](_value(left, values, groups), _value(right, values, groups))
        case Number(Fraction() as value) | Constant(value):
            return float(value)
        case Pi():
            return math.pi
        case Named(variable, definition):
            return values[variable] if variable in values else _value(definition, values, groups)
        case Negative(operand):
            return -_value(operand, values, groups)
        case Call(function, operand):
            return _FUNCTIONS[function](_value(operand, values, groups))
        case Choice(condition, then, otherwise):
            return _value(then if _value(condition, values, groups) else otherwise, values, groups)
        case GroupSum(body):
            return sum(_value(body, {**values, **group}, ()) for group in groups)
    raise TypeError(f"not a term: {term!r}")
