"""Tokens, and helpers on runs of them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..errors import DosebookError

MAX_FORMULA_LENGTH = 10_000
MAX_NESTING = 50

OPENERS, CLOSERS = ("(", "{", "begin"), (")", "}", "end")


class FormulaError(DosebookError):
    """A formula that cannot be read."""


class Token(NamedTuple):
    """``kind`` is "number", "word", "command", "begin", "end", or an operator in plain form."""

    kind: str
    text: str
    position: int
    spaced: bool = False  # white space stands before it
    font: int = 0  # which \text{} or the like holds it, if any


Tokens = Sequence[Token]


class Terminal(NamedTuple):
    """``value`` is a number's, or the one stated beside a name."""

    kind: str
    text: str
    position: int
    value: Fraction | None = None


def closing(tokens: Tokens, start: int) -> int:
    """The index of the bracket that closes the one at ``start``."""
    depth = 0
    for index in range(start, len(tokens)):
        depth += (tokens[index].kind in OPENERS) - (tokens[index].kind in CLOSERS)
        if depth == 0:
            return index
    raise FormulaError(f"the bracket at character {tokens[start].position + 1} is not closed")


def outermost(tokens: Tokens) -> Iterator[tuple[int, Token]]:
    """The tokens that no bracket holds, with their indexes."""
    depth = 0
    for index, token in enumerate(tokens):
        depth -= token.kind in CLOSERS
        if depth == 0:
            yield index, token
        depth += token.kind in OPENERS


def split_at(tokens: Tokens, *kinds: str) -> list[Tokens]:
    """The runs between the outermost tokens of these kinds."""
    cuts = [index for index, token in outermost(tokens) if token.kind in kinds]
    return [tokens[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(tokens)], strict=True)]


def kind_at(tokens: Tokens, index: int) -> str:
    return tokens[index].kind if 0 <= index < len(tokens) else ""


def script_end(tokens: Tokens, sign: int) -> int:
    """The index after the subscript or superscript whose sign is at ``sign``."""
    if kind_at(tokens, sign + 1) in ("{", "("):
        return closing(tokens, sign + 1) + 1
    return min(sign + (3 if kind_at(tokens, sign + 1) in ("-", "+") else 2), len(tokens))


def spelled(tokens: Tokens) -> str:
    """The tokens as plain text, without braces or subscripts: enough to read a unit or a number."""
    parts: list[str] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        if token.kind == "_":
            index = script_end(tokens, index)
            continue
        if token.kind not in ("{", "}"):
            text = token.text if token.kind in ("word", "number", "command") else token.kind
            after_mu = parts[-1:] == ["μ"]
            parts += [" "] * (token.spaced and not after_mu) + ["μ" if text == "mu" else text]
        index += 1
    return "".join(parts).strip()
