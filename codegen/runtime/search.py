"""Finds the roots of a function in a range, for many rows at once, in a bounded time."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from .rounding import is_noise
from .signature import Array

#: ``curve(rows, x)`` is the function less its target, for these rows; the two broadcast.
Curve = Callable[[Array, Array], Array]

SMALLEST, LARGEST = 1e-30, 1e30
_HALVINGS = 64
_GOLDEN = (math.sqrt(5) - 1) / 2


@lru_cache(maxsize=64)
def grid(least: float, greatest: float) -> Array:
    """Points across a range: by powers of ten from zero and from each end, and evenly."""
    decades = np.concatenate(
        [np.arange(-30, -12, 0.5), np.arange(-12, 12, 0.125), np.arange(12, 30.5, 0.5)]
    )
    steps = 10.0**decades
    low, high = max(least, -LARGEST), min(greatest, LARGEST)
    if 0 < low < SMALLEST:
        low = SMALLEST
    parts = [steps, -steps, np.array([low, 0.0, high])]
    parts += [
        end + sign * abs(end) * steps[36:132:4]
        for end, sign in ((low, 1), (high, -1))
        if SMALLEST < abs(end) < LARGEST
    ]
    bounded = max(abs(low), abs(high)) < LARGEST
    parts.append(np.linspace(low, high, 65) if bounded else np.linspace(-16, 16, 129))
    points = np.unique(np.concatenate(parts))
    return points[(points >= low) & (points <= high)]


def find_roots(curve: Curve, targets: Array, points: Array) -> tuple[Array, Array]:
    """The row and the place of each crossing or touching of zero. Poles and jumps are left out."""
    rows = np.arange(len(targets))
    sampled = np.broadcast_to(curve(rows[:, None], points), (len(rows), len(points)))
    sign = np.sign(sampled)

    is_zero = np.pad(sign == 0, ((0, 0), (1, 1)))
    hit_rows, at = np.nonzero(is_zero[:, 1:-1] & ~is_zero[:, :-2] & ~is_zero[:, 2:])
    found = [(hit_rows, points[at])]

    crossing_rows, at = np.nonzero(sign[:, :-1] * sign[:, 1:] < 0)
    brackets = [(crossing_rows, points[at], points[at + 1])]

    # A root may lie between the last point at which there is a value and the edge of the domain.
    defined = ~np.isnan(sampled)
    edge_rows, at = np.nonzero(defined[:, :-1] != defined[:, 1:])
    if len(edge_rows):
        inside = np.where(defined[edge_rows, at], points[at], points[at + 1])
        outside = np.where(defined[edge_rows, at], points[at + 1], points[at])
        edge, _ = narrow(lambda x: ~np.isnan(curve(edge_rows, x)), inside, outside)
        brackets.append((edge_rows, inside, edge))

    # Two roots may hide between neighbouring points, on either side of a turn towards zero.
    size = np.abs(sampled)
    level = (sign[:, :-2] == sign[:, 1:-1]) & (sign[:, 1:-1] == sign[:, 2:]) & (sign[:, 1:-1] != 0)
    lowest = (size[:, 1:-1] < size[:, :-2]) & (size[:, 1:-1] <= size[:, 2:])
    real = size[:, 1:-1] < np.maximum(size[:, :-2], size[:, 2:]) * (1 - 1e-9)  # not rounding noise
    turn_rows, at = np.nonzero(level & lowest & real)
    if len(turn_rows):
        left, right, side = points[at], points[at + 2], sign[turn_rows, at]
        turn = _lowest(lambda x: side * curve(turn_rows, x), left, right)
        touches = np.abs(curve(turn_rows, turn)) <= 1e-13 * np.abs(targets[turn_rows])
        found.append((turn_rows[touches], turn[touches]))
        brackets += [(turn_rows[~touches], end[~touches], turn[~touches]) for end in (left, right)]

    found.append(_bisect(curve, targets, *map(np.concatenate, zip(*brackets, strict=True))))
    if 0 in points:  # the grid is so fine there that rounding hides the crossing
        at_zero = rows[size[:, np.searchsorted(points, 0)] <= 1e-15 * np.abs(targets)]
        found.append((at_zero, np.zeros(len(at_zero))))
    found_rows, roots = map(np.concatenate, zip(*found, strict=True))
    real = ~is_noise(lambda x: curve(found_rows, x), roots)
    return found_rows[real], roots[real]


def narrow(holds: Callable[[Array], Array], inside: Array, outside: Array) -> tuple[Array, Array]:
    """Close in, from both sides, on where a condition stops holding."""
    for _ in range(_HALVINGS):
        middle = inside / 2 + outside / 2
        keeps = holds(middle)
        inside, outside = np.where(keeps, middle, inside), np.where(keeps, outside, middle)
    return inside, outside


def _bisect(curve: Curve, targets: Array, rows: Array, a: Array, b: Array) -> tuple[Array, Array]:
    at_a, at_b = curve(rows, a), curve(rows, b)
    crosses = np.broadcast_to(np.sign(at_a) * np.sign(at_b) <= 0, a.shape)
    near, far = narrow(lambda x: np.sign(curve(rows, x)) == np.sign(at_a), a, b)
    at_near, at_far = np.abs(curve(rows, near)), np.abs(curve(rows, far))
    ends = np.fmax(*(np.where(np.isfinite(end), np.abs(end), 0) for end in (at_a, at_b)))
    closes = np.maximum(at_near, at_far) <= np.maximum(1e-6 * ends, 1e-9 * np.abs(targets[rows]))
    roots = np.where(at_near <= at_far, near, far)
    return rows[crosses & closes], roots[crosses & closes]


def _lowest(height: Callable[[Array], Array], left: Array, right: Array) -> Array:
    for _ in range(_HALVINGS):
        first, second = right - _GOLDEN * (right - left), left + _GOLDEN * (right - left)
        falls = height(first) > height(second)
        left, right = np.where(falls, first, left), np.where(falls, right, second)
    return left / 2 + right / 2
