"""The number formats of an .xlsx that change what a cell says: 60%, <0.5, 5 µg/kg and 007.

calamine reads no formats, and the libraries that do are many times slower on a large sheet.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from xml.etree import ElementTree

from ...equations import DosebookError
from ...equations.core.unit_reader import read_unit

_BUILT_IN = {"9": "0%", "10": "0.00%"}
_DIGITS = re.compile(r'((?:"[^"]*"|\\.|[^"\\0#?])*+)([0#?][0#?.,]*(?:[Ee][-+]0+)?)([^;]*)')
_LAYOUT = re.compile(r"\[[A-Za-z]+\d*\]|[_*].")  # colours and padding
_CURRENCY = re.compile(r"\[\$([^\]\"-]*)[^\]]*\]")  # a text, a locale, or both


@dataclass(frozen=True, slots=True)
class Shown:
    """A number with what its format prints around it. It is not rounded as the format would."""

    before: str
    number: float
    after: str

    def __str__(self) -> str:
        return f"{self.before}{repr(self.number).removesuffix('.0')}{self.after}"


@dataclass(frozen=True)
class _Format:
    before: str
    after: str
    is_percent: bool
    width: int

    def show(self, value: float) -> Shown | float:
        number = float(Decimal(repr(value)) * 100) if self.is_percent else value
        zeros = self.width - len(f"{number:.0f}") if number >= 0 and number % 1 == 0 else 0
        before = self.before + "0" * zeros
        return Shown(before, number, self.after) if before or self.after else value


def apply_formats(package: zipfile.ZipFile, sheet: str, rows: list[list[object]]) -> None:
    """Replace each number of a sheet whose format adds to its meaning."""
    if not {"xl/styles.xml", "xl/workbook.xml"} <= set(package.namelist()):
        return
    if not (formats := dict(_telling_formats(package))):
        return
    styles = b"|".join(formats)
    cells = rb'<(?:\w+:)?c(?=[^<>]*\ss="(%s)")[^<>]*\sr="([A-Z]{1,3})(\d{1,7})"' % styles
    for match in re.finditer(cells, package.read(_part(package, sheet))):
        row, column = int(match[3]) - 1, _column(match[2])
        if 0 <= row < len(rows) and column < len(rows[row]):
            value = rows[row][column]
            if isinstance(value, float | int) and not isinstance(value, bool):
                rows[row][column] = formats[match[1]].show(float(value))


def _telling_formats(package: zipfile.ZipFile) -> Iterator[tuple[bytes, _Format]]:
    styles = ElementTree.fromstring(package.read("xl/styles.xml"))
    codes = _BUILT_IN | {
        one.get("numFmtId"): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/*")
    }
    for index, style in enumerate(styles.iterfind("{*}cellXfs/*")):
        if found := _read_format(codes.get(style.get("numFmtId"), "")[:255]):
            yield str(index).encode(), found


def _read_format(code: str) -> _Format | None:
    """A format's first section. One with a condition only hides the true value, so is left."""
    match = _DIGITS.match(_LAYOUT.sub("", _CURRENCY.sub(r'"\1"', code)).replace("General", "0"))
    if not match or "[" in match[1]:
        return None
    before, after = (re.sub(r'["\\]', "", match[at]).strip() for at in (1, 3))
    before = next((sign for sign in "<≤>" if sign in before), "")
    after = after if after == "%" else f" {after}" if _is_ratio(after) else ""
    is_percent = after == "%" and "%" in re.sub(r'"[^"]*"|\\.', "", match[3])
    width = len(match[2]) if re.fullmatch("00+", match[2]) else 0
    return _Format(before, after, is_percent, width) if before or after or width else None


def _is_ratio(text: str) -> bool:
    try:
        return len(read_unit(text).factors) > 1
    except DosebookError:
        return False


def _part(package: zipfile.ZipFile, sheet: str) -> str:
    """The name, in the package, of a sheet's XML."""
    book = ElementTree.fromstring(package.read("xl/workbook.xml"))
    links = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for entry in book.iterfind("{*}sheets/*"):
        for key, value in entry.items():
            if entry.get("name") == sheet and key.endswith("}id"):
                return posixpath.normpath(posixpath.join("/xl", targets[value])).lstrip("/")
    raise KeyError(sheet)


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1
