"""Takes values out of pint, xarray, Dask and pandas objects, and puts the result back in."""

import numbers
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from .blocks import single_threaded
from .errors import InputError, RangeError, warn
from .quantities import is_quantity, magnitude
from .signature import Array, Slot, Variable

Compute = Callable[[list[Array]], Any]


def apply(compute: Compute, slots: Sequence[Slot], values: list[Any], output: Variable) -> Any:
    """``compute`` on plain arrays, with its result in the kind of object that the caller used."""
    if all(type(value) in (float, int, np.ndarray) for value in values):
        return compute([_array(*pair) for pair in zip(slots, values, strict=True)])
    values = [_without_pint_dtype(value) for value in values]
    for holds, unwrap in _CONTAINERS:
        if held := [index for index, value in enumerate(values) if holds(value)]:
            return unwrap(compute, slots, values, output, held)
    return compute([_array(*pair) for pair in zip(slots, values, strict=True)])


def _instance_of(module: str, *classes: str) -> Callable[[Any], bool]:
    """A test for classes of a library. If it is not imported, the caller cannot be using it."""
    return lambda value: any(
        isinstance(value, getattr(sys.modules.get(module), name, ())) for name in classes
    )


def _array(slot: Slot, value: Any) -> Array:
    if hasattr(type(value), "unit") or hasattr(value, "dask") or _has_foreign_units(value):
        raise InputError(f"{slot} cannot be a {type(value).__name__}; pass a number or an array")
    if isinstance(value, list | tuple) and _holds_quantities(value):
        raise InputError(f"{slot} is a list of quantities; pass one quantity that holds an array")
    try:
        array = np.asanyarray(value)
        if array.dtype.kind == "O" and all(_is_number(item) for item in array.flat):
            array = array.astype(np.float64)
    except (ValueError, TypeError, OverflowError) as error:
        raise InputError(f"{slot} is not a number or an array of numbers: {error}") from None
    if array.dtype.kind not in "fiu":
        found = repr(value)[:40] if array.ndim == 0 else f"an array of {array.dtype}"
        raise InputError(f"{slot} must be a number or an array of numbers, not {found}")
    if type(array) is not np.ndarray and hasattr(array, "mask"):
        array = np.ma.filled(array.astype(np.float64), np.nan)
    return np.asarray(array)


def _holds_quantities(items: Sequence[Any], depth: int = 32) -> bool:
    kinds = {type(item): item for item in items}
    if any(map(is_quantity, kinds.values())):
        return True
    nested = (item for item in items if isinstance(item, list | tuple))
    return depth > 0 and any(_holds_quantities(item, depth - 1) for item in nested)


def _has_foreign_units(value: Any) -> bool:
    return isinstance(value, np.ndarray) and hasattr(value, "units")


def _is_number(item: Any) -> bool:
    real = isinstance(item, numbers.Number) and not isinstance(item, complex)
    return real and not isinstance(item, bool)


def _without_pint_dtype(value: Any) -> Any:
    """A Series of pint-pandas becomes a quantity that holds a plain Series."""
    if not (_is_pandas(value) and hasattr(getattr(value, "dtype", None), "units")):
        return value
    quantity = value.array.quantity
    plain = type(value)(np.asarray(quantity.magnitude, dtype=float), index=value.index)
    return _SeriesWithUnit(plain, quantity)


class _SeriesWithUnit:
    def __init__(self, series: Any, quantity: Any) -> None:
        self.series, self.quantity = series, quantity


def _pint_series(
    compute: Compute, slots: Sequence[Slot], values: list[Any], output: Variable, held: list[int]
) -> Any:
    for index in held:
        values[index] = values[index].series * magnitude(values[index].quantity, slots[index])[1]
    return apply(compute, slots, values, output)


def _pint(
    compute: Compute, slots: Sequence[Slot], values: list[Any], output: Variable, held: list[int]
) -> Any:
    make = type(values[held[0]])
    for index in held:
        bare, factor = magnitude(values[index], slots[index])
        if isinstance(bare, numbers.Number | np.ndarray) and factor != 1:
            bare = _array(slots[index], bare).astype(np.float64, copy=False)
        values[index] = bare if factor == 1 else bare * factor
    result = apply(compute, slots, values, output)
    if _is_pandas(result):  # a quantity cannot hold a Series, and the index matters more
        result.attrs["units"] = output.unit
        return result
    if isinstance(result, tuple):
        return tuple(make(root, output.pint_unit) for root in result)
    return make(result, output.pint_unit)


def _xarray(
    compute: Compute, slots: Sequence[Slot], values: list[Any], output: Variable, held: list[int]
) -> Any:
    if any(_is_pandas(value) for value in values):
        raise InputError("a pandas object cannot be lined up with xarray; use its to_xarray()")
    for index in held:
        label, declared = values[index].attrs.get("units"), slots[index].variable.unit
        if label and _spelling(label) != _spelling(declared):
            warn(f"{slots[index]} is labelled {label!r}, but its numbers are taken in {declared}")
    result = sys.modules["xarray"].apply_ufunc(
        lambda *bare: apply(compute, slots, list(bare), output),
        *values,
        dask="allowed",
        join="exact",
        keep_attrs=False,
    )
    for name, coordinate in result.coords.items():
        source = next(values[index] for index in held if name in values[index].coords)
        coordinate.attrs.update(source.coords[name].attrs)
    result = result.rename(output.name)
    return result if is_quantity(result.data) else result.assign_attrs(units=output.unit)


def _spelling(unit: object) -> str:
    return str(unit).translate(str.maketrans("µμ²³", "uu23", " ^*")).lower()


def _dask(
    compute: Compute, slots: Sequence[Slot], values: list[Any], output: Variable, held: list[int]
) -> Any:
    dask = sys.modules["dask.array"]
    if any(_is_pandas(value) for value in values):
        raise InputError("a pandas object cannot be lined up with a Dask array; pass its values")
    values = [
        value.map_blocks(
            partial(_array, slots[index]), meta=np.empty((0,) * value.ndim, value.dtype)
        )  # fills any mask
        if index in held
        else _array(slots[index], value)
        for index, value in enumerate(values)
    ]
    varying = [index for index, value in enumerate(values) if index in held or value.ndim]
    template = [np.empty(0) if index in varying else value for index, value in enumerate(values)]
    compute(template)  # a bad scalar is refused now, not when the graph runs
    return dask.map_blocks(
        partial(_dask_block, compute, template, varying),
        *dask.broadcast_arrays(*(dask.asarray(values[index]) for index in varying)),
        meta=np.empty(0),
        dtype=np.float64,
    )


def _dask_block(
    compute: Compute,
    template: list[Array],
    varying: list[int],
    *blocks: Array,
    block_info: Any = None,
) -> Array:
    values = list(template)
    for index, block in zip(varying, blocks, strict=True):
        values[index] = np.asarray(block)
    try:
        with single_threaded():  # Dask runs the blocks in parallel already
            return np.asarray(compute(values))
    except RangeError as error:
        starts = [start for start, _ in block_info[None]["array-location"]]
        position = tuple(int(sum(pair)) for pair in zip(starts, error.position, strict=False))
        raise RangeError(error.argument, error.allowed, error.value, position) from None


def _pandas(
    compute: Compute, slots: Sequence[Slot], values: list[Any], output: Variable, held: list[int]
) -> Any:
    first = values[held[0]]
    for index in held:
        labelled = _aligned(values[index], first, f"{slots[index]} and {slots[held[0]]}")
        kinds = {dtype.kind for dtype in np.atleast_1d(labelled.dtypes)}
        numeric = kinds <= set("fiu")
        values[index] = labelled.to_numpy(float, na_value=np.nan) if numeric else _objects(labelled)
    result = apply(compute, slots, values, output)
    if result.shape != first.shape:
        raise InputError(
            f"the arguments broadcast to shape {result.shape}, which the index of "
            f"{slots[held[0]]} does not fit"
        )
    if first.ndim == 1:
        return sys.modules["pandas"].Series(result, first.index, name=output.name, copy=False)
    return sys.modules["pandas"].DataFrame(result, first.index, first.columns, copy=False)


def _objects(labelled: Any) -> Any:
    return labelled.to_numpy(object, na_value=np.nan)


def _aligned(labelled: Any, first: Any, names: str) -> Any:
    """Rows are matched by label, never by position."""
    if labelled.ndim != first.ndim:
        raise InputError(f"{names} must both be Series, or both be DataFrames")
    for axis, (own, wanted) in enumerate(zip(labelled.axes, first.axes, strict=True)):
        if own.equals(wanted):
            continue
        if not (own.is_unique and wanted.is_unique and own.symmetric_difference(wanted).empty):
            raise InputError(f"{names} have different indexes; align them first")
        labelled = labelled.reindex(wanted, axis=axis)
    return labelled


_is_pandas = _instance_of("pandas", "Series", "DataFrame")
_CONTAINERS = (
    (_instance_of("xarray", "DataArray"), _xarray),
    (lambda value: isinstance(value, _SeriesWithUnit), _pint_series),
    (is_quantity, _pint),
    (_instance_of("dask.array", "Array"), _dask),
    (_is_pandas, _pandas),
)
