"""Turns a bare formula into a calculator that checks its inputs and takes any kind of value."""

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, ParamSpec, cast

import numpy as np

from .blocks import full_shape, require_in_range
from .containers import apply
from .errors import warn
from .signature import Array, Caution, Slot, Variable, conditions, flatten, keywords, missing

P = ParamSpec("P")

#: From this many rows a call is run as a kernel, in blocks.
KERNEL_ROWS = 20_000
UNDEFINED = "the formula has no value for these inputs (as 0/0 has none), so the result is NaN"


class Calculator(NamedTuple):
    """A formula with its signature; ``details`` gives that of a generated function."""

    formula: Callable[..., Any]
    output: Variable
    arguments: Sequence[Variable]
    per_group: Sequence[Variable]
    cautions: Sequence[Caution]

    def __call__(self, /, **given: Any) -> Any:
        slots, values = flatten(self.arguments, self.per_group, given)
        return apply(functools.partial(self.compute, slots), slots, values, self.output)

    def compute(self, slots: Sequence[Slot], arrays: list[Array]) -> Any:
        """The result for plain arrays: checked, with its warnings given, in the full shape."""
        shape = full_shape(slots, arrays)
        if math.prod(shape) >= KERNEL_ROWS:
            from .kernels import run  # only a large call needs it

            result, warnings = run(self, slots, arrays, shape)
        else:
            any_missing = require_in_range(slots, arrays)
            result, values = np.empty(shape), [a.astype(float, copy=False)[()] for a in arrays]
            with np.errstate(all="ignore"):
                warnings = self.fill(result, slots, values, any_missing)
        for text in dict.fromkeys(warnings):
            warn(text)
        return result if shape else float(result)

    def fill(
        self, result: Array, slots: Sequence[Slot], values: Sequence[Any], any_missing: bool = True
    ) -> list[str]:
        """Work the formula just as it is written; return the warnings that the values draw."""
        result[...] = self.formula(**keywords(slots, values))
        drawn = conditions(self.cautions, slots, values)
        warnings = [text for text, mask in drawn if (np.count_nonzero(mask) if mask.ndim else mask)]
        undefined = np.isnan(result)
        if any_missing:
            absent = missing(values)
            undefined &= ~absent
            np.copyto(result, np.nan, where=absent)
        return warnings + [UNDEFINED] * bool(np.count_nonzero(undefined))

    def flagged(self, /, **given: Any) -> dict[str, Array]:
        """For each warning that plain arrays draw, the mask of where they draw it."""
        slots, values = flatten(self.arguments, self.per_group, given)
        masks: dict[str, Array] = {}
        with np.errstate(all="ignore"):
            arrays = [np.asarray(value, dtype=np.float64) for value in values]
            for text, mask in conditions(self.cautions, slots, arrays):
                if mask.any():
                    masks[text] = masks.get(text, np.False_) | mask
        return masks

    def __reduce__(self) -> tuple[Any, ...]:
        # The formula's name now belongs to the finished function, so that is what is pickled.
        return details, (cast(Any, self.formula).finished,)


def calculator(
    output: Variable,
    *,
    takes: Sequence[Variable],
    per_group: Sequence[Variable] = (),
    cautions: Sequence[Caution] = (),
    scalar: Callable[[Calculator], Callable[..., Any]],
) -> Callable[[Callable[P, Any]], Callable[P, Any]]:
    """Decorate a formula. ``scalar`` builds its entry, which answers plain numbers by itself."""

    def decorate(formula: Callable[P, Any]) -> Callable[P, Any]:
        general = Calculator(formula, output, takes, per_group, cautions)
        entry = functools.update_wrapper(scalar(general), formula)
        vars(entry)["calculator"] = general
        vars(formula)["finished"] = entry
        return entry

    return decorate


def details(function: Callable[..., Any]) -> Calculator:
    """The formula and the signature behind a generated forward function."""
    return cast(Calculator, vars(function)["calculator"])
