"""A sum over receptor groups that a report writes out, one term for each group."""

from dataclasses import replace
from functools import lru_cache

from ..equations import Equation, Number, Term, Variable
from ..equations.core.products import factors, quotient
from ..equations.core.terms import GroupSum, Operation
from ..equations.core.trees import constants, walk
from .clashes import mixed_ages
from .naming import Vocabulary
from .printed import Printed
from .reading import Outcome, Reading

_MOST_TERMS = 12


def is_written_out(printed: Printed, equation: Equation) -> bool:
    """Whether the equation is a sum over groups, and the print has no sign for one."""
    return isinstance(equation.body, GroupSum) and not any(
        isinstance(node, GroupSum) for node in walk(printed.right)
    )


class WrittenSum:
    """Each term is read as one group's. A number may stand for one of that group's values."""

    def __init__(self, printed: Printed, equation: Equation, vocabulary: Vocabulary) -> None:
        self.equation = equation
        one_group = _one_group(equation)
        options = [[printed.right], _addends(printed.right), _distributed(printed.right)]
        readings = [
            [
                Reading(_with_numbers_named(printed, term, equation), one_group, vocabulary)
                for term in terms[:_MOST_TERMS]
            ]
            for terms in options
            if 0 < len(terms) <= _MOST_TERMS
        ]
        self.terms = max(
            readings, key=lambda terms: (min(term.evidence for term in terms), -len(terms))
        )
        self.evidence = min(term.evidence for term in self.terms) - 0.1 * (len(self.terms) == 1)

    @property
    def outcome(self) -> Outcome:
        outcomes = [term.outcome for term in self.terms]
        mapping = {
            symbol: name
            for one in outcomes
            for symbol, name in one.mapping.items()
            if not symbol[0].isdigit()
        }
        if len(outcomes) == 1:
            return Outcome(
                False,
                ["the sum over receptor groups is missing", *outcomes[0].differences],
                mapping,
                outcomes[0].notes,
            )
        found = [
            f"term {count}: {text}"
            for count, one in enumerate(outcomes, 1)
            for text in (*one.differences, *self._mixed_groups(one, "ADAF"))
        ]
        numbers = any(term.printed.numbers for term in self.terms)
        note = (
            f"the sum is written out in {len(outcomes)} terms"
            + ", with numbers for some of a group's values" * numbers
        )
        assumed = dict.fromkeys(text for one in outcomes if one.assumed for text in one.notes)
        if len(outcomes) == 2 and not found:  # more bands of age than two cut across the receptors
            assumed |= dict.fromkeys(text for one in outcomes for text in self._mixed_groups(one))
        return Outcome(not found, found, mapping, [note, *assumed], assumed=bool(assumed))

    def _mixed_groups(self, outcome: Outcome, *apart: str) -> list[str]:
        """One term takes all its values from one group."""
        per_group = {one.name for one in self.equation.per_group} - set(apart)
        mapping = {one: name for one, name in outcome.mapping.items() if name in per_group}
        return mixed_ages(mapping, self.terms[0].printed.definitions)


@lru_cache(maxsize=64)
def _one_group(equation: Equation) -> Equation:
    assert isinstance(equation.body, GroupSum)
    return Equation(
        equation.title,
        equation.output,
        equation.body.body,
        notation=equation.notation,
        optional=equation.optional,
    )


def _addends(term: Term) -> list[Term]:
    if isinstance(term, Operation) and term.operator == "+":
        return _addends(term.left) + _addends(term.right)
    return [term]


def _distributed(term: Term) -> list[Term]:
    """The terms of a sum from which the shared factors were taken out."""
    above, below = factors(term)
    sums = [part for part in above if len(_addends(part)) > 1]
    if not sums:
        return []
    rest = [part for part in above if part is not sums[-1]]
    return [quotient([*rest, addend], below) for addend in _addends(sums[-1])]


def _with_numbers_named(printed: Printed, term: Term, equation: Equation) -> Printed:
    above, below = factors(term)
    own = {one.value for one in constants(equation.body)}
    numbers: dict[Variable, float] = {}
    for at, part in enumerate(above):
        if isinstance(part, Number) and part.value not in own and part.value >= 1:
            above[at] = symbol = Variable(f"number_{at}", "1")
            numbers[symbol] = float(part.value)
    return replace(printed, right=quotient(above, below), numbers=numbers)
