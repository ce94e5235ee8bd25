"""Cuts a printed display into statements, and each statement into the sides of its equals signs."""

import re
from typing import NamedTuple

from .tokens import Token, Tokens, closing, outermost, split_at

_NUMBER = r"([A-Z]{0,2}[-–.]?\d+(?:[-–.]\d+)*[a-z]?)"
_GAP = r"(?:\s|\\[,;: ]|~|\\q?quad)"
_TAG = re.compile(rf"\\tag\*?\{{\(?{_NUMBER}\)?\}}")
_LABELS = [
    re.compile(rf"[(\[]{_GAP}*(?:Equation|Eqt?n|Eq)\.?{_GAP}*{_NUMBER}{_GAP}*[)\]]"),
    re.compile(rf"\b(?:Equation|Eqt?n|Eq)\.?{_GAP}*{_NUMBER}"),
    # A bare number in brackets is a label only at the end, and never straight after an operator.
    re.compile(
        rf"(?<![-+*/×·=^_\s])(?<!\\times)(?<!\\cdot){_GAP}{{1,200}}#?(?:\\text\{{\s*)?(?:\\left)?\({_NUMBER}(?:\\right)?\)"
        r"\}?\s*$"
    ),
]
_LEADERS = re.compile(r"\\[lc]?dots|…|\.{2,}|\\label\{[^{}]*\}|\\tag\*?\{[^{}]*\}|\\#|^\{\d\}")
_CITATION = re.compile(r"\s\([A-Z][A-Za-z .&]{1,40},? (?:19|20)\d\d[a-z]?\)\s*$")
_ASIDE = re.compile(r"(?:&|\\q?quad)[&\s]{0,9}\\text\{\((?!day|hour|year)[a-z ]{4,40}\)\}\s*$")
_SYMBOL = r"\\?[A-Za-z]+(?:[_^](?:\{[^{}]*\}|[\w*])){0,2}"
_SIDE_BY_SIDE = re.compile(
    rf"(?<=[\w)}}])\s{{0,9}}(?:(?:\\q?quad\s*){{1,4}}(?={_SYMBOL}\s*&?=)|&&?\s*(?={_SYMBOL}\s*&=))"
)
_JOINS = ("where", "with", "and")
_REMARKS = ("for", "if", "when")


class Statement(NamedTuple):
    """The sides of one chain of equals signs, and any condition printed after it."""

    sides: list[Tokens]
    remark: Tokens


def without_label(display: str) -> tuple[str, str]:
    """The display without its equation number, dots or citation; and that number."""
    display = re.sub(r"\\end\{array\}\s*$", "", display)  # Word numbers a formula in an array
    display = re.sub(r", in ([\wµμ]+/[\w/^-]+)\.?\s*$", r" (\1)", display)
    left, equals, right = _ASIDE.sub("", _CITATION.sub("", display)).partition("=")
    display = left + equals + _SIDE_BY_SIDE.sub("; ", right)
    if match := _TAG.search(display):
        return _LEADERS.sub(" ", display), match[1]
    display = _LEADERS.sub(" ", display)
    for pattern in _LABELS:
        if match := pattern.search(display):
            unmatched = match[0].count("}") - match[0].count("{")
            return display[: match.start()] + "}" * unmatched + display[match.end() :], match[
                1
            ].replace("–", "-")
    return display, ""


def statements(tokens: Tokens) -> list[Statement]:
    """A row of an aligned display starts a statement only if it has a left side of its own."""
    while tokens and tokens[0].kind == "{" and closing(tokens, 0) == len(tokens) - 1:
        tokens = tokens[1:-1]  # what is left of a box
    runs: list[list[Token]] = []
    for row in split_at(tokens, "row", ";"):
        for part in _clauses(_without(row, "&")):
            starts = any(token.kind == "=" for _, token in outermost(part))
            continues = part[0].kind in "=+-*×/" or (runs and runs[-1][-1].kind in "=+-*×/")
            if runs and (continues or not starts):
                runs[-1] += part
            else:
                runs.append(list(part))
    return [_statement(run) for run in runs]


def _without(tokens: Tokens, kind: str) -> list[Token]:
    dropped = {index for index, token in outermost(tokens) if token.kind == kind}
    return [token for index, token in enumerate(tokens) if index not in dropped]


def _clauses(row: Tokens) -> list[Tokens]:
    """The row cut at "where", or at a comma, if an equals sign stands on both sides of it."""
    equals = [index for index, token in outermost(row) if token.kind == "="]
    cuts = [
        index
        for index, token in outermost(row)
        if equals
        and equals[0] < index < equals[-1]
        and ((token.kind == "," and row[index + 1].kind != "number") or token.text in _JOINS)
    ]
    parts = [row[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(row)], strict=True)]
    return [trimmed for part in parts if (trimmed := _trimmed(part))]


def _trimmed(tokens: Tokens) -> Tokens:
    while tokens and tokens[-1].kind in (",", ".", ":"):
        tokens = tokens[:-1]
    return tokens[1:] if tokens and tokens[0].text == "where" else tokens


def _statement(tokens: Tokens) -> Statement:
    after_equals = False
    for index, token in outermost(tokens):
        if after_equals and token.kind == "word" and token.text in (*_REMARKS, "where"):
            is_call = token.text == "if" and tokens[index - 1].kind in "=+-*×/^"
            in_name = (
                token.font
                and tokens[index - 1].font == token.font
                and tokens[index - 1].kind == "word"
            )
            if not is_call and not in_name:
                return Statement(split_at(_trimmed(tokens[:index]), "="), tokens[index:])
        after_equals |= token.kind == "="
    return Statement(split_at(tokens, "="), ())
