"""The live sheets of the reference workbook."""

from graphlib import CycleError, TopologicalSorter

from ..codegen.documents.model import Chain, LiveSheet
from ..equations import Equation, Model, check
from ..equations.core.examples import EXAMPLE_GROUPS, example_value
from ..plan import Stage, for_group
from .sheet import root_inputs


def live_sheet(topic: str, title: str, equations: list[Equation]) -> LiveSheet:
    """A topic's equations over one set of inputs, linked where one alone gives a variable."""
    equations = [one for one in equations if check(one).passed]  # a wrong formula gets no live cell
    grouped = dict.fromkeys(variable for equation in equations for variable in equation.per_group)
    groups = {group: {one: for_group(one, group) for one in grouped} for group in EXAMPLE_GROUPS}
    outputs = [one.output for one in equations if one.upstream]
    feeding = {
        one.output: one for one in equations if one.upstream and outputs.count(one.output) == 1
    }
    try:
        needs = {one: [feeding[v] for v in one.arguments if v in feeding] for one in equations}
        order = _in_order(needs)
    except CycleError:
        feeding, order = {}, equations
    chains = []
    for equation in sorted(order, key=lambda one: isinstance(one, Model)):
        written = Stage(equation, groups=groups if equation.per_group else {}).written_out
        heading = f"{equation.title} ({equation.id})" if isinstance(equation, Model) else ""
        chains.append(
            Chain(
                written.steps,
                heading,
                frozenset([equation.output] if feeding.get(equation.output) is equation else []),
            )
        )
    examples = {
        own: example_value(one, group)
        for group, wiring in groups.items()
        for one, own in wiring.items()
    }
    roots = dict.fromkeys(
        one for chain in chains for one in root_inputs(chain.steps) if one not in feeding
    )
    inputs = {one: examples[one] if one in examples else example_value(one) for one in roots}
    notes = {
        one: "default" if value == one.default else "illustrative value"
        for one, value in inputs.items()
    }
    return LiveSheet(topic, title, inputs, chains, notes)


def _in_order(needs: dict[Equation, list[Equation]]) -> list[Equation]:
    """The equations in their own order, but each after those that it needs."""
    TopologicalSorter(needs).prepare()  # raises on a cycle
    ordered: dict[Equation, None] = {}

    def place(equation: Equation) -> None:
        for needed in needs[equation] if equation not in ordered else ():
            place(needed)
        ordered.setdefault(equation)

    for equation in needs:
        place(equation)
    return list(ordered)
