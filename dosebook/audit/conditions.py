"""Holds the condition that is printed with a formula against that of its branch."""

from collections.abc import Mapping
from dataclasses import replace

from ..equations import Equation, Term, Variable
from ..equations.core.parsing import PrintedFormula
from ..equations.core.printing import to_text
from ..equations.core.trees import free_variables
from .definitions import Definition
from .naming import Vocabulary, roles
from .rows import FormulaRow


def with_condition(
    row: FormulaRow,
    formula: PrintedFormula,
    equation: Equation,
    definitions: Mapping[str, Definition],
    vocabulary: Vocabulary,
) -> FormulaRow:
    """The row, given that a branch needs its own condition. Any other condition is only noted."""
    branch, agrees, fault = vocabulary.branches.get(equation), None, ""
    if branch and formula.condition is not None:
        meant = _meanings(formula.condition, branch.whole, row.mapping, definitions, vocabulary)
        if (agrees := branch.holds_where(formula.condition, meant)) is False:
            own, wanted = to_text(formula.condition), to_text(branch.condition)
            fault = f"it is printed for {own}, where the source has it for {wanted}"
    elif branch and equation.origin is not equation and not formula.remark:
        fault = f"it holds only for {to_text(branch.condition)}, and no condition was found with it"
    if fault:
        return replace(row, verdict="differs", differences=[*row.differences, fault])
    if agrees or not formula.remark:
        return row
    source = f"; the source has it for {to_text(branch.condition)}" if branch else ""
    remark = formula.remark if formula.condition is None else to_text(formula.condition)
    note = f'the condition "{remark}" was not compared{source}'
    return replace(row, notes=[*row.notes, note], assumed=True)


def _meanings(
    condition: Term,
    whole: Equation,
    mapping: Mapping[str, str],
    definitions: Mapping[str, Definition],
    vocabulary: Vocabulary,
) -> dict[Variable, Term]:
    """Each symbol as the formula had it, or else by its name: t* is in the condition alone."""
    meant = {}
    for symbol in free_variables(condition):
        scores = {
            role: role.variable.name == mapping[symbol.name]
            if symbol.name in mapping
            else vocabulary.score(symbol.name, role, definitions)
            for role in roles(whole)
        }
        if scores[best := max(scores, key=lambda role: scores[role])]:
            meant[symbol] = best.term
    return meant
