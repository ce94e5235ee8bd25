"""A report's text, with its formulas in LaTeX, whatever kind of file it came in."""

import io
import json
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ..codegen.pandoc import run_pandoc
from ..equations import DosebookError
from ..equations.core.errors import placed
from ..text_files import read_bytes, read_text
from .siunitx import without_siunitx
from .tex_macros import expand_macros

MAX_REPORT_MEGABYTES = 10
MAX_WORD_MEGABYTES = 100
MAX_WORD_TEXT_MEGABYTES = 50
SUFFIXES = (".md", ".markdown", ".tex", ".txt", ".docx")

_EQUATION = re.compile(rb"<m:oMath[ >].*?(?:</m:oMath>|\Z)", re.DOTALL)
_TRACKED = re.compile(
    rb"<w:(del|moveFrom) [^>]*(?<!/)>.*?(?:</w:\1>|\Z)|</?w:(?:ins|moveTo)(?: [^>]*)?>", re.DOTALL
)


class ReportText(NamedTuple):
    """``unit`` is what a line of the text is in the file. ``unread`` counts hidden formulas."""

    text: str
    unit: str = "line"
    notices: tuple[str, ...] = ()
    unread: int = 0


def read_report(path: Path) -> ReportText:
    if path.suffix.lower() == ".docx":
        return _word(path)
    text, notice = read_text(path, MAX_REPORT_MEGABYTES)
    with placed(str(path)):
        text = _tex(text) if path.suffix.lower() == ".tex" else _markdown(text)
    return ReportText(text, notices=(notice,) if notice else ())


def _markdown(text: str) -> str:
    text = re.sub(r"(?<=[\w)\]])\^(-?\d{1,3})\^(?![\w({])", r"^{\1}", without_siunitx(text))
    text = re.sub(r"(?<![\w\\~])(\w{1,15})~([\w,]{1,20})~(?![\w\\])", r"\1_{\2}", text)
    text = re.sub(r"<sub>([^<\n]{1,40})</sub>", r"_{\1}", text)
    return re.sub(r"<sup>([^<\n]{1,40})</sup>", r"^{\1}", text).replace("\xa0", " ")


def _tex(text: str) -> str:
    """Without comments, and with macros expanded."""
    return without_siunitx(expand_macros(re.sub(r"(?<!\\)%.*", "", text)))


def _word(path: Path) -> ReportText:
    content = read_bytes(path, MAX_WORD_MEGABYTES)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(
                one.file_size
                for one in archive.infolist()
                if one.filename.endswith((".xml", ".rels"))
            )
            if unpacked > MAX_WORD_TEXT_MEGABYTES * 1_000_000:
                raise DosebookError(
                    f"{path} unpacks to more than {MAX_WORD_TEXT_MEGABYTES} MB of text"
                )
            body = b"".join(
                archive.read(n)
                for n in archive.namelist()
                if re.fullmatch(r"word/document\d*\.xml", n)
            )
    except (zipfile.BadZipFile, NotImplementedError, RuntimeError, OSError):
        body = b""
    if not body:
        raise DosebookError(
            f"{path} is not a Word document, or has a password; save it again as .docx"
        )
    blocks = json.loads(run_pandoc(_accepted(content, body), "docx", "json", f"reading {path}"))[
        "blocks"
    ]
    pictures = body.count(b"<pic:pic")
    notices = [f"{path} has {pictures} picture(s); a formula in a picture is not read"] * bool(
        pictures
    )
    # A blank line after each paragraph would double every paragraph's number.
    text = "\n".join(_paragraphs(blocks))
    return ReportText(
        text, "paragraph", tuple(notices), len(re.findall(rb'ProgID="(?:Equation|MathType)', body))
    )


def _accepted(content: bytes, body: bytes) -> bytes:
    """The file with its equations' tracked changes accepted, as Pandoc accepts those in text."""
    if not re.search(rb"<w:(?:del|ins|moveFrom|moveTo) ", body):
        return content
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            is_text = name.endswith((".xml", ".rels"))
            part = old.read(name) if is_text else b""
            new.writestr(name, _EQUATION.sub(lambda found: _TRACKED.sub(b"", found[0]), part))
    return saved.getvalue()


def _paragraphs(node: Any) -> Iterator[str]:
    """One line for each paragraph, and for each row of a table."""
    if isinstance(node, list):
        for item in node:
            yield from _paragraphs(item)
    elif isinstance(node, dict) and node.get("t") in ("Para", "Plain", "Header"):
        yield _inline(node["c"][2] if node["t"] == "Header" else node["c"])
    elif isinstance(node, dict) and node.get("t") == "Table":
        _, _, _, head, bodies, foot = node["c"]
        for _, cells in (
            *head[1],
            *(row for body in bodies for row in (*body[2], *body[3])),
            *foot[1],
        ):
            yield " | ".join(" ".join(_paragraphs(cell[4])) for cell in cells)
    elif isinstance(node, dict):
        yield from _paragraphs(node.get("c"))


def _inline(node: Any) -> str:
    if isinstance(node, list):
        return "".join(map(_inline, node))
    if not isinstance(node, dict):
        return ""
    kind, content = node.get("t"), node.get("c", "")
    if kind == "Math":
        fence = "$$" if content[0]["t"] == "DisplayMath" else "$"
        return fence + " ".join(content[1].split()).rstrip("\\ ") + fence
    if kind in ("Subscript", "Superscript"):
        return f"{'_' if kind == 'Subscript' else '^'}{{{_inline(content)}}}"
    if kind in ("Space", "SoftBreak", "LineBreak"):
        return " "
    if kind == "Str":
        return str(content).replace("$", "")
    return "" if kind == "Note" else _inline(content)
