"""Forms a number from its tokens: 2,190, 52 560, 1.3 x 10^-5 or 60%."""

import re
from collections.abc import Sequence
from fractions import Fraction

from .tokens import FormulaError, Terminal, Tokens, kind_at, script_end, spelled

_MAX_DIGITS = 40


def read_number(
    tokens: Tokens, index: int, before: Sequence[Terminal], strict: bool
) -> tuple[str, Fraction, int]:
    """Its text, its value and the index after it. ``before`` has the terminals so far."""
    token, text, end = tokens[index], tokens[index].text, index + 1
    previous = before[-1].kind if before else ""
    if previous == "NUMBER":
        raise FormulaError(f"two numbers stand together at character {token.position + 1}")
    if not strict and re.fullmatch(r"[1-9]\d{0,2}", text) and previous != "POWER":
        while digits := _thousands(tokens, end, before):
            text, end = text + tokens[end + digits - 1].text, end + digits
    times_power = kind_at(tokens, end + 1) == "number" and kind_at(tokens, end + 2) == "^"
    written = spelled(tokens[end : script_end(tokens, end + 2)]) if times_power else ""
    scientific = re.fullmatch(r"[×x]10\^\(?(-?\d{1,4})\)?", written.replace(" ", ""))
    holder = next((one.kind for one in reversed(before) if one.kind not in ("MINUS", "PLUS")), "")
    if scientific and "e" not in text.lower() and holder != "POWER":
        if holder == "BARE_FUNCTION" or (strict and holder == "OVER"):
            raise FormulaError(
                f"the power of ten after character {token.position + 1} could belong to that "
                "number or to the whole; add brackets"
            )
        text, end = f"{text}e{scientific[1]}", script_end(tokens, end + 2)
    mantissa, _, power = text.lower().partition("e")
    if len(mantissa) > _MAX_DIGITS or len(power) > 5 or abs(int(power or 0)) > 250:
        raise FormulaError(f"the number at character {token.position + 1} is too long or too large")
    if kind_at(tokens, end) == "%":
        return f"{text}%", Fraction(text) / 100, end + 1
    return text, Fraction(text), end


def _thousands(tokens: Tokens, index: int, before: Sequence[Terminal]) -> int:
    """How many tokens here continue a number. In a list of arguments, a comma does not."""
    comma = kind_at(tokens, index) == ","
    if kind_at(tokens, index + comma) != "number" or (comma and tokens[index + 1].spaced):
        return 0
    in_list = any(one.kind == "LIST" for one in before)
    fits = re.fullmatch(r"\d{3}(\.\d*)?", tokens[index + comma].text)
    return 1 + comma if fits and not (comma and in_list) else 0
