"""Finds the formulas that are not displayed: those in a sentence, or typed as plain lines."""

import re
from collections.abc import Iterator

from ..equations.core.symbols import GREEK

_INLINE = re.compile(
    r"(?<![\\$])\$([^$\n]{3,2000})\$|\\\(((?:(?!\\\().){3,2000}?)\\\)|`([^`\n]{3,2000})`"
)
_OPERATOR = re.compile(r"[*×·⋅/÷+^]|\\(?:times|cdot|frac|dfrac)|\s[x−-]\s")
_BAR = r"[-_─—]{4,}"
_RUNS_ON = re.compile(r"\s*(?:[×/÷]|x\s)|\s+[+*]\s[^=:]*$")
_ENDS_OPEN = re.compile(r"(?:\sx|[×/÷+(]|\s[*-])\s*$")
_LEAD_IN = re.compile(
    r"^[A-Za-z][A-Za-z ,-]{8,200}(?:\(([A-Z]{2,5})\)|\s(?:as|"
    r"by|from|is|using)\s([A-Z][\w{}]*))(?=\s*=)"
)
# One symbol and a number, as in ED x 365. A word in lower case could be a unit.
_NAME = rf"(?<![\\\w])(?:(?:[A-Zα-ωΑ-Ω]|[a-z]+_)\w*|(?:{'|'.join(sorted(GREEK))})\b)"
_SCALED_SYMBOL = re.compile(
    rf"{_NAME}\s*(?:[*×·/]|\sx\s)[\s)]*(?:\d|$)|\d\s*(?:[*×·/]|\sx\s)[\s(]*{_NAME}"
)
_CONDITIONAL = re.compile(
    r"^(?:If|For|When)\s[^,:]{0,60}[<>≤≥][^,:]{0,40}?(?:[,:]\s*(?:then\b)?|\sthen\b)[,:\s]*"
)
_MOST_LINES = 8


def undisplayed(lines: list[str]) -> Iterator[tuple[int, int, str]]:
    """Each formula, after the numbers of its first and last lines."""
    for index, line in enumerate(lines):
        if not re.search("(?<![<>])=", line):
            continue
        number = index + 1
        inline = [next(filter(None, match.groups())) for match in _INLINE.finditer(line)]
        if stacked := _stacked_fraction(lines, index):
            yield number, *stacked
        elif defining := [text for text in inline if _defines(text, True)]:
            yield from ((number, number, text) for text in defining)
        elif inline:
            # The name is text, and the rest is mathematics and no description.
            if re.search(r"=(?!\s*[A-Za-z]+ [a-z]{3})", _INLINE.sub("$", line)):
                mixed = _cells(line.replace("$", ""))
                yield from ((number, number, text) for text in mixed if _defines(text, True))
        else:
            whole = _with_continuations(lines, index)
            last = index + len(whole)
            yield from (
                (number, last, text) for text in _cells(" ".join(whole)) if _defines(text, False)
            )


def _cells(line: str) -> Iterator[str]:
    """The cells of a line, each without its bullet and the words that lead up to the formula."""
    for cell in line.replace("**", "^" if re.search(r"\w\*\*[\d(]", line) else "").split("|"):
        text = _CONDITIONAL.sub("", re.sub(r"^(?:[\s>]|[-*•]\s|\d+\.\s)*", "", cell))
        text = re.sub(r"^[^=]*:\s", "", text).strip()
        yield _LEAD_IN.sub(lambda found: found[1] or found[2], text)


def _with_continuations(lines: list[str], index: int) -> list[str]:
    """The line, and those after it that an operator or an open bracket ties to it."""
    whole = [lines[index]]
    for line in lines[index + 1 : index + _MOST_LINES]:
        text = " ".join(whole)
        is_open = _ENDS_OPEN.search(text[-40:]) or text.count("(") > text.count(")")
        if "=" in line or not line.strip() or not (is_open or _RUNS_ON.match(line[:400])):
            break
        whole.append(line.strip())
    return whole


def _defines(text: str, is_math: bool) -> bool:
    """Whether the text is ``name = arithmetic``, and not a description or a stated value."""
    left, _, right = text.partition("=")
    if (
        not re.search(r"[^\W\d]", left)
        or left.endswith(("<", ">"))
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
        and (
            len(symbols) > 1
            or is_arithmetic
            or (is_math and bool(symbols) and operators > 1)
            or _SCALED_SYMBOL.search(right[:400]) is not None
        )
        and prose < max(1, operators - 1)
    )


def _stacked_fraction(lines: list[str], index: int) -> tuple[int, str] | None:
    """A fraction typed over three lines, with dashes for its bar; and its last line's number."""
    above, line, below, lowest = (
        lines[at][:400].strip() if 0 <= at < len(lines) else ""
        for at in range(index - 1, index + 3)
    )
    if (bar := re.fullmatch(rf"([^=]+=[^=]*?)\s*{_BAR}\s*(.*)", line)) and above and below:
        return index + 2, f"{bar[1].strip()} ({above}) / ({below})   {bar[2]}".strip()
    name, _, numerator = line.partition("=")
    is_indented = bool(lowest) and lines[index + 1][:1].isspace()  # a heading's rule is not
    if is_indented and re.fullmatch(_BAR, below) and _defines(line, False):
        return index + 3, f"{name.strip()} = ({numerator.strip()}) / ({lowest})"
    return None
