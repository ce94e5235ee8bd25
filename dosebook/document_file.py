"""A user's document: their variables, equations and printed values, in TOML."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import equations as builtin
from .equations import (
    ANY,
    FRACTION,
    NON_NEGATIVE,
    POSITIVE,
    DosebookError,
    Equation,
    Range,
    Registry,
    Source,
    Term,
    Variable,
    constant,
    conversion,
)
from .equations.core.errors import did_you_mean, placed
from .equations.core.parsing import parse_formula
from .equations.core.quantities import read_value
from .equations.core.sources import Citation
from .equations.core.symbols import require_name
from .equations.core.unit_reader import read_unit
from .equations.documents import DOCUMENTS, document_text
from .toml_tables import Table, parse_toml, read_toml

MAX_EQUATIONS = 500

_RANGES = {"positive": POSITIVE, "non-negative": NON_NEGATIVE, "fraction": FRACTION, "any": ANY}
_RESERVED_NAMES = ("inverse", "model", "supplement", *DOCUMENTS)
_FINDING_KINDS = ("erratum", "query", "note")


@dataclass(frozen=True)
class PrintedValue:
    """A figure that a document prints, with the inputs that it says lead to it.

    ``elsewhere`` holds other values that the document gives for those inputs. ``finding`` is the
    kind and the text of a fault that is known already.
    """

    where: str
    equation: str
    inputs: Mapping[str, Any]
    printed: str
    via: tuple[str, ...]
    elsewhere: Mapping[str, Any]
    finding: tuple[str, str] | None


@dataclass(frozen=True)
class DocumentFile:
    """What one file holds. ``origin`` names it in errors."""

    origin: str
    source: Source
    equations: Mapping[str, Equation]
    checks: tuple[PrintedValue, ...]


def load_document(path: Path | str) -> DocumentFile:
    """Read a user's document. Nothing in it is run."""
    entries = read_toml(Path(path))
    with placed(str(path)):
        document = _document(entries, str(path))
        name = document.source.key
        if name.casefold() in (*_RESERVED_NAMES, *builtin.registry.topics):
            raise DosebookError(f"the name {name!r} is dosebook's own; choose another")
    return document


def builtin_document(key: str) -> DocumentFile:
    """The printed values of one of the five source documents."""
    return _document(parse_toml(document_text(key)), key)


def registry_with(documents: Iterable[DocumentFile]) -> Registry:
    """The built-in equations, and those of the documents."""
    registry = builtin.registry.copy()
    for document in documents:
        with placed(document.origin):
            if document.equations:
                registry.add(document.source.key, document.source.title, document.equations)
    return registry


def _document(entries: dict[str, Any], origin: str) -> DocumentFile:
    top = Table(
        entries, ("format", "name", "title", "variables", "constants", "equations", "checks")
    )
    top.required("format", int)
    name = top.required("name", str)
    require_name(name, "a document")
    source = Source(name, top.optional("title", str, name))
    symbols: dict[str, Term] = {}
    for section, read in (("variables", _variable), ("constants", _constant)):
        for key, entry in top.optional(section, dict, {}).items():
            with placed(f"[{section}] {key}"):
                if key in symbols:
                    raise DosebookError("this is declared as a variable too")
                symbols[key] = read(key, entry)
    declared = top.optional("equations", dict, {})
    if len(declared) > MAX_EQUATIONS:
        raise DosebookError(f"a document may have {MAX_EQUATIONS} equations")
    equations = {}
    for key, entry in declared.items():
        with placed(f"[equations.{key}]"):
            equations[key] = _equation(key, entry, symbols, source)
    checks = []
    for count, entry in enumerate(top.optional("checks", list, []), 1):
        with placed(f"check {count}"):
            checks.append(_check(entry, count, name, declared))
    return DocumentFile(origin, source, equations, tuple(checks))


def _variable(name: str, entry: Any) -> Variable:
    table = Table(entry, ("unit", "description", "latex", "range", "default", "example"))
    bare = Variable(name, table.required("unit", str))
    default, example = (
        read_value(entry[key], bare) if key in entry else None for key in ("default", "example")
    )
    allowed = _range(entry.get("range", "any"), bare)
    if example is not None and example not in allowed:
        raise DosebookError(f"the example {example:g} is not {allowed}")
    description, latex = (table.optional(key, str, "") for key in ("description", "latex"))
    return Variable(
        name, bare.unit, description, allowed, latex=latex, default=default, example=example
    )


def _range(written: Any, variable: Variable) -> Range:
    if isinstance(written, list) and len(written) == 2:
        return Range(read_value(written[0], variable), read_value(written[1], variable))
    if isinstance(written, str) and written in _RANGES:
        return _RANGES[written]
    if isinstance(written, str) and (
        ends := re.fullmatch(r"([(\[])([^,]+),([^,]+)([)\]])", written.strip())
    ):
        low = -math.inf if ends[2].strip() == "-inf" else read_value(ends[2], variable)
        return Range(low, read_value(ends[3], variable), ends[1] == "(", ends[4] == ")")
    names = ", ".join(f'"{name}"' for name in _RANGES)
    raise DosebookError(
        f'range must be [low, high], an interval such as "(0, 1]", or one of {names}'
    )


def _constant(name: str, entry: Any) -> Term:
    table = Table(entry, ("value", "unit", "description"))
    if "value" not in entry:
        raise DosebookError("value is missing")
    unit = table.required("unit", str)
    value = read_value(entry["value"], Variable(name, unit))
    # A constant such as kg/mg can only be a conversion, so its value can be proved.
    if name.upper().startswith("CF") and read_unit(unit).ratio_of and not read_unit(unit).dimension:
        return conversion(value, unit, name)
    return constant(value, unit, table.optional("description", str, ""), name)


def _equation(name: str, entry: Any, symbols: Mapping[str, Term], source: Source) -> Equation:
    require_name(name, "an equation")
    table = Table(entry, ("formula", "title", "description", "number", "per_group"))
    per_group = []
    for listed in table.optional("per_group", list, []):
        if not isinstance(variable := symbols.get(str(listed)), Variable):
            raise DosebookError(
                f"per_group: {listed!r} is not a variable.{did_you_mean(str(listed), symbols)}"
            )
        per_group.append(variable)
    output, body = parse_formula(table.required("formula", str), symbols, tuple(per_group))
    title = table.optional(
        "title", str, table.optional("description", str, name.replace("_", " ").capitalize())
    )
    cites: Citation = source.equation(entry["number"]) if "number" in entry else source.whole()
    equation = Equation(title, output, body, cites=cites)
    if set(per_group) != set(equation.per_group):
        raise DosebookError("per_group must list variables that stand inside sum(...)")
    return equation


def _check(entry: Any, count: int, document: str, own: Mapping[str, Any]) -> PrintedValue:
    table = Table(entry, ("where", "equation", "inputs", "printed", "via", "elsewhere", "finding"))
    finding = None
    if "finding" in entry:
        recorded = Table(entry["finding"], ("kind", "text"))
        finding = recorded.required("kind", str), recorded.required("text", str)
        if finding[0] not in _FINDING_KINDS:
            raise DosebookError(f"a finding's kind is one of {', '.join(_FINDING_KINDS)}")
    if not isinstance(entry.get("printed", ""), str):
        raise DosebookError("printed must be text in quotes, so that its digits are known")
    names = [table.required("equation", str), *map(str, table.optional("via", list, []))]
    equation, *via = (f"{document}.{name}" if name in own else name for name in names)
    return PrintedValue(
        table.optional("where", str, f"check {count}"),
        equation,
        by_label(table.optional("inputs", dict, {})),
        table.required("printed", str),
        tuple(via),
        by_label(table.optional("elsewhere", dict, {})),
        finding,
    )


def by_label(values: Mapping[str, Any]) -> dict[str, Any]:
    """Values by their labels. A group is a table, by itself or under ``groups``: child.BW."""
    groups = values.get("groups")
    merged = (
        {**{k: v for k, v in values.items() if k != "groups"}, **groups}
        if isinstance(groups, dict)
        else values
    )
    labelled: dict[str, Any] = {}
    for key, value in merged.items():
        if isinstance(value, dict):
            labelled |= {f"{key}.{name}": own for name, own in value.items()}
        else:
            labelled[key] = value
    return labelled
