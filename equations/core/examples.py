"""Values with which to illustrate an equation. They are not defaults, and prove nothing."""

import math
from collections.abc import Mapping

from .equation import Equation
from .numeric import evaluate
from .terms import Variable

EXAMPLE_GROUPS = ("child", "adult")


def example_value(variable: Variable, group: str = EXAMPLE_GROUPS[0]) -> float:
    """The variable's example, else its default, else a simple number in its range."""
    if isinstance(variable.example, tuple):
        return variable.example[EXAMPLE_GROUPS.index(group)]
    if variable.example is not None:
        return variable.example
    if variable.default is not None:
        return variable.default
    low, high = variable.range.low, variable.range.high
    if low < 1 < high:
        return 1
    return low + 1 if math.isinf(high) else high - 1 if math.isinf(low) else (low + high) / 2


def example_inputs(equation: Equation) -> dict[str, float]:
    """A value for every input, by name; a group's is named as ``child.BW``."""
    values = {variable.name: example_value(variable) for variable in equation.arguments}
    for group in EXAMPLE_GROUPS:
        values |= {f"{group}.{one.name}": example_value(one, group) for one in equation.per_group}
    return values


def example_result(equation: Equation, changes: Mapping[Variable, float] | None = None) -> float:
    """The equation's value on its example inputs. A change applies to the first group only."""
    shared = {variable: example_value(variable) for variable in equation.arguments}
    groups = [
        {variable: example_value(variable, group) for variable in equation.per_group}
        for group in EXAMPLE_GROUPS
    ]
    for variable, value in (changes or {}).items():
        (groups[0] if variable in equation.per_group else shared)[variable] = value
    return evaluate(equation.body, shared, groups)
