"""Runs a program with NumPy alone, on blocks small enough to stay in the processor's cache."""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from ..signature import Array
from .program import CONDITIONS, FIRST_WARNING, NUMPY_OPERATIONS, OUT_OF_RANGE, UNUSUAL, Program

_lowest, _highest = np.minimum.reduce, np.maximum.reduce


def _bits(values: Any) -> Any:
    return np.asarray(values, dtype=np.float64).view(np.uint64)


def _where(condition: Any, then: Any, otherwise: Any, out: Array) -> None:
    """np.where by masking bits, which takes no branch and so is quicker on mixed rows."""
    mask = np.negative(condition, dtype=np.uint64, casting="unsafe")
    np.bitwise_xor(mask & (_bits(then) ^ _bits(otherwise)), _bits(otherwise), _bits(out))


def _aligned(size: int, kind: type) -> Array:
    """An empty array that starts on a cache line, which NumPy's own do not."""
    room: Array = np.empty(size + 64, kind)
    start = -room.ctypes.data % 64 // room.itemsize
    return room[start : start + size]


def _top(rows: Array) -> float:
    """The largest value if none is negative; else a negative one, or NaN. It takes one pass."""
    return float(_highest(rows.view(np.uint64)).view(np.float64))


class NumpyKernel:
    """Gives each step a buffer, and hands the buffer on once its value is no longer needed."""

    # Smaller blocks would fit a nearer cache, but threads would queue for the interpreter.
    block_rows = 131_072

    def __init__(self, program: Program) -> None:
        self.program = program
        steps = program.steps
        # A block within a column's calm span draws no error, and no warning about that column
        # alone.
        self.calm = {index: [least, greatest] for index, least, greatest in program.columns}
        self.cautions: list[tuple[int, int]] = []
        self.limits: list[tuple[int, int]] = []
        for bit, (_, index) in enumerate(program.row_cautions):
            flagged = (FIRST_WARNING << bit, index)
            (self.limits if self._narrows_calm(index) else self.cautions).append(flagged)
        wanted = {program.result, *(index for _, index in self.cautions)}
        for index in reversed(program.varying):
            wanted.update(steps[index].operands if index in wanted else ())
        order = [index for index in program.varying if index in wanted]
        self.buffer_of, self.buffer_types = self._buffers(order)
        operations = {**NUMPY_OPERATIONS, "where": _where}
        self.calls = [(operations[steps[i].operation], (*steps[i].operands, i)) for i in order]
        self.buffers = self.buffer_types.count(float) + 3  # _where needs three more

    def _narrows_calm(self, index: int) -> bool:
        """Take in a caution that compares a column with a constant, if this is one."""
        steps = self.program.steps
        if steps[index].operation != "less":
            return False
        low, high = steps[index].operands
        if low in self.calm and steps[high].operation == "constant":
            self.calm[low][0] = max(self.calm[low][0], steps[high].value)
        elif high in self.calm and steps[low].operation == "constant":
            self.calm[high][1] = min(self.calm[high][1], steps[low].value)
        else:
            return False
        return True

    def _buffers(self, order: list[int]) -> tuple[dict[int, int], list[type]]:
        steps, result = self.program.steps, self.program.result
        last_use = {operand: index for index in order for operand in steps[index].operands}
        last_use |= {index: len(steps) for _, index in self.cautions}
        buffer_of: dict[int, int] = {}
        types: list[type] = []
        free: dict[type, list[int]] = {bool: [], float: []}
        for index in order:
            for operand in set(steps[index].operands):
                if last_use[operand] == index and operand in buffer_of:
                    free[types[buffer_of[operand]]].append(buffer_of[operand])
            if index != result:
                kind = bool if steps[index].operation in CONDITIONS else float
                if not free[kind]:
                    free[kind].append(len(types))
                    types.append(kind)
                buffer_of[index] = free[kind].pop()
        return buffer_of, types

    def start(self, uniform: dict[int, Any], size: int) -> Callable[[list[Array], Array], int]:
        program = self.program
        buffers: list[Array] = [_aligned(size, kind) for kind in self.buffer_types]
        values: list[Any] = [uniform.get(index) for index in range(len(program.steps))]

        def run(rows: list[Array], out: Array) -> int:
            views = [buffer[: len(out)] for buffer in buffers]
            for index, buffer in self.buffer_of.items():
                values[index] = views[buffer]
            flags, incomplete = 0, []
            for (index, least, greatest), row in zip(program.columns, rows, strict=True):
                values[index] = row
                if not _is_within(row, *self.calm[index]):
                    incomplete += [row] * math.isnan(_lowest(row))
                    if np.fmin.reduce(row) < least or np.fmax.reduce(row) > greatest:
                        return OUT_OF_RANGE
                    flags |= self._limits_passed(index, values)
            if program.result in program.varying:
                values[program.result] = out
            for operation, places in self.calls:
                operation(*[values[place] for place in places])
            if values[program.result] is not out:
                out[...] = values[program.result]
            flags |= sum(flag for flag, index in self.cautions if values[index].any())
            return flags | _finish(out, incomplete)

        return run

    def _limits_passed(self, column: int, values: list[Any]) -> int:
        operands = ((flag, self.program.steps[index].operands) for flag, index in self.limits)
        return sum(
            flag
            for flag, pair in operands
            if column in pair and np.any(values[pair[0]] < values[pair[1]])
        )


def _is_within(rows: Array, low: float, high: float) -> bool:
    """Whether every value is in the span, and none is NaN."""
    top = _top(rows)
    if math.copysign(1, top) > 0:
        return top <= high and (low <= 0 or _lowest(rows) >= low)
    return bool(low <= _lowest(rows) and _highest(rows) <= high)


def _finish(out: Array, incomplete: list[Array]) -> int:
    """Blank the rows that have a missing input, and say whether any other is not finite."""
    if not incomplete:
        return 0 if _is_within(out, -sys.float_info.max, sys.float_info.max) else UNUSUAL
    absent = np.isnan(incomplete[0])
    for row in incomplete[1:]:
        absent |= np.isnan(row)
    np.copyto(out, np.nan, where=absent)
    return 0 if (np.isfinite(out) | absent).all() else UNUSUAL
