"""The LaTeX writer. Its output needs pdflatex and the packages of a basic installation."""

import re
import unicodedata
from pathlib import PurePath

from dosebook.equations.core.symbols import GREEK

from ..files import Files
from .model import Code, Document, Formula, Line, Link, Math, Picture, Strong, parts, printable
from .templating import render

_ESCAPES = {character: f"\\{character}" for character in "#$%&_{}"}
_ESCAPES |= {character: f"{{{character}}}" for character in "[]*-,!?"}  # no ligature, no option
_ESCAPES |= {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
_ESCAPES |= {
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
}
_ESCAPES |= {
    "`": r"\textasciigrave{}",
    "\xa0": "~",
    "μ": r"\textmu{}",
    "⁻": r"\textsuperscript{$-$}",
}
_ESCAPES |= {
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "−": "$-$",
    "≈": r"$\approx$",
    "∞": r"$\infty$",
    "→": r"$\to$",
}
_ESCAPES |= {digit: rf"\textsuperscript{{{count}}}" for count, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_ESCAPES |= {digit: rf"\textsubscript{{{count}}}" for count, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_IN_THE_FONT = re.compile("[ -~¡-ÿĀ-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž–—‘’“”…•€™]")
_LONG_WORD = 18


def _character(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if _IN_THE_FONT.match(character):
        return character
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    name = "" if not greek else greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
    name = name.replace("amda", "ambda")
    return f"$\\{name}$" if name in GREEK else f"{{[}}U+{ord(character):04X}{{]}}"


def escaped(text: str) -> str:
    """The text as LaTeX sets it literally, with places at which a long word may break."""
    written, run = [], 0
    characters = unicodedata.normalize("NFC", printable(text))
    for character, following in zip(characters, characters[1:] + " ", strict=False):
        run = 0 if character == " " else run + 1
        is_doubled = character in "-,!?" and following not in "-,`"
        written.append(character if is_doubled else _character(character))
        if following != " " and (
            character in "_/" or (character == "." and following.isalpha()) or run >= _LONG_WORD
        ):
            written.append(r"\allowbreak{}")
            run = 0
    return "".join(written)


def _line(line: Line, in_cell: bool = False) -> str:
    written = []
    for part in parts(line):
        match part:
            case Math(latex):
                written.append(rf"\dosefit{{\linewidth}}{{{latex}}}" if in_cell else f"${latex}$")
            case Code(text):
                written.append(rf"\texttt{{{escaped(text)}}}")
            case Strong(text):
                written.append(rf"\textbf{{{escaped(text)}}}")
            case Link(text, anchor):
                written.append(rf"\doselink{{{anchor}}}{{{escaped(text)}}}")
            case _:
                written.append(escaped(part if isinstance(part, str) else part.text))
    return "".join(written)


def _displayed(formula: Formula) -> str:
    return formula.latex.replace(r"\frac", r"\dfrac").replace(r" \\ ", r" \\[3pt] ")


_FILTERS = {"text": escaped, "line": _line, "displayed": _displayed}


def write(document: Document, name: str) -> Files:
    stem = re.sub(r"[^A-Za-z0-9-]", "-", PurePath(name).stem)
    found = [block for block in document.blocks() if isinstance(block, Picture)]
    pictures = {picture: f"{stem}-figure-{count}.png" for count, picture in enumerate(found, 1)}
    source = render("document.tex.jinja", _FILTERS, document=document, pictures=pictures)
    return {name: source, **{file: picture.png for picture, file in pictures.items()}}


def fragments(document: Document) -> Files:
    r"""Each equation's entry as a file to ``\input``, and the package that they need."""
    files = {"fragments/dosebook.sty": render("dosebook.sty.jinja", {})}
    for _, section in document.walk():
        if section.equation:
            files[f"fragments/{section.anchor}.tex"] = render(
                "fragment.tex.jinja", _FILTERS, section=section
            )
    return files
