"""Reads a printed formula as one given equation: maps its symbols, and gives the verdict."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ..equations import Equation, Named, Number, Term, Variable, as_term
from ..equations.core.quantities import format_number
from ..equations.core.terms import Constant, GroupSum, Operation
from ..equations.core.trees import (
    constants,
    free_variables,
    intermediates,
    map_children,
    substitute,
    walk,
    without_addends,
    without_factors,
    without_implied,
)
from .definitions import Definition
from .differences import differences, variables_in
from .identity import Trial
from .naming import CERTAIN, Role, Vocabulary, factor_from, folded, roles

_MOST_ASSIGNMENTS = 750
_CONVERSION = re.compile(r"U?CF_?\d?|(?i:conv\w*)")
Assignment = dict[Variable, Role]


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
        symbols = {one: Variable(_symbol(one).name, "1") for one in named}
        return cls(symbols[equation.output], substitute(body, symbols))

    @cached_property
    def symbols(self) -> list[Variable]:
        sides = [side for side in (self.left, self.right) if side is not None]
        return list(
            dict.fromkeys(
                _symbol(node)
                for side in sides
                for node in walk(side)
                if isinstance(node, Variable | Named)
            )
        )


def _symbol(node: Variable | Named) -> Variable:
    return node.variable if isinstance(node, Named) else node


@dataclass(frozen=True)
class Outcome:
    """``explained`` says that the differences account for everything."""

    same: bool
    differences: list[str]
    mapping: dict[str, str]
    notes: list[str]
    explained: bool = False


class Reading:
    """One printed formula, held against one equation."""

    def __init__(self, printed: Printed, equation: Equation, vocabulary: Vocabulary) -> None:
        self.printed, self.equation, self.vocabulary = printed, equation, vocabulary
        self.roles = roles(equation)
        self.conversions = [one for one in printed.symbols if self._is_conversion(one)]
        self.symbols = [one for one in printed.symbols if one not in self.conversions]
        self.scores = {
            (symbol, role): score
            for symbol in self.symbols
            for role in self.roles
            if symbol not in printed.numbers
            and (score := vocabulary.score(symbol.name, role, printed.definitions))
        }
        self.by_name = self._assign_by_evidence()

    def _is_conversion(self, symbol: Variable) -> bool:
        if symbol is self.printed.left or any(symbol.name in role.spellings for role in self.roles):
            return False
        definition = self.printed.definitions.get(symbol.name)
        named = any(
            folded(one.name) == folded(symbol.name) for one in constants(self.equation.body)
        )
        return named or bool(
            _CONVERSION.fullmatch(symbol.name)
            or (definition and "conver" in definition.meaning.lower())
        )

    def _assign_by_evidence(self) -> Assignment:
        assigned: Assignment = {}
        left, output = self.printed.left, self.roles[0]
        as_output = {s: score for (s, role), score in self.scores.items() if role is output}
        own_claim = as_output.pop(left, 0) if isinstance(left, Variable) else 0
        is_rearranged = own_claim < CERTAIN and any(score >= 0.7 for score in as_output.values())
        if left is None or (isinstance(left, Variable) and not is_rearranged):
            self.scores = {
                (s, r): v for (s, r), v in self.scores.items() if (s is left) == (r is output)
            }
            assigned |= {} if left is None else {left: output}
        for (symbol, role), _ in sorted(self.scores.items(), key=lambda pair: -pair[1]):
            holders = [other for other, held in assigned.items() if held is role]
            if symbol not in assigned and all(
                folded(other.name) == folded(symbol.name) for other in holders
            ):
                assigned[symbol] = role
        return assigned

    @cached_property
    def evidence(self) -> float:
        """How much of both formulas the names account for, from 0 to about 1."""
        covered = {one for role in self.by_name.values() for one in free_variables(role.term)}
        wanted = [
            one
            for one in self.equation.inputs
            if one in covered or one not in self.equation.optional
        ]
        total = sum(self.scores.get(pair, 0.0) for pair in self.by_name.items())
        named = [one for one in self.symbols if one not in self.printed.numbers]
        spare = max(len(set(self.by_name.values())) - len(covered), 0)
        return 2 * total / (len(named) + len(wanted) + spare + (self.printed.left is not None))

    @cached_property
    def outcome(self) -> Outcome:
        options = list(itertools.islice(self._assignments(), _MOST_ASSIGNMENTS))
        for assignment in options:
            for left, right, trial, notes in self._attempts(assignment):
                if trial.agrees(left, right):
                    return Outcome(
                        True, [], self._mapping(assignment), notes + self._remarks(assignment)
                    )
        outcomes = [self._differing(assignment) for assignment in options[:7]]
        return min(outcomes, key=lambda one: (not one.explained, len(one.differences)))

    def _assignments(self) -> Iterator[Assignment]:
        """The one that the names suggest; then others, where the names do not settle it."""
        yield self.by_name
        output = self.roles[0]
        settled = {
            s: r
            for s, r in self.by_name.items()
            if self.scores.get((s, r), 0) >= CERTAIN or (r is output and s is self.printed.left)
        }
        loose = [symbol for symbol in self.symbols if symbol not in settled]
        covered = {one for role in settled.values() for one in free_variables(role.term)}
        free = [
            role
            for role in self.roles
            if role.term is role.variable and role.variable not in covered
        ]
        free = [role for role in free if role is not output or self.printed.left is not None]
        budget = iter(range(20 * _MOST_ASSIGNMENTS))

        def extended(chosen: Assignment, rest: list[Variable]) -> Iterator[Assignment]:
            if not rest:
                yield settled | chosen
            elif next(budget, None) is not None:
                for role in free:
                    if role not in chosen.values() and self._may_stand_for(rest[0], role):
                        yield from extended(chosen | {rest[0]: role}, rest[1:])

        if 0 < len(loose) <= len(free):
            yield from extended({}, loose)

    def _may_stand_for(self, symbol: Variable, role: Role) -> bool:
        """A symbol without evidence takes a variable's place only if nothing speaks against it."""
        variable, listed = role.variable, self.printed.definitions
        if symbol in self.printed.numbers:
            return (
                variable.plausible is not None
                and self.printed.numbers[symbol] in variable.plausible
            )
        if (symbol, role) in self.scores:
            return True
        if variable in self.equation.optional or any(one is symbol for one, _ in self.scores):
            return False
        if symbol.name in listed:
            units = listed[symbol.name].units
            return not self.vocabulary.knows(symbol.name) and (
                not units or any(factor_from(u, variable) for u in units)
            )
        is_listed_otherwise = any(name in listed for name in role.spellings)
        return not self.vocabulary.knows(symbol.name) and not is_listed_otherwise

    def _attempts(self, assignment: Assignment) -> Iterator[tuple[Term, Term, Trial, list[str]]]:
        """Each reading under which the formula would be right. The first is the plainest."""
        scales, notes = self._unit_scales(assignment)
        only_percentages = all(math.isclose(scale, 0.01) for scale in scales.values())
        for values in self._conversion_values():
            left, right = self._translated(assignment, values, scales)
            for body in self._accepted_bodies(left, right, with_implied=not scales):
                yield left, right, self._trial(body), notes
            if scales and only_percentages:  # a share "in %" is often meant as a fraction
                left, right = self._translated(assignment, values, {})
                yield left, right, self._trial(self._accepted_bodies(left, right, False)[0]), []
            if self.equation.output.unit == "%" and any(
                isinstance(n, Number) and n.latex for n in walk(right)
            ):
                yield left, 100 * right, self._trial(self.equation.body), notes

    def _trial(self, body: Term) -> Trial:
        if body not in self._trials:
            self._trials[body] = Trial(self.equation, body, self.printed.symbols)
        return self._trials[body]

    @cached_property
    def _trials(self) -> dict[Term, Trial]:
        return {}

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
        stated = {
            n.variable: n.definition for n in walk(self.printed.right) if isinstance(n, Named)
        }
        own = constants(self.equation.body)
        converting = [one for one in own if one.converts and one.value != 1]
        options: list[list[Term]] = []
        for symbol in self.conversions[:4]:
            listed = self.printed.definitions.get(symbol.name)
            given = stated.get(symbol) or (listed and listed.value and Number(listed.value))
            named = [one for one in own if folded(one.name) == folded(symbol.name)]
            product = (
                [as_term(math.prod(one.value for one in converting))] if len(converting) > 1 else []
            )
            options.append([given] if given else [*named] or [*converting, *product] or [symbol])
        for values in itertools.product(*options):
            yield dict(zip(self.conversions, values, strict=False))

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
                symbol = _symbol(term)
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
        left, right = self._translated(assignment, next(self._conversion_values()), scales)
        bodies = self._accepted_bodies(left, right, with_implied=not scales)
        found = [
            differences(self._trial(body), left, right) for body in (bodies[-1], *bodies[:-1][:1])
        ]
        texts, explained = min(found, key=lambda one: (not one[1], len(one[0])))
        return Outcome(
            False,
            texts + notes * bool(scales),
            self._mapping(assignment),
            self._remarks(assignment),
            explained,
        )

    def _mapping(self, assignment: Assignment) -> dict[str, str]:
        mapping = {
            self._shown(one): assignment[one].variable.name
            for one in self.symbols
            if one in assignment
        }
        for symbol, term in next(self._conversion_values()).items():
            if isinstance(term, Number | Constant):
                mapping[symbol.name] = format_number(term.value)
        return mapping

    def _shown(self, symbol: Variable) -> str:
        return (
            format_number(self.printed.numbers[symbol])
            if symbol in self.printed.numbers
            else symbol.name
        )

    def _remarks(self, assignment: Assignment) -> list[str]:
        """What was assumed, so that the auditor can disagree."""
        remarks = [
            f"{self._shown(symbol)} was taken for {role.variable.name} by its place alone"
            for symbol, role in assignment.items()
            if (symbol, role) not in self.scores and symbol is not self.printed.left
        ]
        covered = {one for role in assignment.values() for one in free_variables(role.term)}
        absent = [one.name for one in self.equation.optional if one not in covered]
        return remarks + [f"it leaves out {', '.join(absent)}, as the source allows"] * bool(absent)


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
