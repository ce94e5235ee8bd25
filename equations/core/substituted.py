"""A formula with numbers and units in place of its symbols, as working is shown."""

import math
from collections.abc import Mapping

from .equation import Equation
from .latex import LatexPrinter, number_latex, unit_latex
from .numeric import evaluate
from .printing import Binding, Printer, decimal_text
from .quantities import format_number
from .terms import Choice, Constant, Named, Term, Variable
from .trees import map_children

_DIGITS = 6


def _quantity(term: Term, values: Mapping[Variable, float]) -> tuple[str, str] | None:
    """The number and the unit of a term that stands for one quantity."""
    match term:
        case Variable(unit=unit):
            return format_number(values[term], _DIGITS), unit
        case Named(Variable(unit=unit)):
            return format_number(evaluate(term, values), _DIGITS), unit
        case Constant(value, unit):
            return decimal_text(value), unit
    return None


def branch_taken(term: Term, values: Mapping[Variable, float]) -> Term:
    """The term with each choice made as these values make it."""
    if isinstance(term, Choice):
        return branch_taken(
            term.then if evaluate(term.condition, values) else term.otherwise, values
        )
    return (
        term
        if isinstance(term, Named)
        else map_children(term, lambda child: branch_taken(child, values))
    )


class _TextWorking(Printer):
    def __init__(self, values: Mapping[Variable, float]) -> None:
        super().__init__()
        self.values = values

    def print(self, term: Term) -> str:
        if (quantity := _quantity(term, self.values)) is None:
            return super().print(term)
        number, unit = quantity
        return (
            number
            if unit == "1" and number[0] != "-"
            else f"({number}{'' if unit == '1' else f' {unit}'})"
        )


class LatexWorking(LatexPrinter):
    """Prints values for symbols."""

    def __init__(self, values: Mapping[Variable, float]) -> None:
        super().__init__()
        self.values = values

    def print(self, term: Term) -> str:
        if (quantity := _quantity(term, self.values)) is None:
            return super().print(term)
        printed = quantity_latex(*quantity)
        return self.bracket(printed) if printed[0] == "-" else printed

    def binding(self, term: Term) -> Binding:
        if (quantity := _quantity(term, self.values)) is None:
            return super().binding(term)
        return Binding.ATOM if quantity[1] == "1" and "e" not in quantity[0] else Binding.PRODUCT


def quantity_latex(number: str | float, unit: str) -> str:
    """A number with its unit."""
    if not isinstance(number, str):
        number = "inf" if number == math.inf else format_number(number, _DIGITS)
    return number_latex(number) + ("" if unit == "1" else rf"\,{unit_latex(unit)}")


def substituted_text(equation: Equation, values: Mapping[Variable, float]) -> str:
    """The right-hand side in numbers, as plain text."""
    return _TextWorking(values)(branch_taken(equation.body, values))
