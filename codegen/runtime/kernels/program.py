"""A formula as a list of operations, split into what varies by row and what does not."""

import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..signature import Array

# What a kernel reports of a block. Each warning has a bit above these two.
OUT_OF_RANGE = 1
UNUSUAL = 2
FIRST_WARNING = 4
MOST_WARNINGS = 60

NUMPY_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": np.add,
    "subtract": np.subtract,
    "multiply": np.multiply,
    "divide": np.divide,
    "negative": np.negative,
    "power": np.power,
    "exp": np.exp,
    "log": np.log,
    "sqrt": np.sqrt,
    "less": np.less,
    "less_equal": np.less_equal,
    "logical_or": np.logical_or,
    "where": np.where,
}
# On single NumPy floats, Python's operators are many times quicker than the functions.
_ON_SCALARS = NUMPY_OPERATIONS | {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "less": operator.lt,
}
CONDITIONS = ("less", "less_equal", "logical_or")


class Step(NamedTuple):
    """An operation on earlier steps; or an "input" or "constant", its slot or number in value."""

    operation: str
    operands: tuple[int, ...] = ()
    value: float = 0.0
    varies: bool = False


class Program(NamedTuple):
    """Steps refer to each other by their place in ``steps``."""

    steps: list[Step]
    result: int
    #: For each array: its step, and the least and greatest values allowed.
    columns: list[tuple[int, float, float]]
    #: The steps that are worked once for a call, and those that are worked for each row.
    uniform: list[int]
    varying: list[int]
    #: Each warning with the step of its condition, apart as to whether that varies.
    row_cautions: list[tuple[str, int]]
    call_cautions: list[tuple[str, int]]

    def uniform_values(self, scalars: Sequence[float]) -> dict[int, Any]:
        """The value of each step that is the same for all rows."""
        values: dict[int, Any] = {}
        for index in self.uniform:
            operation, operands, value, _ = self.steps[index]
            if operands:
                values[index] = _ON_SCALARS[operation](*[values[at] for at in operands])
            else:
                values[index] = np.float64(scalars[int(value)] if operation == "input" else value)
        return values

    def warnings(self, flags: int) -> list[str]:
        cautions = enumerate(self.row_cautions)
        return [text for bit, (text, _) in cautions if flags & FIRST_WARNING << bit]

    def uniform_warnings(self, uniform: dict[int, Any]) -> list[str]:
        return [text for text, index in self.call_cautions if uniform[index]]


class Kernel(Protocol):
    """A way to run a program: on blocks of up to so many rows, with so many buffers that size."""

    block_rows: int
    buffers: int

    def start(self, uniform: dict[int, Any], size: int) -> Callable[[list[Array], Array], int]:
        """For one thread: a function that fills a block of the result, and returns its flags."""
