"""A column's cells as numbers: decimal marks, thousands, units, non-detects and gaps."""

import math
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...equations import DosebookError, Variable
from ...equations.core.quantities import conversion_factor, split_quantity
from .cell_formats import Shown
from .grid import cell_text

Mark = Literal["point", "comma"]

NON_DETECT_SHARES = {"limit": 1.0, "half": 0.5, "zero": 0.0}

_MISSING = re.compile(r"[-–—−\s]*|n\.?\s?d\.?", re.IGNORECASE)
_NON_DETECT = re.compile(r"(?:n\.?d\.?\s*)?(?:[<≤＜]=?\s*(.*)|\(\s*<\s*(.*)\))", re.IGNORECASE)
_DIGITS = re.compile(
    r"([-+−]?\s*)(\d[\d.,'’ \xa0\u202f\u2009]*\d|\d|[.,]\d+)(.*)", re.ASCII | re.DOTALL
)
_SPACERS = "'’ \xa0\u202f\u2009"
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SHAPES = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d{{0,2}}(?:[{_SPACERS}]\d{{3}})+)(?:{point}\d+)?"
    )
    for mark, point, group in (("point", r"\.", ","), ("comma", ",", r"\."))
}
_PLAIN_CELL = re.compile(r"[0-9]{1,15}(?:\.[0-9]+)?")
_PLAIN_COLUMN = re.compile(r"[0-9.eE+\-\n]*")


class Numbers(NamedTuple):
    """Values in the variable's unit, NaN where missing; and which were non-detects."""

    values: NDArray[np.float64]
    below_limit: NDArray[np.bool_]


class BadCell(DosebookError):
    def __init__(self, index: int, reason: str) -> None:
        super().__init__(reason)
        self.index = index


def marks_shown(cells: Iterable[Any]) -> dict[Mark, int]:
    """The decimal marks that some cell can only be read with, each with the first such cell."""
    shown: dict[Mark, int] = {}
    for index, cell in enumerate(cells):
        if not isinstance(cell, str) or ("," not in cell and ("point" in shown or "." not in cell)):
            continue
        if match := _DIGITS.match(cell.strip().lstrip("NDnd<≤( ")):
            fits: list[Mark] = [
                mark for mark in ("point", "comma") if _SHAPES[mark].fullmatch(match[2])
            ]
            if (
                len(fits) == 2
                and _EITHER.fullmatch(match[2])
                and re.match(r"[eE][-+]?\d", match[3])
            ):
                fits = ["point" if "." in match[2] else "comma"]
            if len(fits) == 1:
                shown.setdefault(fits[0], index)
    return shown


def first_open_cell(cells: Iterable[Any], sign: str) -> int | None:
    """The first cell such as 1,234, which is a thousand times more with one mark than the other."""
    for index, cell in enumerate(cells):
        match = (
            isinstance(cell, str)
            and sign in cell
            and _DIGITS.match(cell.strip().lstrip("NDnd<≤( "))
        )
        if match and sign in match[2] and _EITHER.fullmatch(match[2]):
            return index
    return None


def read_numbers(
    cells: Sequence[Any], variable: Variable, unit: str, mark: Mark, non_detect: str
) -> Numbers:
    """``unit`` is the column's; a cell that has its own keeps that."""
    factor = conversion_factor(unit, variable) if unit else Fraction(1)
    if unit == "%":
        require_plain_percentages(cells)
    if (plain := _plain_numbers(cells, mark)) is not None:
        return Numbers(_scaled(plain, factor), np.zeros(len(cells), dtype=bool))
    values, below = np.empty(len(cells)), np.zeros(len(cells), dtype=bool)
    read: dict[str, tuple[float, bool]] = {}
    for index, cell in enumerate(cells):
        if type(cell) in (float, int):
            values[index] = _scaled(cell, factor)
            continue
        text = cell if type(cell) is str else either_mark(cell)
        if mark == "point" and _PLAIN_CELL.fullmatch(text):
            values[index] = _scaled(float(text), factor)
            continue
        if text not in read:
            try:
                read[text] = _read_cell(text, variable, factor, mark)
            except DosebookError as error:
                raise BadCell(index, str(error)) from None
        values[index], below[index] = read[text]
    values[below] *= NON_DETECT_SHARES[non_detect]
    return Numbers(values, below)


def either_mark(cell: Any) -> str:
    """A cell as text. A workbook's number is written so that either decimal mark reads it alike."""
    if isinstance(cell, Shown):
        return f"{cell.before.rstrip('0')}{either_mark(cell.number)}{cell.after}"
    if type(cell) is not float:
        return cell_text(cell)
    digits, _, power = f"{cell:.14e}".partition("e")
    return f"{digits.replace('.', '')}e{int(power) - 14}"


def require_plain_percentages(cells: Iterable[Any]) -> None:
    """Refuse a workbook's numbers that are labelled % but may be fractions."""
    stored = [cell for cell in cells if type(cell) is float]
    if any(stored) and max(stored) <= 1:
        raise DosebookError(
            "a workbook stores 60% as 0.6, so numbers up to 1 that are labelled % could be either; "
            "format the cells as percentages in an .xlsx, or save the sheet as CSV"
        )


def _scaled(values: Any, factor: Fraction | float) -> Any:
    """40 / 1000 is the float that 0.04 is typed as, and 40 * 0.001 may not be."""
    if isinstance(factor, float):
        return values * factor
    return values * float(factor.numerator) / float(factor.denominator)


def _plain_numbers(cells: Sequence[Any], mark: Mark) -> NDArray[np.float64] | None:
    """The quick way, for a column of nothing but plain numbers."""
    try:
        is_plain = mark == "point" and _PLAIN_COLUMN.fullmatch("\n".join(cells))
        values = np.array(list(map(float, cells)), dtype=np.float64) if is_plain else None
    except (TypeError, ValueError):
        return None
    return values if values is not None and np.isfinite(values).all() else None


def _read_cell(
    text: str, variable: Variable, factor: Fraction | float, mark: Mark
) -> tuple[float, bool]:
    text = text.strip().strip("\u200b\ufeff")
    below = _NON_DETECT.fullmatch(text)
    written = (below[1] or below[2] or "") if below else text
    match = _DIGITS.fullmatch(written)
    if not match:
        if _MISSING.fullmatch(text):
            return math.nan, False
        raise DosebookError(
            "it is not a number, a non-detect such as <0.5, or a gap (empty, - or ND)"
        )
    sign, digits, rest = match.groups()
    if not _SHAPES[mark].fullmatch(digits):
        raise DosebookError(
            f"it is not a number with a decimal {mark}, as the rest of the table has"
        )
    digits = re.sub(f"[{_SPACERS}{',' if mark == 'point' else '.'}]", "", digits).replace(",", ".")
    if not rest and not sign and len(digits) < 40:
        return _scaled(float(digits), factor), bool(below)
    number, unit = split_quantity(sign + digits + rest)
    return float(number * (conversion_factor(unit, variable) if unit else factor)), bool(below)
