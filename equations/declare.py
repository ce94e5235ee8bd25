"""All that a declaration needs, in one import."""

from .core.equation import Derivation, Equation
from .core.findings import Caution, Finding, erratum, note, query
from .core.model import Model
from .core.ranges import ANY, FRACTION, NON_NEGATIVE, POSITIVE, POSITIVE_FRACTION, Range
from .core.sources import Source
from .core.terms import (
    Named,
    Number,
    Term,
    Variable,
    as_term,
    constant,
    conversion,
    exp,
    in_unit,
    ln,
    log10,
    pi,
    piecewise,
    sqrt,
    sum_over_groups,
)

__all__ = [
    "ANY",
    "FRACTION",
    "NON_NEGATIVE",
    "POSITIVE",
    "POSITIVE_FRACTION",
    "Caution",
    "Derivation",
    "Equation",
    "Finding",
    "Model",
    "Named",
    "Number",
    "Range",
    "Source",
    "Term",
    "Variable",
    "as_term",
    "constant",
    "conversion",
    "erratum",
    "exp",
    "in_unit",
    "ln",
    "log10",
    "note",
    "pi",
    "piecewise",
    "query",
    "sqrt",
    "sum_over_groups",
]
