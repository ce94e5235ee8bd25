"""Laboratories often set a result's < sign, or its unit, in a column beside it."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from ...equations import DosebookError
from .grid import Row, cell_text
from .headings import heading_key, is_unit

_UNIT_HEADINGS = ("unit", "units", "uom", "resultunit", "resultunits")


def joined_cells(
    header: Sequence[str], rows: Sequence[Row], at: int, used: Collection[int]
) -> list[Any]:
    """The cells of one of the ``used`` columns, each with its sign and unit."""
    cells = [row[at] for row in rows]
    sides = [at - 1] if len(used) > 1 else [at - 1, at + 1]
    for side in (one for one in sides if 0 <= one < len(header) and _holds_signs(rows, one)):
        signs = (str(row[side]).strip() for row in rows)
        cells = [
            f"<{_typed(cell)}" if sign == "<" else cell
            for cell, sign in zip(cells, signs, strict=True)
        ]
    if (side_of_units := _unit_column(header, rows, at, used)) is not None:
        units = (cell_text(row[side_of_units]).strip() for row in rows)
        cells = [
            f"{text} {unit}" if unit and re.search(r"\d\s*$", text) else text
            for text, unit in zip(map(_typed, cells), units, strict=True)
        ]
    return cells


def _typed(cell: Any) -> str:
    """A workbook's number as text that either decimal mark reads alike."""
    if type(cell) is not float:
        return cell_text(cell)
    digits, _, power = f"{cell:.14e}".partition("e")
    return f"{digits.replace('.', '')}e{int(power) - 14}"


def _holds_signs(rows: Sequence[Row], at: int) -> bool:
    return all(str(row[at]).strip() in ("", "<", "=") for row in rows) and any(
        "<" in str(row[at]) for row in rows
    )


def _unit_column(
    header: Sequence[str], rows: Sequence[Row], at: int, used: Collection[int]
) -> int | None:
    keys = [heading_key(title) for title in header]
    named = [
        other for other, key in enumerate(keys) if key in (f"{keys[at]}unit", f"{keys[at]}units")
    ]
    general = [
        other
        for other, key in enumerate(keys)
        if key in _UNIT_HEADINGS and any(is_unit(cell_text(row[other])) for row in rows[:100])
    ]
    if named or at + 1 in general:
        return (named or [at + 1])[0]
    loose = [other for other in general if other - 1 not in used]
    if loose and (len(used) > 1 or len(loose) > 1):
        raise DosebookError(
            f"it is not clear which column {header[loose[0]]!r} belongs to; head it NAME_unit"
        )
    return loose[0] if loose else None
