"""Regroups a traced formula, so that less of it is worked for each row."""

from collections import Counter

from .graph import Graph
from .program import Step

_ONE = Step("constant", value=1.0)


def regrouped(graph: Graph, result: int, *cautions: int) -> dict[int, int]:
    """The new place of each step. Scalars are gathered, and a product divides at most once.

    Subtractions keep their order, because there rounding matters. So does exact arithmetic that
    picks a branch: a value typed right on the boundary must fall as the readable formula has it.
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

    def parts(index: int, *operations: str) -> tuple[list[int], list[int]]:
        """What a run of these operations takes in, above the line and below it."""
        sides: tuple[list[int], list[int]] = ([], [])
        for at, operand in enumerate(steps[index].operands):
            inner = steps[operand]
            joins = (
                inner.varies
                and inner.operation in operations
                and uses[operand] == 1
                and operand not in kept
            )
            found = parts(operand, *operations) if joins else ([new[operand]], [])
            turned = at == 1 and steps[index].operation == "divide"
            sides[turned].extend(found[0])
            sides[not turned].extend(found[1])
        return sides

    for index in order:
        operation, operands, _, varies = steps[index]
        if not varies or not operands or index in kept:
            new[index] = index
        elif operation in ("multiply", "divide"):
            new[index] = _fraction(graph, *parts(index, "multiply", "divide"))
        elif operation == "add":
            new[index] = _total(graph, parts(index, "add")[0])
        else:
            new[index] = graph.apply(operation, *[new[operand] for operand in operands])
    return new


def _fraction(graph: Graph, above: list[int], below: list[int]) -> int:
    sides = [sorted(i for i in side if graph.steps[i] != _ONE) for side in (above, below)]
    up, down = ([i for i in side if graph.steps[i].varies] for side in sides)
    over, under = ([i for i in side if not graph.steps[i].varies] for side in sides)
    if under:
        up.append(graph.apply("divide", graph.product(over), graph.product(under)))
    elif over:
        up.append(graph.product(over))
    numerator = graph.product(up)
    return graph.apply("divide", numerator, graph.product(down)) if down else numerator


def _total(graph: Graph, addends: list[int]) -> int:
    """Like terms are joined: a*x + b*x + c + d becomes (a + b)*x + (c + d)."""
    alike: dict[int | None, list[int]] = {}
    for addend in addends:
        step = graph.steps[addend]
        scalars = [at for at in step.operands if not graph.steps[at].varies]
        if not step.varies:
            alike.setdefault(None, []).append(addend)
        elif step.operation == "multiply" and scalars:
            (shared,) = set(step.operands) - set(scalars)
            alike.setdefault(shared, []).append(scalars[0])
        else:
            alike.setdefault(addend, []).append(graph.constant(1))
    return graph.total(
        [
            graph.total(factors)
            if part is None
            else _fraction(graph, [part, graph.total(factors)], [])
            for part, factors in alike.items()
        ]
    )
