"""Terms as infix text. A subclass changes only what its language spells differently."""

import re
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction

from .equation import Equation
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
    Pi,
    Term,
    Variable,
    as_term,
)
from .trees import intermediates, without_unit_markers


class Binding(IntEnum):
    """How tightly a printed term holds together."""

    CONDITION = 0
    SUM = 1
    PRODUCT = 2
    SIGNED = 3
    POWER = 4
    ATOM = 5


_BINDINGS = {"+": Binding.SUM, "-": Binding.SUM, "*": Binding.PRODUCT, "/": Binding.PRODUCT}


def is_decimal(value: Fraction) -> bool:
    """Whether the number can be written exactly with a decimal point."""
    return pow(10, value.denominator.bit_length(), value.denominator) == 0


def decimal_text(value: Fraction) -> str:
    """A number in full: 0.036, 3600, 1e-6."""
    number = (Decimal(value.numerator) / Decimal(value.denominator)).normalize()
    if -4 <= number.adjusted() < 6:
        return f"{number:f}"
    return re.sub(r"e\+", "e", f"{number:e}")


class Printer:
    """Prints plain text that the formula parser reads back, with the written order and grouping."""

    def __init__(self) -> None:
        #: The variables that belong to a group, while a sum's body is being printed.
        self.grouped: tuple[Variable, ...] = ()

    def __call__(self, term: Term) -> str:
        return self.print(without_unit_markers(term))

    def print(self, term: Term) -> str:
        match term:
            case Variable():
                return self.variable(term)
            case Number(value) | Constant(value, name="") if not is_decimal(value):
                return self.bracket(self.print(as_term(value.numerator) / value.denominator))
            case Number():
                return self.number(term)
            case Constant():
                return self.constant(term)
            case Pi():
                return self.pi()
            case Named():
                return self.named(term)
            case Negative():
                return self.negative(term)
            case Operation("^"):
                return self.power(term)
            case Operation():
                return self.arithmetic(term)
            case Comparison():
                return self.comparison(term)
            case Call():
                return self.call(term)
            case Choice():
                return self.choice(term)
            case GroupSum(body, over):
                outer, self.grouped = self.grouped, over
                printed = self.print(body)
                self.grouped = outer
                return self.group_sum(printed)
        raise TypeError(f"not a term: {term!r}")

    def binding(self, term: Term) -> Binding:
        match term:
            case Operation(operator):
                return _BINDINGS.get(operator, Binding.POWER)
            case Negative():
                return Binding.SIGNED
            case Comparison():
                return Binding.CONDITION
        return Binding.ATOM

    def operand(self, term: Term, needs: Binding) -> str:
        """The term, in brackets unless it binds at least as tightly as is needed."""
        printed = self.print(term)
        return printed if self.binding(term) >= needs else self.bracket(printed)

    def bracket(self, printed: str) -> str:
        return f"({printed})"

    def variable(self, term: Variable) -> str:
        return term.name

    def number(self, term: Number) -> str:
        return decimal_text(term.value)

    def constant(self, term: Constant) -> str:
        return term.name or self.number(Number(term.value))

    def pi(self) -> str:
        return "pi"

    def named(self, term: Named) -> str:
        return self.variable(term.variable)

    def negative(self, term: Negative) -> str:
        return "-" + self.operand(term.operand, Binding.ATOM)

    def arithmetic(self, term: Operation) -> str:
        level = _BINDINGS[term.operator]
        needs = Binding.POWER if isinstance(term.right, Negative) else Binding(level + 1)
        return f"{self.operand(term.left, level)} {term.operator} {self.operand(term.right, needs)}"

    def power(self, term: Operation) -> str:
        return f"{self.operand(term.left, Binding.ATOM)}^{self.operand(term.right, Binding.ATOM)}"

    def comparison(self, term: Comparison) -> str:
        return f"{self.print(term.left)} {term.relation} {self.print(term.right)}"

    def call(self, term: Call) -> str:
        return f"{term.function}({self.print(term.operand)})"

    def choice(self, term: Choice) -> str:
        parts = (term.condition, term.then, term.otherwise)
        return f"if({', '.join(self.print(part) for part in parts)})"

    def group_sum(self, body: str) -> str:
        return f"sum({body})"


def to_text(term: Term) -> str:
    """The term as plain text; an intermediate stands as its name."""
    return Printer()(term)


def definition_lines(output: Variable, *terms: Term) -> list[str]:
    """``name = formula`` for each intermediate of the terms, and then for each of the terms."""
    lines = [f"{part.variable.name} = {to_text(part.definition)}" for part in intermediates(*terms)]
    return lines + [f"{output.name} = {to_text(term)}" for term in terms]


def formula_lines(equation: Equation) -> list[str]:
    """The equation as plain text, one line for each intermediate and a last for the output."""
    return definition_lines(equation.output, equation.body)
