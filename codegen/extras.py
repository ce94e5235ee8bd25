"""Libraries that come with an optional extra."""

from importlib import import_module
from typing import Any

from dosebook.equations import DosebookError


def office(module: str, purpose: str) -> Any:
    """A module of the extra ``office``, or one line that says how to get it."""
    try:
        return import_module(module)
    except ImportError:
        raise DosebookError(
            f'{purpose} needs the extra "office"; in dosebook\'s folder, '
            'run: pip install ".[office]"'
        ) from None
