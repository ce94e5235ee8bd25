"""The workbook writer: live sheets of formulas, and plain sheets of tables."""

import io
import math
import re
from typing import Any

from ..extras import office
from ..files import Files
from .cell_formulas import CellNames
from .live_sheet import LiveSheetWriter
from .model import (
    Amount,
    Bullets,
    Document,
    Paragraph,
    Picture,
    Section,
    Table,
    plain_text,
    printable,
)

_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": {"bold": True, "font_size": 12},
    "header": {
        "bold": True,
        "bottom": 1,
        "bg_color": "#E8EEF4",
        "valign": "top",
        "text_wrap": True,
    },
    "text": {"valign": "top"},
    "wrapped": {"valign": "top", "text_wrap": True},
    "input": {"valign": "top", "font_color": "#0000C0", "bg_color": "#FFF9DB", "border": 4},
    "result": {"valign": "top", "bold": True},
    "warning": {"valign": "top", "font_color": "#B00020"},
}
_TABLE_WIDTH = 150


def write(document: Document, name: str) -> Files:
    stream = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    book = office("xlsxwriter", "writing xlsx").Workbook(stream, options)
    book.set_properties(
        {"title": printable(document.title), "comments": printable(document.subtitle)}
    )
    styles = {key: book.add_format(style) for key, style in _STYLES.items()}
    names = CellNames()
    for live in document.sheets:
        prefix = f"{live.name}_" if len(document.sheets) > 1 else ""
        sheet = _new_sheet(book, live.name, live.title, document.subtitle, styles)
        LiveSheetWriter(book, sheet, styles, names, prefix).write(live)
    for _, section in document.walk():
        if section.in_workbook:
            _write_section(
                _new_sheet(book, section.title, document.title, document.subtitle, styles),
                section,
                styles,
            )
    book.close()
    return {name: stream.getvalue()}


def _new_sheet(book: Any, name: str, title: str, subtitle: str, styles: dict[str, Any]) -> Any:
    taken = {sheet.name.casefold() for sheet in book.worksheets()} | {"history"}  # Excel's own
    stem = re.sub(r"[\[\]:*?/\\']", " ", name)[:28].strip()
    options = [stem, *(f"{stem} {count}" for count in range(2, len(taken) + 2))]
    sheet = book.add_worksheet(next(option for option in options if option.casefold() not in taken))
    sheet.write_string(0, 0, printable(title), styles["title"])
    sheet.write_string(1, 0, printable(subtitle))
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    sheet.hide_gridlines(2)
    return sheet


def _write_section(sheet: Any, section: Section, styles: dict[str, Any]) -> None:
    row = 3
    for block in section.blocks:
        match block:
            case Paragraph() | Bullets():
                for line in block.items if isinstance(block, Bullets) else [block.content]:
                    sheet.write_string(row, 0, plain_text(line))
                    row += 1
            case Table():
                row = _write_table(sheet, row, block, styles)
            case Picture(png, caption):
                sheet.insert_image(
                    row, 0, "figure.png", {"image_data": io.BytesIO(png), "description": caption}
                )
                row += 20
        row += 1


def _write_table(sheet: Any, row: int, table: Table, styles: dict[str, Any]) -> int:
    for at, (column, share) in enumerate(zip(table.columns, table.shares, strict=True)):
        sheet.set_column(at, at, max(12, _TABLE_WIDTH * share))
        sheet.write_string(row, at, printable(column.title), styles["header"])
    for cells in table.rows:
        row += 1
        for at, cell in enumerate(cells):
            if isinstance(cell, Amount) and math.isfinite(cell.value):
                sheet.write_number(row, at, cell.value, styles["text"])
            else:
                sheet.write_string(row, at, plain_text(cell)[:32_000], styles["wrapped"])
    return row + 1
