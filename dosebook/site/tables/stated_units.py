"""Where a table says what unit a column is in: beside its name, or somewhere less certain."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from ...equations import DosebookError, Variable
from ...equations.core.quantities import conversion_factor
from ...equations.core.unit_reader import read_unit
from .grid import Row
from .headings import heading_key, is_unit, is_unit_cell, split_heading

_UNIT_IN_TEXT = re.compile(
    r"[^\W\d_]+(?:\^?[23])?(?: ?/ ?[^\W\d_]+(?:\^?[23])?)+|\bpp[mb]\b"
    r"|[^\W\d_]+[ .·][^\W\d_]+\^?[-−⁻][1-3¹²³]",
    re.I,
)
_LIKE_A_UNIT = re.compile(
    r"/|%|(?<![a-z])(?:pp[mbt]|(?:[mnuµμ]g|mcg)[_. -]?(?:per[_. -]?)?(?:kg|g|l|m3)(?![a-z]))", re.I
)
_LEAD_IN = re.compile(r"\b(?:in|as)\s|[()\[\]:;,=]", re.IGNORECASE)
_MOST_TRIED = 10_000


def own_unit(title: str, name: str, beside: str) -> str:
    """The unit in the heading of the column for ``name``, or in the row of units beside it."""
    stated = split_heading(title)[1]
    if heading_key(title) == heading_key(name) and not is_unit(stated):
        # The whole heading is the name, so its brackets need not hold a unit; but it may seem to.
        if _LIKE_A_UNIT.search(title):
            raise DosebookError("the unit in its heading cannot be read; write it as Lead (ug/kg)")
        stated = ""
    beside = re.sub(r"^[(\[]([^()]*)[)\]]$", r"\1", beside.strip())
    units = [unit for unit in (stated, beside) if unit.strip("-– ")]
    if len(units) == 2 and read_unit(stated).factors != read_unit(beside).factors:
        raise DosebookError(f"its heading says {stated}, and the row of units says {beside}")
    return units[0] if units else ""


def require_no_stray_unit(
    remarks: Iterable[tuple[int, Row]], label: str, variable: Variable
) -> None:
    """Refuse to assume the declared unit if a title, a merged cell or a footnote names another."""
    found = ((unit, number) for number, row in remarks for unit in _possible_units(row))
    for unit, number in islice(found, _MOST_TRIED):
        try:
            factor = conversion_factor(unit, variable) if is_unit_cell(unit) else 1
        except DosebookError:
            continue
        if factor != 1:
            raise DosebookError(
                f"it has no unit of its own, and row {number} speaks of {unit}, which may or may "
                f"not be meant for it; put its unit in its heading, or give --unit {label}=UNIT"
            )


def _possible_units(row: Row) -> Iterator[str]:
    """What looks like a unit anywhere; and the first words of a cell, a bracket, or after "in"."""
    for text in dict.fromkeys(cell[:500] for cell in row[:2000] if isinstance(cell, str)):
        yield from _UNIT_IN_TEXT.findall(text)
        for phrase in _LEAD_IN.split(text):
            words = phrase.strip(" .").split()[:3]
            yield from (" ".join(words[:count]) for count in range(len(words), 0, -1))
