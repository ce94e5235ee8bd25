"""Records what a formula does, by calling it on stand-ins."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ..forward import Calculator
from ..signature import Slot, conditions, keywords
from .graph import Graph
from .program import MOST_WARNINGS, Program, Step
from .regrouping import regrouped

_MIRRORED = {"greater": "less", "greater_equal": "less_equal"}


class _Traced(NDArrayOperatorsMixin):
    def __init__(self, graph: Graph, index: int) -> None:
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


def _place(graph: Graph, value: Any) -> int:
    return value.index if isinstance(value, _Traced) else graph.constant(value)


def trace(calculator: Calculator, slots: Sequence[Slot], varying: Sequence[bool]) -> Program:
    """The program for a call in which the marked slots hold arrays, and the others scalars."""
    graph = Graph()
    inputs = [graph.record(Step("input", value=at, varies=vary)) for at, vary in enumerate(varying)]
    stand_ins = [_Traced(graph, index) for index in inputs]
    result = _place(graph, calculator.formula(**keywords(slots, stand_ins)))
    drawn: dict[tuple[str, bool], int] = {}
    for text, mask in conditions(calculator.cautions, slots, stand_ins):
        index = _place(graph, mask)
        key = (text, graph.steps[index].varies)
        drawn[key] = graph.apply("logical_or", drawn[key], index) if key in drawn else index
    moved = regrouped(graph, result, *drawn.values())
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
