"""Chemicals: their inputs, their published levels, and the names that they go by."""

import csv
import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from ..equations import DosebookError
from ..equations.core.errors import did_you_mean, placed
from ..equations.core.quantities import read_value
from ..toml_tables import Table, parse_toml, read_toml
from .parameters import CHEMICAL, PARAMETERS, Figure
from .tables.columns import Options, SampleTable
from .tables.grid import cell_text

FLAGS = ("volatile", "metal", "age_adjusted", "plant_uptake")
_TEXTS = ("name", "cas", "source", "other_names")
_YES, _NO = ("true", "yes", "y", "1"), ("false", "no", "n", "0")


@dataclass(frozen=True)
class Chemical:
    """``flags`` holds those of ``FLAGS`` that are stated; ``published`` is by land use."""

    name: str
    figures: Mapping[str, Figure] = field(default_factory=dict)
    flags: Mapping[str, bool] = field(default_factory=dict)
    other_names: tuple[str, ...] = ()
    published: Mapping[str, float] = field(default_factory=dict)
    published_unit: str = ""
    published_note: str = ""
    notices: tuple[str, ...] = ()  # from reading its file

    @property
    def spellings(self) -> set[str]:
        return {spelling(name) for name in (self.name, *self.other_names) if name}


def spelling(name: str) -> str:
    """A name without its case, spaces and brackets, so that benzo[a]pyrene is benzo(a)pyrene."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold()).lstrip("0")


def read_flag(name: str, value: object) -> bool:
    word = str(value).strip().lower()
    if word not in (*_YES, *_NO):
        raise DosebookError(f"{name} must be true or false, not {value!r}")
    return word in _YES


@cache
def builtin_chemicals() -> tuple[Chemical, ...]:
    """Every chemical that has a published level, with its inputs where they are known."""
    data = files(__package__).joinpath("data")
    known = {
        one.name: one
        for one in _from_toml(
            parse_toml(data.joinpath("chemicals.toml").read_text(encoding="utf-8")), ""
        )
    }
    lines = data.joinpath("published_levels.csv").read_text(encoding="utf-8").splitlines()
    return tuple(
        replace(
            known.get(row["name"], Chemical(row["name"])),
            other_names=(row["cas"], *row["other_names"].split(";")),
            published={use: float(row[use]) for use in "ABCD"},
            published_unit="mg/kg" if row["medium"] == "soil" else "mg/m3",
            published_note=row["note"],
        )
        for row in csv.DictReader(line for line in lines if not line.startswith("#"))
    )


def find_chemical(name: str, own: Sequence[Chemical] = ()) -> Chemical:
    """The chemical of this name or CAS number. A user's own comes before a built-in one."""
    everything = (*own, *builtin_chemicals())
    if found := next((one for one in everything if spelling(name) in one.spellings), None):
        return found
    hint = (
        did_you_mean(name, [one.name for one in everything])
        or " Add your own with --chemicals FILE."
    )
    raise DosebookError(f"no chemical is named {name!r}.{hint}")


def load_chemicals(path: Path | str, options: Options | None = None) -> list[Chemical]:
    """A user's chemicals, from TOML, CSV or a workbook. One may replace a built-in one."""
    path = Path(path)
    if path.suffix.lower() == ".toml":
        entries = read_toml(path)
        with placed(str(path)):
            found = _from_toml(entries, path.name)
    else:
        found = _from_table(path, options or Options())
    if not found:
        raise DosebookError(f"{path} lists no chemical")
    chemicals = list(map(_with_published, found))
    require_distinct(chemicals)
    return chemicals


def require_distinct(chemicals: Iterable[Chemical]) -> None:
    seen: dict[str, str] = {}
    for chemical in chemicals:
        if shared := chemical.spellings & seen.keys():
            raise DosebookError(f"{chemical.name} is listed twice (also as {seen[shared.pop()]})")
        seen |= dict.fromkeys(chemical.spellings, chemical.name)


def _with_published(chemical: Chemical) -> Chemical:
    for known in builtin_chemicals():
        if known.spellings & chemical.spellings:
            names = (*chemical.other_names, known.name, *known.other_names)
            return replace(
                known,
                name=chemical.name,
                figures=chemical.figures,
                flags=chemical.flags,
                other_names=names,
                notices=chemical.notices,
            )
    return chemical


def _from_toml(entries: dict[str, Any], file: str) -> list[Chemical]:
    chemicals = []
    for name, entry in Table(entries, ("format", "chemicals")).required("chemicals", dict).items():
        with placed(f"[chemicals.{name}]"):
            table = Table(entry, (*CHEMICAL, *FLAGS, *_TEXTS[1:], "unverified"))
            values = {
                label: read_value(entry[label], PARAMETERS[label])
                for label in CHEMICAL
                if label in entry
            }
            flags = {flag: table.required(flag, bool) for flag in FLAGS if flag in entry}
            names = (
                table.optional("cas", str, ""),
                *map(str, table.optional("other_names", list, [])),
            )
            figures = _figures(
                values,
                table.optional("source", str, ""),
                file,
                table.optional("unverified", bool, False),
            )
            chemicals.append(Chemical(name, figures, flags, names))
    return chemicals


def _figures(
    values: Mapping[str, float], source: str, file: str, unverified: bool = False
) -> dict[str, Figure]:
    for label, value in values.items():
        if value not in CHEMICAL[label].range:
            raise DosebookError(f"{label} must be {CHEMICAL[label].range}, not {value:g}")
    stated = source or f"{file} gives no source"
    return {
        label: Figure(value, stated, unverified or not source) for label, value in values.items()
    }


def _from_table(path: Path, options: Options) -> list[Chemical]:
    table = SampleTable.open(path, [*CHEMICAL, *FLAGS, *_TEXTS, "chemical"], options)
    name_column = table.columns.get("name", table.columns.get("chemical"))
    if name_column is None:
        raise DosebookError(f"{path} needs a column headed name")
    # A toxicity value that was dropped for its heading would let the level come out too high.
    unread = [title for at, title in enumerate(table.header) if at not in table.columns.values()]
    for title in unread:
        name = title.split("(")[0].strip()
        alike = [known for known in (*CHEMICAL, *FLAGS) if abs(len(known) - len(name)) < 2]
        if hint := did_you_mean(name, alike):
            raise DosebookError(f"{path}: the column {title!r} is not known.{hint}")
    if any(unread):
        table.notices.append(
            f"these columns of {path.name} are not inputs, "
            f"and were not read: {', '.join(filter(None, unread))}"
        )
    numbers = table.numbers(
        {label: one for label, one in CHEMICAL.items() if label in table.columns}
    )
    chemicals = []
    for index, row in enumerate(table.rows):
        texts = {label: cell_text(row[column]).strip() for label, column in table.columns.items()}
        texts = {
            label: text
            for label, text in texts.items()
            if spelling(text) not in ("", "na") or text == "0"
        }
        with placed(f"{path}, row {table.row_numbers[index]}"):
            if any(column.below_limit[index] for column in numbers.values()):
                raise DosebookError("a chemical's inputs cannot be non-detects")
            values = {
                label: float(one.values[index])
                for label, one in numbers.items()
                if not math.isnan(one.values[index])
            }
            flags = {flag: read_flag(flag, texts[flag]) for flag in FLAGS if texts.get(flag)}
            if not (name := cell_text(row[name_column]).strip()):
                raise DosebookError("the chemical has no name")
            names = (texts.get("cas", ""), *texts.get("other_names", "").split(";"))
            chemicals.append(
                Chemical(
                    name,
                    _figures(values, texts.get("source", ""), path.name),
                    flags,
                    names,
                    notices=tuple(table.notices),
                )
            )
    return chemicals
