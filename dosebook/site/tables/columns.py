"""Finds a table's header, ties its columns to names, and reads them as numbers."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn

from ...equations import DosebookError, Variable
from ...equations.core.errors import did_you_mean
from .grid import TITLE_ROWS, Grid, Row, cell_text, read_grid
from .headings import ELEMENTS, heading_key, is_unit_cell, split_heading
from .numbers import (
    NON_DETECT_SHARES,
    BadCell,
    Mark,
    Numbers,
    first_open_cell,
    marks_shown,
    read_numbers,
)
from .side_columns import SideColumns
from .stated_units import own_unit, require_no_stray_unit

_REMARK_ROWS = 20


@dataclass(frozen=True)
class Options:
    """By argument, ``mapping`` gives a heading and ``units`` a unit. The rest are as the flags."""

    mapping: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    non_detect: str = "limit"
    decimal: str | None = None
    encoding: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.non_detect not in NON_DETECT_SHARES:
            raise DosebookError(
                f"--non-detect is one of {', '.join(NON_DETECT_SHARES)}, not {self.non_detect!r}"
            )
        if self.decimal not in (None, "point", "comma"):
            raise DosebookError(f"--decimal is point or comma, not {self.decimal!r}")


def _is_blank(row: Row) -> bool:
    """Empty, or the fence around a table that was pasted from Markdown."""
    first = str(row[0]).strip() if row else ""
    return (not first or first.startswith("```")) and not any(str(cell).strip() for cell in row[1:])


class SampleTable:
    """``columns`` has the place of each name found. ``row_numbers`` are as Excel shows them."""

    def __init__(self, grid: Grid, names: Collection[str], options: Options) -> None:
        self.grid, self.options = grid, options
        self.notices = [grid.notice] if grid.notice else []
        self.mark: Mark = "point"
        fits = [_fit(row, names, options) for row in grid.rows[:TITLE_ROWS]]
        if not any(fits):
            self._refuse_headless(names)
        top = fits.index(max(fits))
        self.header = [cell_text(cell).strip() for cell in grid.rows[top]]
        self._header_number = top + 1
        self.columns = self._tie(names)
        self.unit_columns: dict[str, str] = {}
        self.unit_row: Row = []
        self.rows: list[Row] = []
        self.row_numbers: list[int] = []
        self._take_rows(top)
        above = [cell_text(cell).strip() for cell in grid.rows[top - 1]] if top else []
        if not self.unit_row and any(
            is_unit_cell(above[at]) for at in self.columns.values() if at < len(above)
        ):
            self.unit_row = [
                cell if is_unit_cell(cell) else "" for cell in [*above, *[""] * len(self.header)]
            ]

    @classmethod
    def open(
        cls, path: Path, names: Collection[str], options: Options, grouped: Collection[str] = ()
    ) -> "SampleTable":
        """The names in ``grouped`` may head a column for each group, as child.BW does."""

        def labels(rows: list[Row]) -> list[str]:
            headings = (
                split_heading(cell)[0].rpartition(".")
                for row in rows
                for cell in row[:2000]
                if grouped and "." in str(cell)
            )
            own = (
                f"{group}.{name}"
                for group, _, last in headings
                for name in grouped
                if group.isidentifier() and heading_key(last) == heading_key(name)
            )
            return list(dict.fromkeys([*sorted(names), *own]))

        grid = read_grid(
            path, lambda row: _fit(row, labels([row]), options), options.sheet, options.encoding
        )
        return cls(grid, labels(grid.rows[:TITLE_ROWS]), options)

    def _refuse_headless(self, names: Collection[str]) -> NoReturn:
        top = max(
            self.grid.rows[:TITLE_ROWS],
            key=lambda row: sum(bool(cell_text(c).strip()) for c in row),
            default=[],
        )
        seen = [text for cell in top[:30] if (text := cell_text(cell).strip()[:40])]
        if not seen:
            raise DosebookError(f"{self.grid.place} is empty")
        wanted = list(self.options.mapping.values()) or sorted(names)[:20]
        raise DosebookError(
            f"{self.grid.place} has no column headed {' or '.join(wanted)}; "
            f"it has {', '.join(seen)}. "
            'Tie a column to an argument with --map NAME="heading"'
        )

    def _tie(self, names: Collection[str]) -> dict[str, int]:
        columns = {}
        for name, wanted in self.options.mapping.items():
            if not (found := self._headed(wanted)):
                raise DosebookError(
                    f"{self.grid.place} has no column "
                    f"{wanted!r}.{did_you_mean(wanted, self.header)}"
                )
            columns[name] = self._only(name, found)
        mapped = set(columns.values())
        for name in (one for one in names if one not in self.options.mapping):
            twins = [
                other for other in names if heading_key(other) == heading_key(name)
            ]  # as H and h, or AT and at
            found = [at for at in self._headed(name) if at not in mapped]
            if found := [
                at for at in found if len(twins) == 1 or split_heading(self.header[at])[0] == name
            ]:
                columns[name] = self._only(name, found)
        return columns

    def _headed(self, wanted: str) -> list[int]:
        whole = [
            at for at, title in enumerate(self.header) if heading_key(title) == heading_key(wanted)
        ]
        named = [
            at
            for at, title in enumerate(self.header)
            if heading_key(split_heading(title)[0]) == heading_key(wanted)
        ]
        return sorted({*whole, *named})

    def _only(self, name: str, found: list[int]) -> int:
        if len(found) > 1:
            places = " and ".join(f"{at + 1} ({self.header[at]})" for at in found)
            raise DosebookError(
                f"{self.grid.place}: columns {places} could each be {name}; "
                "rename one, or use --map"
            )
        return found[0]

    def _take_rows(self, top: int) -> None:
        width, heading = len(self.header), self.grid.rows[top]
        for number, row in enumerate(self.grid.rows[top + 1 :], top + 2):
            if _is_blank(row) or row == heading:
                continue
            if len(row) != width:
                if any(cell_text(cell).strip() for cell in row[width:]):
                    raise DosebookError(
                        f"{self.grid.place}, row {number} has {len(row)} "
                        f"cells under a header of {width}; "
                        "is there a comma in a number or a name? It reads: "
                        f"{self.grid.separator.join(row)[:120]}"
                    )
                row = [*row, *[""] * width][:width]
            if not self.rows and not self.unit_row and self._holds_units(row):
                self.unit_row = row
            else:
                self.rows.append(row)
                self.row_numbers.append(number)
        while (
            self.header
            and not self.header[-1]
            and not any(row[len(self.header) - 1] != "" for row in self.rows)
        ):
            self.header.pop()
        if not self.rows:
            raise DosebookError(f"{self.grid.place} has a header but no rows")

    def _holds_units(self, row: Row) -> bool:
        """Whether a row beside the header gives units, and is no sample such as S1 with ND."""
        cells = [cell_text(cell).strip() for cell in row]
        own = [cells[at] for at in self.columns.values() if at < len(cells)]
        if any(re.match(r"[<\s]*(?!1\s*/|1$)[\d.]", cell) for cell in own):
            return False
        only_units = len(cells) > 1 and all(
            is_unit_cell(cell) for cell in cells if cell.strip("-–")
        )
        return only_units or any(map(is_unit_cell, own))

    def may_be_element(self, label: str) -> bool:
        """Whether the column was tied by a name that a laboratory gives an element, as B is."""
        name = split_heading(self.header[self.columns[label]])[0]
        return name in ELEMENTS and label not in self.options.mapping

    def refuse(self, index: int, label: str, reason: str) -> NoReturn:
        at = self.columns[label]
        text = cell_text(self.rows[index][at])[:80]
        raise DosebookError(
            f"{self.grid.place}, row {self.row_numbers[index]}, "
            f"column {self.header[at]}: {text!r}: {reason}"
        )

    def unit_of(self, label: str) -> str:
        """The unit that the options give, or else the column's heading or the row beside it."""
        if label in self.options.units:
            return self.options.units[label]
        at = self.columns[label]
        beside = cell_text(self.unit_row[at]) if self.unit_row else ""
        return own_unit(self.header[at], self.options.mapping.get(label, label), beside)

    def _remarks(self, at: int) -> Iterator[tuple[int, Row]]:
        """The rows around the data that have no value in this column, with their numbers."""
        first = self.row_numbers[0] - 1
        for number, row in enumerate(self.grid.rows[:first][: 2 * TITLE_ROWS], 1):
            if number == self._header_number:  # only what heads no data
                columns = zip(row, *self.rows[:_REMARK_ROWS], strict=True)
                row = [title for title, *cells in columns if set(cells) == {""}]
            yield number, row
        for ends in (slice(_REMARK_ROWS), slice(-_REMARK_ROWS, None)):
            for number, row in zip(self.row_numbers[ends], self.rows[ends], strict=True):
                if row[at] == "":
                    yield number, row

    def numbers(self, variables: Mapping[str, Variable]) -> dict[str, Numbers]:
        """Each of these columns in its variable's unit."""
        if unused := self.options.units.keys() - variables.keys():
            raise DosebookError(f"--unit names {min(unused)}, which is taken from no column")
        beside = SideColumns(self.header, self.rows, [self.columns[label] for label in variables])
        cells, found = {}, {}
        for label, variable in variables.items():
            with self._naming_errors(label):
                at, unit = self.columns[label], self.unit_of(label)
                side = None if label in self.options.units else beside.unit_column(at)
                cells[label] = beside.joined(at, side, unit)
                if side is not None:
                    self.unit_columns[label] = self.header[side]
                elif not unit and any(str(cell).rstrip()[-1:].isdigit() for cell in cells[label]):
                    require_no_stray_unit(self._remarks(at), label, variable)
        mark = self.mark = self._decimal_mark(cells)
        for label, variable in variables.items():
            with self._naming_errors(label):
                unit, non_detect = self.unit_of(label), self.options.non_detect
                found[label] = read_numbers(cells[label], variable, unit, mark, non_detect)
        return found

    @contextmanager
    def _naming_errors(self, label: str) -> Iterator[None]:
        try:
            yield
        except BadCell as error:
            self.refuse(error.index, label, str(error))
        except DosebookError as error:
            column = self.header[self.columns[label]]
            hint = f". If it is the element, give {label}=VALUE" * self.may_be_element(label)
            raise DosebookError(f"{self.grid.place}, column {column}: {error}{hint}") from None

    def _decimal_mark(self, cells: Mapping[str, list[Any]]) -> Mark:
        if self.options.decimal:
            return "comma" if self.options.decimal == "comma" else "point"
        shown: dict[Mark, tuple[str, int]] = {}
        for label, column in cells.items():
            shown = {mark: (label, index) for mark, index in marks_shown(column).items()} | shown
        if len(shown) == 2:
            label, index = shown["point"]
            self.refuse(
                shown["comma"][1],
                shown["comma"][0],
                (
                    f"it has a decimal comma, but row {self.row_numbers[index]} of "
                    f"{self.header[self.columns[label]]} has a decimal point"
                ),
            )
        if shown:
            return next(iter(shown))
        # Nothing settles 1,234 or 1.234. A file with commas between its cells writes decimal
        # points.
        for sign in {",": "", ";": ",."}.get(self.grid.separator, ","):
            for label, column in cells.items():
                if (open_cell := first_open_cell(column, sign)) is not None:
                    self.refuse(
                        open_cell,
                        label,
                        (
                            f"the {sign} could mark decimals or thousands; "
                            "say which with --decimal point or --decimal comma"
                        ),
                    )
        return "point"


def _fit(row: Row, names: Collection[str], options: Options) -> int:
    wanted = {heading_key(name) for name in (*names, *options.mapping.values())}
    texts = [cell for cell in row[:2000] if isinstance(cell, str) and cell.strip()]
    return sum(
        heading_key(cell) in wanted or heading_key(split_heading(cell)[0]) in wanted
        for cell in texts
    )
