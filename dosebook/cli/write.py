"""The commands that write files: ``generate``, ``docs`` and ``init``."""

from collections.abc import Iterable, Sequence
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from ..codegen.files import write_file, write_files
from ..document_file import load_document, registry_with
from ..equations import DosebookError, check
from .output import complain, emit, progress, say
from .request import load_registry

if TYPE_CHECKING:
    from ..codegen.documents.model import Document


def run_generate(
    only_check: bool, out: Path | None, documents: Sequence[Path], as_json: bool
) -> int:
    from ..codegen.python.package import package_files, stale_files, write_package

    if documents and out is None:
        raise DosebookError("name a folder for your package with --out")
    registry = load_registry(documents)
    if faulty := [result for result in map(check, registry.values()) if not result.passed]:
        for result in faulty:
            complain(f"{result.equation.id}: {result.faults[0]}")
        complain("Nothing was generated: a calculator with a fault would give wrong numbers.")
        return 1
    folder = out or _own_package()
    with progress("Generating"):
        package = package_files(registry)
    stale = stale_files(folder, package)
    if not only_check:
        write_package(folder, package)
    if as_json:
        emit(
            {
                "folder": str(folder),
                "files": len(package),
                "stale" if only_check else "changed": stale,
            }
        )
    elif only_check and stale:
        say(f"Out of date in {folder}: {', '.join(stale)}. Run `dosebook generate`.")
    else:
        say(
            f"{folder} is up to date: {len(package)} files"
            + ("." if only_check else f", {len(stale)} changed.")
        )
    return int(only_check and bool(stale))


def _own_package() -> Path:
    spec = find_spec("dosebook.generated")  # found, not imported: it may be what needs mending
    if spec is None or not spec.submodule_search_locations:
        raise DosebookError("dosebook's own package was not found; name a folder with --out")
    return Path(next(iter(spec.submodule_search_locations)))


def run_docs(
    formats: Sequence[str],
    out: Path,
    only: Sequence[str],
    title: str,
    documents: Sequence[Path],
    as_json: bool,
) -> None:
    from ..codegen.documents.writers import reference_files, writers_named
    from ..reports.reference import reference

    writers = writers_named(formats)
    if any(writer.name == "html" for writer in writers):
        _require_own_page(out / "index.html")
    own = [load_document(path) for path in documents]
    with progress("Checking and laying out"):
        document = reference(registry_with(own), only, title, own)
    written = {}
    for writer in writers:
        with progress(f"Writing {writer.name}"):
            made = reference_files(document, writer)
            write_files(out, made, documents)
        written[writer.name] = str(out / next(iter(made)))
        if not as_json:
            say(f"{writer.name + ':':6} {written[writer.name]}")
    if as_json:
        emit({"files": written})


def _require_own_page(path: Path) -> None:
    """Many folders have an index.html, and the user did not name this one."""
    if path.is_file():
        with path.open("rb") as page:
            if b'name="generator" content="dosebook"' not in page.read(2000):
                raise DosebookError(f"{path} was not written by dosebook; choose another --out")


def write_report(document: "Document", out: Path, inputs: Iterable[Path]) -> None:
    """Write a report in the format of the file's extension, and say so on standard error."""
    from ..codegen.documents.writers import write_document

    with progress(f"Writing {out}"):
        write_document(document, out, inputs)
    complain(f"Wrote {out}")


def run_init(file: Path) -> None:
    file = file / "site.toml" if file.is_dir() else file
    if file.exists():
        raise DosebookError(f"{file} exists already; name another file")
    write_file(file, files("dosebook").joinpath("starter.toml").read_text(encoding="utf-8"))
    say(f"Wrote {file}. Try `dosebook check --with {file}` and `dosebook audit {file}`.")
