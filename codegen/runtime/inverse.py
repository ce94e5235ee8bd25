"""Turns the candidates of an inversion into a function that returns confirmed roots."""

import functools
import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any, Literal, ParamSpec, TypeAlias

import numpy as np

from .blocks import full_shape, reader, require_in_range, split
from .containers import apply
from .errors import InputError, NoSolutionError, SeveralRootsWarning, warn
from .forward import details
from .roots import Problem, spans
from .signature import Array, Slot, checked_groups, conditions, flatten, missing

P = ParamSpec("P")

#: Which root to return: the lower, the upper, one by its index, or all (scalars only).
Root: TypeAlias = Literal["lower", "upper", "all"] | int | None

_BLOCK, _SEARCH_BLOCK = 16_384, 512


def inverse(
    forward: Callable[..., Any], unknown: str, *, searched: bool = False
) -> Callable[[Callable[P, Any]], Callable[P, Any]]:
    """Decorate a function that returns the candidates or, if ``searched``, the curves to search."""
    general = details(forward)
    variable = next(v for v in (*general.arguments, *general.per_group) if v.name == unknown)

    def decorate(solve: Callable[P, Any]) -> Callable[P, Any]:
        @functools.wraps(solve)
        def entry(*positional: P.args, **named: P.kwargs) -> Any:
            bound = inspect.signature(solve).bind(*positional, **named)
            bound.apply_defaults()
            given = dict(bound.arguments)
            root, slot = _checked_root(given["root"]), Slot(variable)
            if variable in general.per_group:
                groups = checked_groups(given["groups"], [v.name for v in general.per_group])
                slot = Slot(variable, _open_group(groups, unknown, given["group"]))
                given["groups"] = {**groups, slot.group: {**groups[str(slot.group)], unknown: 0}}
            slots, values = flatten(general.arguments, general.per_group, {unknown: 0, **given})
            del values[slots.index(slot)]
            slots.remove(slot)
            problem = Problem(general, _Unwrapped(entry), slot, slots, searched)
            values.insert(0, given[general.output.name])
            return apply(
                functools.partial(_compute, problem, root), problem.slots, values, variable
            )

        return entry

    return decorate


class _Unwrapped:
    """The bare function behind an entry. Only the entry can be pickled, as Dask needs."""

    def __init__(self, entry: Any) -> None:
        self.entry = entry

    def __call__(self, /, **given: Any) -> Any:
        return self.entry.__wrapped__(**given)


def _checked_root(root: Any) -> Any:
    if root not in (None, "lower", "upper", "all") and not (type(root) is int and root >= 0):
        raise InputError(f'root must be "lower", "upper", "all" or an index from 0, not {root!r}')
    return root


def _open_group(groups: Mapping[str, Mapping[str, Any]], unknown: str, named: str) -> str:
    lacking = [name for name, own in groups.items() if unknown not in own]
    if named in lacking or (not named and len(lacking) == 1):
        return named or lacking[0]
    raise InputError(
        f"leave {unknown} out of the group to solve for and, if several lack it, name that one "
        f"with group=; the groups that lack it are: {', '.join(lacking) or 'none'}"
    )


def _compute(problem: Problem, root: Root, arrays: list[Array]) -> Any:
    shape = full_shape(problem.slots, arrays)
    require_in_range(problem.slots, arrays)
    with np.errstate(all="ignore"):
        if not shape:
            return _one(problem, root, [np.float64(array) for array in arrays])
        if root == "all":
            raise InputError('root="all" is for scalars; ask for "lower" and "upper" in turn')
        return _many(problem, root, arrays, shape)


def _one(problem: Problem, root: Root, values: list[Any]) -> Any:
    if missing(values):
        return () if root == "all" else math.nan
    found = [float(x) for x in problem.roots(values, 1)[0] if x == x]
    if not found:
        raise problem.failure(values)
    listed = ", ".join(f"{x:.6g}" for x in found)
    if isinstance(root, int) and root >= len(found):
        raise NoSolutionError(f"there is no root at index {root}; {problem.unknown} is {listed}")
    if root is None and len(found) > 1:
        message = f"{problem.unknown} has {len(found)} roots ({listed}); {_LOWEST_RETURNED}"
        warn(message, SeveralRootsWarning)
    level = problem.intervals(values, tolerance=1e-14)
    if others := [(a, b) for a, b in level if not any(a <= x <= b for x in found)]:
        warn(f"every {problem.unknown} {spans(others)} gives the target too")
    chosen = found if root == "all" else [found[_index(root)]]
    for text in dict.fromkeys(_cautions(problem, values, np.array(chosen))):
        warn(text)
    return tuple(chosen) if root == "all" else chosen[0]


_LOWEST_RETURNED = 'the lower is returned. Choose with root="lower" or root="upper"'


def _index(root: Root) -> int:
    return root if isinstance(root, int) else -1 if root == "upper" else 0


def _many(problem: Problem, root: Root, arrays: list[Array], shape: tuple[int, ...]) -> Array:
    result, size = np.empty(shape), _SEARCH_BLOCK if problem.searched else _BLOCK
    sources = [reader(a, shape, size) if a.ndim else np.float64(a) for a in arrays]
    rootless = several = 0
    warnings: dict[str, None] = {}
    for block in split(shape, size) if result.size else ():
        values = [source(block) if callable(source) else source for source in sources]
        count, absent = block.stop - block.start, missing(values)
        roots = np.where(np.reshape(absent, (-1, 1)), np.nan, problem.roots(values, count))
        index = _index(root)
        if index < 0:
            chosen = np.fmax.reduce(roots, axis=1)
        else:
            chosen = roots[:, index] if index < roots.shape[1] else np.full(count, np.nan)
        result.reshape(-1)[block.start : block.stop] = chosen
        rootless += int((np.isnan(chosen) & ~absent).sum())
        several += int((~np.isnan(roots[:, 1:2])).sum())
        warnings |= dict.fromkeys(_cautions(problem, values, chosen))
    if rootless:
        warn(
            f"{rootless} of {result.size} rows have no single root for "
            f"{problem.unknown} in its range; they are NaN"
        )
    if several and root is None:
        message = f"{several} of {result.size} rows have several roots; {_LOWEST_RETURNED}"
        warn(message, SeveralRootsWarning)
    for text in warnings:
        warn(text)
    return result


def _cautions(problem: Problem, values: list[Any], roots: Array) -> list[str]:
    slots = [*problem.known, problem.unknown]
    drawn = conditions(problem.forward.cautions, slots, [*values[1:], roots])
    return [text for text, mask in drawn if np.any(mask)]
