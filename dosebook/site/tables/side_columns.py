"""Laboratories often set a result's < sign, or its unit, in a column beside it."""

import re
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

from ...equations import DosebookError
from ...equations.core.unit_reader import read_unit
from ...equations.core.units import same_scale
from .grid import Row, cell_text
from .headings import heading_key, is_unit, split_heading
from .numbers import BadCell, either_mark, require_plain_percentages

_UNIT_HEADING = re.compile(r"(?<![a-z])(?:[Uu]nits?|UNITS?|[Uu][Oo][Mm])(?![a-z])|[a-z]Units?$")
_MARK_WORDS = re.compile(r"(?:prefix|flag|qual(?:ifier)?|sign|q|units?|uom)$")
_NUMBER = re.compile(r"[<>\s]*[-+]?[.,]?\d[\d.,\s]*(?:[eE][-+]?\d+)?")


class SideColumns:
    """Ties such columns to the ``used`` ones. Where that is in doubt, it refuses."""

    def __init__(self, header: Sequence[str], rows: Sequence[Row], used: Collection[int]) -> None:
        self.header, self.rows, self.used = header, rows, used

    def joined(self, at: int, side: int | None, own_unit: str) -> list[Any]:
        """A column's cells, each with its sign, and with its unit from the column ``side``."""
        cells = [row[at] for row in self.rows]
        if side is not None:
            units = [cell_text(row[side]).strip() for row in self.rows]
            for unit in filter(is_unit, dict.fromkeys(units)) if own_unit else ():
                if not _is_alike(unit, own_unit):
                    raise BadCell(
                        units.index(unit),
                        f"its column is in {own_unit}, but {self.header[side]} says {unit}; "
                        "take out one of them, or give one unit for every row with --unit",
                    )
            require_plain_percentages(
                [c for c, unit in zip(cells, units, strict=True) if unit == "%"]
            )
            cells = list(map(either_mark, cells))
            for index, (text, unit) in enumerate(zip(cells, units, strict=True)):
                if re.search(r"\d\s*$", text) and (unit or not own_unit):
                    if not unit:
                        raise BadCell(index, f"its cell under {self.header[side]} is empty")
                    cells[index] = f"{text} {unit}"
        if (side := self._sign_column(at)) is not None:
            signs = (str(row[side]).strip() for row in self.rows)
            cells = [
                sign + either_mark(cell) if sign in ("<", ">") and sign not in str(cell) else cell
                for cell, sign in zip(cells, signs, strict=True)
            ]
        return cells

    @cached_property
    def _sign_columns(self) -> list[int]:
        near = {side for at in self.used for side in (at - 1, at + 1)} & set(
            range(len(self.header))
        )
        named = {
            at for at, title in enumerate(self.header) if _MARK_WORDS.search(heading_key(title))
        }
        return [
            at
            for at in sorted(near | named)
            if not {"<", ">"}.isdisjoint(str(row[at]).strip() for row in self.rows)
        ]

    def _sign_column(self, at: int) -> int | None:
        for side in self._sign_columns:
            owner, is_prefix = self._named_owner(side), "prefix" in heading_key(self.header[side])
            if owner is None and abs(side - at) == 1:
                if not is_prefix and self._is_numeric(2 * side - at):
                    raise self._doubt(side, "flag")
                owner = side + 1 if is_prefix else at
            if owner == at:
                return side
        return None

    def unit_column(self, at: int) -> int | None:
        """The column that holds the units of this one."""
        found = [
            side
            for side, title in enumerate(self.header)
            if side not in self.used
            and _UNIT_HEADING.search(title)
            and any(str(row[side]).strip() for row in self.rows)
        ]
        if named := [side for side in found if self._named_owner(side) == at]:
            return named[0]
        general = [side for side in found if self._named_owner(side) is None]
        if len(general) == 1 and len(self.used) == 1:
            return general[0]
        # Each is beside its own result: after it, unless the first has no numbers before it.
        step = 1 if general and self._is_numeric(general[0] - 1) else -1
        for side in general:
            if not self._is_numeric(side - step) or (
                len(general) == 1 and side - step not in self.used
            ):
                raise self._doubt(side, "unit")
        return at + step if at + step in general else None

    def _named_owner(self, side: int) -> int | None:
        """The column that a heading such as Lead_unit names."""
        stem = _MARK_WORDS.sub("", heading_key(self.header[side]))
        names = [heading_key(split_heading(title)[0]) for title in self.header]
        return names.index(stem) if stem in names and names.index(stem) != side and stem else None

    def _is_numeric(self, at: int) -> bool:
        in_table = 0 <= at < len(self.header)
        return at in self.used or (
            in_table and any(_NUMBER.fullmatch(str(row[at])) for row in self.rows[:1000])
        )

    def _doubt(self, side: int, kind: str) -> DosebookError:
        return DosebookError(
            f"it is not clear which result column {side + 1} ({self.header[side]}) belongs to; "
            f"head it with that result's name, as in Lead_{kind}"
        )


def _is_alike(first: str, second: str) -> bool:
    one, other = read_unit(first), read_unit(second)
    return one.dimension == other.dimension and same_scale(one.scale, other.scale)
