"""Writing files so that a failure leaves what was there before."""

import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from dosebook.equations import DosebookError

Files = Mapping[str, str | bytes]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path that takes the place of ``path`` if the block ends without an error."""
    try:
        if path.is_dir():
            raise DosebookError(f"cannot write {path}: it is a folder")
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".dosebook-") as scratch:
            partial = Path(scratch) / path.name
            yield partial
            partial.replace(path)
    except OSError as error:
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        raise DosebookError(f"cannot write {path}: {error.strerror}.{hint}") from None


def write_file(path: Path, content: str | bytes) -> None:
    """Write one file atomically. Text is UTF-8, with the same line ends on every system."""
    with replacing(path) as partial:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)


def write_files(folder: Path, files: Files, inputs: Iterable[Path] = ()) -> None:
    """Write files under a folder, unless one of them is among the inputs."""
    require_not_inputs([folder / name for name in files], inputs)
    for name, content in files.items():
        write_file(folder / name, content)


def require_not_inputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Refuse to write over a file that was read, by whatever name or link."""
    existing = [path for path in inputs if path.exists()]
    for output in outputs:
        if output.exists() and any(map(output.samefile, existing)):
            raise DosebookError(f"{output} is an input; choose another name for the output")
