"""The name and the unit in a column's heading."""

import re
from typing import Any

from ...equations import DosebookError
from ...equations.core.unit_reader import read_unit
from .grid import cell_text

#: The symbols that laboratories head results with.
ELEMENTS = frozenset(
    re.findall(
        "[A-Z][a-z]?", "AgAlAsBBaBeBiCaCdCoCrCsCuFFeHgIKLiMgMnMoNNaNiPPbSSbSeSiSnSrTeThTiTlUVWYZnZr"
    )
)

# As a database or a script spells a heading: Lead_ug_kg, Lead.mg.L, Lead_ppb.
_JOINED = re.compile(
    r"(.+?)[_. -]+(?:([mnuµμ]g|mcg)[_. -]?(?:per[_. -])?(kg|g|l|m3)|(pp[mbt]|pct|percent))"
    r"(?:[_.](?:dw|dry))?\.?",
    re.IGNORECASE,
)
_BRACKETED = re.compile(r"(.+?)\s*(?:\((.*)\)|\[(.*)\])", re.DOTALL)


def heading_key(text: str) -> str:
    """A heading without its case, spaces and underscores."""
    return re.sub(r"[\s_\u200b\ufeff-]", "", text).casefold()


def is_unit(text: str) -> bool:
    try:
        return bool(read_unit(text).factors)
    except DosebookError:
        return False


def is_unit_cell(text: str) -> bool:
    """Whether a cell is a unit. In capitals, S1, NM and their like are names and codes."""
    return is_unit(text) and (not text.isupper() or "/" in text or text in ("L", "PPM", "PPB"))


def split_heading(cell: Any) -> tuple[str, str]:
    """The name in a heading and its unit: C_s (µg/kg), C_s [mg/kg] or C_s, mg/kg."""
    text = " ".join(cell_text(cell)[:200].split())
    match = _BRACKETED.fullmatch(text)
    if match and (inside := match[2] or match[3]) and is_unit(inside):
        return match[1], inside
    # A name may have brackets of its own, as in Benzo(a)pyrene (mg/kg).
    for cut in re.finditer(r",? (?:in )?|(?=[(\[])|_(?=\w+/)", text):
        unit = text[cut.end() :]
        if cut.start() and is_unit(unit) and (len(unit) > 1 or unit == "%"):
            return text[: cut.start()], re.sub(r"^[(\[]([^()]*)[)\]]$", r"\1", unit)
    if joined := _JOINED.fullmatch(text):
        return joined[1], joined[4] or f"{joined[2]}/{joined[3]}"
    return (match[1], match[2] or match[3] or "") if match else (text, "")
