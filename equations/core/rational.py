"""Solves a formula that is linear or quadratic in its unknown once fractions are cleared."""

import sympy

from .symbolic import Expression, from_polynomial, to_sympy
from .terms import Named, Negative, Operation, Term, Variable, piecewise, sqrt
from .trees import children, free_variables, rational_value

# SymPy is only asked what it answers at once; anything larger is left to the search.
_MAX_DEGREE = 6
_MAX_COEFFICIENTS = 14


def solve_rational(term: Term, unknown: Variable, target: Term) -> list[Term] | None:
    """The candidates for the unknown in ``term = target``, or None if this method cannot tell."""
    stand_ins: dict[Term, Expression] = {unknown: sympy.Symbol("u"), target: sympy.Symbol("a")}
    degree = _degree(term, unknown, stand_ins)
    if degree is None or degree > _MAX_DEGREE or len(stand_ins) > _MAX_COEFFICIENTS:
        return None
    above, below = sympy.fraction(sympy.cancel(sympy.together(to_sympy(term, opaque=stand_ins))))
    if above.has(sympy.zoo, sympy.nan):
        return None
    polynomial = sympy.Poly(above - stand_ins[target] * below, stand_ins[unknown])
    terms = {symbol: part for part, symbol in stand_ins.items()}
    coefficients = polynomial.all_coeffs()
    if len(coefficients) == 2:
        return [from_polynomial(_ratio(-coefficients[1], coefficients[0]), terms)]
    if len(coefficients) == 3:
        return _quadratic(*(from_polynomial(sympy.factor(one), terms) for one in coefficients))
    return None


def _ratio(above: Expression, below: Expression) -> Expression:
    return sympy.factor(above) / sympy.factor(below)


def _degree(term: Term, unknown: Variable, stand_ins: dict[Term, Expression]) -> int | None:
    """A bound on the degree in the unknown. Parts that are free of it get stand-ins."""
    if term is unknown:
        return 1
    if unknown not in free_variables(term):
        if rational_value(term) is None:
            stand_ins.setdefault(term, sympy.Symbol(f"c{len(stand_ins):02}"))
        return 0
    if isinstance(term, Operation) and term.operator == "^":
        power, base = rational_value(term.right), _degree(term.left, unknown, stand_ins)
        whole = power is not None and power.denominator == 1
        return base * abs(int(power or 0)) if whole and base is not None else None
    if not isinstance(term, Operation | Negative | Named):
        return None
    degrees = [_degree(child, unknown, stand_ins) for child in children(term)]
    return None if None in degrees else sum(degree or 0 for degree in degrees)


def _quadratic(*coefficients: Term) -> list[Term]:
    """Both roots, in the form that subtracts no two near-equal numbers."""
    a, b, c = (
        Named(Variable(name, "1", "coefficient of the quadratic"), coefficient)
        for name, coefficient in zip(("a_2", "a_1", "a_0"), coefficients, strict=True)
    )
    root = sqrt(b**2 - 4 * a * c)
    q = Named(Variable("q", "1"), piecewise(((root - b) / 2, b < 0), otherwise=-(root + b) / 2))
    return [q / a, c / q]
