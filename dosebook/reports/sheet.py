"""The calculation sheet of ``calc`` and ``solve``."""

import math
from collections.abc import Sequence

from ..calculation import Calculation, Solution
from ..codegen.documents.model import Block, Chain, Document, LiveSheet, Math, Paragraph, Section
from ..equations import Equation, Variable
from ..equations.core.numeric import evaluate
from ..equations.core.quantities import format_quantity
from ..equations.core.substituted import quantity_latex
from .common import MADE_WITH, caveats_section, inputs_table, step_blocks


def root_inputs(steps: Sequence[Equation]) -> list[Variable]:
    """The variables that the steps take before any of them computes it."""
    roots: dict[Variable, None] = {}
    computed: set[Variable] = set()
    for step in steps:
        roots |= dict.fromkeys(one for one in step.arguments if one not in computed)
        computed.add(step.output)
    return list(roots)


def stated(variable: Variable, value: float) -> Math:
    """``symbol = value unit``."""
    latex = f"{variable.latex} = {quantity_latex(value, variable.unit)}"
    return Math(latex, f"{variable.name} = {format_quantity(value, variable.unit)}")


def calculation_sheet(result: Calculation) -> Document:
    steps, values = result.working()
    inputs = {one: values[one] for one in root_inputs(steps)}
    notes = {one: "given" if one in result.given else "default" for one in inputs}
    title = f"Calculation sheet: {result.plan.equation.title}"
    sections = [
        Section("Result", "result", [Paragraph(stated(result.plan.output, result.value))]),
        Section("Inputs", "inputs", [inputs_table(inputs, notes)]),
        Section("Working", "working", step_blocks(steps, values)),
        caveats_section(result.warnings, result.plan.findings, steps),
    ]
    return Document(
        title,
        MADE_WITH,
        sections,
        [
            LiveSheet(
                "Calculation", title, inputs, [Chain(steps)], notes, headline=result.plan.output
            )
        ],
    )


def solution_sheet(solved: Solution) -> Document:
    """Each root, by its rearranged formula if it has one, and then worked forward as a check."""
    plan, unknown = solved.plan, solved.unknown
    title = f"Calculation sheet: {plan.equation.title}, solved for {unknown.name}"
    worked, sheets = [], []
    for count, root in enumerate(solved.solutions, 1):
        forward = solved.checked(root)
        steps, values = forward.working()
        values[plan.output] = forward.value
        known = {plan.output: solved.target} | {
            one: values[one] for one in root_inputs(steps) if one is not unknown
        }
        notes = {one: "given" if one in solved.values else "default" for one in known} | {
            plan.output: "target"
        }
        rearranged = _rearranged(solved, root, known)
        searched = f"There is no closed form. A search of its range gives {unknown.name}."
        blocks: list[Block] = step_blocks(rearranged, known | {unknown: root}, numbered=False) or [
            Paragraph(searched)
        ]
        blocks += [
            Paragraph("Put back into the equation, it gives the target:"),
            *step_blocks(steps, values),
        ]
        name = f"Solution {count}" if len(solved.solutions) > 1 else "Working"
        worked.append(Section(name, f"solution-{count}", blocks))
        cells = known if rearranged else known | {unknown: root}
        notes[unknown] = "found by search; it does not follow the other inputs"
        sheets.append(
            LiveSheet(
                name.replace(" ", ""),
                title,
                cells,
                [Chain([*rearranged, *steps])],
                notes,
                headline=unknown,
                target=plan.output,
            )
        )
    sections = [
        Section(
            "Result", "result", [Paragraph(stated(unknown, root)) for root in solved.solutions]
        ),
        Section("Inputs", "inputs", [inputs_table(known, notes)]),
        *worked,
        caveats_section(solved.warnings, plan.findings, steps),
    ]
    return Document(title, MADE_WITH, sections, sheets)


def _rearranged(solved: Solution, root: float, known: dict[Variable, float]) -> list[Equation]:
    """The closed form that gives this root, as an equation; or nothing."""
    equation = solved.plan.equation
    for candidate in solved.plan.inverse(solved.unknown).candidates:
        if math.isclose(evaluate(candidate, known), root, rel_tol=1e-9):
            step = Equation(
                f"Solved for {solved.unknown.name}", solved.unknown, candidate, cites=equation.cites
            )
            step.origin = equation
            return [step]
    return []
