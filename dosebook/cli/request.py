"""What a user asked for, read from the words of a command."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..document_file import load_document, registry_with
from ..equations import DosebookError, Registry


@dataclass(frozen=True)
class Request:
    """The arguments that ``calc``, ``solve`` and ``simulate`` share."""

    equation: str
    values: Sequence[str]
    via: Sequence[str]
    documents: Sequence[Path]
    out: Path | None
    json: bool
    steps: bool = False


@dataclass(frozen=True)
class TableRequest:
    """The options for a table of samples; ``path`` is None if there is no table."""

    path: Path | None
    mapping: Sequence[str]
    sheet: str | None
    non_detect: str
    decimal: str | None
    encoding: str | None
    units: Sequence[str]


@dataclass(frozen=True)
class Sampling:
    """The options of a simulation."""

    draws: int
    seed: int
    correlations: Sequence[str]
    limit: str | None


def load_registry(paths: Iterable[Path] | None) -> Registry:
    """The built-in equations and those of each ``--with`` file."""
    return registry_with(load_document(path) for path in paths or ())


def assignments(words: Iterable[str]) -> dict[str, str]:
    """The NAME=VALUE words, by name."""
    values: dict[str, str] = {}
    for word in words:
        name, equals, value = (part.strip() for part in word.partition("="))
        if not (equals and name and value):
            raise DosebookError(
                f'{word!r} is not NAME=VALUE. A value with a unit needs quotes: C_s="40 mg/kg"'
            )
        if name in values:
            raise DosebookError(f"{name} is given twice")
        values[name] = value
    return values
