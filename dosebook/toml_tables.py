"""Reads a user's TOML strictly, so that every error names the file and the entry."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from .equations import DosebookError
from .equations.core.errors import did_you_mean, placed
from .text_files import read_text

MAX_TOML_MEGABYTES = 10
FORMAT = 1

T = TypeVar("T")
_KINDS = {
    str: "text in quotes",
    dict: "a table",
    list: "a list",
    bool: "true or false",
    int: "a whole number",
}


class Table:
    """A TOML table that may hold only the given keys."""

    def __init__(self, entries: Any, keys: Iterable[str]) -> None:
        if not isinstance(entries, Mapping):
            raise DosebookError(f"this must be a table, not {str(entries)[:40]!r}")
        self.entries: Mapping[str, Any] = entries
        allowed = list(keys)
        for key in entries:
            if key not in allowed:
                hint = did_you_mean(key, allowed) or f" The keys are {', '.join(allowed)}."
                raise DosebookError(f"unknown key {key!r}.{hint}")

    def optional(self, key: str, kind: type[T], absent: T) -> T:
        return self.required(key, kind) if key in self.entries else absent

    def required(self, key: str, kind: type[T]) -> T:
        if key not in self.entries:
            raise DosebookError(f"{key} is missing")
        value = self.entries[key]
        if type(value) is not kind:
            raise DosebookError(f"{key} must be {_KINDS[kind]}, not {str(value)[:40]}")
        return value


def read_toml(path: Path) -> dict[str, Any]:
    """The file's top table."""
    text = read_text(path, MAX_TOML_MEGABYTES).content
    with placed(str(path)):
        return parse_toml(text)


def parse_toml(text: str) -> dict[str, Any]:
    """The top table. A format that is too new is refused before any key in it is."""
    try:
        entries = tomllib.loads(text)
    except RecursionError:
        raise DosebookError("its lists or tables are nested too deeply") from None
    except ValueError as error:
        raise DosebookError(f"not valid TOML: {error}.{_toml_hint(text, str(error))}") from None
    version = entries.get("format", FORMAT)
    if type(version) is not int or version < 1:
        raise DosebookError(f"format must be a whole number from 1, not {version!r}")
    if version > FORMAT:
        raise DosebookError(
            f"it is in format {version}, and this dosebook reads "
            f"up to format {FORMAT}; upgrade dosebook"
        )
    if (place := _control_character(entries)) is not None:
        raise DosebookError(f"{place[:60]!r} holds a control character.{_BACKSLASH_HINT}")
    return entries


_BACKSLASH_HINT = " Put LaTeX in 'single quotes', where a backslash is only a backslash."


def _toml_hint(text: str, error: str) -> str:
    number = re.search(r"line (\d+)", error)
    line = text.split("\n")[int(number[1]) - 1] if number else ""
    if re.search("[“”‘’]", line):
        return " The line has curly quotes, as Word makes them; use straight ones."
    if "\xa0" in line:
        return " The line has a no-break space; use a plain one."
    return _BACKSLASH_HINT if "\\" in line else ""


def _control_character(entries: dict[str, Any]) -> str | None:
    r"""In double quotes, \frac and \times quietly become a form feed and a tab."""
    pending: list[Any] = [entries]
    while pending:
        value = pending.pop()
        if isinstance(value, dict | list):
            pending += value.values() if isinstance(value, dict) else value
        elif isinstance(value, str) and re.search(
            r"[\x00-\x08\x0b-\x1f]|\t(?:imes|ext|heta|au\b)", value
        ):
            return value
    return None
