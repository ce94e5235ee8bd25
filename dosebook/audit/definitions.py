"""Reads the list of variables that a report prints under a formula."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ..equations import DosebookError
from ..equations.core.parsing import symbol_name
from ..equations.core.quantities import split_quantity
from ..equations.core.unit_reader import read_unit

_LONGEST_LINE = 1200
_LEAD = re.compile(r"^(?:[\s|>*•·-]|\\item\b|\d+\.\s|(?i:where)\b:?)*")
_SEPARATOR = re.compile(
    r"[\s|&]*(?:=|:\s|\s-{1,3}\s|[–—]|\s(?:is|denotes)\s)[\s|&]*|\s*[\t|&][\s|&=]*|\s{2,}"
)

_LIKE_A_UNIT = re.compile(r"(?:\b[mknuµμ]g|grams?|\\gram)\b.{0,12}(?:/|per\b|[-−⁻] ?[1-3¹³])")
_INVERSE = r"(?:\^?[-−–] ?1|⁻¹)(?!\.?\d)"
_SYMBOL = r"(?:\$[^$]{1,40}\$|[^\W\d][\w{}*]{0,14})"
_NEXT_DEFINITION = re.compile(
    rf"(?:[;,]\s+(?:and\s+)?|\s+and\s+)(?=(?!which|it\b|that|this){_SYMBOL}\s+(?:=|is|denotes)\s)"
)
_TOGETHER = re.compile(rf"(?:(?![A-Za-z][a-z]{{3}}){_SYMBOL},\s){{1,5}}")
_MENTION = re.compile(
    r"(\$[^$]{1,40}\$|\b[A-Z]\w{0,9}_\w{1,9})\s(?:in\s|(?=\())(\([^()]{1,40}\)|[^,:;()$]{1,40})"
)
_MEANING_FIRST = re.compile(rf"([A-Za-z][a-z]{{3,}}[^|&\t=]*)[|&\t]\s*({_SYMBOL})\s*[|&\t]")


@dataclass(frozen=True)
class Definition:
    """What a report says of a symbol. ``value`` is the first number that it gives."""

    meaning: str
    units: tuple[str, ...] = ()
    value: Fraction | None = None
    unread_unit: bool = False  # it seems to give a unit, but none could be read
    #: The word after its meaning, as in "factor, oral".
    qualifier: str = field(default="", compare=False)


def read_definitions(line: str) -> list[tuple[str, Definition]]:
    """Each symbol that a line defines, and what it says of it."""
    line = _LEAD.sub("", line[:_LONGEST_LINE].replace("**", ""))
    row = _MEANING_FIRST.match(line)
    # One word and no value would as well be the header of a table of results.
    if row and (" " in row[1].strip() or line[row.end() :].strip()[:1].isdigit()):
        line = f"{row[2]} | {row[1]} | {line[row.end() :]}"
    # A comma inside brackets parts no definitions.
    cuts = [
        cut
        for cut in _NEXT_DEFINITION.finditer(line)
        if line.count("(", 0, cut.start()) == line.count(")", 0, cut.start())
    ]
    starts, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(line)]
    return [
        pair for start, end in zip(starts, ends, strict=True) for pair in _defined(line[start:end])
    ]


def with_units_mentioned(known: Mapping[str, Definition], sentence: str) -> dict[str, Definition]:
    """The definitions, with any unit that a sentence gives a symbol in passing."""
    found = dict(known)
    for printed, said in _MENTION.findall(sentence[:_LONGEST_LINE]):
        if (units := _units(f"|{_plain(said.strip('()'))}")) and (name := symbol_name(printed)):
            found[name] = replace(found.get(name, Definition("")), units=units, unread_unit=False)
    return found


def _defined(line: str) -> list[tuple[str, Definition]]:
    """Symbols that are listed together, as in ET_i, ET_o, share what is said."""
    together = _TOGETHER.match(line)
    last = _definition(line[together.end() if together else 0 :])
    if last is None:
        return [pair for pair in [_definition(line)] if pair]
    others = map(symbol_name, re.findall(_SYMBOL, together[0]) if together else ())
    return [*((name, last[1]) for name in others if name), last]


def _definition(line: str) -> tuple[str, Definition] | None:
    math = re.match(r"\[?\$[^$]+\$\]?|\[[^\]\s]{1,20}\](?=\s)", line)
    cut = _SEPARATOR.search(line, math.end() if math else 1) or (
        math and re.compile(r"\s").match(line, math.end())
    )
    if not cut or cut.start() > 60:
        return None
    printed, said = line[: cut.start()].strip("[]*` "), _plain(line[cut.end() :])
    said = _meaning_first(said)
    is_value = said[:1].isdigit()
    if printed.count(" ") > 2 or not (is_value or re.search("[A-Za-z]{3}", said)):
        return None
    # What is listed is one symbol, so a raised letter in it is a label and no power.
    name = symbol_name(re.sub(r"\s+_|\^(?=\{?[A-Za-z]\b)", "_", printed))
    if name is None:
        return None
    meaning = "" if is_value else re.split(r"[(\[,;|\t=]| - | assumed ", said)[0]
    qualifier = re.match(r"[,(]\s?([A-Za-z]{4,})", said[len(meaning) :])
    units = _units(said)
    is_unread = not units and bool(_LIKE_A_UNIT.search(said))
    return name, Definition(
        meaning.strip(), units, _first_number(said), is_unread, qualifier[1] if qualifier else ""
    )


def _meaning_first(said: str) -> str:
    """A table's row with its unit or its value moved behind its meaning."""
    cells = [cell.strip() for cell in re.split(r"[|\t]", said)]
    for at, cell in enumerate(cells[:3]):
        if re.match(r"[^\W\d]", cell) and re.search("[A-Za-z]{3}", cell) and not _unit(cell):
            return " | ".join([cell, *cells[:at], *cells[at + 1 :]]) if at else said
    return said


def _plain(text: str) -> str:
    text = re.sub(r"\\(?:text|mathrm|mathit|si|unit)\b|</?su[bp]>|\\\\|\\(?=%)", "", text)
    text = re.sub(r"\\(?:hline|(?:mid|bottom)rule)", "", text)
    text = re.sub(r"\\mu\s*", "µ", text).replace(r"\times", "x").replace(r"\cdot", "·")
    text = re.sub(r"\\[,; ]|~", " ", re.sub(r"[${}]", "", text))
    return re.sub(r" +(?=[⁻⁰¹²³⁴-⁹^])", "", text).replace("&", "|")


def _units(said: str) -> tuple[str, ...]:
    """Whatever in brackets, in a cell or after a comma reads as a unit."""
    pieces = [
        f"({inside})-1" if power else inside
        for inside, power in re.findall(
            rf"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]({_INVERSE})?", said
        )
    ]
    pieces += re.split(r"[\t|]|,\s(?:in\s)?|\sin\s(?=\S+$)", said)[1:]
    return tuple(filter(None, map(_unit, pieces)))


def _unit(piece: str) -> str:
    """The unit that a bracket or a cell starts with, after any value; or nothing."""
    text = re.split(r",\s|\s[-–]\s|;|=", piece.strip().removeprefix("as "))[0].strip(" .")
    try:
        text = split_quantity(text)[1] if re.match(r"[\d.]+(?!\s*/)", text) else text
        return str(read_unit(text)) if text else ""
    except DosebookError:
        return ""


def _first_number(said: str) -> Fraction | None:
    if ratio := re.search(r"(?<![\w.^-])1 ?[^\W\d]+\d? ?(?:/| per ) ?(\d[\d,]*\d) ?[^\W\d]", said):
        return 1 / (Fraction(ratio[1].replace(",", "")) or Fraction(1))  # as in 1 kg/1,000 g
    said = re.sub(r"(?<![\w.^-])10[-−–](\d)(?!\d)", r"10^-\1", said)  # a superscript, flattened
    for match in re.finditer(r"(?<![\w^./-])\d", said):
        try:
            words = re.split(
                r"[)\],;|]\s|[)\]|]|\s(?!x|×|\*|10|\d{3}\b)", said[match.start() :][:40]
            )[0]
            number = split_quantity(words.rstrip(".,"))[0]
        except DosebookError:
            return None
        return number if isinstance(number, Fraction) and number > 0 else None
    return None
