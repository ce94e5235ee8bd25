"""The errors that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class DosebookError(ValueError):
    """Bad input. The message names the cause and the place, and is fit to show as it is."""


class UnitError(DosebookError):
    """A unit that cannot be read, or cannot be converted to the one needed."""


class DeclarationError(DosebookError):
    """A variable, equation or model that is not well formed."""


class UnknownNameError(DosebookError, KeyError):
    """An id, citation or argument that names nothing, or more than one thing."""

    def __str__(self) -> str:
        return str(self.args[0])  # KeyError would put it in quotes


@contextmanager
def placed(place: str) -> Iterator[None]:
    """Put the place in front of any error from the block."""
    try:
        yield
    except DosebookError as error:
        raise DosebookError(f"{place}: {error}") from None


def did_you_mean(typed: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known names, with a leading space; or nothing."""
    by_spelling: dict[str, list[str]] = {}
    for name in known:
        by_spelling.setdefault(_spelling(name), []).append(name)
    wanted = _spelling(typed[:100])
    nearest = [wanted] if wanted in by_spelling else get_close_matches(wanted, by_spelling)
    names = dict.fromkeys(name for spelling in nearest for name in by_spelling[spelling])
    return f" Did you mean {' or '.join(names)}?" if names else ""


def _spelling(name: str) -> str:
    return name.casefold().replace("_", "")
