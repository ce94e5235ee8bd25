"""Reads a user's text file, in whichever encoding it was saved."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from .equations import DosebookError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000


class Text(NamedTuple):
    """``notice`` says which encoding was assumed, where the file does not settle it."""

    content: str
    notice: str = ""


def read_bytes(path: Path, most_megabytes: int) -> bytes:
    """The file's content, unless it is over the limit."""
    limit = most_megabytes * 1_000_000
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > limit
            content = b"" if too_large else file.read(limit + 1)
    except OSError as error:
        raise DosebookError(f"cannot read {path}: {error.strerror}") from None
    if too_large or len(content) > limit:
        raise DosebookError(
            f"{path} is over the limit of {most_megabytes} MB for this kind of file"
        )
    return content


def read_text(path: Path, most_megabytes: int, encoding: str | None = None) -> Text:
    """The file's text, with every line ending in a line feed."""
    content = read_bytes(path, most_megabytes)
    notice = ""
    if not encoding:
        encoding, is_guess = _encoding(content)
        notice = f"{path} is not Unicode, and was read as {encoding}" if is_guess else ""
    try:
        text = content.decode(encoding)
    except LookupError:
        raise DosebookError(f"{encoding!r} is not a known encoding") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise DosebookError(
            f"{path}, line {line}: this is not {encoding} text; save it as UTF-8"
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise DosebookError(f"{path}, line {line}: a NUL character; this is not a text file")
    if not text.strip():
        raise DosebookError(f"{path} is empty")
    return Text(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), notice)


def _encoding(content: bytes) -> tuple[str, bool]:
    """The encoding, and whether it is a guess."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding, False
    head = content[:4000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be", False
    try:
        content.decode()
    except UnicodeDecodeError:
        # UTF-8 with a stray byte is damaged, and another encoding would only garble it.
        sound = len(re.findall(rb"[\xc2\xc3\xce][\x80-\xbf]|\xe2[\x80-\xbf]{2}", content))
        if sound <= content.decode(errors="replace").count("\ufffd"):
            return _legacy_encoding(content), True
    return "utf-8", False


def _legacy_encoding(content: bytes) -> str:
    """Windows-1252 unless whole words are outside ASCII: a detector errs on a stray µ or ³."""
    lines = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE]
    if re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", lines):
        from charset_normalizer import from_bytes  # slow to import, and seldom needed

        if best := from_bytes(lines).best():
            return best.encoding
    return "cp1252"
