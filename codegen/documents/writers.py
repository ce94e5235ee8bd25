"""Chooses the writer for a format, and puts its files on disk."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from dosebook.equations import DosebookError
from dosebook.equations.core.errors import did_you_mean

from ..extras import office
from ..files import Files, write_files
from . import docx, html, latex, pdf, xlsx
from .model import Document


class Writer(NamedTuple):
    """``write`` takes a document and a file name, and returns that file first."""

    name: str
    suffix: str
    write: Callable[[Document, str], Files]
    needs: tuple[str, ...] = ()


WRITERS = (
    Writer("latex", ".tex", latex.write),
    Writer("pdf", ".pdf", pdf.write, ("pypandoc", "typst")),
    Writer("docx", ".docx", docx.write, ("pypandoc",)),
    Writer("xlsx", ".xlsx", xlsx.write, ("xlsxwriter",)),
    Writer("html", ".html", html.write, ("pypandoc",)),
)


def writers_named(names: Sequence[str]) -> list[Writer]:
    """The writers of these formats, all of which are known to be installed."""
    known = {writer.name: writer for writer in WRITERS}
    wanted = [name.strip().lower() for listed in names for name in listed.split(",")]
    for name in wanted:
        if name not in (*known, "all"):
            hint = did_you_mean(name, known) or f" The formats are {', '.join(known)} and all."
            raise DosebookError(f"there is no format {name!r}.{hint}")
    return [_ready(writer) for name, writer in known.items() if name in wanted or "all" in wanted]


def writer_for(path: Path) -> Writer:
    """The writer for a file's extension."""
    for writer in WRITERS:
        if path.suffix.lower() == writer.suffix:
            return _ready(writer)
    raise DosebookError(
        f"cannot tell the format of {path}; end its name in "
        f"{', '.join(one.suffix for one in WRITERS)}"
    )


def _ready(writer: Writer) -> Writer:
    for module in writer.needs:
        office(module, f"writing {writer.name}")
    return writer


def write_document(document: Document, path: Path, inputs: Iterable[Path] = ()) -> None:
    """Write the document in the format of the file's extension."""
    write_files(path.parent, writer_for(path).write(document, path.name), inputs)


def reference_files(document: Document, writer: Writer) -> Files:
    """The files of the equation reference in one format, the main one first."""
    files = writer.write(
        document, "index.html" if writer.name == "html" else f"reference{writer.suffix}"
    )
    return {**files, **latex.fragments(document)} if writer.name == "latex" else files
