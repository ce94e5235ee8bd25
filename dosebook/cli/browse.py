"""``list`` and ``show``."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..equations import Equation, Variable, invert
from ..equations.core.errors import did_you_mean
from ..equations.core.evidence import evidence, forms
from ..equations.core.latex import equation_latex
from ..equations.core.printing import decimal_text, formula_lines
from ..equations.core.quantities import format_number
from ..equations.core.trees import constants, without_unit_markers
from .output import emit, finding_json, heading, say, table
from .request import load_registry

_LONGEST_INVERSE = 240


def run_list(words: Sequence[str], documents: Sequence[Path] | None, as_json: bool) -> None:
    registry = load_registry(documents)
    found = registry.search(words)
    if as_json:
        emit({"equations": [_summary(equation) for equation in found]})
    elif found:
        rows = [(one.id, " ".join(cite.key for cite in one.cites), one.title) for one in found]
        table(("Id", "Cites", "Title"), rows)
    else:
        vocabulary = {word for one in registry.values() for word in one.title.lower().split()}
        say(
            f"No equation matches {' '.join(words)!r}.{did_you_mean(words[-1], sorted(vocabulary))}"
        )


def _summary(equation: Equation) -> dict[str, Any]:
    return {
        "id": equation.id,
        "title": equation.title,
        "cites": [cite.key for cite in equation.cites],
        "output": equation.output.name,
        "unit": equation.output.unit,
    }


def run_show(name: str, documents: Sequence[Path] | None, as_json: bool) -> None:
    equation = load_registry(documents)[name]
    if as_json:
        emit(_details(equation))
        return
    say(f"{equation.id}: {equation.title}", style="bold")
    say()
    for line in formula_lines(equation):
        say(line, 2)
    say()
    table(("Variable", "Unit", "Default", "Range", "Meaning"), _variable_rows(equation))
    heading("Sources")
    for cite in equation.cites:
        say(f"{cite.key}: {cite}", 2)
    if len(equation.steps) > 1:
        say(f"Steps: {', '.join(step.origin.id for step in equation.steps)}", 2)
    if equation.derivation:
        say(str(equation.derivation), 2)
    _show_findings(equation)
    heading("Inverses")
    for variable in equation.inputs:
        lines = invert(equation, variable).lines
        if not lines:
            lines = [f"{variable.name}: by a search of its range"]
        elif sum(map(len, lines)) > _LONGEST_INVERSE:
            lines = [f"{variable.name}: in closed form; `solve` prints it"]
        say("; ".join(lines), 2)


def _variable_rows(equation: Equation) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for variable in (equation.output, *equation.inputs):
        name = f"GROUP.{variable.name}" if variable in equation.per_group else variable.name
        is_result = variable is equation.output
        default = (
            "" if variable.default is None or is_result else format_number(variable.default, 12)
        )
        allowed = "(result)" if is_result else str(variable.range)
        rows.append((name, variable.unit, default, allowed, variable.description))
    for one in constants(without_unit_markers(equation.body)):
        meaning = one.description + (", implied but not printed" if one.implied else "")
        rows.append(
            (
                one.name or decimal_text(one.value),
                one.unit,
                decimal_text(one.value),
                "(constant)",
                meaning,
            )
        )
    return rows


def _show_findings(equation: Equation) -> None:
    if equation.findings:
        heading("Findings")
    for finding in equation.findings:
        say(f"{finding.kind.capitalize()}: {finding.text}", 2)
        for label, form in zip(
            ("Printed:  ", "Corrected:"), forms(equation, finding) or (), strict=False
        ):
            say(f"{label} {formula_lines(form)[-1]}", 4)
        for line in evidence(equation, finding):
            say(line, 4)
    if equation.variants:
        say(f"Also available: {', '.join(one.id for one in equation.variants)}", 2)


def _details(equation: Equation) -> dict[str, Any]:
    def described(variable: Variable) -> dict[str, Any]:
        return {
            "name": variable.name,
            "unit": variable.unit,
            "description": variable.description,
            "latex": variable.latex,
            "range": str(variable.range),
            "default": variable.default,
            "per_group": variable in equation.per_group,
        }

    return _summary(equation) | {
        "formula": "; ".join(formula_lines(equation)),
        "latex": equation_latex(equation),
        "variables": [described(variable) for variable in equation.inputs],
        "sources": [str(cite) for cite in equation.cites],
        "findings": [finding_json(equation, finding) for finding in equation.findings],
        "inverses": {
            one.name: "; ".join(invert(equation, one).lines) or None for one in equation.inputs
        },
    }
