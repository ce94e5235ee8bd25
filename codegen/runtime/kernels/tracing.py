"""Records what a formula does, by calling it on stand-ins, and makes that cheaper."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ..forward import Calculator
from ..signature import Slot, conditions, keywords
from .program import MOST_WARNINGS, Program, Step

_MIRRORED = {"greater": "less", "greater_equal": "less_equal"}


class _Graph:
    """Steps, each recorded once however often it is asked for."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._places: dict[Step, int] = {}

    def record(self, step: Step) -> int:
        if step not in self._places:
            self._places[step] = len(self.steps)
            self.steps.append(step)
        return self._places[step]

    def constant(self, value: float) -> int:
        return self.record(Step("constant", value=float(value)))

    def apply(self, operation: str, *operands: int) -> int:
        if operation in ("add", "multiply"):
            operands = tuple(sorted(operands))
        varies = any(self.steps[operand].varies for operand in operands)
        return self.record(Step(operation, operands, varies=varies))

    def power(self, base: int, exponent: int) -> int:
        """A general power is the dearest operation, so it is avoided where it can be."""
        below, above = self.steps[base], self.steps[exponent]
        if not (below.varies or above.varies):
            return self.apply("power", base, exponent)
        if above.operation == "constant" and above.value in (-2, -1, 1, 2, 3, 4):
            product = self.product([base] * int(abs(above.value)))
            return product if above.value > 0 else self.apply("divide", self.constant(1), product)
        if below.operation == "constant" and below.value > 0:
            return self.apply("exp", self.product([exponent, self.constant(math.log(below.value))]))
        if below.operation == "exp" and above.operation == "constant":
            return self.apply("exp", self.product([below.operands[0], exponent]))
        if above.operation == "constant" and above.value % 1:  # a negative base is NaN either way
            return self.apply("exp", self.product([self.apply("log", base), exponent]))
        return self.apply("power", base, exponent)

    def product(self, factors: Sequence[int]) -> int:
        if not factors:
            return self.constant(1)
        return reduce(lambda left, right: self.apply("multiply", left, right), factors)

    def needed(self, *results: int) -> list[int]:
        """The steps on which the results rest, in order."""
        wanted = set(results)
        for index in reversed(range(len(self.steps))):
            if index in wanted:
                wanted.update(self.steps[index].operands)
        return sorted(wanted)


class _Traced(NDArrayOperatorsMixin):
    def __init__(self, graph: _Graph, index: int) -> None:
        self.graph, self.index = graph, index

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **_: Any) -> "_Traced":
        graph, name = self.graph, ufunc.__name__
        operands = [_place(graph, value) for value in inputs]
        if name == "power":
            return _Traced(graph, graph.power(*operands))
        if name == "log10":
            name, operands = "divide", [graph.apply("log", *operands), graph.constant(math.log(10))]
        elif name in _MIRRORED:
            name, operands = _MIRRORED[name], operands[::-1]
        return _Traced(graph, graph.apply(name, *operands))

    def __array_function__(self, function: Any, types: Any, inputs: Any, named: Any) -> "_Traced":
        operands = [_place(self.graph, value) for value in inputs]
        return _Traced(self.graph, self.graph.apply(function.__name__, *operands))


def _place(graph: _Graph, value: Any) -> int:
    return value.index if isinstance(value, _Traced) else graph.constant(value)


def trace(calculator: Calculator, slots: Sequence[Slot], varying: Sequence[bool]) -> Program:
    """The program for a call in which the marked slots hold arrays, and the others scalars."""
    graph = _Graph()
    inputs = [graph.record(Step("input", value=at, varies=vary)) for at, vary in enumerate(varying)]
    stand_ins = [_Traced(graph, index) for index in inputs]
    result = _place(graph, calculator.formula(**keywords(slots, stand_ins)))
    drawn: dict[tuple[str, bool], int] = {}
    for text, mask in conditions(calculator.cautions, slots, stand_ins):
        index = _place(graph, mask)
        key = (text, graph.steps[index].varies)
        drawn[key] = graph.apply("logical_or", drawn[key], index) if key in drawn else index
    moved = _regrouped(graph, result, *drawn.values())
    result, drawn = moved[result], {key: moved[index] for key, index in drawn.items()}
    needed = graph.needed(result, *drawn.values())
    row_cautions = [(text, index) for (text, varies), index in drawn.items() if varies]
    return Program(
        graph.steps,
        result,
        columns=[
            (index, slot.variable.least, slot.variable.greatest)
            for index, slot, vary in zip(inputs, slots, varying, strict=True)
            if vary
        ],
        uniform=[index for index in needed if not graph.steps[index].varies],
        varying=[i for i in needed if graph.steps[i].varies and graph.steps[i].operands],
        row_cautions=row_cautions[:MOST_WARNINGS],
        call_cautions=[(text, index) for (text, varies), index in drawn.items() if not varies],
    )


def _regrouped(graph: _Graph, result: int, *cautions: int) -> dict[int, int]:
    """Rewrite each product so that its scalars are gathered, and it divides at most once.

    Sums keep their order. So does exact arithmetic that picks a branch: a value that is typed
    right on the boundary must fall on the same side as it does in the readable formula.
    """
    steps, order = graph.steps, graph.needed(result, *cautions)
    uses = Counter(operand for index in order for operand in steps[index].operands)
    choices = [
        graph.needed(steps[i].operands[0])
        for i in graph.needed(result)
        if steps[i].operation == "where"
    ]
    kept = {
        i
        for choice in choices
        if all(steps[at].operation != "exp" for at in choice)
        for i in choice
    }
    new: dict[int, int] = {}

    def is_product(index: int) -> bool:
        step = steps[index]
        return step.varies and step.operation in ("multiply", "divide") and index not in kept

    def gather(index: int, above: list[int], below: list[int]) -> None:
        left, right = steps[index].operands
        sides = (above, below) if steps[index].operation == "multiply" else (below, above)
        for operand, (own, other) in ((left, (above, below)), (right, sides)):
            if is_product(operand) and uses[operand] == 1:
                gather(operand, own, other)
            elif steps[operand] != Step("constant", value=1.0):
                own.append(new[operand])

    for index in order:
        if is_product(index):
            above: list[int] = []
            below: list[int] = []
            gather(index, above, below)
            new[index] = _fraction(graph, sorted(above), sorted(below))
        elif steps[index].operands and index not in kept:
            new[index] = graph.apply(
                steps[index].operation, *[new[i] for i in steps[index].operands]
            )
        else:
            new[index] = index
    return new


def _fraction(graph: _Graph, above: list[int], below: list[int]) -> int:
    up, down = ([i for i in side if graph.steps[i].varies] for side in (above, below))
    over, under = ([i for i in side if not graph.steps[i].varies] for side in (above, below))
    if under:
        up.append(graph.apply("divide", graph.product(over), graph.product(under)))
    elif over:
        up.append(graph.product(over))
    numerator = graph.product(up)
    return graph.apply("divide", numerator, graph.product(down)) if down else numerator
