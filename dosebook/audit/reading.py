"""Reads a printed formula as one given equation, and says whether it is the same."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from ..equations import Equation, Named, Number, Term, Variable, as_term
from ..equations.core.quantities import format_number
from ..equations.core.terms import Constant, GroupSum, Operation
from ..equations.core.trees import (
    constants,
    free_variables,
    map_children,
    substitute,
    walk,
    without_addends,
    without_factors,
)
from .assignment import Assignment, SymbolMatch
from .clashes import ROUTES, contradictions, mixed_ages, unfit_units, wrong_averaging
from .differences import differences, variables_in
from .edits import numbers_in
from .identity import Trial
from .naming import Vocabulary, factor_from, folded
from .printed import Printed, symbol_of

_OF_A_PERSON = ("BW", "IR", "SA", "ED")

# Both sides, the trial to hold them against, the notes, and what is assumed.
_Attempt = tuple[Term, Term, Trial, list[str], list[str]]


@dataclass(frozen=True)
class Outcome:
    """``explained``: the differences account for everything. ``assumed``: a note needs a look."""

    same: bool
    differences: list[str]
    mapping: dict[str, str]
    notes: list[str]
    explained: bool = False
    assumed: bool = False


class Reading:
    """One printed formula, held against one equation."""

    def __init__(self, printed: Printed, equation: Equation, vocabulary: Vocabulary) -> None:
        self.printed, self.equation = printed, equation
        self.match = SymbolMatch(printed, equation, vocabulary)
        self.evidence = self.match.evidence
        self._trials: dict[Term, Trial] = {}

    @cached_property
    def outcome(self) -> Outcome:
        options, contradicted = self.match.assignments(), None
        for agreeing in self._agreeing(options):
            if agreeing.same:
                return agreeing
            contradicted = contradicted or agreeing
        if contradicted:
            return contradicted
        outcomes = [self._differing(assignment) for assignment in options[:7]]
        return min(outcomes, key=lambda one: (not one.explained, len(one.differences)))

    def _agreeing(self, options: list[Assignment]) -> Iterator[Outcome]:
        """Each reading whose algebra is the source's. The report's words may contradict it."""
        for assignment, values in itertools.product(options, self._conversion_values()):
            for left, right, trial, notes, assumed in self._attempts(assignment, values):
                if trial.agrees(left, right):
                    found = contradictions(assignment, self.printed.definitions, self.equation)
                    found += wrong_averaging(assignment, self.equation)
                    doubts = (
                        assumed + self._assumptions(assignment, values) + self._doubts(assignment)
                    )
                    remarks = notes + doubts + self._omissions(assignment)
                    mapping = self._mapping(assignment, values)
                    yield Outcome(not found, found, mapping, remarks, True, bool(doubts))

    def _doubts(self, assignment: Assignment) -> list[str]:
        listed = self.printed.definitions
        personal = {
            symbol.name: role.variable.name
            for symbol, role in assignment.items()
            if role.variable.name.partition("_")[0] in _OF_A_PERSON
        }
        routes = contradictions(assignment, listed, self.equation, ROUTES)
        return unfit_units(assignment, listed) + mixed_ages(personal, listed) + routes

    def _attempts(
        self, assignment: Assignment, values: Mapping[Variable, Term]
    ) -> Iterator[_Attempt]:
        """Each reading under which the formula would be right. The first is the plainest."""
        scales, notes = self._unit_scales(assignment)
        has_percent_sign = any(isinstance(n, Number) and n.latex for n in walk(self.printed.right))
        only_percentages = all(math.isclose(scale, 0.01) for scale in scales.values())
        left, right = self._translated(assignment, values, scales)
        for body in self._accepted_bodies(left, right, with_implied=not scales):
            yield left, right, self._trial(body), notes, []
        if scales and only_percentages:  # a share "in %" is often meant as a fraction
            left, right = self._translated(assignment, values, {})
            body = self._accepted_bodies(left, right, False)[0]
            names = ", ".join(one.name for one in scales)
            assumed = (
                [] if has_percent_sign else [f"{names} is listed in %, and was taken as a fraction"]
            )
            yield left, right, self._trial(body), [], assumed
        if self.equation.output.unit == "%" and has_percent_sign:
            yield left, 100 * right, self._trial(self.equation.body), notes, []

    def _trial(self, body: Term) -> Trial:
        if body not in self._trials:
            self._trials[body] = Trial(self.equation, body, self.printed.symbols)
        return self._trials[body]

    def _unit_scales(self, assignment: Assignment) -> tuple[dict[Variable, float], list[str]]:
        """The symbols that the report lists in another unit than the source's."""
        scales, notes = {}, []
        for symbol, role in assignment.items():
            listed = self.printed.definitions.get(symbol.name)
            units = [self.printed.unit] if symbol is self.printed.left and self.printed.unit else []
            factors = {
                u: f
                for u in (*units, *(listed.units if listed else ()))
                if (f := factor_from(u, role.variable))
            }
            if (
                factors
                and role.term is role.variable
                and not any(math.isclose(f, 1) for f in factors.values())
            ):
                unit, scales[symbol] = next(iter(factors.items()))
                notes.append(
                    f"{symbol.name} is listed in {unit}, where the source has {role.variable.unit}"
                )
        return scales, notes

    def _conversion_values(self) -> Iterator[dict[Variable, Term]]:
        """A conversion factor has the value that the report gives, or else the source's."""
        own = constants(self.equation.body)
        converting = [one for one in own if one.converts and one.value != 1]
        options: list[list[Term]] = []
        for symbol in self.match.conversions[:4]:
            given = self._given(symbol)
            named = [one for one in own if folded(one.name) == folded(symbol.name)]
            product = (
                [as_term(math.prod(one.value for one in converting))] if len(converting) > 1 else []
            )
            options.append([given] if given else [*named] or [*converting, *product] or [symbol])
        for values in itertools.product(*options):
            yield dict(zip(self.match.conversions, values, strict=False))

    def _given(self, symbol: Variable) -> Term | None:
        """The value that is printed beside a symbol, or in the list of variables."""
        for node in walk(self.printed.right):
            if isinstance(node, Named) and node.variable is symbol:
                return node.definition
        listed = self.printed.definitions.get(symbol.name)
        return Number(listed.value) if listed and listed.value else None

    def _translated(
        self,
        assignment: Assignment,
        values: Mapping[Variable, Term],
        scales: Mapping[Variable, float],
    ) -> tuple[Term, Term]:
        """Both sides in the source's variables and units. Unassigned symbols stay as they are."""
        terms = {symbol: role.term for symbol, role in assignment.items()} | dict(values)
        left = self.printed.left

        def translate(term: Term) -> Term:
            if isinstance(term, Variable | Named):
                symbol = symbol_of(term)
                own = terms.get(symbol, symbol)
                return own / scales[symbol] if symbol in scales and symbol is not left else own
            if isinstance(term, GroupSum):
                return GroupSum(translate(term.body), self.equation.per_group)
            return map_children(term, translate)

        right = translate(self.printed.right)
        if isinstance(left, Variable) and left in scales:
            right = right * scales[left]
        return self.equation.output if left is None else translate(left), right

    def _accepted_bodies(self, left: Term, right: Term, with_implied: bool) -> list[Term]:
        """The source less the optional variables that are not printed, and implied factors."""
        present, body = variables_in(left, right), self.equation.body
        for variable in (one for one in self.equation.optional if one not in present):
            body = _without(body, variable)
        body = substitute(
            body, {v: n for v, n in self.match.at_default.items() if v not in present}
        )
        implied = [
            one for one in constants(body) if one.implied and one.value != 1 and with_implied
        ]
        choices = [
            set(c) for n in range(len(implied) + 1) for c in itertools.combinations(implied, n)
        ]
        return [without_factors(body, dropped.__contains__) for dropped in choices]

    def _differing(self, assignment: Assignment) -> Outcome:
        scales, notes = self._unit_scales(assignment)
        scales = {
            symbol: scale for symbol, scale in scales.items() if not math.isclose(scale, 0.01)
        }
        values = next(self._conversion_values())
        left, right = self._translated(assignment, values, scales)
        bodies = self._accepted_bodies(left, right, with_implied=not scales)
        own = numbers_in(self._translated(assignment, values, {})[1])
        # A print with a power of ten of its own does not leave the conversions implied.
        stray = set(own) - set(numbers_in(bodies[-1]))
        converts = any(one > 0 and math.log10(one) % 1 == 0 for one in stray - {1})
        tried = bodies[:1] if converts else (bodies[-1], *bodies[:-1][:1])
        found = [differences(self._trial(body), left, right, own) for body in tried]
        texts, explained = min(found, key=lambda one: (not one[1], len(one[0])))
        return Outcome(
            False,
            texts,
            self._mapping(assignment, values),
            notes * bool(scales)
            + self._assumptions(assignment, values)
            + self._omissions(assignment),
            explained,
        )

    def _mapping(self, assignment: Assignment, values: Mapping[Variable, Term]) -> dict[str, str]:
        mapping = {
            self._shown(one): assignment[one].variable.name
            for one in self.match.symbols
            if one in assignment
        }
        for symbol, term in values.items():
            if isinstance(term, Number | Constant):
                mapping[symbol.name] = format_number(term.value)
        return mapping

    def _shown(self, symbol: Variable) -> str:
        return (
            format_number(self.printed.numbers[symbol])
            if symbol in self.printed.numbers
            else symbol.name
        )

    def _assumptions(self, assignment: Assignment, values: Mapping[Variable, Term]) -> list[str]:
        """What was assumed, so that the auditor can disagree."""
        remarks = [
            f"{self._shown(symbol)} was taken for {role.variable.name} by its place alone"
            for symbol, role in assignment.items()
            if (
                (symbol, role) not in self.match.scores
                or self.match.by_name.get(symbol) is not role
            )
            and (symbol is not self.printed.left or self.match.vocabulary.knows(symbol.name))
        ]
        return remarks + [
            f"{symbol.name} was taken to be {format_number(term.value)}; no value was found for it"
            for symbol, term in values.items()
            if isinstance(term, Number | Constant) and self._given(symbol) is None
        ]

    def _omissions(self, assignment: Assignment) -> list[str]:
        covered = {one for role in assignment.values() for one in free_variables(role.term)}
        absent = [one.name for one in self.equation.optional if one not in covered]
        return [f"it leaves out {', '.join(absent)}, as the source allows"] * bool(absent) + [
            f"{format_number(number.value)} was taken for {one.name}, whose default it is"
            for one, number in self.match.at_default.items()
            if one not in covered
        ]


def _without(body: Term, optional: Variable) -> Term:
    """The body with an optional factor of one, or an optional term of a sum, taken out."""
    if optional.default != 1:
        reduced = without_addends(body, {optional})
        return reduced if reduced != body else substitute(body, {optional: as_term(0) / 0})

    def drop(term: Term) -> Term:
        if isinstance(term, Operation) and term.operator == "*" and term.left is optional:
            return drop(term.right)
        return as_term(1) if term is optional else map_children(term, drop)

    return drop(body)
