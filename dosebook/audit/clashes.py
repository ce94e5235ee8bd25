"""Where what a report says of its symbols speaks against a formula whose algebra is right."""

import re
from collections.abc import Mapping, Sequence

from ..equations import Equation
from ..equations.risk.characterisation import HQ, risk
from .assignment import Assignment
from .definitions import Definition
from .naming import folded, unit_fit

_EXCLUSIVE = (
    ("indoor", "outdoor"),
    ("tuber", "root", "green", "fruit"),
    # "Air and water content" holds two of these, and so counts as neither.
    ("air content", "water content", "air and", "water and"),
    ("capillary", "crack"),
)
#: An oral value often serves for the skin on purpose, so this only calls for a look.
ROUTES = (("oral", "dermal"),)
_WRONG_TIMES = {
    risk: (("att", "atn", "atnc"), "is a threshold averaging time, but a risk needs a lifetime"),
    HQ: (("atnt", "atc", "atca"), "is a lifetime, but a hazard is averaged over the exposure"),
}
_AGE_MARK = re.compile(
    r"(?:_|(?<=[A-Z]))(?:(?P<child>c|(?<=_)C|(?i:child))|(?P<adult>a|(?<=_)A|(?i:adult)))$"
)


def _only(words: tuple[str, ...], text: str) -> str:
    found = [word for word in words if word in text.lower()]
    return found[0] if len(found) == 1 else ""


def _said(symbol: str, definitions: Mapping[str, Definition]) -> str:
    listed = definitions.get(symbol)
    return f"{symbol} {listed.meaning} {listed.qualifier}" if listed else symbol


def contradictions(
    assignment: Assignment,
    definitions: Mapping[str, Definition],
    equation: Equation,
    exclusive: Sequence[tuple[str, ...]] = _EXCLUSIVE,
) -> list[str]:
    """Each symbol that is said to be one thing, where the source has its opposite."""
    found = []
    for symbol, role in assignment.items():
        meaning = equation.title if role.variable is equation.output else role.variable.description
        for words in exclusive:
            printed = _only(words, _said(symbol.name, definitions))
            own = _only(words, meaning)
            if printed and own and printed != own:
                found.append(
                    f'{symbol.name} is said to be "{printed}", where the source has '
                    f"{role.variable.name} ({meaning})"
                )
    return found


def wrong_averaging(assignment: Assignment, equation: Equation) -> list[str]:
    """An averaging time whose name says that it is for the other kind of effect."""
    names, reason = _WRONG_TIMES.get(equation.output, ((), ""))
    return [f"{one.name} {reason}" for one in assignment if folded(one.name) in names]


def unfit_units(assignment: Assignment, definitions: Mapping[str, Definition]) -> list[str]:
    """Each symbol whose listed unit is of another kind than the source's, or was not read."""
    unread = [
        f"the unit listed for {symbol.name} was not read; the source has {role.variable.unit}"
        for symbol, role in assignment.items()
        if (listed := definitions.get(symbol.name)) and listed.unread_unit
    ]
    return unread + [
        f"{symbol.name} is listed in {listed.units[0]}, "
        f"which does not convert to the source's unit ({role.variable.unit})"
        for symbol, role in assignment.items()
        if (listed := definitions.get(symbol.name)) and unit_fit(listed, role.variable) is False
    ]


def mixed_ages(mapping: Mapping[str, str], definitions: Mapping[str, Definition]) -> list[str]:
    """Whether these symbols, each with its variable's name, are partly a child's and an adult's."""
    ages = {}
    for symbol, name in mapping.items():
        mark = _AGE_MARK.search(symbol) if symbol != name else None
        age = _only(("child", "adult"), _said(symbol, definitions)) or (mark and mark.lastgroup)
        ages[age] = symbol
    if not {"child", "adult"} <= set(ages):
        return []
    return [f"{ages['child']} is a child's value, but {ages['adult']} is an adult's"]
