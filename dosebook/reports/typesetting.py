"""Formulas for a page: a long one is broken between its terms or its factors."""

import math
import re
from collections.abc import Mapping
from itertools import zip_longest

from ..codegen.documents.model import Amount, Formula, Math
from ..equations import Equation, Term, Variable
from ..equations.core.latex import LatexPrinter, printed_sides, printer_for
from ..equations.core.printing import Binding
from ..equations.core.products import factors, quotient
from ..equations.core.quantities import format_number
from ..equations.core.substituted import LatexWorking, branch_taken, quantity_latex
from ..equations.core.terms import Choice, GroupSum, Named, Operation
from ..equations.core.trees import children, intermediates, without_unit_markers

LINE = 88  # about how many characters of mathematics a page takes
Rows = list[tuple[str, str]]


def symbol(variable: Variable) -> Math:
    return Math(variable.latex, variable.name)


def amount(value: float, digits: int = 6) -> Amount:
    return Amount(format_number(value, digits).replace("inf", "∞"), value)


def width(term: Term, printer: LatexPrinter) -> float:
    """A rough count of the characters that the term is wide."""
    inside = [] if isinstance(term, Named) else [width(child, printer) for child in children(term)]
    match term:
        case Operation("/"):
            return max(inside) + 1
        case Operation("^"):
            return inside[0] + 0.7 * inside[1] + 1
        case Choice():
            return max(inside[0] + inside[2] + 5, inside[1])
        case Operation() | GroupSum():
            return sum(inside) + 3
    return sum(inside) + 4 if inside else _length(printer.print(term))


def _length(latex: str) -> float:
    text = re.sub(r"\\(?:mathrm|mathit|text|left|right|,)", "", latex)
    scripts = "".join(re.findall(r"[_^]\{+([^{}]*)", text))
    return len(re.sub(r"[{}_^]", "", re.sub(r"\\[A-Za-z]+", "x", text))) - 0.3 * len(scripts)


def rows(left: str, term: Term, printer: LatexPrinter, room: float = LINE) -> Rows:
    """``left = term``, on as many rows as it needs."""
    term = without_unit_markers(term)
    first, *rest = _pieces(term, printer, max(room - _length(left), room / 2))
    if rest and _length(first) < 8:  # alone on its row, it would look like the result
        first = f"{first} {rest.pop(0)}"
    return [(left, f"= {first}"), *(("", rf"\quad {{}} {piece}") for piece in rest)]


def _pieces(term: Term, printer: LatexPrinter, room: float) -> list[str]:
    if width(term, printer) <= room or not isinstance(term, Operation) or term.operator == "^":
        return [printer.print(term)]
    if term.operator in "+-":
        is_nested = printer.binding(term.right) <= Binding.SUM
        first, *rest = (
            _bracketed("", term.right, printer, room)
            if is_nested
            else _pieces(term.right, printer, room)
        )
        return [*_pieces(term.left, printer, room), f"{term.operator} {first}", *rest]
    last_fits = width(term.right, printer) <= room and width(term.left, printer) > room / 3
    if term.operator == "*" and last_fits and printer.binding(term.left) > Binding.SUM:
        return [
            *_pieces(term.left, printer, room),
            rf"\times {printer.operand(term.right, Binding.SIGNED)}",
        ]
    return _as_fractions(term, printer, room)


def _as_fractions(term: Term, printer: LatexPrinter, room: float) -> list[str]:
    """A long product as a fraction on each row."""
    above, below = (_packed(side, printer, room) for side in factors(term))
    pieces: list[str] = []
    for up, down in zip_longest(above, below, fillvalue=list[Term]()):
        sign = r"\times " * bool(pieces)
        if len(down) == 1 and width(down[0], printer) > room:
            pieces += [sign + printer.operand(quotient(up), Binding.PRODUCT)] * bool(
                up or not pieces
            )
            pieces += _bracketed(r"\div ", down[0], printer, room)
        elif not down and len(up) == 1 and width(up[0], printer) > room:
            pieces += _bracketed(sign, up[0], printer, room)
        else:
            pieces.append(sign + printer.operand(quotient(up, down), Binding.PRODUCT))
    return pieces


def _bracketed(sign: str, term: Term, printer: LatexPrinter, room: float) -> list[str]:
    """The brackets are set as text, because they open and close on different rows."""
    first, *rest = _pieces(term, printer, room)
    if not rest:
        return [sign + printer.operand(term, Binding.POWER)]
    pieces = [rf"{sign}\text{{[}} {first}", *(rf"\quad {{}} {piece}" for piece in rest)]
    return [*pieces[:-1], rf"{pieces[-1]} \text{{]}}"]


def _packed(parts: list[Term], printer: LatexPrinter, room: float) -> list[list[Term]]:
    """The factors in rows of about equal width."""
    total = width(quotient(parts), printer)
    even = min(room, total / math.ceil(total / room) + room / 6)
    packed: list[list[Term]] = []
    for part in parts:
        if packed and width(quotient([*packed[-1], part]), printer) <= even:
            packed[-1].append(part)
        else:
            packed.append([part])
    return packed


def equation_rows(equation: Equation, room: float = LINE) -> Rows:
    """The equation as its document sets it."""
    return rows(*printed_sides(equation), printer_for(equation), room)


def intermediate_rows(printer: LatexPrinter, *terms: Term) -> Rows:
    """The definition of each intermediate in the terms."""
    return [
        row
        for part in intermediates(*terms)
        for row in rows(printer(part), part.definition, printer)
    ]


def working(step: Equation, values: Mapping[Variable, float], number: int | None) -> list[Formula]:
    """The formula; then the numbers with their units, and the result."""
    printer, numbers = printer_for(step), LatexWorking(values)
    formulas = [Formula(equation_rows(step), number)]
    if defined := intermediate_rows(printer, step.body):
        formulas.append(Formula(defined))
    result = ("", f"= {quantity_latex(values[step.output], step.output.unit)}")
    return [
        *formulas,
        Formula([*rows(printer(step.output), branch_taken(step.body, values), numbers), result]),
    ]
