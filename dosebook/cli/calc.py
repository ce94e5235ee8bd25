"""``calc`` and ``solve``, for single values."""

import math
from typing import Any

from ..calculation import Calculation, Solution, calculate, solve
from ..equations import DosebookError
from ..equations.core.printing import formula_lines
from ..equations.core.quantities import format_quantity
from ..equations.core.substituted import substituted_text
from ..plan import Plan
from .output import emit, finding_json, heading, say, show_caveats
from .request import Request, TableRequest, assignments, load_registry
from .write import write_report


def run_calc(request: Request, table: TableRequest) -> int:
    if _wants_table(table):
        from .table import run_table

        return run_table(request, table, None)
    registry = load_registry(request.documents)
    result = calculate(
        request.equation, assignments(request.values), registry=registry, via=request.via
    )
    if request.out:
        from ..reports.sheet import calculation_sheet

        write_report(calculation_sheet(result), request.out, request.documents)
    warnings = [
        *result.warnings,
        *["the result is infinite"] * (request.json and math.isinf(result.value)),
    ]
    if request.json:
        emit(
            {
                "value": result.value,
                "unit": result.unit,
                "warnings": warnings,
                **_context(result.plan),
                "steps": steps_json(result),
            }
        )
        return 0
    say(f"{result.plan.output.name} = {format_quantity(result.value, result.unit)}", style="bold")
    _show_assumed(result)
    if request.steps:
        show_steps(result)
    show_caveats(warnings, result.plan.findings)
    return 0


def run_solve(request: Request, unknown: str, table: TableRequest) -> int:
    if _wants_table(table):
        from .table import run_table

        return run_table(request, table, unknown)
    registry = load_registry(request.documents)
    solved = solve(
        request.equation, unknown, assignments(request.values), registry=registry, via=request.via
    )
    if request.out and solved.solutions:
        from ..reports.sheet import solution_sheet

        write_report(solution_sheet(solved), request.out, request.documents)
    lines = solved.plan.inverse(solved.unknown).lines
    if request.json:
        formula = "; ".join(lines) or f"no closed form: the range of {unknown} was searched"
        found = {"solutions": list(solved.solutions), "unit": solved.unit, "formula": formula}
        emit(
            found
            | {
                "warnings": solved.warnings,
                "reason": solved.reason or None,
                "intervals": solved.intervals,
            }
            | _context(solved.plan)
        )
    else:
        _show_solution(solved, unknown, lines, request.steps)
    return int(not solved.solutions)


def _wants_table(table: TableRequest) -> bool:
    if table.path is None and (table.mapping or table.sheet or table.decimal or table.encoding):
        raise DosebookError("--map, --sheet, --decimal and --encoding need --table")
    return table.path is not None


def _context(plan: Plan) -> dict[str, Any]:
    return {
        "equation": plan.equation.id,
        "findings": [finding_json(*pair) for pair in plan.findings],
    }


def steps_json(result: Calculation) -> list[dict[str, Any]]:
    steps, values = result.working()
    return [
        {
            "equation": step.origin.id,
            "output": step.output.name,
            "value": values[step.output],
            "unit": step.output.unit,
        }
        for step in steps
    ]


def _show_solution(solved: Solution, unknown: str, lines: list[str], steps: bool) -> None:
    if not solved.solutions:
        say(f"No solution: {solved.reason}", style="red")
        return
    roots = [format_quantity(root, solved.unit) for root in solved.solutions]
    say(f"{unknown} = {' or '.join(roots)}", style="bold")
    for line in lines or [f"There is no closed form; the range of {unknown} was searched."]:
        say(line, 2)
    if len(solved.plan.inverse(solved.unknown).candidates) > 1:
        say("Those are the candidates. One counts only if it gives the target when put back.", 2)
    forward = solved.checked(solved.solutions[0])
    _show_assumed(forward)
    if steps:
        show_steps(forward)
    show_caveats(solved.warnings, solved.plan.findings)


def _show_assumed(result: Calculation) -> None:
    """Nothing that went into a result is left unsaid."""
    plan = result.plan
    for stage in plan.stages[:-1]:
        value = format_quantity(result.values[stage.output], stage.output.unit)
        say(f"{stage.output.name} = {value}, from {stage.equation.id}", 2)
    defaults = [
        f"{label} = {format_quantity(result.values[one], one.unit, 12)}"
        for label, one in plan.inputs.items()
        if one not in result.given
    ]
    if defaults:
        say(f"Defaults: {', '.join(defaults)}", 2)
    if left_out := plan.stages[-1].left_out:
        say(f"Left out: {', '.join(one.name for one in left_out)}", 2)


def show_steps(result: Calculation) -> None:
    steps, values = result.working()
    for step in steps:
        heading(f"{step.title} ({', '.join(cite.key for cite in step.cites)})")
        for line in formula_lines(step):
            say(line, 2)
        indent = 3 + len(step.output.name)
        say(f"= {substituted_text(step, values)}", indent)
        say(f"= {format_quantity(values[step.output], step.output.unit)}", indent)
