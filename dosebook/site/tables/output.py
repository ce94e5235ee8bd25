"""Writes the rows of a table with their results: CSV, TSV, a workbook or JSON."""

import csv
import datetime
import json
import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TextIO

from ...codegen.extras import office
from ...codegen.files import replacing
from ...equations import DosebookError
from .evaluation import TableResult
from .grid import cell_text

SUFFIXES = (".csv", ".tsv", ".xlsx", ".json")
MAX_WORKBOOK_ROWS = 1_048_575
Progress = Callable[[float], None]

_NOT_A_FORMULA = re.compile(r"[-+]?[\d.,\s]*(?:[eE][-+]?\d+)?%?|-+")
_REPORT_EVERY = 20_000


def headings(result: TableResult) -> list[str]:
    """The table's own, then those of the result, its unit and the flags; no two alike."""
    table, name = result.table, result.plan.label(result.output)
    titles = [
        f"{title} ({unit})"
        if table.unit_row
        and (unit := cell_text(table.unit_row[at]).strip(" ()[]-"))
        and unit not in title
        else title
        for at, title in enumerate(table.header)
    ]
    distinct: list[str] = []
    for at, title in enumerate([*titles, name, f"{name}_unit", "flag"]):
        title = title or f"column {at + 1}"
        while title in distinct:
            title += " (computed)" if at >= len(titles) else f" (column {at + 1})"
        distinct.append(title)
    return distinct


def rows(result: TableResult, progress: Progress) -> Iterator[tuple[list[Any], float, str]]:
    """Each row's own cells, its result and its flags."""
    width, count = len(result.table.header), len(result.flags)
    for at, row in enumerate(
        zip(result.table.rows, result.values.tolist(), result.flags, strict=True)
    ):
        if at % _REPORT_EVERY == 0:
            progress(at / count)
        yield row[0][:width], row[1], row[2]


def require_table_format(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise DosebookError(f"a table is written as {', '.join(SUFFIXES)}; {path} is none of these")


def write_table(
    result: TableResult, path: Path, summary: dict[str, Any], progress: Progress = lambda _: None
) -> None:
    """Write the rows in the format of the file's extension, atomically."""
    require_table_format(path)
    with replacing(path) as partial:
        if path.suffix.lower() == ".xlsx":
            _write_workbook(result, partial, summary, progress)
        elif path.suffix.lower() == ".json":
            with partial.open("w", encoding="utf-8") as file:
                write_json(result, file, summary, progress)
        else:
            _write_text(result, partial, progress)


def write_json(
    result: TableResult, file: TextIO, summary: dict[str, Any], progress: Progress
) -> None:
    """The summary's keys and then ``rows``, one to a line, so that no copy of the table is held."""
    titles, unit = headings(result), result.output.unit
    encode = json.JSONEncoder(allow_nan=False, default=cell_text).encode
    file.write(json.dumps(summary, indent=2).removesuffix("\n}") + ',\n  "rows": [')
    for at, (cells, value, flag) in enumerate(rows(result, progress)):
        flag = "; ".join(filter(None, [flag, "infinite"])) if math.isinf(value) else flag
        record = dict(
            zip(titles, [*cells, value if math.isfinite(value) else None, unit, flag], strict=True)
        )
        file.write(f"{',' if at else ''}\n    {encode(record)}")
    file.write("\n  ]\n}\n")


def _inert(cell: Any) -> str:
    """A spreadsheet would run text that starts like a formula; an apostrophe keeps it text."""
    text = cell if type(cell) is str else cell_text(cell)
    starts = text.lstrip()[:1]
    return (
        f"'{text}" if starts and starts in "=+-@" and not _NOT_A_FORMULA.fullmatch(text) else text
    )


def _write_text(result: TableResult, path: Path, progress: Progress) -> None:
    """A CSV keeps the semicolons and decimal commas of its input, for the Excel that saved it."""
    table, titles = result.table, headings(result)
    separator = (
        "\t" if path.suffix.lower() == ".tsv" else ";" if table.grid.separator == ";" else ","
    )
    mark = "," if table.mark == "comma" else "."
    # Excel reads UTF-8 only after a byte-order mark, which other programs are better off without.
    is_ascii = all(map(str.isascii, titles)) and all(
        cell.isascii() for row in table.rows for cell in row if type(cell) is str
    )
    with path.open("w", encoding="utf-8" if is_ascii else "utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=separator)
        writer.writerow(map(_inert, titles))
        writer.writerows(
            [
                *map(_inert, cells),
                "" if math.isnan(value) else repr(value).replace(".", mark),
                result.output.unit,
                flag,
            ]
            for cells, value, flag in rows(result, progress)
        )


def _write_workbook(
    result: TableResult, path: Path, summary: dict[str, Any], progress: Progress
) -> None:
    if len(result.flags) > MAX_WORKBOOK_ROWS:
        raise DosebookError(
            f"a workbook holds {MAX_WORKBOOK_ROWS:,} rows; write this table as .csv"
        )
    options = {
        "constant_memory": True,
        "tmpdir": str(path.parent),
        "default_date_format": "yyyy-mm-dd",
        "remove_timezone": True,
    }
    book = office("xlsxwriter", "writing xlsx").Workbook(str(path), options)
    sheet, bold = book.add_worksheet("Results"), book.add_format({"bold": True})
    timed = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})
    sheet.freeze_panes(1, 0)
    for at, title in enumerate(headings(result)):
        sheet.set_column(at, at, min(max(len(title) + 2, 14), 40))
        sheet.write_string(0, at, title, bold)
    for number, (cells, value, flag) in enumerate(rows(result, progress), 1):
        shown = value if math.isfinite(value) else "" if math.isnan(value) else str(value)
        for at, cell in enumerate((*cells, shown, result.output.unit, flag)):
            if type(cell) in (float, int):
                sheet.write_number(number, at, cell)
            elif isinstance(cell, datetime.date):
                sheet.write_datetime(
                    number, at, cell, timed if isinstance(cell, datetime.datetime) else None
                )
            elif cell != "" and sheet.write_string(number, at, cell_text(cell)):
                book.close()
                raise DosebookError(
                    f"row {result.table.row_numbers[number - 1]} has a cell too "
                    "long for a workbook; write this table as .csv"
                )
    notes = book.add_worksheet("Notes")
    lines = [
        summary["equation"],
        *summary["inputs"],
        *summary["warnings"],
        *(one["text"] for one in summary["findings"]),
    ]
    for number, line in enumerate(lines):
        notes.write_string(number, 0, line)
    book.close()
