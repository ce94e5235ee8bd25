"""Recognises what a report prints beside a symbol or a number: its unit, or its value."""

import re
from fractions import Fraction

from ..errors import DosebookError
from ..quantities import split_quantity
from .tokens import CLOSERS, OPENERS, Tokens, closing, kind_at, script_end, spelled

_UNIT = re.compile(
    r"[mkuμn]g|mcg|[cdkm]m|[md][Ll]|mol|hrs?|hours?|days?|yrs?|years?|wks?|weeks?|sec|min|events?"
    r"|unitless|dimensionless|ppm|ppb"
)
_SHORT_UNITS = frozenset("gmsLlhdy")  # each could as well be a variable
_FILLERS = frozenset(
    ("per", "fw", "dw", "bw", "ww", "plant", "soil", "air", "water", "dry", "wet", "weight", "body")
)
_LONGEST = 60


def unit_end(tokens: Tokens, start: int, names: frozenset[str]) -> int:
    """The index after the longest unit that starts here, or ``start`` if there is none."""
    best, index, depth, sure = start, start, 0, False
    if tokens[start].kind not in ("(", "word"):
        return start
    while index < min(len(tokens), start + _LONGEST) and depth >= 0:
        token, after = tokens[index], index + 1
        is_short = token.kind == "word" and token.text in _SHORT_UNITS
        power = _power_end(tokens, index) if sure else 0
        if token.kind == "_" and sure and (depth or tokens[index - 1].font):
            after = script_end(tokens, index)  # as in mg/L of groundwater
        elif power:
            after = power
        elif (
            _is_unit(tokens, index)
            or (token.kind == "%" and depth)
            or (is_short and _reads_as_unit(tokens, index, names))
        ):
            sure = True
        elif (is_short and not (sure and depth) and token.text in names) or not (
            is_short or (sure and token.text in _FILLERS) or _joins(tokens, index, depth)
        ):
            break
        depth += (token.kind in OPENERS) - (token.kind in CLOSERS)
        ends, index = token.kind not in ("/", "*", ".", "-", "number") or bool(power), after
        if depth == 0 and sure and ends and kind_at(tokens, index) not in ("^", "_"):
            best = index
    return best


def fraction_end(tokens: Tokens, start: int) -> int:
    """The index after the fraction that starts here, or 0 if none does."""
    if tokens[start].text != "frac" or kind_at(tokens, start + 1) != "{":
        return 0
    middle = closing(tokens, start + 1) + 1
    return closing(tokens, middle) + 1 if kind_at(tokens, middle) == "{" else 0


def unit_fraction(inside: Tokens, names: frozenset[str], bracketed: bool = True) -> str:
    """The unit, if the tokens are one fraction whose two parts are units."""
    if not inside or fraction_end(inside, 0) != len(inside):
        return ""
    # Single letters could be symbols, unless they are upright and beside a sure unit.
    is_sure = any(
        _is_unit(inside, at) or (token.font and _starts(inside, at).startswith("m^3"))
        for at, token in enumerate(inside)
    )
    if not (bracketed or is_sure):
        return ""
    middle = closing(inside, 1)
    parts = (inside[1 : middle + 1], inside[middle + 1 :])
    for part in parts:
        words = [at for at, token in enumerate(part) if token.kind == "word"]
        if not words or not all(
            _is_unit(part, at)
            or part[at].text
            in (_SHORT_UNITS if is_sure and part[at].font else _SHORT_UNITS - names)
            for at in words
        ):
            return ""
    return f"{spelled(parts[0])}/({spelled(parts[1])})"


def _is_unit(tokens: Tokens, index: int) -> bool:
    written = "".join(token.text for token in tokens[index : index + 2])
    return tokens[index].kind == "word" and bool(
        _UNIT.fullmatch(tokens[index].text) or written == "mug"
    )


def _reads_as_unit(tokens: Tokens, index: int, names: frozenset[str]) -> bool:
    """Whether one letter is a unit: it is m3 or like L/d, or is text and no variable."""
    if tokens[index].font and tokens[index].text not in names:
        return True
    return bool(re.match(r"m\^?[23]|[Lgm]/[dhs]\b", _starts(tokens, index)))


def _starts(tokens: Tokens, index: int) -> str:
    return "".join(token.text for token in tokens[index : index + 4] if token.kind != "{")


def _power_end(tokens: Tokens, index: int) -> int:
    """The index after a small whole power of a unit (m^3, m3, d-1), or 0 if none starts here."""
    token = tokens[index]
    if token.kind == "^":
        end = script_end(tokens, index)
    elif token.spaced or tokens[index - 1].kind not in ("word", ")"):
        return 0
    else:
        end = index + 1 + (token.kind == "-")
    written = spelled(tokens[index:end])
    written = written.replace(" ", "") if token.kind == "^" else written  # Word writes ^{- 1}
    return end if re.fullmatch(r"\^?\(?-?[1-4]\)?", written) else 0


def _joins(tokens: Tokens, index: int, depth: int) -> bool:
    token = tokens[index]
    if token.kind == "number":
        return token.text == "1" and kind_at(tokens, index + 1) == "/"
    if token.kind in ("*", ".", "-"):
        return bool(depth or token.font) and not (token.kind == "-" and token.spaced)
    return token.kind in ("(", ")", "/")


def is_remark(inside: Tokens) -> bool:
    """Whether a bracket after a number holds words about it, such as (years for ADAF)."""
    words = [token for token in inside if token.kind == "word"]
    plain = sum(token.text.islower() and len(token.text) > 1 for token in words)
    starts = bool(words) and (_UNIT.fullmatch(words[0].text) or words[0].text in ("rounded", "to"))
    return bool(starts) and plain >= 2 and inside[0] is words[0]


def stated_value(inside: Tokens) -> tuple[Fraction, bool] | None:
    """The number in a bracket such as (15 kg), and whether a unit follows it."""
    try:
        number, rest = split_quantity(spelled(inside))
    except DosebookError:
        return None
    first = re.match(r"[\s(]*([^\W\d]+)", rest)
    if not isinstance(number, Fraction) or number < 0:
        return None
    if rest in ("", "%"):
        return (number / 100 if rest else number), False
    is_unit = first and (_UNIT.fullmatch(first[1]) or re.match(r"[gmLdh](?: ?/|\^?[23])", rest))
    return (number, True) if is_unit else None
