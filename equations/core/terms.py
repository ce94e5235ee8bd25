"""The parts of a formula, kept in the order and grouping in which they were written.

SymPy sorts and cancels as it builds (EF*ED/ED loses ED), which suits algebra but not an auditor.
So a declaration builds this tree, and ``symbolic.to_sympy`` lowers it wherever algebra is needed.
"""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from .errors import DeclarationError, UnitError
from .ranges import ANY, Range
from .symbols import default_latex, require_name, require_safe_latex
from .unit_reader import read_unit

Operand: TypeAlias = "Term | float | Fraction"
Operator = Literal["+", "-", "*", "/", "^"]
Relation = Literal["<", "<=", ">", ">="]
Function = Literal["exp", "ln", "log10", "sqrt"]


class Term:
    """Any part of a formula. Python's operators combine terms and numbers."""

    def __add__(self, other: Operand) -> Term:
        return Operation("+", self, as_term(other))

    def __radd__(self, other: Operand) -> Term:
        return as_term(other) + self

    def __sub__(self, other: Operand) -> Term:
        return Operation("-", self, as_term(other))

    def __rsub__(self, other: Operand) -> Term:
        return as_term(other) - self

    def __mul__(self, other: Operand) -> Term:
        return Operation("*", self, as_term(other))

    def __rmul__(self, other: Operand) -> Term:
        return as_term(other) * self

    def __truediv__(self, other: Operand) -> Term:
        return Operation("/", self, as_term(other))

    def __rtruediv__(self, other: Operand) -> Term:
        return as_term(other) / self

    def __pow__(self, other: Operand) -> Term:
        return Operation("^", self, as_term(other))

    def __rpow__(self, other: Operand) -> Term:
        return as_term(other) ** self

    def __neg__(self) -> Term:
        return Negative(self)

    def __lt__(self, other: Operand) -> Comparison:
        return Comparison("<", self, as_term(other))

    def __le__(self, other: Operand) -> Comparison:
        return Comparison("<=", self, as_term(other))

    def __gt__(self, other: Operand) -> Comparison:
        return Comparison(">", self, as_term(other))

    def __ge__(self, other: Operand) -> Comparison:
        return Comparison(">=", self, as_term(other))


@dataclass(frozen=True, eq=False)
class Variable(Term):
    """A quantity in a formula. Two variables with one name are still two variables.

    ``example`` is an illustration for documents, never a default; a pair gives the child's
    value and the adult's. Outside ``range`` a value is refused, and outside ``plausible`` it
    draws a warning. ``ratio`` says what a pure number is a ratio of, such as "g/g".
    """

    name: str
    unit: str
    description: str = ""
    range: Range = ANY
    _: KW_ONLY
    latex: str = ""
    default: float | None = None
    example: float | tuple[float, float] | None = None
    plausible: Range | None = None
    ratio: str = ""

    def __post_init__(self) -> None:
        require_name(self.name, "a variable")
        try:
            object.__setattr__(self, "unit", str(read_unit(self.unit)))
        except UnitError as error:
            raise UnitError(f"{self.name}: {error}") from None
        require_safe_latex(self.latex)
        object.__setattr__(self, "latex", self.latex or default_latex(self.name))
        if self.default is not None and self.default not in self.range:
            raise DeclarationError(f"{self.name}: the default {self.default} is not {self.range}")

    def __repr__(self) -> str:
        return f"Variable({self.name!r}, {self.unit!r})"


@dataclass(frozen=True)
class Number(Term):
    """An exact number, zero or more. ``latex`` keeps a document's spelling, such as 100%."""

    value: Fraction
    latex: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        if self.value < 0:
            raise DeclarationError("a Number is not negative; use as_term(), which negates it")


@dataclass(frozen=True)
class Constant(Term):
    """A number with a unit; build one with ``constant``, ``conversion`` or ``in_unit``."""

    value: Fraction
    unit: str
    name: str = ""
    description: str = ""
    implied: bool = False  # the document relies on it without printing it
    converts: bool = False  # with its unit it must equal one


@dataclass(frozen=True)
class Pi(Term):
    """The ratio of a circle's circumference to its diameter."""


@dataclass(frozen=True)
class Operation(Term):
    """Arithmetic on two terms."""

    operator: Operator
    left: Term
    right: Term


@dataclass(frozen=True)
class Negative(Term):
    """A term with a minus sign before it."""

    operand: Term


@dataclass(frozen=True)
class Call(Term):
    """A function of one term."""

    function: Function
    operand: Term


@dataclass(frozen=True)
class Comparison(Term):
    """The condition of a branch or of a caution."""

    relation: Relation
    left: Term
    right: Term

    def __bool__(self) -> bool:
        raise DeclarationError("a comparison of terms has no truth value; use piecewise()")


@dataclass(frozen=True)
class Choice(Term):
    """One term where a condition holds, and another where it does not."""

    condition: Term
    then: Term
    otherwise: Term


@dataclass(frozen=True)
class GroupSum(Term):
    """A sum over receptor groups. The variables in ``over`` take each group's own value."""

    body: Term
    over: tuple[Variable, ...]


@dataclass(frozen=True)
class Named(Term):
    """An intermediate result: it prints as its variable, and stands for its definition."""

    variable: Variable
    definition: Term


pi = Pi()


def exact(number: float | Fraction) -> Fraction:
    """The number as it was written: 0.1 is one tenth, not the float nearest to it."""
    if isinstance(number, bool) or not isinstance(number, int | float | Fraction):
        raise DeclarationError(f"a formula is made of variables and numbers, not {number!r}")
    if isinstance(number, float) and not math.isfinite(number):
        raise DeclarationError(f"a number in a formula must be finite, not {number}")
    return Fraction(str(number)) if isinstance(number, float) else Fraction(number)


def as_term(operand: Operand) -> Term:
    """The operand as a term."""
    if isinstance(operand, Term):
        return operand
    value = exact(operand)
    return Negative(Number(-value)) if value < 0 else Number(value)


def constant(value: float | Fraction, unit: str, description: str = "", name: str = "") -> Term:
    """A physical or fitted constant, such as a regression's 0.0056 mol/g."""
    return _signed(Constant(exact(value), str(read_unit(unit)), name, description))


def conversion(value: float | Fraction, unit: str, name: str = "", implied: bool = False) -> Term:
    """A conversion factor, such as 1e-6 kg/mg. The unit check proves its value."""
    unit = str(read_unit(unit))
    return _signed(Constant(exact(value), unit, name, "conversion factor", implied, True))


def in_unit(unit: str) -> Term:
    """A factor of one that states the unit in which a regression works. It is not printed."""
    return Constant(Fraction(1), str(read_unit(unit)), "", "unit of the regression", implied=True)


def _signed(term: Constant) -> Term:
    if term.name:
        require_name(term.name, "a constant")
    if term.value < 0 and not term.name:
        return -Constant(-term.value, term.unit, "", term.description, term.implied, term.converts)
    return term


def exp(operand: Operand) -> Term:
    """e to the power of the operand."""
    return Call("exp", as_term(operand))


def ln(operand: Operand) -> Term:
    """The natural logarithm."""
    return Call("ln", as_term(operand))


def log10(operand: Operand) -> Term:
    """The logarithm to base ten."""
    return Call("log10", as_term(operand))


def sqrt(operand: Operand) -> Term:
    """The square root."""
    return Call("sqrt", as_term(operand))


def piecewise(*branches: tuple[Operand, Comparison], otherwise: Operand) -> Term:
    """The value of the first (value, condition) pair whose condition holds."""
    term = as_term(otherwise)
    for value, condition in reversed(branches):
        term = Choice(condition, as_term(value), term)
    return term


def sum_over_groups(body: Term, *, over: tuple[Variable, ...]) -> Term:
    """The sum of the body over receptor groups, each with its own values of ``over``."""
    return GroupSum(body, over)
