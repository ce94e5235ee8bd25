"""Reads formulas, in LaTeX or plain text, into terms. Nothing is ever evaluated as code.

``scanner`` makes tokens, ``statements`` cuts them at equals signs, ``lexer`` forms names and sets
units aside, and ``grammar`` builds the term.
"""

from .formulas import (
    PrintedFormula,
    Side,
    parse_expression,
    parse_formula,
    read_printed,
    symbol_name,
)
from .tokens import FormulaError

__all__ = [
    "FormulaError",
    "PrintedFormula",
    "Side",
    "parse_expression",
    "parse_formula",
    "read_printed",
    "symbol_name",
]
