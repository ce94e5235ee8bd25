"""Plants one fault at a time in every equation. Run this file to print the shares caught."""

from collections import Counter
from dataclasses import replace

from dosebook.equations import Equation, check, registry
from dosebook.equations.core.terms import Constant, Operation
from dosebook.equations.core.trees import children, map_children, without_unit_markers
from dosebook.equations.core.unit_check import unit_faults


def _edits(term):
    if isinstance(term, Constant) and term.converts:
        for factor in (10, 1000):
            yield "conversion out by a power of ten", replace(term, value=term.value * factor)
    if isinstance(term, Operation) and term.operator in "*/":
        yield "factor dropped", term.left
        yield "factor dropped", term.right if term.operator == "*" else 1 / term.right
        yield "factor inverted", replace(term, operator="/" if term.operator == "*" else "*")
    if isinstance(term, Operation) and term.operator in "+*":
        yield "+ and * swapped", replace(term, operator="+" if term.operator == "*" else "*")


def mutants(term):
    yield from _edits(term)
    for at, child in enumerate(children(term)):
        for kind, changed in mutants(child):
            parts = iter([*children(term)[:at], changed, *children(term)[at + 1 :]])
            yield kind, map_children(term, lambda _, parts=parts: next(parts))


def mutated(equation):
    """Each mutant that changes the number; dropping a bare unit marker does not."""
    for kind, body in mutants(equation.body):
        if without_unit_markers(body) != without_unit_markers(equation.body):
            yield (
                kind,
                Equation(equation.title, equation.output, body, derivation=equation.derivation),
            )


def shares():
    """For each kind of fault: how many are planted, caught by units, and with proofs too."""
    planted, by_units, in_all = Counter(), Counter(), Counter()
    for equation in registry.values():
        if len(equation.steps) == 1 and not unit_faults(equation):
            for kind, mutant in mutated(equation):
                seen = bool(unit_faults(mutant))
                planted[kind] += 1
                by_units[kind] += seen
                in_all[kind] += seen or not check(mutant).passed
    rows = {kind: (planted[kind], by_units[kind], in_all[kind]) for kind in sorted(planted)}
    return rows | {"all": (planted.total(), by_units.total(), in_all.total())}


def table():
    return [
        f"| {kind} | {planted} | {units / planted:.0%} | {both / planted:.0%} |"
        for kind, (planted, units, both) in shares().items()
    ]


if __name__ == "__main__":
    print(*table(), sep="\n")
