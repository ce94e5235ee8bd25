"""A report may print each branch of a piecewise equation by itself, with its condition."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ..equations import Equation, Term, Variable, as_term
from ..equations.core.terms import Choice, Comparison, Relation
from ..equations.core.trees import free_variables, substitute
from .identity import Trial

OPPOSITES: dict[Relation, Relation] = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


@dataclass(frozen=True)
class Branch:
    """``whole`` takes this branch where ``condition`` holds."""

    whole: Equation
    condition: Comparison

    def holds_where(self, printed: Comparison, meant: Mapping[Variable, Term]) -> bool | None:
        """Whether a printed condition is this one; None if it is in other variables."""
        translated = substitute(printed, meant)
        if set(free_variables(translated)) != set(free_variables(self.condition)):
            return None
        own, other = (Choice(one, as_term(1), as_term(2)) for one in (self.condition, translated))
        return Trial(self.whole, own).agrees(self.whole.output, other)


def branches(equations: Sequence[Equation]) -> Iterator[tuple[Equation, Branch]]:
    """Each branch of the equations that have two: as it is declared, or else under their id."""
    declared = {(one.output, one.body): one for one in equations}
    for whole in equations:
        match whole.body:
            case Choice(Comparison() as when, then, otherwise) if not isinstance(otherwise, Choice):
                unless = replace(when, relation=OPPOSITES[when.relation])
                for body, condition in ((then, when), (otherwise, unless)):
                    if not free_variables(body):
                        continue
                    if (alone := declared.get((whole.output, body))) is None:
                        alone = whole.in_form(body, "branch")
                        alone.id = whole.id
                    yield alone, Branch(whole, condition)
