"""The JavaScript target: the calculators of the HTML reference."""

import json
from collections.abc import Sequence

from dosebook.equations import Caution, Equation, Term, Variable
from dosebook.equations.core.printing import Binding, Printer, decimal_text
from dosebook.equations.core.terms import Call, Choice, Constant, Named, Operation
from dosebook.equations.core.trees import (
    free_variables,
    inlined,
    intermediates,
    without_unit_markers,
)

from ..templating import environment


class _JavaScriptPrinter(Printer):
    """Arguments are properties of ``v`` and a group's of ``g``, so that no name is reserved."""

    def __init__(self, body: Term) -> None:
        super().__init__()
        self.locals = {
            part: f"{part.variable.name}_{at}"
            for at, part in enumerate(intermediates(without_unit_markers(body)), 1)
        }

    def binding(self, term: Term) -> Binding:
        return (
            Binding.ATOM
            if isinstance(term, Operation) and term.operator == "^"
            else super().binding(term)
        )

    def variable(self, term: Variable) -> str:
        return f"{'g' if term in self.grouped else 'v'}.{term.name}"

    def constant(self, term: Constant) -> str:
        return (
            self.bracket(decimal_text(term.value)) if term.value < 0 else decimal_text(term.value)
        )

    def named(self, term: Named) -> str:
        return self.locals[term]

    def pi(self) -> str:
        return "Math.PI"

    def power(self, term: Operation) -> str:
        return f"Math.pow({self.print(term.left)}, {self.print(term.right)})"

    def call(self, term: Call) -> str:
        return (
            f"Math.{'log' if term.function == 'ln' else term.function}({self.print(term.operand)})"
        )

    def choice(self, term: Choice) -> str:
        return (
            f"({self.print(term.condition)} ? {self.print(term.then)} : "
            f"{self.print(term.otherwise)})"
        )

    def group_sum(self, body: str) -> str:
        return f"sum(groups, (g) => {body})"


def _condition(caution: Caution, equation: Equation) -> str:
    printer = _JavaScriptPrinter(equation.body)
    if not set(free_variables(caution.when)) & set(equation.per_group):
        return printer(inlined(caution.when))
    printer.grouped = equation.per_group
    return f"groups.some((g) => {printer(inlined(caution.when))})"


def _literal(value: object) -> str:
    """A value that cannot end the script element that holds it."""
    return json.dumps(value).replace("<", "\\u003c")


def calculators_script(equations: Sequence[Equation]) -> str:
    """A script that defines ``dosebook.calculate(id, values)`` for these equations."""
    templates = environment(__package__, literal=_literal, condition=_condition)
    printers = {equation: _JavaScriptPrinter(equation.body) for equation in equations}
    return templates.get_template("calculators.js.jinja").render(printers=printers)
