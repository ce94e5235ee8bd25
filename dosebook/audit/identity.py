"""Tests whether two formulas are one, by their values at fixed, scattered points.

Two different formulas of this kind agree at a random point with probability zero, so agreement at
many points is an identity. Unlike simplification, this takes a bounded time on any input.
"""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..equations import Equation, Term, Variable
from ..equations.core.examples import EXAMPLE_GROUPS, example_value
from ..equations.core.numeric import evaluate
from ..equations.core.terms import Comparison
from ..equations.core.trees import free_variables, walk

_SCATTERED, _REALISTIC = 12, 12
_TOLERANCE = 1e-9


class Point(NamedTuple):
    values: dict[Variable, float]
    groups: list[dict[Variable, float]]

    def of(self, term: Term) -> float:
        return evaluate(term, self.values, self.groups)

    def scaled(self, variable: Variable, factor: float) -> "Point":
        def changed(values: dict[Variable, float]) -> dict[Variable, float]:
            return values | {variable: values[variable] * factor} if variable in values else values

        return Point(changed(self.values), [changed(group) for group in self.groups])


class Trial:
    """Holds printed sides, which may have foreign symbols, against ``output = body``."""

    def __init__(self, equation: Equation, body: Term, foreign: Iterable[Variable] = ()) -> None:
        self.equation, self.body = equation, body
        self._variables = [*equation.inputs, *foreign]
        chance = random.Random(0)
        # Values near one weigh every term alike; realistic ones catch what matters only in use.
        self.points = [self._point(chance, realistic=False) for _ in range(_SCATTERED)]
        self.points += [self._point(chance, realistic=True) for _ in range(_REALISTIC)]
        self.example = self._at(example_value)

    def of_body(self, body: Term) -> "Trial":
        """The same trial, of another right side."""
        return Trial(self.equation, body, self._variables)

    def _point(self, chance: random.Random, realistic: bool) -> Point:
        def draw(variable: Variable, group: str) -> float:
            if variable.range.low >= 0 and variable.range.high <= 1:
                return chance.uniform(0.1, 0.9)
            centre = (example_value(variable, group) or 1) if realistic else 1
            return (centre if math.isfinite(centre) else 1) * math.exp(chance.uniform(-1, 1))

        return self._at(draw)

    def _at(self, value_of: Callable[[Variable, str], float]) -> Point:
        groups = [
            {one: value_of(one, group) for one in self.equation.per_group}
            for group in EXAMPLE_GROUPS
        ]
        values = {one: value_of(one, EXAMPLE_GROUPS[0]) for one in self._variables}
        return Point(values | groups[0], groups)

    def sides_at(self, point: Point, left: Term, right: Term) -> tuple[float, float]:
        """Each side's value where the source holds."""
        point = Point(point.values | {self.equation.output: point.of(self.body)}, point.groups)
        return point.of(left), point.of(right)

    def ratio(self, point: Point, left: Term, right: Term) -> float:
        below, above = self.sides_at(point, left, right)
        return above / below if below else math.nan

    def agrees(self, left: Term, right: Term) -> bool:
        compared = 0
        for point in self._all_points(right):
            if math.isfinite(point.of(self.body)):
                first, second = self.sides_at(point, left, right)
                if not math.isclose(first, second, rel_tol=_TOLERANCE):
                    return False
                compared += 1
        return compared >= _SCATTERED // 2

    def _all_points(self, printed: Term) -> Iterable[Point]:
        """The fixed points, and then some on each side of every branch's condition."""
        yield from self.points
        for condition in (
            n for term in (self.body, printed) for n in walk(term) if isinstance(n, Comparison)
        ):
            for side, other in (
                (condition.left, condition.right),
                (condition.right, condition.left),
            ):
                if isinstance(side, Variable) and side not in free_variables(other):
                    yield from _around(self.points[:2], side, other)


def _around(points: Sequence[Point], variable: Variable, edge: Term) -> Iterable[Point]:
    for point in points:
        for step in (-1e-6, 1e-6):
            value = point.of(edge)
            yield Point(point.values | {variable: value + step * (abs(value) or 1)}, point.groups)
