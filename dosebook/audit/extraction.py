"""Finds the formulas in a report, each with the lines around it."""

import bisect
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from ..equations import DosebookError
from .comparison import Surroundings
from .definitions import Definition, read_definition

MAX_FORMULAS = 5000

_ENVIRONMENTS = r"(?:equation|align|gather|multline|eqnarray|displaymath|flalign)\*?"
_OPENING = re.compile(rf"\$\$|(?<!\\)\\\[|\\begin\{{({_ENVIRONMENTS})\}}|^```math\b", re.MULTILINE)
_INLINE = re.compile(
    r"(?<![\\$])\$([^$\n]{3,2000})\$|\\\(((?:(?!\\\().){3,2000}?)\\\)|`([^`\n]{3,2000})`"
)
_LABEL_LINE = re.compile(
    r"[\s|*]*\(?(?:(?:Equation|Eqt?n|Eq)\.?\s*|\()([A-Z]{0,2}[-.]?\d+(?:[-.]\d+)*)\)?[\s|*]*$"
)
_OPERATOR = re.compile(r"[*×·⋅/÷+^]|\\(?:times|cdot|frac|dfrac)|\s[x−-]\s")
_PARAGRAPH_END = re.compile(r"\S[ \t]*\n[ \t]*\n|\Z")
_LIST_LENGTH = 80


@dataclass(frozen=True)
class Display:
    """A formula's text. ``follows`` says that only white space parts it from the one before."""

    line: int
    last_line: int
    text: str
    follows: bool = False
    around: Surroundings = Surroundings()  # noqa: RUF009
    problem: str = ""


def find_formulas(text: str) -> list[Display]:
    """Displayed formulas, inline ones that define something, and lines that are plain formulas."""
    starts = [0, *(match.end() for match in re.finditer("\n", text))]
    displays, prose = _displays(text, lambda offset: bisect.bisect_right(starts, offset))
    lines = prose.split("\n")
    displays = sorted([*displays, *_undisplayed(lines)], key=lambda one: one.line)
    if len(displays) > MAX_FORMULAS:
        raise DosebookError(f"a report may have {MAX_FORMULAS} formulas; this has {len(displays)}")
    return _with_surroundings(displays, lines)


def _displays(text: str, line_of: Callable[[int], int]) -> tuple[list[Display], str]:
    """The displays, and the text with them blanked out."""
    displays: list[Display] = []
    kept, position, reach = [], 0, None
    while opening := _OPENING.search(text, position):
        closer = (
            rf"\end{{{opening[1]}}}"
            if opening[1]
            else {"$$": "$$", r"\[": r"\]"}.get(opening[0], "```")
        )
        # A display ends at a blank line, as in TeX, so one lost delimiter cannot swallow the rest.
        if not reach or reach.start() < opening.end():
            reach = _PARAGRAPH_END.search(text, opening.end())
        limit = reach.end() if reach else len(text)
        alone = re.compile(rf"\s*{re.escape(closer)}[ \t]*(?:\n\s*\n|\s*\Z)").match(text, limit)
        end = text.find(closer, opening.end(), alone.end() if alone else limit)
        stop = limit if end < 0 else end + len(closer)
        between = text[position : opening.start()]
        inside = text[opening.end() : limit if end < 0 else end].strip()
        display = Display(
            line_of(opening.start()),
            line_of(stop - 1),
            inside,
            bool(displays) and not between.strip(),
        )
        is_citation = opening[0] == r"\[" and not re.search(r"[=\\^_]", inside)  # Markdown's \[1\]
        if inside and not is_citation:
            displays.append(
                display
                if end >= 0
                else replace(display, problem=f"its closing {closer} is missing")
            )
        kept += [between, "\n" * text.count("\n", opening.start(), stop)]
        position = stop
    return displays, "".join(kept) + text[position:]


def _undisplayed(lines: list[str]) -> Iterator[Display]:
    for number, line in enumerate(lines, 1):
        if "=" not in line:
            continue
        if stacked := _stacked_fraction(lines, number - 1):
            yield Display(number, number + 1, stacked)
        elif inline := [next(filter(None, match.groups())) for match in _INLINE.finditer(line)]:
            yield from (Display(number, number, text) for text in inline if _defines(text, True))
        else:
            cells = (
                re.sub(r"^(?:[\s>]|[-*•]\s|\d+\.\s)*(?:[^=]*:\s)?", "", cell)
                for cell in line.replace(
                    "**", "^" if re.search(r"\w\*\*[\d(]", line) else ""
                ).split("|")
            )
            yield from (
                Display(number, number, cell.strip()) for cell in cells if _defines(cell, False)
            )


def _defines(text: str, is_math: bool) -> bool:
    """Whether the text is ``name = arithmetic``, and not a description or a stated value."""
    left, _, right = text.partition("=")
    if (
        not re.search(r"[^\W\d]", left)
        or len(re.findall(r"[A-Za-z]{2,}\s", left)) > 4
        or len(right) > 100_000
    ):
        return False
    right = (
        re.sub(r"\\(?:text|mathrm)\{[^{}]*\}", " ", right)
        if is_math and r"\frac" not in right
        else right
    )
    right = re.sub(
        r"\d\s*(?:[x×*]|\\times)\s*10\s*\^?[-{(⁻\d})⁰¹²³⁴-⁹]*|(?<![A-Za-z_])(?:[mkuµμnc]?[gLm][23²³]?|days?|hrs?|hours?|years?|yr|weeks?|events?|d|w)(?:\^\d)?(?:\s*/\s*\w+)+",
        " ",
        right,
    )
    operators = len(_OPERATOR.findall(right))
    symbols = re.findall(r"(?<![\\\w])[^\W\d]\w*", re.sub(r"\sx\s", " ", right))
    prose = len(re.findall(r"(?<![\\\w])[^\W\d]{2,},?(?=\s+\(?[a-z]{2,})", right))
    is_arithmetic = operators > 1 and "=" in right
    return (
        operators > 0
        and (len(symbols) > 1 or is_arithmetic or (is_math and bool(symbols) and operators > 1))
        and prose < max(1, operators - 1)
    )


def _stacked_fraction(lines: list[str], index: int) -> str:
    """A fraction typed over three lines, with dashes for its bar."""
    bar = re.fullmatch(r"([^=]+=[^=]*?)\s*[-_─—]{4,}\s*(.*)", lines[index][:400])
    if (
        not bar
        or not 0 < index < len(lines) - 1
        or not (lines[index - 1].strip() and lines[index + 1].strip())
    ):
        return ""
    return (
        f"{bar[1].strip()} ({lines[index - 1].strip()}) / ({lines[index + 1].strip()})   {bar[2]}"
    ).strip()


def _with_surroundings(displays: list[Display], lines: list[str]) -> list[Display]:
    definition = lru_cache(maxsize=None)(read_definition)
    formula_lines = {one.line for one in displays}
    lists: list[dict[str, Definition]] = []
    for display, following in zip(displays, [*displays[1:], None], strict=False):
        stop = min(
            following.line - 1 if following else len(lines), display.last_line + _LIST_LENGTH
        )
        found = (definition(line) for line in lines[display.last_line - 1 : stop] if line.strip())
        lists.append(dict(reversed([pair for pair in found if pair])))
    listed_anywhere = (
        definition(line) for n, line in enumerate(lines, 1) if n not in formula_lines
    )
    shared = _consistent([pair for pair in listed_anywhere if pair])
    finished = []
    for at, display in enumerate(displays):
        # Formulas that stand together share the list after the last of them.
        near = [
            lists[other]
            for other in range(at, min(at + 4, len(displays)))
            if displays[other].line - display.last_line < 8 * (other - at) + 1
        ]
        own = next((listed for listed in near if listed), {})
        before = [
            line.strip() for line in lines[max(0, display.line - 7) : display.line] if line.strip()
        ]
        after = [
            line for line in lines[display.last_line - 1 : display.last_line + 4] if line.strip()
        ]
        labels = [match[1] for line in after[:2] if (match := _LABEL_LINE.match(line[:80]))]
        labels += re.findall(r"Equation\s+([A-Z]{0,2}-?\d+)", " ".join(before[-1:]))
        is_split = bool(before) and before[-1].endswith("=") and len(before[-1]) < 80
        text = f"{before[-1]} {display.text}" if is_split else display.text
        around = Surroundings(
            shared | own, " ".join(line[:200] for line in before[-2:]), labels[0] if labels else ""
        )
        finished.append(replace(display, text=text, around=around))
    return finished


def _consistent(pairs: list[tuple[str, Definition]]) -> dict[str, Definition]:
    """The symbols that the whole report defines in one way only, as a table of notation does."""
    meanings: dict[str, set[Definition]] = {}
    for name, definition in pairs:
        meanings.setdefault(name, set()).add(definition)
    return {name: found.pop() for name, found in meanings.items() if len(found) == 1}
