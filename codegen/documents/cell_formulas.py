"""Terms as spreadsheet formulas, and names that a spreadsheet accepts."""

import math
from collections.abc import Mapping

from dosebook.equations import DosebookError, Term, Variable
from dosebook.equations.core.printing import Printer, decimal_text
from dosebook.equations.core.terms import Call, Choice, Constant, Number
from dosebook.equations.core.trees import inlined

MAX_FORMULA_LENGTH = 8192  # Excel's own limit


class CellNames:
    """Excel ignores case, and takes C, R and BW1 for cells; so each name has a prefix."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def new(self, prefix: str, name: str) -> str:
        stem = option = f"{prefix}_{name}"
        count = 1
        while option.casefold() in self._taken:
            count += 1
            option = f"{stem}_{count}"
        self._taken.add(option.casefold())
        return option


class _CellPrinter(Printer):
    """The base printer brackets -(x^2) and 2^(3^2), which a spreadsheet would read otherwise."""

    def __init__(self, cells: Mapping[Variable, str]) -> None:
        super().__init__()
        self.cells = cells

    def variable(self, term: Variable) -> str:
        return self.cells[term]

    def number(self, term: Number) -> str:
        return decimal_text(term.value).upper()

    def constant(self, term: Constant) -> str:
        text = decimal_text(term.value).upper()
        return self.bracket(text) if term.value < 0 else text

    def pi(self) -> str:
        return "PI()"

    def call(self, term: Call) -> str:
        return f"{term.function.upper()}({self.print(term.operand)})"

    def choice(self, term: Choice) -> str:
        parts = (term.condition, term.then, term.otherwise)
        return f"IF({','.join(map(self.print, parts))})"


def cell_formula(term: Term, cells: Mapping[Variable, str]) -> str:
    """The term over named cells, without an equals sign."""
    formula = _CellPrinter(cells)(inlined(term)).replace(" ", "")
    if len(formula) >= MAX_FORMULA_LENGTH:
        raise DosebookError(
            f"a formula is longer than the {MAX_FORMULA_LENGTH} characters that Excel takes"
        )
    return formula


def range_test(variable: Variable, cell: str) -> str:
    """A formula that is true where the cell holds a number in the variable's range."""
    allowed, tests = variable.range, [f"ISNUMBER({cell})"]
    if math.isfinite(allowed.low):
        tests.append(f"{cell}{'>' if allowed.low_open else '>='}{allowed.low:.15G}")
    if math.isfinite(allowed.high):
        tests.append(f"{cell}{'<' if allowed.high_open else '<='}{allowed.high:.15G}")
    return f"AND({','.join(tests)})"


def text_literal(text: str) -> str:
    """Text inside a formula, which may have 255 characters."""
    return '"' + text[:240].replace('"', '""') + '"'
