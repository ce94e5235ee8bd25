"""LaTeX or plain text to tokens. Layout, fonts and the many ways to write an operator end here."""

import re
import unicodedata
from collections.abc import Iterator

from ..symbols import GREEK
from .tokens import CLOSERS, MAX_FORMULA_LENGTH, MAX_NESTING, OPENERS, FormulaError, Token

_FONTS = (
    r"text(?:rm|it|bf|sf|normal|up)?|math(?:rm|it|bf|sf|tt|"
    r"normal)|operatorname|mbox|boldsymbol|bm|si|unit"
)
_LAYOUT = (
    r"q?quad|displaystyle|textstyle|limits|nolimits|nonumber|notag|boxed|rm|it|bf|[bB]igg?[lr]?"
)
_PATTERN = re.compile(
    rf"(?P<row>\\\\(?:\[[^\]]{{0,20}}\])?)"
    rf"|(?P<space>\s+|\\[,;:! ]|~|\\(?:{_LAYOUT})(?![A-Za-z])|\\hspace\*?\{{[^{{}}]*\}}"
    rf"|\\(?:begin|end)\{{(?:aligned|align|split|gather|gathered|equation|multline|eqnarray)\*?\}}"
    r"|\\begin\{array\}\{[lcr]+\}|\\end\{array\})"
    r"|(?P<sizing>\\(?:left|right)(?![A-Za-z])\.?|\$)"
    rf"|(?P<font>\\(?:{_FONTS})\s*\{{)"
    r"|\\(?P<environment>begin|end)\{d?cases\}"
    r"|(?P<number>(?:[0-9]+(?:\.[0-9]+|\.(?![.A-Za-z]))?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<word>[A-Za-z]+)"
    r"|\\(?P<command>[A-Za-z]+)"
    r"|(?P<sign>\*\*|<=|>=|\\?.)",
    re.DOTALL,
)
_SIGNS = {sign: sign for sign in (*"+-*/^_=<>(){},;%&.×:'|", "<=", ">=")}
_SIGNS |= {
    "**": "^",
    "·": "*",
    "⋅": "*",
    "∙": "*",
    "•": "*",
    "∗": "*",
    "÷": "/",
    "⁄": "/",
    "∕": "/",
    "≈": "=",
}
_SIGNS |= {
    "≤": "<=",
    "≥": ">=",
    "[": "(",
    "]": ")",
    r"\{": "(",
    r"\}": ")",
    r"\%": "%",
    r"\_": "_",
    r"\*": "*",
}
_OPERATORS = {
    "cdot": "*",
    "ast": "*",
    "star": "*",
    "bullet": "*",
    "times": "×",
    "div": "/",
    "approx": "=",
}
_OPERATORS |= {
    "le": "<=",
    "leq": "<=",
    "leqslant": "<=",
    "ge": ">=",
    "geq": ">=",
    "geqslant": ">=",
    "lt": "<",
    "gt": ">",
}
_OPERATORS |= {
    "lbrack": "(",
    "rbrack": ")",
    "lbrace": "(",
    "rbrace": ")",
    "equiv": "=",
    "simeq": "=",
}
_OPERATORS |= dict.fromkeys(("vert", "lvert", "rvert"), "|")
_COMMANDS = {
    "√": "sqrt",
    "∑": "sum",
    "Σ": "sum",
    "dfrac": "frac",
    "tfrac": "frac",
    "cfrac": "frac",
    "Sigma": "sum",
}
# How Word and older LaTeX set out cases.
_BRACED_ROWS = re.compile(
    r"\\left\\\{\s*\\begin\{(?:matrix\}|array\}\{[lcr]+\})(.*?)\\end\{(?:matrix|array)\}\s*\\right\.",
    re.DOTALL,
)
_VULGAR = re.compile("(?:(?<![\\w.^])([0-9]{1,9}) ?)?([¼-¾⅐-⅞])")  # NFKC would make 11/2 of 1½
_RAISED, _LOWERED = "[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", "[₀-₉ₐ-ₜᵢ-ᵥ]+"


def scan(formula: str) -> list[Token]:
    """The formula's tokens. Its brackets are known to balance, within the limit of nesting."""
    if len(formula) > MAX_FORMULA_LENGTH:
        raise FormulaError(
            f"a formula may have {MAX_FORMULA_LENGTH} characters; this has {len(formula)}"
        )
    tokens: list[Token] = []
    braces: list[tuple[int, bool]] = []  # for each open brace: its font, and whether it is kept
    spaced = False
    for match in _PATTERN.finditer(_normalised(formula)):
        group, position = str(match.lastgroup), match.start()
        kind, text = _classified(group, match[group], position)
        font = braces[-1][0] if braces else 0
        if group == "font":
            # As a script or a fraction's part it must stay a group; elsewhere it only sets type.
            kept = bool(tokens) and (tokens[-1].kind in ("_", "^") or tokens[-1].text == "frac")
            braces.append((position + 1, kept))
            kind, text = ("{", "{") if kept else ("", "")
        elif kind == "{":
            braces.append((font, True))
        elif kind == "}" and braces and not braces.pop()[1]:
            kind = ""
        if kind:
            tokens.append(Token(kind, text, position, spaced, font))
        spaced = group == "space" or (spaced and not kind)
    if braces:
        raise FormulaError("a brace is not closed")
    tokens = list(_bars_as_calls(tokens))
    _require_balanced(tokens)
    return tokens


def _normalised(formula: str) -> str:
    formula = _BRACED_ROWS.sub(r"\\begin{cases}\1\\end{cases}", formula)
    formula = _VULGAR.sub(lambda m: f"({m[1]}+{m[2]})" if m[1] else f"({m[2]})", formula)
    text = re.sub(f"({_RAISED})", r"^{\1}", formula.replace("{,}", ","))
    text = unicodedata.normalize("NFKC", re.sub(f"({_LOWERED})", r"_{\1}", text))
    text = re.sub("[\u200b\u200c\u200d\u2060\u2061\u2062\ufeff]", " ", text)
    return re.sub("[−–‐‑]", "-", text)


def _classified(group: str, text: str, position: int) -> tuple[str, str]:
    if group in ("space", "sizing", "font"):
        return "", ""
    if group == "environment":
        return text, text
    if group not in ("command", "sign"):
        return group, text
    if group == "sign" and text in _SIGNS:
        return _SIGNS[text], text
    if text in _OPERATORS:
        return _OPERATORS[text], text
    if text in _COMMANDS or (group == "command" and text not in GREEK):
        return "command", _COMMANDS.get(text, text)
    if group == "command":
        return "word", text.removeprefix("var")
    letter = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(text[0], ""))
    if not letter:
        raise FormulaError(f"{text!r} at character {position + 1} is not understood")
    name = letter[2].lower().replace("lamda", "lambda")
    return "word", name if letter[1] == "SMALL" else name.capitalize()


def _bars_as_calls(tokens: list[Token]) -> Iterator[Token]:
    """|a| as abs(a). A bar closes if one is open and an operand stands before it."""
    opened, after_operand = 0, False
    for token in tokens:
        if token.kind != "|":
            after_operand = token.kind in ("word", "number", "%", "'", *CLOSERS)
            yield token
        elif opened and after_operand:
            opened -= 1
            yield token._replace(kind=")")
        else:
            opened, after_operand = opened + 1, False
            yield token._replace(kind="command", text="abs")
            yield token._replace(kind="(")


def _require_balanced(tokens: list[Token]) -> None:
    opened: list[Token] = []
    for token in tokens:
        if token.kind in OPENERS:
            opened.append(token)
            if len(opened) > MAX_NESTING:
                raise FormulaError(
                    f"brackets may be nested {MAX_NESTING} deep, and these go deeper"
                )
        elif token.kind in CLOSERS and (
            not opened or OPENERS.index(opened.pop().kind) != CLOSERS.index(token.kind)
        ):
            raise FormulaError(f"the bracket at character {token.position + 1} is not opened")
    if opened:
        raise FormulaError(f"the bracket at character {opened[-1].position + 1} is not closed")
