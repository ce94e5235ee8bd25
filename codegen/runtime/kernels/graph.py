"""The operations of a traced formula."""

import math
from collections.abc import Sequence
from functools import reduce

from .program import Step


class Graph:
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

    def total(self, addends: Sequence[int]) -> int:
        return reduce(lambda left, right: self.apply("add", left, right), addends)

    def needed(self, *results: int) -> list[int]:
        """The steps on which the results rest, in order."""
        wanted = set(results)
        for index in reversed(range(len(self.steps))):
            if index in wanted:
                wanted.update(self.steps[index].operands)
        return sorted(wanted)
