"""A plan: calculators in the order in which they feed each other, wired to named inputs."""

import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .calculators import forward_function, inverse_function
from .codegen.python.names import python_name
from .equations import DosebookError, Equation, Finding, Model, Variable, invert
from .equations.core.errors import did_you_mean
from .equations.core.evidence import finding_owner
from .equations.core.inversion import Inverse
from .equations.core.quantities import read_value
from .equations.core.symbols import MAX_NAME_LENGTH, with_subscript
from .generated import CalculatorWarning, InputError, RangeError
from .generated._runtime import details

Wiring = Mapping[Variable, Variable]
Values = Mapping[Variable, Any]


class OutOfRange(DosebookError):
    """A value outside its range. ``row`` is its place in an array of one dimension."""

    def __init__(self, label: str, error: RangeError) -> None:
        super().__init__(str(RangeError(label, error.allowed, error.value)))
        self.label, self.row = label, error.position[0] if error.position else None


def for_group(variable: Variable, group: str) -> Variable:
    """A variable of its own for one receptor group."""
    words = re.findall(r"[A-Za-z0-9]+", group) or ["group"]
    spoken = re.sub(r"(?<=\d) (?=\d)", "-", " ".join(words))
    return replace(
        variable,
        name="_".join([variable.name, *words])[:MAX_NAME_LENGTH],
        description=f"{variable.description or variable.name}, {spoken}",
        latex=with_subscript(variable.latex, rf"\text{{{spoken[:30]}}}"),
    )


@dataclass(frozen=True, eq=False)
class Stage:
    """One call of a calculator. ``wiring`` lists the plan's variables that stand for its own."""

    equation: Equation
    wiring: Wiring = field(default_factory=dict)
    groups: Mapping[str, Wiring] = field(default_factory=dict)
    left_out: tuple[Variable, ...] = ()  # optional terms, which the calculator takes as absent

    @property
    def output(self) -> Variable:
        return self.wiring.get(self.equation.output, self.equation.output)

    @cached_property
    def slots(self) -> dict[tuple[str, str], Variable]:
        """The plan's variable for each (group, argument) of the calculator; "" is no group."""
        shared = [one for one in self.equation.arguments if one not in self.left_out]
        slots = {("", python_name(one.name)): self.wiring.get(one, one) for one in shared}
        for group, wiring in self.groups.items():
            slots |= {(group, python_name(own.name)): wired for own, wired in wiring.items()}
        return slots

    def keywords(self, values: Values) -> dict[str, Any]:
        """The calculator's arguments, from those of the values that it takes."""
        given: dict[str, Any] = (
            {"groups": {group: {} for group in self.groups}} if self.groups else {}
        )
        for (group, name), variable in self.slots.items():
            if variable in values:
                (given["groups"][group] if group else given)[name] = values[variable]
        return given

    @cached_property
    def written_out(self) -> Equation:
        """The equation in the plan's variables, with any sum over groups written out."""
        if not (self.wiring or self.groups or self.left_out):
            return self.equation
        steps = [self._rewired(step) for step in self.equation.steps]
        if not isinstance(self.equation, Model):
            return steps[0]
        return Model(self.equation.title, *steps, fixed=self.equation.fixed)

    def _rewired(self, step: Equation) -> Equation:
        if absent := [one.name for one in self.left_out if one in step.arguments]:
            step = step.without(*absent)
        if step.per_group:
            step = step.written_out(list(self.groups.values()))
        own = (*step.arguments, step.output)
        changes = {one.name: self.wiring[one] for one in own if one in self.wiring}
        return step.using(**changes) if changes else step


@dataclass(frozen=True, eq=False)
class Plan:
    """``inputs`` are the variables that no stage computes, by the label that a user types."""

    stages: Sequence[Stage]
    inputs: Mapping[str, Variable]

    @property
    def equation(self) -> Equation:
        """The equation that gives the result."""
        return self.stages[-1].equation

    @property
    def output(self) -> Variable:
        return self.stages[-1].output

    @property
    def findings(self) -> list[tuple[Equation, Finding]]:
        """Each finding on which the result rests, with the equation that it is about."""
        found = {one: stage.equation for stage in self.stages for one in stage.equation.findings}
        return [(finding_owner(equation, one).origin, one) for one, equation in found.items()]

    def variable(self, label: str) -> Variable:
        if label not in self.inputs:
            raise DosebookError(
                f"{self.equation.id} has no argument {label!r}.{did_you_mean(label, self.inputs)}"
            )
        return self.inputs[label]

    def label(self, variable: Variable) -> str:
        return next((label for label, one in self.inputs.items() if one is variable), variable.name)

    def read(self, given: Mapping[str, str | float]) -> dict[Variable, float]:
        """Values as a user typed them, each in its variable's unit."""
        return {
            self.variable(label): read_value(text, self.variable(label))
            for label, text in given.items()
        }

    def with_defaults(self, values: Values) -> dict[Variable, Any]:
        defaults = {one: one.default for one in self.inputs.values() if one.default is not None}
        return {**defaults, **values}

    def run(self, values: Values) -> dict[Variable, Any]:
        """The values, with each stage's result added. They may be arrays."""
        known = self.with_defaults(values)
        for stage in self.stages:
            with self._naming_errors(stage):
                known[stage.output] = forward_function(stage.equation)(**stage.keywords(known))
        return known

    def flagged(self, known: Values) -> dict[str, Any]:
        """For each warning that a run on arrays drew, the mask of the rows that drew it."""
        masks: dict[str, Any] = {}
        for stage in self.stages:
            calculator = details(forward_function(stage.equation))
            for text, mask in calculator.flagged(**stage.keywords(known)).items():
                masks[text] = masks.get(text, False) | mask
        return masks

    def inverse(self, unknown: Variable) -> Inverse:
        """The whole plan solved for one of its inputs."""
        return invert(self._whole, unknown)

    def solve(self, unknown: Variable, target: Any, values: Values, root: str) -> Any:
        """The values of the unknown at which the result is the target."""
        stage = self.stages[0]
        if len(self.stages) > 1 or stage.wiring or stage.groups or stage.left_out:
            stage = Stage(self._whole)
        known = {
            one: value for one, value in self.with_defaults(values).items() if one is not unknown
        }
        given = stage.keywords(known) | {python_name(self.output.name): target}
        with self._naming_errors(stage):
            return inverse_function(stage.equation, unknown)(**given, root=root)

    @cached_property
    def _whole(self) -> Equation:
        written = [stage.written_out for stage in self.stages]
        return written[0] if len(written) == 1 else Model(self.equation.title, *written)

    @contextmanager
    def _naming_errors(self, stage: Stage) -> Iterator[None]:
        try:
            yield
        except RangeError as error:
            group, _, name = error.argument.rpartition(".")
            variable = stage.slots.get((group, name))
            label = error.argument if variable is None else self.label(variable)
            computed = any(other.output is variable for other in self.stages)
            raise OutOfRange(f"the computed {label}" if computed else label, error) from None
        except InputError as error:
            raise DosebookError(str(error)) from None


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """A list that holds the calculators' warnings, each once, when the block has ended."""
    texts: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", CalculatorWarning)
        yield texts
    texts += dict.fromkeys(
        str(one.message) for one in caught if issubclass(one.category, CalculatorWarning)
    )
