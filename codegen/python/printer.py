"""Terms as Python."""

from collections.abc import Iterable

from dosebook.equations import Variable
from dosebook.equations.core.printing import Binding, Printer, decimal_text
from dosebook.equations.core.terms import (
    Call,
    Choice,
    Comparison,
    Constant,
    GroupSum,
    Named,
    Number,
    Operation,
    Term,
)
from dosebook.equations.core.trees import constants, intermediates, rational_value

from .names import distinct_name, python_name


class PythonPrinter(Printer):
    """Prints the readable formula, which works on arrays and on scalars alike."""

    def __init__(
        self,
        variables: Iterable[Variable],
        terms: Iterable[Term],
        own: Iterable[Variable] = (),
        apart: bool = False,
    ) -> None:
        """With ``apart``, one group is being solved for, and ``own`` are its known variables."""
        super().__init__()
        terms = tuple(terms)
        self.own, self.apart = tuple(own), apart
        self.constants = list(dict.fromkeys(c for t in terms for c in constants(t) if c.name))
        self.taken = [python_name(variable.name) for variable in variables]
        self.locals: dict[Term, str] = {}
        for constant in self.constants:
            self.add_local(constant, Variable(constant.name, constant.unit))
        self.intermediates = intermediates(*terms)
        for part in self.intermediates:
            self.add_local(part, part.variable)

    def add_local(self, term: Term, variable: Variable) -> None:
        self.locals[term] = distinct_name(variable, self.taken)
        self.taken.append(self.locals[term])

    def variable(self, term: Variable) -> str:
        name = python_name(term.name)
        if term in self.grouped:
            return f'{"other" if self.apart else "group"}["{name}"]'
        return f'own["{name}"]' if term in self.own else name

    def number(self, term: Number) -> str:
        return decimal_text(term.value)

    def constant(self, term: Constant) -> str:
        return self.locals.get(term) or decimal_text(term.value)

    def named(self, term: Named) -> str:
        return self.locals[term]

    def power(self, term: Operation) -> str:
        base = self.operand(term.left, Binding.ATOM)
        needs = Binding.SIGNED if rational_value(term.right) else Binding.ATOM
        return f"{base} ** {self.operand(term.right, needs)}"

    def choice(self, term: Choice) -> str:
        parts = (term.condition, term.then, term.otherwise)
        return f"where({', '.join(self.print(part) for part in parts)})"

    def group_sum(self, body: str) -> str:
        return f"sum({body} for {'other in others' if self.apart else 'group in groups.values()'})"


class ScalarPrinter(PythonPrinter):
    """Prints the formula for plain numbers. Each sum is a local, which a loop fills."""

    def print(self, term: Term) -> str:
        return self.locals[term] if isinstance(term, GroupSum) else super().print(term)

    def binding(self, term: Term) -> Binding:
        return Binding.CONDITION if isinstance(term, Choice) else super().binding(term)

    def number(self, term: Number) -> str:
        return repr(float(term.value))  # Python is quickest where both operands are floats

    def constant(self, term: Constant) -> str:
        return repr(float(term.value)) if term.value >= 0 else f"({float(term.value)!r})"

    def power(self, term: Operation) -> str:
        if rational_value(term.right) is None and rational_value(term.left) is None:
            return f"math.pow({self.print(term.left)}, {self.print(term.right)})"
        return super().power(term)

    def pi(self) -> str:
        return "math.pi"

    def call(self, term: Call) -> str:
        return (
            f"math.{'log' if term.function == 'ln' else term.function}({self.print(term.operand)})"
        )

    def choice(self, term: Choice) -> str:
        then = self.operand(term.then, Binding.SUM)
        return f"{then} if {self.print(term.condition)} else {self.print(term.otherwise)}"

    def comparison(self, term: Comparison) -> str:
        left, right = (self.operand(side, Binding.SUM) for side in (term.left, term.right))
        return f"{left} {term.relation} {right}"
