"""Decides which candidates are roots: in range, and giving the target when put back."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .blocks import allowed
from .errors import NoSolutionError, NotUniqueError
from .forward import Calculator
from .search import LARGEST, SMALLEST, find_roots, grid, narrow
from .signature import Array, Slot, keywords

Interval = tuple[float, float]


class Problem(NamedTuple):
    """One inverse call. In a list of values the target comes first, then each of ``known``."""

    forward: Calculator
    solve: Callable[..., Any]
    unknown: Slot
    known: Sequence[Slot]
    searched: bool

    @property
    def slots(self) -> list[Slot]:
        return [Slot(self.forward.output), *self.known]

    def gives(self, values: Sequence[Any], x: Array) -> Array:
        """The forward formula, with the unknown at x."""
        given = keywords([*self.known, self.unknown], [*values[1:], x])
        return np.asarray(self.forward.formula(**given) + np.zeros(np.shape(x)))

    def roots(self, values: Sequence[Any], count: int) -> Array:
        """Each row's roots, ascending, then NaN. A value is a scalar or has one dimension."""
        if self.searched:
            candidates = self._search(values, count, self._branches)
        else:
            forms = self._solved(values)
            candidates = np.stack([np.broadcast_to(form, count) for form in forms], axis=1)
        roots = self._confirmed(values, candidates.astype(np.float64))
        if count == 1 and not self.searched and np.isnan(roots).all():
            # Rounding can push a closed form just off a double root.
            whole = self._search(values, 1, lambda part, x: [self.gives(part, x)])
            roots = self._confirmed(values, whole)
        return roots

    def _solved(self, values: Sequence[Any]) -> Any:
        given = keywords(self.slots, values)
        if self.unknown.group is not None:
            given.setdefault("groups", {}).setdefault(self.unknown.group, {})
            given["group"] = self.unknown.group
        return self.solve(**given)

    def _branches(self, values: Sequence[Any], x: Array) -> Any:
        return self._solved(values)(x)

    def _search(self, values: Sequence[Any], count: int, branches: Callable[..., Any]) -> Array:
        def curve(branch: int, rows: Array, x: Array) -> Array:
            part = [value[rows] if np.ndim(value) else value for value in values]
            return np.asarray(branches(part, x)[branch] - part[0] + np.zeros(np.shape(x)))

        variable, targets = self.unknown.variable, np.broadcast_to(values[0], count)
        points = grid(variable.least, variable.greatest)
        total = len(branches(values, points[:1]))
        found = [find_roots(partial(curve, branch), targets, points) for branch in range(total)]
        rows, roots = map(np.concatenate, zip(*found, strict=True))
        order = np.argsort(rows, kind="stable")
        rows, roots = rows[order], roots[order]
        rank = np.arange(len(rows)) - np.searchsorted(rows, rows)
        table = np.full((count, rank.max(initial=0) + 1), np.nan)
        table[rows, rank] = roots
        return table

    def _confirmed(self, values: Sequence[Any], candidates: Array) -> Array:
        variable = self.unknown.variable
        columns = [value[:, None] if np.ndim(value) else value for value in values]
        target = columns[0]
        # Rounding can put a root on the range's edge just outside it. An open edge is no root.
        x = np.clip(candidates, variable.least, variable.greatest)
        moved = x != candidates
        on_open_edge = moved & ((np.abs(x) > 1e308) | ((x != 0) & (np.abs(x) < 1e-308)))
        found = self.gives(columns, x)
        tolerance = np.where(moved, 1e-13, 1e-9) * np.abs(np.nan_to_num(target, posinf=0, neginf=0))
        good = (found == target) | (np.abs(found - target) <= tolerance)
        if not good.all():  # where the formula is steep or the target zero, a crossing will do
            below, above = (self.gives(columns, x * (1 + d)) - target for d in (-1e-13, 1e-13))
            good |= ~moved & (below * above <= 0) & np.isfinite(found)
        roots = np.sort(
            np.where(good & ~on_open_edge & ~self._is_flat(columns, x, found), x + 0.0, np.nan),
            axis=1,
        )
        if roots.shape[1] > 1:
            roots[:, 1:][np.isclose(roots[:, 1:], roots[:, :-1], rtol=1e-7, atol=0)] = np.nan
            roots.sort(axis=1)
        return np.asarray(roots)

    def _is_flat(self, columns: Sequence[Any], x: Array, found: Array) -> Array:
        """Where a step to one side changes no more than rounding does: there, x is not the root."""
        variable, step = self.unknown.variable, np.maximum(1e-3 * np.abs(x), 1e-6)
        flat: Array = np.zeros(x.shape, dtype=bool)
        for beside in (x - step, x + step):
            nearby = self.gives(columns, beside)
            is_level = (nearby == found) | (np.abs(nearby - found) < 1e-14 * np.abs(found))
            flat |= is_level & np.isfinite(x) & ~variable.outside(beside)
        return flat

    def intervals(self, values: Sequence[Any], tolerance: float = 1e-9) -> list[Interval]:
        """The stretches of the unknown's range over which every value gives the target."""
        points = grid(self.unknown.variable.least, self.unknown.variable.greatest)

        def matches(x: Array) -> Array:
            return np.asarray(np.isclose(self.gives(values, x), values[0], rtol=tolerance, atol=0))

        edges = np.flatnonzero(np.diff(np.pad(matches(points), 1))).reshape(-1, 2)
        if not len(edges := edges[edges[:, 1] - edges[:, 0] > 1]):
            return []
        before, after = np.maximum(edges[:, 0] - 1, 0), np.minimum(edges[:, 1], len(points) - 1)
        lows = narrow(matches, points[edges[:, 0]], points[before])[0]
        highs = narrow(matches, points[edges[:, 1] - 1], points[after])[0]
        return [(_tidy(low), _tidy(high)) for low, high in zip(lows, highs, strict=True)]

    def failure(self, values: Sequence[Any]) -> NoSolutionError:
        """Why a scalar call has no root: none reaches the target, or whole intervals do."""
        variable, output, target = self.unknown.variable, self.forward.output, values[0]
        points = grid(variable.least, variable.greatest)
        reached = self.gives(values, points)
        wanted = f"{output.name} = {target:.6g}"
        if intervals := self.intervals(values):
            message = (
                f"{wanted} does not determine {self.unknown}: "
                f"every value {spans(intervals)} gives it"
            )
            return NotUniqueError(message, intervals)
        message = f"no {self.unknown} in its range, {allowed(self.unknown)}, gives {wanted}"
        forms = [] if self.searched else [float(form) for form in self._solved(values)]
        if len(forms) == 1 and np.isfinite(forms[0]) and variable.outside(forms[0]):
            return NoSolutionError(f"{message}; it would have to be {forms[0]:.6g}")
        if not np.isnan(reached).all():
            low, high = _tidy(np.nanmin(reached)), _tidy(np.nanmax(reached))
            message += f"; with these inputs it runs from about {low:.3g} to {high:.3g}"
            if low < target < high:
                message += ", but jumps over the target"
        return NoSolutionError(message)


def spans(intervals: Sequence[Interval]) -> str:
    return " and ".join(f"from {low:.6g} to {high:.6g}" for low, high in intervals)


def _tidy(value: float) -> float:
    """The ends of the searched grid stand for zero and infinity."""
    if abs(value) >= LARGEST:
        return float(np.copysign(np.inf, value))
    return 0.0 if abs(value) <= SMALLEST else float(f"{value:.12g}")
