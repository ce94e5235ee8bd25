"""Forms a symbol's name from its tokens. Known names come first: BW is not B times W."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ..symbols import GREEK, MAX_NAME_LENGTH
from .annotations import unit_end
from .tokens import FormulaError, Tokens, kind_at, script_end, spelled

FUNCTIONS = {"exp": "exp", "ln": "ln", "log": "log10", "lg": "log10", "sqrt": "sqrt"}
_LABEL_SCRIPTS = {"*": "star", "eff": "eff", "air": "air", "wat": "wat", "water": "water"}
_NO_OPERAND = ("", ")", "}", ",", "/", "×", "*", "<", "<=", ">", ">=")


def identifier(tokens: Tokens, index: int) -> tuple[str, int]:
    """The longest run of letters, digits and underscores, as a program would have it."""
    name, end = tokens[index].text, index + 1
    while kind_at(tokens, end) in ("word", "number", "_") and not tokens[end].spaced:
        if not re.fullmatch(r"\w+", text := tokens[end].text.lstrip("\\")):
            break
        if text == "_" and kind_at(tokens, end + 1) in ("{", "("):
            break
        name, end = name + text, end + 1
    return name, end


@dataclass(frozen=True)
class NameReader:
    """In a declaration (``strict``), words that stand side by side are never one name."""

    names: frozenset[str]
    strict: bool
    is_latex: bool
    listed: frozenset[str] = frozenset()

    def read(self, tokens: Tokens, index: int) -> tuple[str, int]:
        """A symbol with its scripts, or a phrase, spelt as an identifier: D_ws_eff."""
        if tokens[index].kind == "command":  # an accent
            end = script_end(tokens, index)
            parts = [*_words(tokens[index + 1 : end]), tokens[index].text]
        else:
            name, end = identifier(tokens, index)
            if self.is_latex and name not in self.names:
                name, end = _tex_identifier(tokens, index, name, end)
            parts = [name]
        while end < len(tokens):
            token = tokens[end]
            after = script_end(tokens, end) if token.kind in ("_", "^") else end + 1
            if token.kind == "^" and kind_at(tokens, end + 1) == "*":
                after = end + 2
            script = spelled(tokens[end + 1 : after])
            if token.kind == "_":
                parts += _words(tokens[end + 1 : after])
            elif token.kind == "^" and script in _LABEL_SCRIPTS and script not in self.names:
                parts.append(_LABEL_SCRIPTS[script])
            elif (
                token.kind == "^" and script.isalpha() and "_".join([*parts, script]) in self.listed
            ):
                parts.append(script)
            elif self._is_star(tokens, end):
                parts.append("star")
            elif token.kind == "'":
                parts.append("prime")
            elif token.kind == "word" and self._continues_phrase(parts, tokens, end):
                word, after = identifier(tokens, end)
                parts.append(word)
            else:
                break
            end = after
        name = "_".join(filter(None, parts))[:MAX_NAME_LENGTH]
        if not name[:1].isalpha():
            raise FormulaError(f"the symbol at character {tokens[index].position + 1} has no name")
        return name, end

    def _is_star(self, tokens: Tokens, index: int) -> bool:
        """The star of t*, in plain text: no operand follows it, so it is no product."""
        is_last = kind_at(tokens, index + 1) in _NO_OPERAND
        return tokens[index].text == "*" and is_last and not (self.strict or tokens[index].spaced)

    def _continues_phrase(self, parts: list[str], tokens: Tokens, index: int) -> bool:
        token, before = tokens[index], tokens[index - 1]
        if self.strict or not token.spaced or unit_end(tokens, index, self.names) > index:
            return False
        if (
            token.font
            and (before.font == token.font or token.text.islower())
            and len(token.text) > 1
        ):
            return not (token.text in self.names and parts[-1] in self.names)
        return all(
            re.fullmatch(r"[A-Za-z][a-z]{3,}", word) and word not in GREEK and word not in FUNCTIONS
            for word in (parts[-1], token.text)
        )

    def known_parts(self, name: str) -> list[str]:
        """LaTeX ignores spaces, so BWAT may be two known names."""
        if not self.is_latex or name in self.names or len(name) > 15:
            return [name]
        for cut in range(2, len(name) - 1):
            if name[:cut] in self.names and "_" not in name[:cut] and name[:cut].isupper():
                rest = self.known_parts(name[cut:])
                if all(part in self.names and part[:2].isupper() for part in rest):
                    return [name[:cut], *rest]
        return list(_listed_parts(name, self.listed)) or [name]


@lru_cache(maxsize=4096)
def _listed_parts(name: str, listed: frozenset[str]) -> tuple[str, ...]:
    """Word runs P and C_w together. The fewest listed symbols that spell the name, if any do."""
    if name in listed:
        return (name,)
    options = [
        (name[:cut], *rest)
        for cut in range(1, len(name))
        if name[:cut] in listed and (rest := _listed_parts(name[cut:], listed))
    ]
    return min(options, key=len, default=())


def _words(tokens: Tokens) -> list[str]:
    return re.findall(
        r"[A-Za-z0-9]+", " ".join(t.text for t in tokens if t.kind in ("word", "number"))
    )


def _tex_identifier(tokens: Tokens, index: int, name: str, end: int) -> tuple[str, int]:
    """In LaTeX a Greek letter is a symbol by itself, however closely the next one follows."""
    for place in range(index + 1, end):
        word, before = tokens[place], tokens[place - 1]
        if word.kind == before.kind == "word" and {word.text, before.text} & GREEK:
            return "".join(token.text.lstrip("\\") for token in tokens[index:place]), place
    return name, end
