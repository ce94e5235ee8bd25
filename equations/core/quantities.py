"""Reads a value as people type it (2,190 or 1.3 x 10^-5 mg/L), and writes numbers for people."""

import math
import re
import unicodedata
from fractions import Fraction

from .errors import DosebookError
from .terms import Variable
from .unit_reader import read_unit

MAX_VALUE_LENGTH = 200

_SUPERSCRIPT = re.compile("(?<=[0-9])([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_TEN_TO = r"10\s*(?:\^|\*\*)\s*[({]?\s*([-+]?\d{1,3})\s*[)}]?"
_NUMBER = re.compile(
    rf"([-+]?)\s*(?:{_TEN_TO}|"
    r"([1-9]\d{0,2}(?:(?:,\d{3})+|(?: \d{3})+)(?!\d)(?:\.\d*)?|\d+\.?\d*|\.\d+)"
    rf"(?:[eE]([-+]?\d{{1,3}})|\s*[xX×*·]\s*(?:{_TEN_TO}|10(-\d{{1,3}})))?)",
    re.ASCII,
)


def split_quantity(text: str) -> tuple[Fraction | float, str]:
    """The exact number that the text starts with, and the unit text after it (maybe empty)."""
    if len(text) > MAX_VALUE_LENGTH:
        raise DosebookError(f"a value may have {MAX_VALUE_LENGTH} characters")
    plain = unicodedata.normalize("NFKC", _SUPERSCRIPT.sub(r"^\1", text))
    plain = re.sub("[−–]", "-", plain).strip()
    if infinite := re.match(r"(?:infinity|inf|∞)(?:\s+|$)", plain, re.IGNORECASE):
        return math.inf, plain[infinite.end() :]
    match = _NUMBER.match(plain)
    if not match:
        raise DosebookError(f"{text!r} does not start with a number")
    rest = plain[match.end() :]
    if re.match(r",\d", rest):
        raise DosebookError(
            f"the comma in {text!r} does not separate thousands; write a decimal point instead"
        )
    if re.match(r"\s*(?!1\s*/)[\d.,]", rest):
        raise DosebookError(f"{text!r} is not one number")
    sign, bare_power, digits, *powers = match.groups()
    exponent = int(bare_power or next((power for power in powers if power), 0))
    number = Fraction(sign + re.sub("[, ]", "", digits or "1")) * Fraction(10) ** exponent
    if number and not Fraction(1, 10**300) < abs(number) < 10**300:
        raise DosebookError(f"{text!r} is beyond what can be computed with (1e-300 to 1e300)")
    return number, rest.strip()


def conversion_factor(unit: str, variable: Variable) -> Fraction | float:
    """What a value typed in this unit is multiplied by to be in the variable's unit."""
    ratio = read_unit(variable.ratio) if variable.ratio else None
    return read_unit(unit).factor_to(read_unit(variable.unit), ratio=ratio)


def read_value(given: str | float, variable: Variable) -> float:
    """The value in the variable's unit. A plain number is taken to be in that unit already."""
    if isinstance(given, bool) or not isinstance(given, str | int | float) or given != given:
        raise DosebookError(f"{variable.name} must be a number or a text, not {given!r}")
    try:
        number, unit = split_quantity(given) if isinstance(given, str) else (given, "")
        return float(number * conversion_factor(unit, variable) if unit else number)
    except DosebookError as error:
        raise type(error)(f"{variable.name}: {error}") from None
    except OverflowError:
        raise DosebookError(f"{variable.name}: the value is too large to compute with") from None


def format_number(value: float | Fraction, digits: int = 6) -> str:
    """A number to so many significant figures, without padding: 14.503, 2.5e-6, 613200."""
    if isinstance(value, Fraction) and value and not 1e-300 < abs(value) < 1e300:
        power = math.floor(math.log10(abs(value.numerator)) - math.log10(value.denominator))
        return f"{float(value / Fraction(10) ** power):.{digits}g}e{power}"
    rounded = float(f"{float(value):.{digits}g}")
    if rounded == 0 or 1e-4 <= abs(rounded) < 1e7:
        return f"{rounded + 0.0:.15g}"
    return re.sub(r"\.?0*e\+?(-?)0*", r"e\1", f"{rounded:.{digits - 1}e}")


def format_quantity(value: float | Fraction, unit: str, digits: int = 6) -> str:
    """A number with its unit; a pure number stands alone."""
    number = format_number(value, digits)
    return number if unit == "1" else f"{number} {unit}"


def unit_text(unit: str) -> str:
    """A unit as it is set in running text: µg/m³. A pure number has a dash."""
    raised = re.sub(
        r"(?<=[A-Za-z)])\^?(-?\d)(?![\d.])", lambda power: power[1].translate(_RAISED), unit
    )
    if below := re.fullmatch(r"1/(\([^()]*\)|[A-Za-z]+)", raised):
        raised = f"{below[1]}⁻¹"
    return "–" if unit == "1" else re.sub(r"\bu(?=[gmL])", "µ", raised)
