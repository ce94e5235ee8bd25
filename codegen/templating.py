"""The Jinja set-up that every target shares."""

from collections.abc import Callable
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined


def environment(package: str, /, **filters: Callable[..., Any]) -> Environment:
    """The templates in a package's ``templates`` folder. Those for HTML escape what they print."""
    templates = Environment(
        loader=PackageLoader(package),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        autoescape=lambda name: bool(name and ".html" in name),
    )
    templates.filters.update(filters)
    return templates
