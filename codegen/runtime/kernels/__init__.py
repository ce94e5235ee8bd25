"""Runs a large call as a kernel that is built from the readable formula.

The formula is traced into a program for the call's own mix of arrays and scalars. The program runs
as one compiled loop if llvmlite is installed, and otherwise with NumPy on cache-sized blocks. A
block in which anything unusual happens is worked again by the readable formula, which has the
last word on errors, NaN and infinity.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.util import find_spec
from typing import Any

import numpy as np

from ..blocks import Block, is_plain, reader, require_in_range, share, split, thread_count
from ..forward import Calculator
from ..signature import Array, Slot
from .numpy_kernel import NumpyKernel
from .program import OUT_OF_RANGE, UNUSUAL, Kernel, Program
from .tracing import trace

#: Below this many rows, loading a compiler would cost more than it saves.
COMPILED_ROWS = 200_000
_MOST_KERNELS = 256
_REDO_ROWS = 8192
_BUFFERED_VALUES = 4_000_000  # 32 MB, for all threads together

_kernels: dict[Any, tuple[Program, Kernel]] = {}


def run(
    calculator: Calculator, slots: Sequence[Slot], arrays: list[Array], shape: tuple[int, ...]
) -> tuple[Array, list[str]]:
    """The result, and the warnings to give."""
    varying = tuple(array.size > 1 for array in arrays)
    scalars = [
        math.nan if vary else float(a.flat[0]) for a, vary in zip(arrays, varying, strict=True)
    ]
    if any(slot.variable.outside(value) for slot, value in zip(slots, scalars, strict=True)):
        require_in_range(slots, arrays)
    result = np.empty(shape)
    flat = result.reshape(-1)
    program, kernel = _kernel(calculator, slots, varying, result.size >= COMPILED_ROWS)
    with np.errstate(all="ignore"):
        uniform = program.uniform_values(scalars)
    columns = [array for array, vary in zip(arrays, varying, strict=True) if vary]
    threads = thread_count(result.size)
    buffers = kernel.buffers + sum(not is_plain(column, shape) for column in columns)
    size = max(min(kernel.block_rows, _BUFFERED_VALUES // (threads * buffers or 1)), 1024)
    scalar_missing = sum(map(math.isnan, scalars)) > len(columns)
    warnings: set[str] = set()

    def redo(rows: list[Array], out: Array) -> None:
        for start in range(0, len(out), _REDO_ROWS):
            part = slice(start, start + _REDO_ROWS)
            taken = (row[part] for row in rows)
            values = [
                next(taken) if v else np.float64(s) for s, v in zip(scalars, varying, strict=True)
            ]
            warnings.update(calculator.fill(out[part], slots, values))

    def work(blocks: Iterator[Block]) -> None:
        readers = [reader(column, shape, size) for column in columns]
        step = kernel.start(uniform, size)
        for block in blocks:
            rows, out = [read(block) for read in readers], flat[block.start : block.stop]
            flags = step(rows, out)
            if flags & OUT_OF_RANGE:
                require_in_range(slots, arrays)
            if flags & UNUSUAL or scalar_missing:
                redo(rows, out)
            elif flags:
                warnings.update(program.warnings(flags))

    share(work, list(split(shape, size)), threads)
    warnings.update(program.uniform_warnings(uniform))
    return result, sorted(warnings)


def _kernel(
    calculator: Calculator, slots: Sequence[Slot], varying: tuple[bool, ...], large: bool
) -> tuple[Program, Kernel]:
    # No lock: two threads may each build the same kernel, but a fork can never inherit a held lock.
    compiled = large and _has_compiler()
    key = (calculator.formula, varying, compiled)
    if (found := _kernels.get(key)) is None:
        if len(_kernels) >= _MOST_KERNELS:
            _kernels.clear()
        program = trace(calculator, slots, varying)
        found = _kernels[key] = program, (compiled and _compile(program)) or NumpyKernel(program)
    return found


def _compile(program: Program) -> Kernel | None:
    try:
        from .compiled_kernel import CompiledKernel

        return CompiledKernel(program)
    except (ImportError, OSError):  # llvmlite is broken, or this system forbids compiled code
        return None


@cache
def _has_compiler() -> bool:
    try:
        return find_spec("llvmlite") is not None
    except (ImportError, ValueError):
        return False
