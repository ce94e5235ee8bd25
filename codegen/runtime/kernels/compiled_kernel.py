"""Runs a program as one compiled loop, with the checks of its inputs inside."""

import ctypes
import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir

from ..signature import Array
from .machine_code import load
from .program import CONDITIONS, FIRST_WARNING, OUT_OF_RANGE, UNUSUAL, Program
from .vector_math import FLOAT, FLOATS, INTEGER, LANES, MASK, NOWHERE, VectorMath, floats

# flags = kernel(address of each column, uniform values, result, rows); ctypes releases the GIL.
_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_void_p] * 3, ctypes.c_int64)


_ROWS_AHEAD = 128


class CompiledKernel:
    """A loop over at least ``LANES`` rows."""

    block_rows, buffers = 262_144, 0

    def __init__(self, program: Program) -> None:
        steps = program.steps
        read = {program.result, *(at for index in program.varying for at in steps[index].operands)}
        self.parameters = [index for index in program.uniform if index in read]
        self.engine, address = load(str(_module(program, self.parameters)), "kernel")
        self.function = _SIGNATURE(address)

    def start(self, uniform: dict[int, Any], size: int) -> Callable[[list[Array], Array], int]:
        parameters = np.array([uniform[index] for index in self.parameters], dtype=np.float64)

        def run(rows: list[Array], out: Array) -> int:
            if len(out) < LANES:
                padded = np.empty(LANES)
                flags = run([np.resize(row, LANES) for row in rows], padded)
                out[...] = padded[: len(out)]
                return flags
            addresses = (ctypes.c_void_p * len(rows))(*[row.ctypes.data for row in rows])
            return int(self.function(addresses, parameters.ctypes.data, out.ctypes.data, len(out)))

        return run


def _module(program: Program, parameters: list[int]) -> Any:
    module, address = ir.Module(), FLOAT.as_pointer()
    signature = ir.FunctionType(INTEGER, [address.as_pointer(), address, address, INTEGER])
    function = ir.Function(module, signature, "kernel")
    table, uniform, out, count = function.args
    entry, loop, done = (function.append_basic_block(name) for name in ("entry", "loop", "done"))

    builder = ir.IRBuilder(entry)
    columns = [
        builder.load(builder.gep(table, [INTEGER(at)])) for at in range(len(program.columns))
    ]
    values = {
        index: _spread(builder, program, index, builder.gep(uniform, [INTEGER(at)]))
        for at, index in enumerate(parameters)
    }
    last = builder.sub(count, INTEGER(LANES))
    # Vectors follow the result's cache lines, which are those of large inputs too.
    offset = builder.lshr(builder.ptrtoint(out, INTEGER), INTEGER(3))
    before_start = builder.neg(builder.and_(offset, INTEGER(LANES - 1)))
    builder.branch(loop)

    builder.position_at_end(loop)
    row = builder.phi(INTEGER)
    seen = [builder.phi(MASK) for _ in range(2 + len(program.row_cautions))]
    # The first and last vectors overlap their neighbours, so that no remainder needs a loop.
    start = builder.select(builder.icmp_signed("<", row, last), row, last)
    start = builder.select(builder.icmp_signed(">", start, INTEGER(0)), start, INTEGER(0))

    def vector_at(base: Any) -> Any:
        return builder.bitcast(builder.gep(base, [start]), FLOATS.as_pointer())

    for (index, _, _), column in zip(program.columns, columns, strict=True):
        values[index] = builder.load(vector_at(column), align=8)
        _prefetch(builder, builder.gep(column, [builder.add(start, INTEGER(_ROWS_AHEAD))]))
    result, masks = _body(VectorMath(builder), program, values)
    builder.store(result, vector_at(out), align=8)
    gathered = [builder.or_(before, mask) for before, mask in zip(seen, masks, strict=True)]
    following = builder.add(row, INTEGER(LANES))
    for phi, first, later in [
        (row, before_start, following),
        *zip(seen, [NOWHERE] * len(seen), gathered, strict=True),
    ]:
        phi.add_incoming(first, entry)
        phi.add_incoming(later, loop)
    builder.cbranch(builder.icmp_signed("<", following, count), loop, done)

    builder.position_at_end(done)
    flags = INTEGER(0)
    bits = [OUT_OF_RANGE, UNUSUAL, *(FIRST_WARNING << at for at in range(len(seen) - 2))]
    for bit, mask in zip(bits, gathered, strict=True):
        lanes = builder.bitcast(mask, ir.IntType(LANES))
        anywhere = builder.icmp_unsigned("!=", lanes, lanes.type(0))
        flags = builder.or_(flags, builder.select(anywhere, INTEGER(bit), INTEGER(0)))
    builder.ret(flags)
    return module


def _prefetch(builder: Any, address: Any) -> None:
    """A processor follows only so many streams by itself. A prefetch past the end is harmless."""
    name, flag = "llvm.prefetch.p0", ir.IntType(32)
    if name not in builder.module.globals:
        ir.Function(
            builder.module, ir.FunctionType(ir.VoidType(), [address.type, *[flag] * 3]), name
        )
    to_read, second_level, data = flag(0), flag(2), flag(1)
    builder.call(builder.module.globals[name], [address, to_read, second_level, data])


def _spread(builder: Any, program: Program, index: int, address: Any) -> Any:
    """A uniform value in every lane."""
    step, lane = program.steps[index], ir.IntType(32)
    if step.operation == "constant":
        return floats(step.value)
    first = builder.insert_element(floats(0), builder.load(address), lane(0))
    spread = builder.shuffle_vector(first, first, ir.VectorType(lane, LANES)([0] * LANES))
    return builder.fcmp_ordered("!=", spread, floats(0)) if step.operation in CONDITIONS else spread


def _body(vector: VectorMath, program: Program, values: dict[int, Any]) -> tuple[Any, list[Any]]:
    """The result for one vector of rows, and a mask for each flag."""
    builder, outside, absent = vector.builder, NOWHERE, NOWHERE
    for index, least, greatest in program.columns:
        x = values[index]
        low, high = vector.less(x, floats(least)), vector.less(floats(greatest), x)
        outside = builder.or_(outside, builder.or_(low, high))
        absent = builder.or_(absent, builder.fcmp_unordered("uno", x, x))
    for index in program.varying:
        step = program.steps[index]
        values[index] = getattr(vector, step.operation)(*[values[at] for at in step.operands])
    result = values[program.result]
    vector.mark(vector.beyond(result, sys.float_info.max))
    unusual = builder.and_(vector.unusual, builder.not_(absent))
    masks = [outside, unusual, *(values[index] for _, index in program.row_cautions)]
    return builder.select(absent, floats(math.nan), result), masks
