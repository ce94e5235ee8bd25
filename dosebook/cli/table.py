"""``calc --table`` and ``solve --table``."""

import gc
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..codegen.files import require_not_inputs
from ..equations import DosebookError
from ..equations.core.quantities import format_number
from ..site.tables.columns import Options
from ..site.tables.evaluation import NO_SOLUTION, TableResult, evaluate_table
from ..site.tables.grid import cell_text
from ..site.tables.output import headings, require_table_format, rows, write_json, write_table
from .output import finding_json, inert, progress, say, show_caveats
from .request import Request, TableRequest, assignments, load_registry

_WIDEST_COLUMN = 40


def run_table(request: Request, table: TableRequest, unknown: str | None) -> int:
    if table.path is None or request.steps:
        raise DosebookError("--steps shows the working of one calculation, not of a table")
    if request.out:
        require_table_format(request.out)
        require_not_inputs([request.out], [table.path, *request.documents])
    options = Options(
        assignments(table.mapping),
        table.sheet,
        table.non_detect,
        table.decimal,
        table.encoding,
        assignments(table.units),
    )
    registry, values = load_registry(request.documents), assignments(request.values)
    with _without_collection(), progress(f"Computing {table.path}") as advance:
        result = evaluate_table(
            request.equation,
            table.path,
            values,
            unknown=unknown,
            options=options,
            registry=registry,
            via=request.via,
            progress=advance,
        )
    summary = _summary(result)
    if request.out:
        with progress(f"Writing {request.out}") as advance:
            write_table(result, request.out, summary, advance)
    if request.json:
        write_json(result, sys.stdout, summary, lambda _: None)
    else:
        if not request.out:
            _print_rows(result)
        _show_summary(result, summary, f" Wrote {request.out}." if request.out else "")
    return int(NO_SOLUTION in result.counts)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Rows hold no cycles, yet the collector would go through all of them again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _summary(result: TableResult) -> dict[str, Any]:
    counted = [f"{count:,} row{'s' * (count > 1)}: {text}" for text, count in result.counts.items()]
    return {
        "equation": result.plan.equation.id,
        "unit": result.output.unit,
        "inputs": list(result.used),
        "missing": result.missing,
        "non_detects": result.non_detects,
        "warnings": [*result.table.notices, *counted],
        "findings": [finding_json(*pair) for pair in result.plan.findings],
    }


def _print_rows(result: TableResult) -> None:
    """Plain columns, sized by the first rows, so that a million of them print at once."""
    *own, name, _, flag = headings(result)
    titles = [*own, name if result.output.unit == "1" else f"{name} ({result.output.unit})", flag]
    sample = result.table.rows[:1000]
    widths = [
        min(max(len(cell_text(row[at])) for row in sample), _WIDEST_COLUMN)
        for at in range(len(own))
    ]
    widths = [max(width, len(title)) for width, title in zip([*widths, 11, 0], titles, strict=True)]
    layout = "  ".join(
        f"{{:{'>' if at == len(own) else '<'}{width}}}" for at, width in enumerate(widths)
    )
    say(layout.format(*titles).rstrip(), style="bold")
    for cells, value, flags in rows(result, lambda _: None):
        line = layout.format(
            *map(cell_text, cells), "" if math.isnan(value) else format_number(value), flags
        )
        print(inert(line).replace("\n", " ").rstrip())
    say()


def _show_summary(result: TableResult, summary: dict[str, Any], outcome: str) -> None:
    say(
        f"{len(result.flags):,} row{'s' * (len(result.flags) > 1)}, "
        f"{result.missing:,} with a missing input, "
        f"{result.non_detects:,} with a non-detect.{outcome}"
    )
    for line in result.used:
        say(line, 2)
    show_caveats(summary["warnings"], result.plan.findings)
