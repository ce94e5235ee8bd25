"""Runs a program with NumPy alone, on blocks small enough to stay in the processor's cache."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..signature import Array
from .program import CONDITIONS, FIRST_WARNING, NUMPY_OPERATIONS, OUT_OF_RANGE, UNUSUAL, Program

_lowest, _highest = np.minimum.reduce, np.maximum.reduce


def _where(condition: Any, then: Any, otherwise: Any, out: Array) -> None:
    out[...] = np.where(condition, then, otherwise)


class NumpyKernel:
    """Gives each step a buffer, and hands the buffer on once its value is no longer needed."""

    def __init__(self, program: Program) -> None:
        self.program = program
        steps = program.steps
        last_use = {
            operand: index for index in program.varying for operand in steps[index].operands
        }
        for index in (program.result, *(index for _, index in program.row_cautions)):
            last_use[index] = len(steps)
        self.buffer_types: list[type] = []
        self.buffer_of: dict[int, int] = {}
        free: dict[type, list[int]] = {bool: [], float: []}
        for index in program.varying:
            for operand in set(steps[index].operands):
                if last_use[operand] == index and operand in self.buffer_of:
                    free[self.buffer_types[self.buffer_of[operand]]].append(self.buffer_of[operand])
            if index != program.result:
                kind = bool if steps[index].operation in CONDITIONS else float
                if not free[kind]:
                    free[kind].append(len(self.buffer_types))
                    self.buffer_types.append(kind)
                self.buffer_of[index] = free[kind].pop()
        operations = {**NUMPY_OPERATIONS, "where": _where}
        self.calls = [
            (operations[steps[index].operation], (*steps[index].operands, index))
            for index in program.varying
        ]
        # Smaller blocks would fit the cache better, but threads would queue for the interpreter.
        self.block_rows = min(65_536, max(4096, 450_000 // (self.buffer_types.count(float) + 1)))

    def start(self, uniform: dict[int, Any], size: int) -> Callable[[list[Array], Array], int]:
        program = self.program
        buffers: list[Array] = [np.empty(size, kind) for kind in self.buffer_types]
        values = [uniform.get(index) for index in range(len(program.steps))]

        def run(rows: list[Array], out: Array) -> int:
            views = [buffer[: len(out)] for buffer in buffers]
            for index, buffer in self.buffer_of.items():
                values[index] = views[buffer]
            incomplete = []
            for (index, least, greatest), row in zip(program.columns, rows, strict=True):
                values[index] = row
                low, high = _lowest(row), _highest(row)
                if low != low:
                    incomplete.append(row)
                    low, high = np.fmin.reduce(row), np.fmax.reduce(row)
                if low < least or high > greatest:
                    return OUT_OF_RANGE
            if program.result in program.varying:
                values[program.result] = out
            for operation, places in self.calls:
                operation(*[values[place] for place in places])
            if values[program.result] is not out:
                out[...] = values[program.result]
            flags = _finish(out, incomplete)
            for bit, (_, index) in enumerate(program.row_cautions):
                flags |= FIRST_WARNING << bit if np.any(values[index]) else 0
            return flags

        return run


def _finish(out: Array, incomplete: list[Array]) -> int:
    """Blank the rows that have a missing input, and say whether any other is not finite."""
    if not incomplete:
        return 0 if math.isfinite(_lowest(out)) and math.isfinite(_highest(out)) else UNUSUAL
    absent = np.isnan(incomplete[0])
    for row in incomplete[1:]:
        absent |= np.isnan(row)
    np.copyto(out, np.nan, where=absent)
    return 0 if (np.isfinite(out) | absent).all() else UNUSUAL
