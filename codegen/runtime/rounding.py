"""Tells a crossing of zero from one that rounding makes, as in (1 - exp(-x)) / x near x = 0."""

import math
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

import numpy as np

from .signature import Array

_NUDGE = 16 * 2.0**-52
_TRIALS = 3
_STEPS = (-0.25, -1e-3, 1e-3, 0.25)


def _nudged(x: Array, nudges: Iterator[float]) -> Array:
    """x as an array with which every operation rounds a little worse."""

    class Nudged(np.ndarray[Any, Any]):
        def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *inputs: Any, **more: Any) -> Any:
            plain = [np.asarray(one) if isinstance(one, Nudged) else one for one in inputs]
            result = np.asarray(getattr(ufunc, method)(*plain, **more))
            return (result * (1 + next(nudges))).view(Nudged) if result.dtype == float else result

    return x.view(Nudged)


def is_noise(curve: Callable[[Array], Array], x: Array) -> Array:
    """Where the curve, on both sides of x, stays as near to zero as its own rounding error."""
    nudges = (_NUDGE * math.sin(2.4 * step) for step in count(1))
    here = curve(x)
    error = np.max([np.abs(curve(_nudged(x, nudges)) - here) for _ in range(_TRIALS)], axis=0)
    reach = np.fmax.reduce([np.abs(curve(x * (1 + step))) for step in _STEPS])
    return np.asarray((reach < error) & (x != 0))
