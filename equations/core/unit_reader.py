"""Reads a unit as people type it: m³, µg/L, mg/kg-day, mg kg-1 d-1, (mg/kg/day)-1."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

import pint

from .errors import UnitError, did_you_mean
from .units import Factors, Unit, pint_registry

MAX_UNIT_LENGTH = 120
MAX_UNIT_POWER = 12

_SPELLINGS = {"mcg": "ug", "cc": "cm3", "%": "percent", "ppm": "mg/kg", "ppb": "ug/kg"}
_SPELLINGS |= {"ppmw": "mg/kg", "ppbw": "ug/kg", "event": "1", "events": "1", "unitless": "1"}
_SPELLINGS |= {"dimensionless": "1", "fraction": "1"}
_AMBIGUOUS = {
    "ppt": "parts per thousand or per trillion; write g/kg or ng/kg",
    "ppmv": "different masses for different gases; write mg/m3",
    "ppbv": "different masses for different gases; write ug/m3",
    "Mg": "milligrams or megagrams; write mg or tonne",
    "ML": "millilitres or megalitres; write mL or m3",
    "Ml": "millilitres or megalitres; write mL or m3",
    "M": "metres or moles a litre; write m or mol/L",
    "mM": "millimetres or millimoles a litre; write mm or mmol/L",
    "uM": "micrometres or micromoles a litre; write um or umol/L",
    "μM": "micrometres or micromoles a litre; write um or umol/L",
    "nM": "nanometres or nanomoles a litre; write nm or nmol/L",
}
_COMMON = ("mg", "ug", "kg", "g", "L", "mL", "m", "cm", "s", "hr", "day", "week", "year", "mol")
# Words that say what is measured, and change no number: mg/kg bw/day, mg/kg dry weight.
_QUALIFIER = re.compile(
    r"(?:(?<=\w)[ _-]|(?<=kg))"
    r"(?:(?:body|dry|wet|fresh)[ -]?(?:weight|wt)|bw|dw|fw|ww|dry|soil|air|water)\b\.?",
    re.IGNORECASE,
)
_BASIS = re.compile(
    r"(?<=\S) ?(?:\((?:dry|wet|dw|ww)(?: ?(?:weight|wt))?\)|(?<=[% ])w/w| as [A-Z]\w*)$"
)
_POWER = r"(?:\^|\*\*)\s*(?:[({]\s*[-+]?\d+(?:/\d+|\.\d+)?\s*[)}]|[-+]?\d+(?:\.\d+)?)|-?\d+"
_TOKEN = re.compile(rf"\s*(?:([^\W\d_]+|%|1(?!\d)|[)\]])({_POWER})?|([(\[/])|([-*.·⋅×]))")


@lru_cache(maxsize=1024)
def read_unit(text: str) -> Unit:
    """The unit that the text names. What follows a slash is below the line: mg/kg day."""
    if len(text) > MAX_UNIT_LENGTH:
        raise UnitError(f"a unit may have {MAX_UNIT_LENGTH} characters; this has {len(text)}")
    plain = re.sub("[−–‐‑]", "-", unicodedata.normalize("NFKC", text)).strip()
    if plain in ("", "-"):
        return Unit((), "1")
    # Capitals from a title or a laboratory's export, where no other reading makes sense.
    plain = re.sub(r"\bM(?=\^?[23])|\bM(?=g/(?i:kg|g|l)\b)", "m", plain)
    try:
        reader = _Reader(_QUALIFIER.sub("", _BASIS.sub("", plain)))
        factors = reader.quotient("per")
        if reader.tokens:
            raise UnitError("a bracket is not opened")
        if any(abs(power) > MAX_UNIT_POWER for _, power in factors):
            raise UnitError(f"a power may be at most {MAX_UNIT_POWER}")
    except UnitError as error:
        raise UnitError(f"cannot read the unit {text!r}: {error}") from None
    return Unit(factors, " ".join(text.split()))


class _Reader:
    """Precedence, loosest first: "per", then "/", then any sign of a product."""

    def __init__(self, text: str) -> None:
        self.tokens: list[tuple[str, str]] = []
        position = 0
        while position < len(text):
            match = _TOKEN.match(text, position)
            if not match:
                raise UnitError(f"{text[position:].strip()!r} is not understood")
            if not match[4]:
                self.tokens.append((match[1] or match[3], match[2] or ""))
            position = match.end()

    def _next(self) -> str:
        return self.tokens[0][0] if self.tokens else ""

    def quotient(self, sign: str) -> Factors:
        def operand() -> Factors:
            return self.quotient("/") if sign == "per" else self._product()

        factors = () if self._next() == sign else operand()
        while self._next() == sign:
            self.tokens.pop(0)
            factors += _raised(operand(), Fraction(-1))
        return factors

    def _product(self) -> Factors:
        ends = ("", "/", "per", ")", "]")
        if self._next() in ends:
            raise UnitError("a part is missing")
        factors: Factors = ()
        while self._next() not in ends:
            word, power = self.tokens.pop(0)
            if word in ("(", "["):
                base = self.quotient("per")
                if self._next() not in (")", "]"):
                    raise UnitError("a bracket is not closed")
                power = self.tokens.pop(0)[1]
            else:
                base = _named(word)
            try:
                factors += _raised(base, Fraction(power.strip("^*(){} ") or 1))
            except ZeroDivisionError:
                raise UnitError("a power divides by zero") from None
        return factors


def _raised(factors: Factors, exponent: Fraction) -> Factors:
    return tuple((name, power * exponent) for name, power in factors)


def _named(word: str) -> Factors:
    if word == "1":
        return ()
    for spelling in (word, word.lower()):
        if spelling in _AMBIGUOUS:
            raise UnitError(f"{word} could mean {_AMBIGUOUS[spelling]}")
        if spelling in _SPELLINGS:
            return read_unit(_SPELLINGS[spelling]).factors
        if word[0] == "M" and word[1:].lower() in ("pa", "j"):
            break  # mega, which lower case would turn into milli
        try:
            name = pint_registry().get_name(spelling)
        except pint.PintError:
            continue
        if not re.search(".(?:second|minute|hour|day|week|month|year)$", name):  # ND is no nanoday
            return ((name, Fraction(1)),)
    raise UnitError(f"{word!r} is not a known unit.{did_you_mean(word, _COMMON)}".rstrip("."))
