"""One equality as a report prints it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ..equations import Equation, Named, Term, Variable
from ..equations.core.trees import (
    intermediates,
    substitute,
    walk,
    without_implied,
)
from .definitions import Definition


@dataclass(frozen=True)
class Printed:
    """``left = right`` in a report's own symbols, with what the report says of them."""

    left: Term | None
    right: Term
    definitions: Mapping[str, Definition] = field(default_factory=dict)
    unit: str = ""  # of the result
    numbers: Mapping[Variable, float] = field(default_factory=dict)  # symbols that stand for them

    @classmethod
    def of(cls, equation: Equation) -> "Printed":
        """A declared form, in symbols of its own, as if a report had printed it."""
        body = without_implied(equation.body)
        named: list[Variable | Named] = [equation.output, *equation.inputs, *intermediates(body)]
        symbols = {one: Variable(symbol_of(one).name, "1") for one in named}
        return cls(symbols[equation.output], substitute(body, symbols))

    @cached_property
    def symbols(self) -> list[Variable]:
        sides = [side for side in (self.left, self.right) if side is not None]
        return list(
            dict.fromkeys(
                symbol_of(node)
                for side in sides
                for node in walk(side)
                if isinstance(node, Variable | Named)
            )
        )


def symbol_of(node: Variable | Named) -> Variable:
    return node.variable if isinstance(node, Named) else node
