"""Land uses A to D, from their data file."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from ..document_file import by_label
from ..equations import DosebookError
from .parameters import Figure


@dataclass(frozen=True)
class LandUse:
    """The first receptor is the one that a threshold level protects."""

    key: str
    title: str
    receptors: tuple[str, ...]
    produce: bool
    vapour_outdoors: bool
    figures: Mapping[str, Figure]


@cache
def _land_uses() -> dict[str, LandUse]:
    data = tomllib.loads(
        files(__package__).joinpath("data/land_uses.toml").read_text(encoding="utf-8")
    )
    common = data.pop("common")
    return {
        key: LandUse(
            key,
            entry["title"],
            tuple(entry["receptors"]),
            entry.get("produce", False),
            entry.get("vapour_outdoors", False),
            {
                label: Figure(float(value), group["source"], group.get("unverified", False))
                for group in (*common, *entry["figures"])
                for label, value in by_label(group["values"]).items()
            },
        )
        for key, entry in data.items()
    }


def land_use(name: str) -> LandUse:
    """The land use with this letter: A, a or HIL A."""
    known = _land_uses()
    key = name.upper().removeprefix("HIL").strip(" -_")
    if key not in known:
        options = "; ".join(f"{one.key}, {one.title}" for one in known.values())
        raise DosebookError(f"there is no land use {name!r}. They are: {options}")
    return known[key]
