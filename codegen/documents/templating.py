"""The templates of the document writers."""

from collections.abc import Mapping
from typing import Any

from ..templating import environment


def render(template: str, filters: Mapping[str, Any], /, **context: object) -> str:
    """A template's text. In it, ``block is kind("Table")`` tests a block's class."""
    templates = environment(__package__, **filters)
    templates.tests["kind"] = lambda value, name: type(value).__name__ == name
    return templates.get_template(template).render(context)
