"""Terms as LaTeX, in the notation and order of their document."""

import re
from collections.abc import Mapping
from fractions import Fraction

from .equation import Equation
from .printing import Binding, Printer, decimal_text, is_decimal
from .symbols import default_latex, with_subscript
from .terms import Call, Choice, Comparison, Constant, Negative, Number, Operation, Term, Variable
from .trees import without_unit_markers
from .unit_reader import read_unit
from .units import Unit

_RELATIONS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}
_FUNCTIONS = {"exp": r"\exp", "ln": r"\ln", "log10": r"\log_{10}"}


def number_latex(text: str) -> str:
    """A number such as 2.5e-6, with its power of ten raised."""
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return text.replace("inf", r"\infty")
    power = f"10^{{{int(exponent)}}}"
    return power if mantissa == "1" else rf"{mantissa} \times {power}"


def _extreme(term: Choice) -> str:
    """The function's name, if the choice only takes the lesser or the greater of two values."""
    match term.condition:
        case Comparison(relation, left, right) if (left, right) == (term.then, term.otherwise):
            return r"\min" if "<" in relation else r"\max"
    return ""


class LatexPrinter(Printer):
    """Prints LaTeX that needs only amsmath."""

    def __init__(self, notation: Mapping[Variable, str] | None = None, times: str = r"\times"):
        super().__init__()
        self.notation = notation or {}
        self.times = times
        self._in_exponent = False
        self._bars = 0  # how many fractions hold the term being printed

    def _is_slashed(self, term: Operation) -> bool:
        """A third storey of bars is hard to read, so there a simple quotient takes a slash."""
        return (
            self._bars > 1 and isinstance(term.left, Variable) and isinstance(term.right, Variable)
        )

    def binding(self, term: Term) -> Binding:
        match term:
            case Operation("/") if self._is_slashed(term):
                return Binding.SUM
            case Operation("/") if not self._in_exponent:
                return Binding.POWER  # the bar groups it, except as the base of a power
            case Choice():
                return Binding.POWER if _extreme(term) else Binding.CONDITION
            case Variable() | Number() | Constant():
                printed = self.print(term)
                if r"\times" in printed or "/" in printed:
                    return Binding.PRODUCT
                if "^" in printed or printed.startswith((r"\log", r"\ln")):
                    return Binding.POWER
        return super().binding(term)

    def bracket(self, printed: str) -> str:
        tall = any(command in printed for command in (r"\frac", r"\dfrac", r"\sum", r"\begin"))
        return rf"\left({printed}\right)" if tall else f"({printed})"

    def variable(self, term: Variable) -> str:
        latex = self.notation.get(term, term.latex)
        return with_subscript(latex, "x") if term in self.grouped else latex

    def number(self, term: Number) -> str:
        return term.latex or number_latex(decimal_text(term.value))

    def constant(self, term: Constant) -> str:
        if term.name:
            return default_latex(term.name)
        if term.converts and term.value in (1000, Fraction(1, 1000)) and is_decimal(term.value):
            return "10^{3}" if term.value > 1 else "10^{-3}"
        return super().constant(term)

    def pi(self) -> str:
        return r"\pi"

    def negative(self, term: Negative) -> str:
        return "-" + self.operand(term.operand, Binding.PRODUCT)

    def arithmetic(self, term: Operation) -> str:
        if term.operator in "+-":
            return super().arithmetic(term)
        if term.operator == "/" and (self._in_exponent or self._is_slashed(term)):
            above = self.operand(term.left, Binding.PRODUCT)
            return f"{above}/{self.operand(term.right, Binding.POWER)}"
        if term.operator == "/":
            self._bars += 1
            above, below = self.print(term.left), self.print(term.right)
            self._bars -= 1
            return rf"\frac{{{above}}}{{{below}}}"
        is_grouped = isinstance(term.right, Negative) or (
            isinstance(term.right, Operation) and term.right.operator == "*"
        )
        needs = Binding.POWER if is_grouped else Binding.PRODUCT
        return (
            f"{self.operand(term.left, Binding.PRODUCT)} "
            f"{self.times} {self.operand(term.right, needs)}"
        )

    def power(self, term: Operation) -> str:
        base = self.operand(term.left, Binding.ATOM)
        outer, self._in_exponent = self._in_exponent, True
        exponent = self.print(term.right)
        self._in_exponent = outer
        if "^" in base and not base.endswith(")"):
            base = self.bracket(base)
        if base.startswith("("):  # or a word processor would raise the closing bracket alone
            base = rf"\left{base[:-1]}\right)"
        return f"{base}^{{{exponent}}}"

    def comparison(self, term: Comparison) -> str:
        return f"{self.print(term.left)} {_RELATIONS[term.relation]} {self.print(term.right)}"

    def call(self, term: Call) -> str:
        operand = self.print(term.operand)
        if term.function == "sqrt":
            return rf"\sqrt{{{operand}}}"
        return _FUNCTIONS[term.function] + self.bracket(operand)

    def choice(self, term: Choice) -> str:
        if function := _extreme(term):
            return function + self.bracket(f"{self.print(term.then)}, {self.print(term.otherwise)}")
        rows = []
        rest: Term = term
        while isinstance(rest, Choice):
            rows.append(
                rf"{self.print(rest.then)} & \quad\text{{if }} {self.print(rest.condition)}"
            )
            rest = rest.otherwise
        rows.append(rf"{self.print(rest)} & \quad\text{{otherwise}}")
        return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"

    def group_sum(self, body: str) -> str:
        return rf"\sum_{{x}} \left({body}\right)"


def printer_for(equation: Equation) -> LatexPrinter:
    """A printer with the symbols and the product sign of the equation's first document."""
    times = equation.cites[0].source.times if equation.cites else r"\times"
    return LatexPrinter(equation.notation, times)


def printed_sides(equation: Equation) -> tuple[str, Term]:
    """The left side in LaTeX and the right as a term, both as the document sets them."""
    printer = printer_for(equation)
    left, body = printer(equation.output), without_unit_markers(equation.body)
    if equation.logarithmic and isinstance(body, Operation) and body.left == Number(Fraction(10)):
        return rf"\log {left}", body.right
    return left, body


def equation_latex(equation: Equation) -> str:
    """The equation in LaTeX, without delimiters."""
    left, right = printed_sides(equation)
    return f"{left} = {printer_for(equation)(right)}"


def unit_latex(written: str) -> str:
    """A unit in upright type, with its powers raised. 1/hr would run into the number before it."""
    if not re.fullmatch(r"[A-Za-z0-9/()%]+", written):
        written = str(Unit(read_unit(written).factors))  # a user's spelling may hold anything
    text = re.sub(r"\^\((\d+/\d+)\)|(?<=[A-Za-z)])(\d+)", lambda m: f"^{{{m[1] or m[2]}}}", written)
    text = re.sub(r"[A-Za-z]+", lambda word: rf"\mathrm{{{word[0]}}}", text)
    text = (
        re.sub(r"\\mathrm\{u(?=[gmL])", r"\\mu\\mathrm{", text)
        .replace(" ", r"\,")
        .replace("%", r"\%")
    )
    if below := re.fullmatch(r"1/(?:\(([^()]*)\)|(\\mathrm\{\w+\}))", text):
        return (below[2] or rf"\left({below[1]}\right)") + "^{-1}"
    return text.removeprefix("1") if text.startswith("1/") else text
