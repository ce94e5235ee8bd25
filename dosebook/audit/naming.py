"""How strongly a printed symbol points to a variable: by its name, an alias or its definition."""

import math
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files

from ..equations import DosebookError, Equation, Named, Registry, Term, Variable
from ..equations.core.parsing import symbol_name
from ..equations.core.quantities import conversion_factor
from ..equations.core.symbols import GREEK
from ..equations.core.trees import intermediates
from .branches import branches
from .definitions import Definition

#: From this score a symbol is taken for a variable, whatever the formula then comes to.
CERTAIN = 0.8
_GROUP_MARKS = ("x", "c", "a", "i", "j", "child", "adult", "adj")
_STOP_WORDS = frozenset(
    re.findall(
        r"\w+",
        (
            "a an and as at by for from in is its of on one or per that the "
            "to which with chemical contaminant relevant daily"
        ),
    )
)
_SYNONYMS = {
    "mass": "weight",
    "period": "time",
    "surfa": "area",
    "derma": "skin",
    "swall": "inges",
    "consu": "inges",
    "breat": "inhal",
    "level": "conce",
}


@dataclass(frozen=True, eq=False)
class Role:
    """Something that a symbol can stand for: ``term`` is it, in the source's variables."""

    variable: Variable
    term: Term
    spellings: frozenset[str]
    aliases: frozenset[str]


@lru_cache(maxsize=16_384)
def folded(name: str) -> str:
    """A name without its case, underscores and the mark of an effective coefficient."""
    return re.sub(r"_eff(?=_|$)|[_ ]", "", name).lower()


@cache
def _aliases() -> dict[str, list[str]]:
    return tomllib.loads(files(__package__).joinpath("aliases.toml").read_text(encoding="utf-8"))


@lru_cache(maxsize=4096)
def _latex_name(latex: str) -> str | None:
    return symbol_name(latex)


@lru_cache(maxsize=1024)
def roles(equation: Equation) -> tuple[Role, ...]:
    """The output, the inputs and the intermediates; and K_ow for log_K_ow, Q and C for Q/C."""

    def role(variable: Variable, term: Term) -> Role:
        printed = (variable.latex, equation.notation.get(variable, variable.latex))
        spellings = {variable.name, *filter(None, map(_latex_name, printed))}
        # A threshold value and a slope factor share a name, but their aliases do not.
        kind = f"{variable.name}, non-threshold"
        key = kind if "non-threshold" in variable.description else variable.name
        aliases = frozenset(map(folded, _aliases().get(key, ())))
        return Role(variable, term, frozenset(spellings), aliases)

    found = [role(one, one) for one in (equation.output, *equation.inputs)]
    found += [role(part.variable, part) for part in intermediates(equation.body)]
    for variable in equation.inputs:
        name = variable.name.removeprefix("log_")
        if name != variable.name and all(name != one.variable.name for one in found):
            power = Variable(name, "1", variable.description)
            found.append(role(power, Named(power, 10**variable)))
        if parts := re.fullmatch(r"(\w)/(\w)", variable.latex):
            above, below = (Variable(part, "1", variable.description) for part in parts.groups())
            found += [
                role(above, Named(above, 7 * variable)),
                role(below, Named(below, 7 * variable**0)),
            ]
    return tuple(found)


class Vocabulary:
    """The names in a registry."""

    def __init__(self, registry: Registry) -> None:
        declared = [one for one in registry.values() if len(one.steps) == 1]
        self.branches = dict(branches(declared))
        self.equations = list(dict.fromkeys([*declared, *self.branches]))
        self.names = frozenset(
            name
            for equation in self.equations
            for role in roles(equation)
            for name in role.spellings
        ) | {"CF"}
        self._folded = frozenset(map(folded, self.names))
        self._aliases = frozenset(folded(one) for names in _aliases().values() for one in names)

    def producers(self, variable: Variable) -> list[Equation]:
        """The equations whose right side a report may write in a variable's place."""
        return [
            e for e in self.equations if e.output is variable and e.upstream and not e.per_group
        ]

    def forms_of(self, equation: Equation, has_condition: bool) -> list[Equation]:
        """The equation; and its branches, for a formula that is printed with a condition."""
        own = [one for one, branch in self.branches.items() if branch.whole is equation]
        return [equation, *own] if has_condition else [equation]

    def knows(self, symbol: str) -> bool:
        """Whether the symbol is some variable's own name, and so no free choice of letter."""
        plain = folded(symbol)
        return plain in self._folded and not (plain in GREEK and "_" in symbol)  # ET_A is no eta

    def has_a_meaning(self, symbol: str) -> bool:
        """Whether it is known, or a common alias. One or two letters could be anything."""
        return self.knows(symbol) or (len(symbol) > 2 and folded(symbol) in self._aliases)

    def score(self, symbol: str, role: Role, definitions: Mapping[str, Definition]) -> float:
        """From 0, for no evidence, to a little over 1."""
        by_name = _name_score(symbol, role, self.knows(symbol))
        definition = definitions.get(symbol)
        words = definition.meaning if definition else symbol if len(symbol) > 7 else ""
        if not words:
            return by_name
        alike = similarity(words, role.variable.description)
        fit = unit_fit(definition, role.variable) if definition else None
        if fit is False:
            return by_name * (0.95 if by_name >= CERTAIN else 0.6)
        by_meaning = 0.35 + 0.4 * alike + 0.1 * bool(fit) if alike >= (0.3 if fit else 0.55) else 0
        by_meaning += 0.01 * by_name * bool(by_meaning)  # names part those that share a meaning
        return max(by_name, by_meaning) + (0.12 * alike + 0.03 * bool(fit)) * bool(by_name)


@lru_cache(maxsize=200_000)
def _name_score(symbol: str, role: Role, is_known: bool) -> float:
    if symbol in role.spellings:
        return 1.0
    plain, spellings = folded(symbol), {folded(name) for name in role.spellings}
    if plain in spellings:
        return 0.95 if len(plain) > 1 else 0.0  # h is not H
    if plain in role.aliases:
        return 0.85
    marked = {
        name + mark for name in spellings | role.aliases for mark in _GROUP_MARKS if len(name) > 1
    }
    if plain in marked and not is_known:
        return 0.88
    if (
        any(
            plain.startswith(name)
            for name in spellings | role.aliases
            if len(name) > 2 and symbol.replace("_", "") != symbol
        )
        and not is_known
    ):
        return 0.7
    stem, _, subscript = _subscripted(symbol, role).partition("_")
    own_stem, _, own_subscript = role.variable.name.partition("_")
    same_stem = stem == own_stem or (len(stem) > 1 and stem.lower() == own_stem.lower())
    if same_stem and not (subscript and own_subscript):
        return 0.7 if len(stem) > 1 or not is_known else 0.5
    if same_stem and not is_known:
        return 0.65 if subscript_fits(symbol, role) else 0.5
    return 0.0


def _subscripted(symbol: str, role: Role) -> str:
    """Plain text runs a subscript on: HILing is HIL_ing."""
    stem = role.variable.name.partition("_")[0]
    is_run_on = len(stem) > 1 and re.fullmatch(rf"{stem}[a-z]{{2,}}", symbol)
    return f"{stem}_{symbol[len(stem) :]}" if is_run_on else symbol


def subscript_fits(symbol: str, role: Role) -> bool:
    """Whether one subscript shortens the other, as with ET_indoor and ET_i."""
    (stem, _, first), (own_stem, _, second) = (
        name.lower().partition("_") for name in (_subscripted(symbol, role), role.variable.name)
    )
    fits = first.startswith(second) or second.startswith(first)
    return stem == own_stem and bool(first and second) and fits


@lru_cache(maxsize=4096)
def _stems(text: str) -> frozenset[str]:
    stems = (word[:5] for word in re.findall(r"[a-z]{2,}", text.lower()) if word not in _STOP_WORDS)
    return frozenset(_SYNONYMS.get(stem, stem)[:5] for stem in stems)


def similarity(first: str, second: str) -> float:
    """The share of words that two descriptions have in common."""
    a, b = _stems(first), _stems(second)
    return len(a & b) / math.sqrt(len(a) * len(b)) if a and b else 0.0


@lru_cache(maxsize=65_536)
def factor_from(unit: str, variable: Variable) -> float | None:
    """What a value in a printed unit is multiplied by to be in the variable's, if it converts."""
    try:
        return float(conversion_factor(unit, variable))
    except DosebookError:
        return None


def unit_fit(definition: Definition, variable: Variable) -> bool | None:
    """Whether a listed unit converts to the variable's; None where no unit is listed."""
    if not definition.units:
        return None
    return any(factor_from(unit, variable) is not None for unit in definition.units)
