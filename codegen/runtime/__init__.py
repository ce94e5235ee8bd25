"""What the calculators need at run time. The generator copies this folder into each package.

It may import NumPy and the standard library, and nothing else until a caller brings it.
"""

from .errors import (
    CalculatorWarning,
    InputError,
    NoSolutionError,
    NotUniqueError,
    RangeError,
    SeveralRootsWarning,
)
from .forward import Calculator, calculator, details
from .functions import exp, ln, log10, pi, sqrt, where
from .inverse import Root, inverse
from .signature import Caution, Groups, Result, Value, Variable

__all__ = [
    "Calculator",
    "CalculatorWarning",
    "Caution",
    "Groups",
    "InputError",
    "NoSolutionError",
    "NotUniqueError",
    "RangeError",
    "Result",
    "Root",
    "SeveralRootsWarning",
    "Value",
    "Variable",
    "calculator",
    "details",
    "exp",
    "inverse",
    "ln",
    "log10",
    "pi",
    "sqrt",
    "where",
]
