"""Proves the dimension and the scale of a formula, term by term."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from .equation import Equation
from .errors import DeclarationError
from .printing import to_text
from .quantities import format_number
from .terms import (
    Call,
    Choice,
    Comparison,
    Constant,
    GroupSum,
    Named,
    Negative,
    Number,
    Operation,
    Term,
    Variable,
    as_term,
)
from .trees import rational_value, walk
from .unit_reader import MAX_UNIT_POWER, read_unit
from .units import Scale, Unit, describe, same_scale

# A user writes a conversion as a plain number. These are never anything else, so that a stray
# 1000 is a fault; a real coefficient of this size is declared as a constant.
_ALWAYS_CONVERTS = {1000, 10**6, 10**9, 10**12, 24, 365, 1440, 3600, 8760, 86400, 31_536_000}
_MAY_CONVERT = {7, 12, 60, 168, *(10**power for power in range(1, 13))}
_MAX_READINGS = 64
_PURE = Unit()
_SUM_VERBS = {"+": "is added to", "-": "is taken from"}


@dataclass(frozen=True)
class UnitFault:
    """A term whose unit is not the one that its place needs."""

    kind: Literal["dimension", "scale"]
    term: str
    found: str
    needed: str
    factor: str  # what the term must be multiplied by
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class _Measure:
    unit: Unit
    #: For each way of reading the term's plain numbers, the product of those that convert.
    converted_by: tuple[Scale, ...] = (Fraction(1),)
    fits_any_unit: bool = False  # true of zero


def unit_faults(equation: Equation) -> list[UnitFault]:
    """Every fault of dimension or scale in the equation, its cautions included."""
    checker = _Checker()
    checker.define(equation.output, equation.body)
    for caution in equation.declared_cautions:
        checker.measure(caution.when)
    return list(dict.fromkeys(checker.faults))


class _Checker:
    def __init__(self) -> None:
        self.faults: list[UnitFault] = []

    def define(self, variable: Variable, definition: Term) -> _Measure:
        declared = _Measure(read_unit(variable.unit))
        self._require(definition, declared, f"gives {variable.name}, which is")
        return declared

    def measure(self, term: Term) -> _Measure:
        match term:
            case Variable(unit=unit):
                return _Measure(read_unit(unit))
            case Constant():
                return self._constant(term)
            case Number(value):
                return _Measure(_PURE, fits_any_unit=value == 0)
            case Named(variable, definition):
                return self.define(variable, definition)
            case Negative(inner) | GroupSum(inner):
                return self.measure(inner)
            case Operation("+" | "-" as sign, left, right):
                return self._alike(left, right, _SUM_VERBS[sign])
            case Operation("*" | "/" as sign, left, right):
                return _product(self._factor(left), self._factor(right), 1 if sign == "*" else -1)
            case Operation(_, base, exponent):
                return self._power(base, exponent)
            case Comparison(_, left, right):
                self._alike(left, right, "is compared with")
            case Choice(condition, then, otherwise):
                self.measure(condition)
                return self._alike(then, otherwise, "is the alternative to")
            case Call("sqrt", operand):
                return _raised(self.measure(operand), Fraction(1, 2))
            case Call(function, operand):
                self._require(
                    operand, _Measure(_PURE), f"is the argument of {function}, so must be"
                )
        return _Measure(_PURE)

    def _constant(self, term: Constant) -> _Measure:
        unit = read_unit(term.unit)
        if term.converts and (unit.dimension or not same_scale(term.value * unit.scale, 1)):
            written = f"{format_number(term.value)} {unit}"
            if unit.dimension:
                message = f"{written} is no conversion: its units do not cancel"
                self.faults.append(UnitFault("dimension", written, str(unit), "1", "", message))
            else:
                right, factor = 1 / unit.scale, format_number(1 / unit.scale / term.value)
                message = (
                    f"the conversion {written} should be {format_number(right)} {unit}: "
                    f"a factor of {factor} is missing"
                )
                self.faults.append(UnitFault("scale", written, str(unit), "1", factor, message))
        return _Measure(unit)

    def _factor(self, term: Term) -> _Measure:
        is_product = isinstance(term, Operation) and term.operator in "*/"
        value = None if is_product else rational_value(term)
        if value is None or value <= 0:
            return self.measure(term)
        size = max(value, 1 / value)
        if size in _ALWAYS_CONVERTS:
            return _Measure(_PURE, (value,))
        return _Measure(_PURE, (Fraction(1), value) if size in _MAY_CONVERT else (Fraction(1),))

    def _power(self, base: Term, exponent: Term) -> _Measure:
        if (power := rational_value(exponent)) is not None:
            measure = self.measure(base)
            if any(abs(own * power) > MAX_UNIT_POWER for _, own in measure.unit.factors):
                raise DeclarationError(
                    f"{to_text(base)} has a unit, so its power may be at most {MAX_UNIT_POWER}"
                )
            return _raised(measure, power)
        self._require(exponent, _Measure(_PURE), "is an exponent, so must be")
        self._require(base, _Measure(_PURE), "is raised to a varying power, so must be")
        return _Measure(_PURE)

    def _alike(self, first: Term, second: Term, verb: str) -> _Measure:
        known = len(self.faults)
        needed, found = self._addend(first), self._addend(second)
        advice = ""
        for number, other, unit in ((first, second, found.unit), (second, first, needed.unit)):
            # Multiplying a bare limit by the missing factor would pass the check, and be wrong.
            is_unity = number == as_term(1) and verb in _SUM_VERBS.values()  # as in 1 + x
            if isinstance(number, Number) and not is_unity and len(self.faults) == known:
                advice = (
                    f"{to_text(number)} is a pure number, but {to_text(other)} beside it is "
                    f"{_in(unit)}: declare it as a constant with its unit"
                )
        return self._match(second, found, needed, f"{verb} {to_text(first)}, which is", advice)

    def _addend(self, term: Term) -> _Measure:
        """The 100 of 100 - x may be a hundred per cent."""
        return self._factor(term) if term == Number(Fraction(100)) else self.measure(term)

    def _require(self, term: Term, needed: _Measure, place: str) -> _Measure:
        return self._match(term, self.measure(term), needed, place)

    def _match(
        self, term: Term, found: _Measure, needed: _Measure, place: str, advice: str = ""
    ) -> _Measure:
        if found.fits_any_unit or needed.fits_any_unit:
            return found if needed.fits_any_unit else needed
        kind: Literal["dimension", "scale"] = "dimension"
        factor = str(needed.unit / found.unit)
        if found.unit.dimension == needed.unit.dimension:
            ratio = found.unit.scale / needed.unit.scale
            gaps = {
                (own, other): ratio * other / own
                for own in found.converted_by
                for other in needed.converted_by
            }
            if agreed := [other for (_, other), gap in gaps.items() if same_scale(gap, 1)]:
                return _Measure(needed.unit, tuple(dict.fromkeys(agreed)))
            (own, _), gap = min(gaps.items(), key=lambda reading: _distance(reading[1]))
            kind, factor = "scale", format_number(gap)
        text = to_text(term)
        message = (
            f"{text} is {_in(found.unit)}, but {place} {_in(needed.unit)}: "
            f"a factor {'of' if kind == 'scale' else 'in'} {factor} is missing"
        )
        if kind == "scale" and own != 1:
            message += (
                f" (its plain numbers convert by {format_number(own)}, where "
                f"{format_number(own * gap)} is needed)"
            )
        elif kind == "scale" and (near := _near_miss(term, gap)):
            message += f" (if {near} is meant for it, correct that, or declare it as a constant)"
        self.faults.append(
            UnitFault(kind, text, str(found.unit), str(needed.unit), factor, advice or message)
        )
        return needed


def _near_miss(term: Term, factor: Scale) -> str:
    """A plain number of the term that is close to the missing factor, as 365.25 is to 365."""
    numbers = (node for node in walk(term) if isinstance(node, Number) and node.value > 0)
    size = _distance(factor)
    return next((to_text(n) for n in numbers if _distance(_distance(n.value) / size) < 1.1), "")


def _distance(gap: Scale) -> Scale:
    return max(gap, 1 / gap)


def _in(unit: Unit) -> str:
    return f"in {unit}" if unit.factors else describe(unit)


def _raised(measure: _Measure, power: Fraction) -> _Measure:
    return _Measure(measure.unit**power, tuple(factor**power for factor in measure.converted_by))


def _product(left: _Measure, right: _Measure, sign: int) -> _Measure:
    right = _raised(right, Fraction(sign))
    readings = dict.fromkeys(a * b for a in left.converted_by for b in right.converted_by)
    return _Measure(left.unit * right.unit, tuple(readings)[:_MAX_READINGS])
