"""Cuts a broadcast call into blocks, and shares them among threads."""

import math
import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .errors import InputError, RangeError
from .signature import Array, Slot

THREADS_SETTING = "DOSEBOOK_THREADS"
# Past this, memory is the limit, and each thread's buffers would only add to what a call uses.
_MOST_THREADS = 8
_ROWS_A_THREAD = 100_000

_state = threading.local()


class Block(NamedTuple):
    """Rows ``start`` to ``stop`` of the flattened result, and their index in the full shape."""

    start: int
    stop: int
    place: tuple[int | slice, ...]


def split(shape: tuple[int, ...], size: int) -> Iterator[Block]:
    """Blocks of at most ``size`` rows, each of which is a plain slice of any array of the shape."""
    axis = next(axis for axis in range(len(shape)) if math.prod(shape[axis + 1 :]) <= size)
    inner, length = math.prod(shape[axis + 1 :]), shape[axis]
    step = size // max(inner, 1)
    for count, outer in enumerate(np.ndindex(*shape[:axis])):
        for first in range(0, length, step):
            last = min(first + step, length)
            start, stop = (count * length + first) * inner, (count * length + last) * inner
            yield Block(start, stop, (*outer, slice(first, last)))


def is_plain(array: Array, shape: tuple[int, ...]) -> bool:
    """Whether a kernel can read the array where it lies."""
    flags = array.flags
    return (
        array.shape == shape and array.dtype == np.float64 and flags.c_contiguous and flags.aligned
    )


def reader(array: Array, shape: tuple[int, ...], size: int) -> Callable[[Block], Array]:
    """Gives each block of the array as contiguous floats, copying only where it must."""
    if is_plain(array, shape):
        flat = array.reshape(-1)
        return lambda block: flat[block.start : block.stop]
    full, buffer = np.broadcast_to(array, shape), np.empty(size)

    def read(block: Block) -> Array:
        part = full[block.place]
        rows = buffer[: part.size]
        np.copyto(rows.reshape(part.shape), part, casting="unsafe")
        return rows

    return read


def full_shape(slots: Sequence[Slot], arrays: Sequence[Array]) -> tuple[int, ...]:
    """The shape to which the arguments broadcast."""
    shapes = {array.shape for array in arrays if array.ndim}
    try:
        return shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    except ValueError:
        found = [f"{slot} {a.shape}" for slot, a in zip(slots, arrays, strict=True) if a.ndim]
        raise InputError(f"these shapes do not broadcast together: {', '.join(found)}") from None


def require_in_range(slots: Sequence[Slot], arrays: Sequence[Array]) -> bool:
    """Raise at the first value out of range. Otherwise, say whether any value is missing."""
    any_missing = False
    for slot, array in zip(slots, arrays, strict=True):
        if not array.size:
            continue
        low = float(np.minimum.reduce(array, None) if array.ndim else array)
        high = float(np.maximum.reduce(array, None) if array.ndim else array)
        if not (slot.variable.least <= low and high <= slot.variable.greatest):
            _find_outside(slot, array)
            any_missing = True
    return any_missing


def _find_outside(slot: Slot, array: Array) -> None:
    size = 1 << 16
    for block in split(array.shape, size) if array.size > size else [Block(0, 0, ())]:
        outside = slot.variable.outside(array[block.place].astype(np.float64, copy=False))
        if outside.any():
            first = block.start + int(outside.argmax())
            position = tuple(map(int, np.unravel_index(first, array.shape)))
            raise RangeError(str(slot), allowed(slot), float(array[position]), position)


def allowed(slot: Slot) -> str:
    """The slot's range, with its unit."""
    variable = slot.variable
    return variable.allowed if variable.unit == "1" else f"{variable.allowed} ({variable.unit})"


@contextmanager
def single_threaded() -> Iterator[None]:
    """Keep calls from this thread on this thread."""
    _state.alone = True
    try:
        yield
    finally:
        _state.alone = False


def thread_count(rows: int) -> int:
    """How many threads a call of this size is worth, within the user's cap."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    most = min(cores or 1, _MOST_THREADS)
    if setting := os.environ.get(THREADS_SETTING, "").strip():
        if not (setting.isascii() and setting.isdigit() and int(setting)):
            raise InputError(f"{THREADS_SETTING} must be a whole number above 0, not {setting!r}")
        most = min(most, int(setting))
    return 1 if getattr(_state, "alone", False) else max(1, min(most, rows // _ROWS_A_THREAD))


def share(work: Callable[[Iterator[Block]], None], blocks: list[Block], threads: int) -> None:
    """Run ``work`` on each thread, all drawing on the same blocks, and raise what any raised.

    The threads last for one call only. That costs little, and leaves nothing for a fork to break.
    """
    pending = _Pending(blocks)
    errors: list[BaseException] = []

    def run() -> None:
        try:
            with np.errstate(all="ignore"):
                work(pending)
        except BaseException as error:
            pending.blocks.clear()
            errors.append(error)

    helpers = [threading.Thread(target=run, daemon=True) for _ in range(threads - 1)]
    for helper in helpers:
        helper.start()
        _move_to_other_cores(helper)
    run()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]


def _move_to_other_cores(helper: threading.Thread) -> None:
    """Linux starts a thread on its parent's core, and may not move it before a short call ends."""
    if sys.platform == "linux" and helper.native_id:
        with suppress(OSError, ValueError, IndexError):
            status = Path("/proc/thread-self/stat").read_bytes()
            own_core = int(status.rpartition(b")")[2].split()[36])
            os.sched_setaffinity(helper.native_id, os.sched_getaffinity(0) - {own_core})


class _Pending(Iterator[Block]):
    def __init__(self, blocks: list[Block]) -> None:
        # Neighbours in the list go to different threads, which would then wait on each other to
        # map the same page of the result; so blocks are taken from the two ends in turn.
        half = (len(blocks) + 1) // 2
        self.blocks = blocks[:]
        self.blocks[0::2], self.blocks[1::2] = blocks[:half], blocks[half:]

    def __next__(self) -> Block:
        try:
            return self.blocks.pop()
        except IndexError:
            raise StopIteration from None
