"""Proves that a derived equation follows from its forward form."""

from dataclasses import dataclass

import sympy

from .equation import Equation
from .inversion import invert
from .symbolic import to_sympy
from .terms import Term, as_term
from .trees import free_variables, group_variables, inlined, substitute

# Every sum treats its groups alike, so two symbolic groups stand for any number.
_GROUPS = ("first", "second")


@dataclass(frozen=True)
class Proof:
    """The outcome of one derivation; ``reason`` says why it fails."""

    holds: bool
    reason: str = ""


def prove(equation: Equation) -> Proof:
    """Solve the forward form at its target, and show that the result is the declared formula."""
    derivation = equation.derivation
    if derivation is None:
        return Proof(False, "no derivation is declared")
    forward = derivation.forward
    solutions = invert(forward, derivation.unknown).candidates
    if len(solutions) != 1:
        return Proof(False, f"{forward.title} has no single closed-form solution")
    derived = substitute(solutions[0], {forward.output: as_term(derivation.at)})
    declared = substitute(equation.body, {step.output: step.body for step in derivation.given})
    if namesakes := _namesakes(derived, declared):
        return Proof(False, f"its {', '.join(namesakes)} is not the forward form's variable")
    ratio = sympy.cancel(to_sympy(declared, _GROUPS) / to_sympy(derived, _GROUPS))
    if ratio == 1:
        return Proof(True)
    return Proof(False, f"it is {sympy.factor(ratio)} times what the forward form gives")


def _namesakes(*terms: Term) -> list[str]:
    """Names that stand for two variables, which SymPy would take for one."""
    variables = {v for t in terms for v in (*free_variables(inlined(t)), *group_variables(t))}
    names = [variable.name for variable in variables]
    return sorted({name for name in names if names.count(name) > 1})
