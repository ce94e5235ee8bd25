"""The cells of a CSV, a TSV or a workbook, before any meaning is given to them."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError

from ...codegen.extras import office
from ...equations import DosebookError
from ...equations.core.errors import did_you_mean
from ...text_files import read_bytes, read_text
from .cell_formats import apply_formats

MAX_TABLE_MEGABYTES = 200
MAX_UNPACKED_MEGABYTES = 1000
MAX_ROWS = 2_000_000
MAX_CELLS = 40_000_000
TITLE_ROWS = 50  # how far down the header may be

Row = list[Any]
_SEPARATORS = ",;\t|"
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Grid(NamedTuple):
    """``separator`` is empty for a workbook. ``place`` names the file, and the sheet, in errors."""

    place: str
    rows: list[Row]
    separator: str = ""
    notice: str = ""


def cell_text(cell: Any) -> str:
    """A workbook's cell as it would be typed: 7, not 7.0."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ")
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def read_grid(
    path: Path, fit: Callable[[Row], int], sheet: str | None = None, encoding: str | None = None
) -> Grid:
    """``fit`` counts the wanted headings in a row; it settles the separator, or the sheet."""
    try:
        with path.open("rb") as file:
            is_workbook = file.read(4) in _WORKBOOK_MARKS
    except OSError as error:
        raise DosebookError(f"cannot read {path}: {error.strerror}") from None
    if is_workbook:
        return _workbook(path, fit, sheet)
    if sheet is not None:
        raise DosebookError(f"{path} is not a workbook, so it has no sheet {sheet!r}")
    text, notice = read_text(path, MAX_TABLE_MEGABYTES, encoding)
    if text.count("\n") > MAX_ROWS + TITLE_ROWS:
        raise DosebookError(f"{path} has more than the {MAX_ROWS:,} rows that a table may have")
    separator = _separator(text, fit)
    if text.count(separator) > MAX_CELLS:
        raise DosebookError(f"{path} has more than the {MAX_CELLS:,} cells that a table may have")
    reader = csv.reader(
        io.StringIO(text),
        delimiter=separator,
        skipinitialspace=bool(re.search(f'[{separator}] +"', text[:100_000])),
        strict=True,
    )
    rows: list[Row] = []
    try:
        rows.extend(reader)
    except csv.Error as error:
        raise DosebookError(
            f"{path}, row {len(rows) + 1}: a quotation mark is out of place or not closed ({error})"
        ) from None
    return Grid(str(path), rows, separator, notice)


def _separator(text: str, fit: Callable[[Row], int]) -> str:
    """The one that Excel's first line names; or the one that best brings out the headings."""
    if named := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        return named[1]

    def merit(separator: str) -> tuple[int, int]:
        try:
            rows = list(
                islice(
                    csv.reader(
                        io.StringIO(text[:200_000]), delimiter=separator, skipinitialspace=True
                    ),
                    TITLE_ROWS,
                )
            )
        except csv.Error:
            return 0, 0
        return max(((fit(row), len(row)) for row in rows), default=(0, 0))

    merits = {separator: merit(separator) for separator in _SEPARATORS}
    best = max(merits, key=lambda separator: merits[separator])
    # With one column no separator is in use, and a comma in a cell belongs to its number.
    return best if merits[best][1] > 1 else "\t"


def _workbook(path: Path, fit: Callable[[Row], int], wanted: str | None) -> Grid:
    calamine = office("python_calamine", "reading a workbook")
    content = read_bytes(path, MAX_TABLE_MEGABYTES)
    try:
        package = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
        unpacked = sum(one.file_size for one in package.infolist()) if package else 0
        if unpacked > MAX_UNPACKED_MEGABYTES * 10**6:
            raise DosebookError(f"{path} unpacks to more than {MAX_UNPACKED_MEGABYTES} MB")
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        name, grid = _fitting(list(_sheets(book, path, wanted)), path, fit)
        if package:
            apply_formats(package, name, grid.rows)
    except (calamine.CalamineError, zipfile.BadZipFile, ParseError, KeyError) as error:
        raise DosebookError(
            f"{path} cannot be read as a workbook; is it damaged, or has it a password? ({error})"
        ) from None
    return grid


def _fitting(
    grids: list[tuple[str, Grid]], path: Path, fit: Callable[[Row], int]
) -> tuple[str, Grid]:
    fitting = [pair for pair in grids if any(map(fit, pair[1].rows[:TITLE_ROWS]))]
    if len(fitting) > 1:
        raise DosebookError(
            f"{path} has several sheets that fit; choose with --sheet: "
            f"{', '.join(name for name, _ in fitting)}"
        )
    return (fitting or grids)[0]


def _sheets(book: Any, path: Path, wanted: str | None) -> Iterator[tuple[str, Grid]]:
    names = list(book.sheet_names)
    if wanted is not None:
        by_number = (
            names[int(wanted) - 1 : int(wanted)] if re.fullmatch(r"[1-9]\d{0,3}", wanted) else []
        )
        chosen = [
            name for name in names if name.strip().casefold() == wanted.strip().casefold()
        ] or by_number
        if not chosen:
            raise DosebookError(
                f"{path} has no sheet "
                f"{wanted!r}.{did_you_mean(wanted, names) or ' It has: ' + ', '.join(names)}"
            )
        names = chosen[:1]
    for name in names:
        sheet = book.get_sheet_by_name(name)
        if (sheet.total_height + 1) * (sheet.total_width + 1) > MAX_CELLS:
            raise DosebookError(
                f"{path}, sheet {name}, has more than the {MAX_CELLS:,} cells that a table may have"
            )
        yield name, Grid(f"{path}, sheet {name}", sheet.to_python(skip_empty_area=False))
