"""The PDF writer. Typst sets the pages, so no TeX is needed."""

import re
import tempfile
from pathlib import Path

from dosebook.equations import DosebookError

from ..extras import office
from ..files import Files
from .model import Code, Document, Formula, Line, Link, Math, Picture, Strong, parts, printable
from .pandoc_tree import converted_mathematics
from .templating import render


def _string(text: str) -> str:
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _with_words_whole(latex: str) -> str:
    """Typst would space BW as B times W."""
    return re.sub(r"\\mathit(?=\{[A-Za-z0-9]+\})", r"\\textit", latex)


def write(document: Document, name: str) -> Files:
    mathematics = converted_mathematics(document, "typst", respell=_with_words_whole)

    def math(item: Math | Formula) -> str:
        return mathematics[item.latex].strip("$ ")

    def line(content: Line) -> str:
        written = []
        for part in parts(content):
            match part:
                case Math():
                    written.append(f"${math(part)}$")
                case Code(text):
                    written.append(f"code({_string(text)})")
                case Strong(text):
                    written.append(f"strong({_string(text)})")
                case Link(text, anchor):
                    written.append(f"link(label({_string(anchor)}), {_string(text)})")
                case _:
                    written.append(f"text({_string(part if isinstance(part, str) else part.text)})")
        return " + ".join(written) or "[]"

    found = [block for block in document.blocks() if isinstance(block, Picture)]
    pictures = {picture: f"figure-{count}.png" for count, picture in enumerate(found)}
    filters = {"string": _string, "line": line, "math": math}
    source = render("document.typ.jinja", filters, document=document, pictures=pictures)
    typst = office("typst", "writing pdf")
    with tempfile.TemporaryDirectory() as scratch:
        for picture, file in pictures.items():
            Path(scratch, file).write_bytes(picture.png)
        Path(scratch, "main.typ").write_text(source, encoding="utf-8")
        try:
            return {name: typst.compile(str(Path(scratch, "main.typ")))}
        except RuntimeError as error:
            raise DosebookError(f"writing pdf failed in Typst: {error}") from None
