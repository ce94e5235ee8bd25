"""One result for each row of a table."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import equations as builtin
from ...calculation import Typed, require_solvable, sound
from ...equations import DosebookError, Equation, Registry, Variable
from ...equations.core.quantities import format_quantity, read_value
from ...plan import OutOfRange, Plan, collecting_warnings
from ...planning import MissingInputs, make_plan, upstream_names
from .columns import Options, SampleTable
from .numbers import Numbers

Floats = NDArray[np.float64]
Masks = dict[str, Any]

NO_SOLUTION = "no single solution in range"
_BATCH = 100_000
_NON_DETECT = {"limit": "at its limit", "half": "at half its limit", "zero": "as zero"}


@dataclass(frozen=True)
class TableResult:
    """``values`` is NaN where a row has no result, and its flag says why. ``counts`` is by flag."""

    table: SampleTable
    plan: Plan
    output: Variable
    values: Floats
    flags: Sequence[str]
    counts: Mapping[str, int]
    used: Sequence[str]  # where each input came from
    missing: int
    non_detects: int


def evaluate_table(
    equation: str,
    path: Path | str,
    values: Typed | None = None,
    *,
    unknown: str | None = None,
    options: Options | None = None,
    registry: Registry = builtin.registry,
    via: Iterable[str] = (),
    progress: Callable[[float], None] = lambda _: None,
) -> TableResult:
    """Evaluate each row or, with an ``unknown``, solve it. ``values`` hold for every row."""
    declared, given, options = registry[equation], dict(values or {}), options or Options()
    target = declared.output.name if unknown else None
    table = _open(Path(path), declared, registry, target, options)
    table.columns.pop(unknown or "", None)
    progress(0.3)
    for label in [one for one in table.columns if one in given and table.may_be_element(one)]:
        column = table.header[table.columns.pop(label)]
        table.notices.append(f"{label} is given as a value, so the column {column!r} was not used")
    if both := given.keys() & table.columns.keys():
        raise DosebookError(
            f"{min(both)} is given as a value and is a column of {table.grid.place} too; keep one"
        )
    if unknown:
        require_solvable(declared, unknown, [*given, *table.columns])
    required = [
        label
        for label in (*given, *options.mapping, *[unknown or ""] * bool(unknown))
        if label != target
    ]
    available = [label for label in table.columns if label not in (target, *options.mapping)]
    try:
        plan = sound(make_plan(registry, declared, required, available=available, via=via))
    except MissingInputs as error:
        raise DosebookError(
            f"{error}\nGive each as NAME=VALUE, or tie it to a column with --map. "
            f"The columns are {', '.join(table.header)}."
        ) from None
    variables = {**plan.inputs, **({target: plan.output} if target else {})}
    columns = table.numbers(
        {label: variables[label] for label in table.columns if label in variables}
    )
    if not columns:
        raise DosebookError(f"no column of {table.grid.place} is used by {declared.id}")
    table.notices += [
        f"the column {table.header[table.columns[label]]!r} was taken for {label} "
        f"({variables[label].description}); if it is the element, give {label}=VALUE"
        for label in filter(table.may_be_element, columns)
    ]
    progress(0.5)
    known: dict[Variable, Any] = {
        variables[label]: read_value(text, variables[label]) for label, text in given.items()
    }
    used = _provenance(table, plan, columns, known, unknown)
    known |= {variables[label]: column.values for label, column in columns.items()}
    results, masks = _in_batches(
        table, plan, known, plan.variable(unknown) if unknown else None, progress
    )
    absent = np.logical_or.reduce([np.isnan(column.values) for column in columns.values()])
    masks = (
        _input_flags(columns, options)
        | masks
        | {NO_SOLUTION if unknown else "no value for these inputs": np.isnan(results) & ~absent}
    )
    flags, counts = _flags(masks, len(results))
    non_detects = np.logical_or.reduce([column.below_limit for column in columns.values()])
    output = plan.variable(unknown) if unknown else plan.output
    return TableResult(
        table, plan, output, results, flags, counts, used, int(absent.sum()), int(non_detects.sum())
    )


def _open(
    path: Path, equation: Equation, registry: Registry, target: str | None, options: Options
) -> SampleTable:
    names = upstream_names(registry, equation) | ({target} if target else set())
    return SampleTable.open(
        path,
        names,
        options,
        grouped=[one.name for e in registry.values() for one in e.per_group if one.name in names],
    )


def _provenance(
    table: SampleTable,
    plan: Plan,
    columns: Mapping[str, Numbers],
    given: Mapping[Variable, float],
    unknown: str | None,
) -> list[str]:
    used = []
    for label in columns:
        unit = (
            table.unit_of(label)
            or (label in table.unit_columns and f"the units under {table.unit_columns[label]!r}")
            or f"{plan.inputs.get(label, plan.output).unit} unless a cell says otherwise"
        )
        used.append(f"{label} from column {table.header[table.columns[label]]!r}, in {unit}")
    for label, variable in plan.inputs.items():
        if label not in (*columns, unknown) and variable not in given:
            used.append(
                f"{label} = {format_quantity(variable.default or 0, variable.unit, 12)}, "
                "its default"
            )
    return used + [f"{stage.output.name} from {stage.equation.id}" for stage in plan.stages[:-1]]


def _in_batches(
    table: SampleTable,
    plan: Plan,
    known: Mapping[Variable, Any],
    unknown: Variable | None,
    progress: Callable[[float], None],
) -> tuple[Floats, Masks]:
    count = len(table.rows)
    results, masks = np.empty(count), Masks()
    for start in range(0, count, _BATCH):
        rows = slice(start, start + _BATCH)
        batch = {one: value[rows] if np.ndim(value) else value for one, value in known.items()}
        try:
            with collecting_warnings():  # each is reported on the rows that draw it
                results[rows], drawn = (
                    _solved(plan, unknown, batch) if unknown else _evaluated(plan, batch)
                )
        except OutOfRange as error:
            if error.row is None:
                raise
            if error.label in table.columns:
                table.refuse(start + error.row, error.label, str(error))
            raise DosebookError(
                f"{table.grid.place}, row {table.row_numbers[start + error.row]}: {error}"
            ) from None
        for text, mask in drawn.items():
            masks.setdefault(text, np.zeros(count, dtype=bool))[rows] = mask
        progress(0.5 + 0.5 * min(start + _BATCH, count) / count)
    return results, masks


def _evaluated(plan: Plan, batch: Mapping[Variable, Any]) -> tuple[Floats, Masks]:
    known = plan.run(batch)
    return known[plan.output], plan.flagged(known)


def _solved(plan: Plan, unknown: Variable, batch: Mapping[Variable, Any]) -> tuple[Floats, Masks]:
    inputs = {one: value for one, value in batch.items() if one is not plan.output}
    lower = upper = plan.solve(unknown, batch[plan.output], inputs, "lower")
    if len(plan.inverse(unknown).candidates) != 1:
        upper = plan.solve(unknown, batch[plan.output], inputs, "upper")
    masks = _evaluated(plan, inputs | {unknown: lower})[1]
    return lower, masks | {"several solutions; this is the lowest": upper > lower}


def _input_flags(columns: Mapping[str, Numbers], options: Options) -> Masks:
    masks = {
        f"non-detect: {label} {_NON_DETECT[options.non_detect]}": one.below_limit
        for label, one in columns.items()
    }
    return masks | {f"missing: {label}": np.isnan(one.values) for label, one in columns.items()}


def _flags(masks: Masks, count: int) -> tuple[list[str], dict[str, int]]:
    flags, counts = [""] * count, {}
    for text, mask in masks.items():
        if rows := np.flatnonzero(mask).tolist():
            counts[text] = len(rows)
        for row in rows:
            flags[row] = f"{flags[row]}; {text}" if flags[row] else text
    return flags, counts
