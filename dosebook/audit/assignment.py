"""Decides which variable of an equation each printed symbol stands for."""

import itertools
import re
from collections.abc import Iterator
from functools import cached_property, lru_cache

from ..equations import Equation, Number, Variable
from ..equations.core.trees import constants, free_variables, walk
from .naming import CERTAIN, Role, Vocabulary, factor_from, folded, roles, subscript_fits
from .printed import Printed

_MOST_ASSIGNMENTS = 750
_CONVERSION = re.compile(r"U?CF_?\d?|(?i:conv\w*)")

Assignment = dict[Variable, Role]


@lru_cache(maxsize=1024)
def _constant_names(equation: Equation) -> frozenset[str]:
    return frozenset(folded(one.name) for one in constants(equation.body))


class SymbolMatch:
    """The evidence that ties a formula's symbols to one equation. Conversion factors are apart."""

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

    @cached_property
    def at_default(self) -> dict[Variable, Number]:
        """The variables whose default is printed, as a number that may stand for them."""
        printed = {float(n.value): n for n in walk(self.printed.right) if isinstance(n, Number)}
        return {
            one: printed[one.default]
            for one in self.equation.arguments
            if one.default in printed and one.default not in (0, 1)
        }

    def _is_conversion(self, symbol: Variable) -> bool:
        listed = self.printed.definitions.get(symbol.name)
        looks_it = (
            folded(symbol.name) in _constant_names(self.equation)
            or _CONVERSION.fullmatch(symbol.name)
            or (listed and "conver" in listed.meaning.lower())
        )
        if not looks_it or symbol is self.printed.left:
            return False
        return not any(symbol.name in role.spellings for role in self.roles)

    def _assign_by_evidence(self) -> Assignment:
        assigned: Assignment = {}
        left, output = self.printed.left, self.roles[0]
        as_output = {s: score for (s, role), score in self.scores.items() if role is output}
        own_claim = as_output.pop(left, 0) if isinstance(left, Variable) else 0
        is_rearranged = own_claim < CERTAIN and any(
            score >= 0.7 and score > own_claim for score in as_output.values()
        )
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
            if one in covered or one not in (*self.equation.optional, *self.at_default)
        ]
        total = sum(self.scores.get(pair, 0.0) for pair in self.by_name.items())
        named = [one for one in self.symbols if one not in self.printed.numbers]
        spare = max(len(set(self.by_name.values())) - len(covered), 0)
        return 2 * total / (len(named) + len(wanted) + spare + (self.printed.left is not None))

    def assignments(self) -> list[Assignment]:
        """The one that the names suggest; then others, where the names do not settle it."""
        return [self.by_name, *itertools.islice(self._by_place(), _MOST_ASSIGNMENTS)]

    def _by_place(self) -> Iterator[Assignment]:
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
            return subscript_fits(symbol.name, role) or not any(
                subscript_fits(symbol.name, other) for other in self.roles
            )
        if variable in self.equation.optional or any(one is symbol for one, _ in self.scores):
            return False
        if symbol.name in listed:
            units = listed[symbol.name].units
            return not self.vocabulary.knows(symbol.name) and (
                not units or any(factor_from(u, variable) for u in units)
            )
        is_listed_otherwise = any(name in listed for name in role.spellings)
        return not self.vocabulary.has_a_meaning(symbol.name) and not is_listed_otherwise
