"""Finds the formulas in a report, each with the lines around it."""

import bisect
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

from ..equations import DosebookError
from .captions import condition_before, equation_numbers
from .comparison import Surroundings
from .definitions import Definition, read_definitions, with_units_mentioned
from .prose import undisplayed

MAX_FORMULAS = 5000

_ENVIRONMENTS = r"(?:equation|align|alignat|gather|multline|eqnarray|displaymath|flalign|dmath)\*?"
_OPENING = re.compile(rf"\$\$|(?<!\\)\\\[|\\begin\{{({_ENVIRONMENTS})\}}|^```math\b", re.MULTILINE)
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
    displays += [Display(*found) for found in undisplayed(lines)]
    displays.sort(key=lambda one: one.line)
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


def _with_surroundings(displays: list[Display], lines: list[str]) -> list[Display]:
    definitions = lru_cache(maxsize=None)(read_definitions)
    formula_lines = {one.line for one in displays}
    lists: list[dict[str, Definition]] = []
    for display, following in zip(displays, [*displays[1:], None], strict=False):
        stop = min(
            following.line - 1 if following else len(lines), display.last_line + _LIST_LENGTH
        )
        found = [definitions(line) for line in lines[display.last_line - 1 : stop]]
        if found and lines[display.last_line - 1].strip().startswith(display.text[:12]):
            found[0] = found[0][1:]  # a plain formula reads as a definition of its own result
        lists.append(dict(reversed([pair for pairs in found for pair in pairs])))
    listed_anywhere = (
        definitions(line) for n, line in enumerate(lines, 1) if n not in formula_lines
    )
    shared = _consistent([pair for pairs in listed_anywhere for pair in pairs])
    labels, finished = equation_numbers(displays, lines), []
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
        is_split = bool(before) and before[-1].endswith("=") and len(before[-1]) < 80
        text = f"{before[-1]} {display.text}" if is_split else display.text
        heading = " ".join(line[:200] for line in before[-2:])
        lead_in = before[-1] if before and before[-1].endswith(":") else ""
        known = with_units_mentioned(shared, lead_in)
        around = Surroundings(known | own, heading, labels[at], condition_before(display, lines))
        finished.append(replace(display, text=text, around=around))
    return finished


def _consistent(pairs: list[tuple[str, Definition]]) -> dict[str, Definition]:
    """The symbols that the whole report defines in one way only, as a table of notation does."""
    meanings: dict[str, set[Definition]] = {}
    for name, definition in pairs:
        meanings.setdefault(name, set()).add(definition)
    return {name: found.pop() for name, found in meanings.items() if len(found) == 1}
