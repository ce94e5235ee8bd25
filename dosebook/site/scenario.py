"""A land use and a chemical, with the user's changes: all that a derivation starts from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..document_file import by_label
from ..equations import DosebookError, UnitError
from ..equations.core.errors import did_you_mean, placed
from ..equations.core.quantities import format_number, read_value, split_quantity
from ..toml_tables import Table, read_toml
from .chemicals import FLAGS, Chemical, read_flag
from .land_uses import LandUse
from .parameters import NON_THRESHOLD_VALUES, PARAMETERS, PER_RECEPTOR, THRESHOLD_VALUES, Figure
from .uncertainty.distributions import Distribution, is_distribution, read_distribution

# The adult starts where the child stops, and no year goes uncounted, only while these stay.
_OUTER_AGES = ("birth", "adult_until")

Changes = Mapping[str, Any]


@dataclass(frozen=True)
class Scenario:
    """``varying`` holds the distributions among the changes; ``figures`` has their medians."""

    land_use: LandUse
    chemical: Chemical
    figures: Mapping[str, Figure]
    flags: Mapping[str, bool]
    changes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # as typed: the labels set
    varying: Mapping[str, Distribution] = field(default_factory=dict)

    def has_any(self, labels: tuple[str, ...]) -> bool:
        return any(label in self.figures for label in labels)


@dataclass(frozen=True)
class ScenarioFile:
    title: str
    land_use: str
    chemical: str
    changes: Changes


def load_scenario(path: Path) -> ScenarioFile:
    entries = read_toml(path)
    with placed(str(path)):
        table = Table(entries, ("format", "title", "land_use", "chemical", "set"))
        title, use, chemical = (
            table.optional(key, str, "") for key in ("title", "land_use", "chemical")
        )
        changes = by_label(table.optional("set", dict, {}))
        for name in changes:
            with placed("[set]"):
                _require_known(name)
    return ScenarioFile(title, use, chemical, changes)


def overridden(earlier: Changes, later: Changes) -> Changes:
    """Both sets of changes. A later BW overrides an earlier child.BW too."""
    kept = {name: one for name, one in earlier.items() if name.rpartition(".")[2] not in later}
    return {**kept, **later}


def make_scenario(use: LandUse, chemical: Chemical, changes: Changes) -> Scenario:
    stock = {**use.figures, **chemical.figures}
    figures, flags = dict(stock), dict(chemical.flags)
    flags |= {name: read_flag(name, value) for name, value in changes.items() if name in FLAGS}
    flags.setdefault("produce", read_flag("produce", changes.get("produce", use.produce)))
    labels_of: dict[str, tuple[str, ...]] = {}
    varying = {}
    numeric = {name: value for name, value in changes.items() if name not in (*FLAGS, "produce")}
    # Toxicity goes first, as it decides who the receptors are; one receptor's own value goes last.
    for name in sorted(numeric, key=lambda name: ("." in name, name in PER_RECEPTOR)):
        _require_known(name)
        given, is_lifetime = numeric[name], any(label in figures for label in NON_THRESHOLD_VALUES)
        labels = _labels(
            name, given, use, chemical, use.receptors if is_lifetime else use.receptors[:1]
        )
        variable = PARAMETERS[labels[0]]
        if is_distribution(given):
            varying[name] = read_distribution(given, variable)
        value = varying[name].median if name in varying else read_value(given, variable)
        if value not in variable.range:
            raise DosebookError(f"{name} must be {variable.range} ({variable.unit}), not {value:g}")
        for label in labels:
            was = f"; it was {format_number(stock[label].value)}" if label in stock else ""
            what = f"the median of {given}" if name in varying else "set by the user"
            figures[label] = Figure(value, what + was, changed=True)
        labels_of = {other: tuple(set(own) - set(labels)) for other, own in labels_of.items()} | {
            name: labels
        }
    if figures["infant_until"].value > figures["child_until"].value:
        raise DosebookError("infant_until may not be after child_until")
    return Scenario(use, chemical, figures, flags, labels_of, varying)


def _require_known(name: str) -> None:
    if name in _OUTER_AGES:
        raise DosebookError(f"{name} is fixed, so that the bands of age cover every year")
    known = [*PARAMETERS, *PER_RECEPTOR, *FLAGS, "produce"]
    if name not in known:
        raise DosebookError(f"there is no parameter {name!r}.{did_you_mean(name, known)}")


def _labels(
    name: str, given: Any, use: LandUse, chemical: Chemical, receptors: tuple[str, ...]
) -> tuple[str, ...]:
    """The parameters that a name sets."""
    if name in THRESHOLD_VALUES:
        other = NON_THRESHOLD_VALUES[THRESHOLD_VALUES.index(name)]
        return (other if _means_non_threshold(name, given, chemical) else name,)
    if name not in PER_RECEPTOR:
        return (name,)
    labels = tuple(f"{receptor}.{name}" for receptor in receptors)
    if len({figure.value if (figure := use.figures.get(label)) else None for label in labels}) > 1:
        raise DosebookError(f"{name} differs between the receptors; set {' or '.join(labels)}")
    return labels


def _means_non_threshold(name: str, given: Any, chemical: Chemical) -> bool:
    """The NEPM writes TRV for both kinds. A unit settles which, or else the chemical's kind."""
    typed = f"1 {given.partition(')')[2]}" if is_distribution(given) else given
    if isinstance(typed, str) and split_quantity(typed)[1]:
        try:
            read_value(typed, PARAMETERS[name])
        except UnitError:
            return True
        return False
    kinds = (THRESHOLD_VALUES, NON_THRESHOLD_VALUES)
    threshold, non_threshold = (any(label in chemical.figures for label in kind) for kind in kinds)
    return non_threshold and not threshold
