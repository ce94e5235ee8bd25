"""Evaluate or solve an equation from values as people type them, and keep the working."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from . import equations as builtin
from .equations import DosebookError, Equation, Model, Registry, Variable, check
from .equations.core.numeric import evaluate
from .equations.core.quantities import read_value
from .equations.nepm.variables import AT_NT, AT_T, AT_NT_hours, AT_T_hours
from .equations.risk.characterisation import HQ, risk
from .generated import NoSolutionError
from .plan import Plan, collecting_warnings
from .planning import make_plan

Typed = Mapping[str, str | float]

_WRONG_AVERAGING = {
    risk: ({AT_T, AT_T_hours}, "a cancer risk is averaged over a lifetime, not over the exposure"),
    HQ: ({AT_NT, AT_NT_hours}, "a hazard is averaged over the exposure, not over a lifetime"),
}


@dataclass(frozen=True)
class Calculation:
    """A plan that has been run. ``values`` holds each input and each stage's result."""

    plan: Plan
    given: frozenset[Variable]
    values: Mapping[Variable, float]
    warnings: Sequence[str]

    @property
    def value(self) -> float:
        return self.values[self.plan.output]

    @property
    def unit(self) -> str:
        return self.plan.output.unit

    def working(self) -> tuple[list[Equation], dict[Variable, float]]:
        """Every step, with models opened up; and the value of each variable in them."""
        steps, values = [], dict(self.values)
        for stage in self.plan.stages:
            written = stage.written_out
            if isinstance(written, Model):
                values |= {one: float(one.default or 0) for one in written.fixed}
            for step in written.steps:
                steps.append(step)
                if step.output not in values:
                    values[step.output] = evaluate(step.body, values)
        return steps, values


@dataclass(frozen=True)
class Solution:
    """The roots of a plan, ascending. Without any, ``reason`` says why."""

    plan: Plan
    unknown: Variable
    target: float
    values: Mapping[Variable, float]
    solutions: Sequence[float]
    warnings: Sequence[str] = ()
    reason: str = ""
    intervals: Sequence[tuple[float, float]] = field(default=())

    @property
    def unit(self) -> str:
        return self.unknown.unit

    def checked(self, root: float) -> Calculation:
        """The forward calculation at one root."""
        return run_plan(self.plan, {**self.values, self.unknown: root})


def run_plan(plan: Plan, values: Mapping[Variable, float]) -> Calculation:
    """Run a plan on single values."""
    with collecting_warnings() as warnings:
        known = plan.run(values)
    return Calculation(plan, frozenset(values), known, warnings)


def calculate(
    equation: str, values: Typed, *, registry: Registry = builtin.registry, via: Iterable[str] = ()
) -> Calculation:
    """Evaluate an equation, computing a missing argument upstream where its inputs are given."""
    plan = sound(make_plan(registry, registry[equation], values, via=via))
    result = run_plan(plan, plan.read(values))
    if math.isnan(result.value):
        raise DosebookError(
            f"{plan.equation.id} has no value for these inputs, "
            "as 0/0 or the root of a negative number has none"
        )
    return result


def solve(
    equation: str,
    unknown: str,
    values: Typed,
    *,
    registry: Registry = builtin.registry,
    via: Iterable[str] = (),
) -> Solution:
    """Find every value of one input at which the result is the one given among the values."""
    declared = registry[equation]
    known = dict(values)
    require_solvable(declared, unknown, known)
    target = read_value(known.pop(declared.output.name), declared.output)
    plan = sound(make_plan(registry, declared, [*known, unknown], via=via))
    variable, read = plan.variable(unknown), plan.read(known)
    try:
        with collecting_warnings() as warnings:
            roots = plan.solve(variable, target, read, "all")
    except NoSolutionError as error:
        return Solution(
            plan, variable, target, read, (), (), str(error), getattr(error, "intervals", ())
        )
    return Solution(plan, variable, target, read, roots, warnings)


def require_solvable(equation: Equation, unknown: str, labels: Iterable[str]) -> None:
    """Refuse to solve for the output or for a given value, or without a target."""
    output, given = equation.output, list(labels)
    if unknown == output.name:
        raise DosebookError(f"{unknown} is the result of {equation.id}; use calc")
    if unknown in given:
        raise DosebookError(f"{unknown} is the unknown, so leave its value out")
    if output.name not in given:
        raise DosebookError(f"give the target as {output.name}=... [{output.unit}]")


def sound(plan: Plan) -> Plan:
    """The plan, unless its number would be wrong: by a fault of units, or of averaging time."""
    if plan.output in _WRONG_AVERAGING:
        times, reason = _WRONG_AVERAGING[plan.output]
        if wrong := [one.equation.id for one in plan.stages if times & set(one.equation.inputs)]:
            raise DosebookError(f"{wrong[-1]} does not suit {plan.equation.id}: {reason}")
    for stage in plan.stages:
        equation = stage.equation
        if equation.origin.module not in builtin.registry.topics and (
            faults := check(equation).faults
        ):
            raise DosebookError(
                f"{equation.id} fails the unit check, so it is not computed: {faults[0]}"
            )
    return plan
