"""What stands just above or below a formula: its number, and the condition on it."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .extraction import Display

_NUMBER = r"([A-Z]{0,2}[-.]?\d+(?:[-.]\d+)*)"
_NUMBER_ALONE = re.compile(rf"[\s|*]*\(?(?:(?:Equation|Eqt?n|Eq)\.?\s*|\(){_NUMBER}\)?[\s|*]*$")
_NUMBER_IN_WORDS = re.compile(rf"Equation\s+{_NUMBER}")
_CONDITION = re.compile(
    r"(?i:\b(?:if|for|when|where))\s([^,:]{0,60}(?:[<>≤≥]|\\[lg][et])[^,:]{0,40}?)"
    r"(?:[,:]\s*(?:then)?|\sthen)[,:\s]*$"
)


def _above(formula: "Display", lines: Sequence[str]) -> tuple[int, str]:
    """The index and the text of the last words before the formula, on its line or just above."""
    own = lines[formula.line - 1].partition(formula.text[:12])[0].rstrip("$` ")
    for at in range(formula.line - 1, max(formula.line - 8, -1), -1):
        text = own if at == formula.line - 1 else lines[at]
        if text.strip(" \t>|*`$-"):
            return at, text[-400:]
    return -1, ""


def _below(formula: "Display", lines: Sequence[str]) -> tuple[int, str]:
    """The index of a line just below that holds only an equation's number, and that number."""
    near = range(formula.last_line - 1, min(formula.last_line + 4, len(lines)))
    for at in [at for at in near if lines[at].strip()][:2]:
        if match := _NUMBER_ALONE.match(lines[at][:80]):
            return at, match[1]
    return -1, ""


def equation_numbers(formulas: Sequence["Display"], lines: Sequence[str]) -> list[str]:
    """A number between two formulas goes by the report's habit, of captions above or below."""
    above, below = [], [_below(formula, lines) for formula in formulas]
    for formula in formulas:
        at, text = _above(formula, lines)
        named = _NUMBER_IN_WORDS.findall(text)
        above.append((at, named[0]) if named else (-1, ""))
    is_above = sum(at >= 0 for at, _ in above) > sum(at >= 0 for at, _ in below)
    usual, other = (above, below) if is_above else (below, above)
    taken = {at for at, _ in usual}
    return [
        own or (number if at not in taken else "")
        for (_, own), (at, number) in zip(usual, other, strict=True)
    ]


def condition_before(formula: "Display", lines: Sequence[str]) -> str:
    """The comparison in a lead-in such as "If t > t*, then:"."""
    match = _CONDITION.search(_above(formula, lines)[1].replace("**", ""))
    condition = re.sub(r"[$`]|\\[()]", "", match[1]).strip() if match else ""
    return re.sub(r"^[a-z ]{4,}\((.*)\)$", r"\1", condition)  # for short events (t < t*)
