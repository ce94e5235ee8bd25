"""What a calculator takes and gives."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

Array: TypeAlias = NDArray[Any]


class Value(Protocol):
    """A number, an array, a pandas Series, an xarray or Dask array, or a pint quantity."""

    def __add__(self, other: Any, /) -> Any: ...
    def __radd__(self, other: Any, /) -> Any: ...
    def __sub__(self, other: Any, /) -> Any: ...
    def __rsub__(self, other: Any, /) -> Any: ...
    def __mul__(self, other: Any, /) -> Any: ...
    def __rmul__(self, other: Any, /) -> Any: ...
    def __truediv__(self, other: Any, /) -> Any: ...
    def __rtruediv__(self, other: Any, /) -> Any: ...
    def __pow__(self, other: Any, /) -> Any: ...
    def __rpow__(self, other: Any, /) -> Any: ...
    def __neg__(self) -> Any: ...
    def __lt__(self, other: Any, /) -> Any: ...
    def __le__(self, other: Any, /) -> Any: ...
    def __gt__(self, other: Any, /) -> Any: ...
    def __ge__(self, other: Any, /) -> Any: ...


#: A float for scalars; otherwise of the same kind as the arguments.
Result: TypeAlias = Any
#: Each receptor group's values, by the group's name.
Groups: TypeAlias = Mapping[str, Mapping[str, Value]]


class Caution(NamedTuple):
    """A warning, and its condition: one mask, or a list with a mask for each group."""

    when: Callable[..., Any]
    text: str


class Variable(NamedTuple):
    """An input or an output. ``least`` and ``greatest`` are the extreme floats in its range."""

    name: str
    unit: str
    least: float
    greatest: float
    allowed: str
    pint_unit: str
    ratio_of: tuple[str, ...] = ()
    default: float | None = None
    cautions: tuple[Caution, ...] = ()

    def outside(self, values: Any) -> Any:
        """Where the values are out of range. NaN is missing, not out of range."""
        return (values < self.least) | (values > self.greatest)


class Slot(NamedTuple):
    """The place of one value in a call: an argument, or one group's value of a variable."""

    variable: Variable
    group: str | None = None

    def __str__(self) -> str:
        return self.variable.name if self.group is None else f"{self.group}.{self.variable.name}"


def flatten(
    arguments: Sequence[Variable], per_group: Sequence[Variable], given: Mapping[str, Any]
) -> tuple[list[Slot], list[Any]]:
    """The slots of a call and the value in each, with the groups' defaults filled in."""
    slots = [Slot(variable) for variable in arguments]
    values = [given[variable.name] for variable in arguments]
    names = [variable.name for variable in per_group]
    for group, own in checked_groups(given["groups"], names).items() if per_group else ():
        for variable in per_group:
            if variable.name not in own and variable.default is None:
                raise InputError(f"group {group!r} needs {variable.name} ({variable.unit})")
            slots.append(Slot(variable, group))
            values.append(own.get(variable.name, variable.default))
    return slots, values


def checked_groups(groups: Any, names: Sequence[str]) -> Groups:
    """The groups, if they are a mapping of mappings that use only these names."""
    takes = ", ".join(names)
    if not isinstance(groups, Mapping) or not groups:
        raise InputError(f"groups must map each group's name to its values of {takes}")
    for group, own in groups.items():
        if not isinstance(group, str) or not isinstance(own, Mapping):
            raise InputError(f"group {group!r} must be named by a text and map {takes} to values")
        if unknown := [name for name in own if name not in names]:
            raise InputError(f"group {group!r} has no variable {unknown[0]!r}; it takes {takes}")
    return groups


def keywords(slots: Sequence[Slot], values: Sequence[Any]) -> dict[str, Any]:
    """The keyword arguments that put each value in its slot."""
    given: dict[str, Any] = {}
    for (variable, group), value in zip(slots, values, strict=True):
        place = given if group is None else given.setdefault("groups", {}).setdefault(group, {})
        place[variable.name] = value
    return given


def conditions(
    cautions: Sequence[Caution], slots: Sequence[Slot], values: Sequence[Any]
) -> Iterator[tuple[str, Any]]:
    """Each warning that these values could draw, with the mask of where they do."""
    given = keywords(slots, values)
    for when, text in cautions:
        masks = when(**given)
        yield from ((text, mask) for mask in (masks if isinstance(masks, list) else [masks]))
    for slot, value in zip(slots, values, strict=True):
        yield from ((text, when(value)) for when, text in slot.variable.cautions)


def missing(values: Sequence[Any]) -> Any:
    """Where any of the values is NaN."""
    mask = np.False_
    for value in values:
        mask = mask | (value != value)
    return mask
