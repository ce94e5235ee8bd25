"""The source documents. Each has a TOML file here with its title and its printed values."""

import tomllib
from importlib.resources import files

from ..core.sources import Source


def document_text(key: str) -> str:
    """The TOML of a built-in document."""
    return files(__package__).joinpath(f"{key}.toml").read_text(encoding="utf-8")


def _source(key: str, times: str) -> Source:
    heading = document_text(key).partition("\n[")[0]  # the printed values are read only to audit
    return Source(key, tomllib.loads(heading)["title"], times)


NEPM = _source("nepm", r"\times")
CPWE = _source("cpwe", r"\cdot")
PENRHYN = _source("penrhyn", r"\cdot")
PIER8 = _source("pier8", r"\times")
GASWORKS = _source("gasworks", r"\cdot")
DOCUMENTS = {source.key: source for source in (NEPM, CPWE, PENRHYN, PIER8, GASWORKS)}

SUPPLEMENT = Source("supplement", "Not printed in the five documents")
