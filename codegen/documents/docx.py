"""The Word writer. Pandoc makes native equations and real heading styles."""

import base64
import io
import re
import zipfile
from collections.abc import Iterator
from itertools import zip_longest

from ..files import Files
from .model import (
    Block,
    Bullets,
    Code,
    Column,
    Document,
    Formula,
    Line,
    Link,
    Math,
    Paragraph,
    Picture,
    SideBySide,
    Strong,
    Table,
    parts,
    printable,
)
from .pandoc_tree import Node, convert, math_node, node
from .templating import render

_PLAIN: list[object] = ["", [], []]
_LEAD_IN: list[object] = ["", [], [["custom-style", "LeadIn"]]]
_BLANK = r"\text{ }"
_GAP = "\xa0" * 12
_A4 = (
    '<w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1247" w:right="1134" w:bottom="1247" '
    'w:left="1134" w:header="567" w:footer="567" w:gutter="0"/>'
)


def write(document: Document, name: str) -> Files:
    blocks: list[Node] = []
    for level, section in document.walk():
        blocks.append(node("Header", [level, [section.anchor, [], []], _inlines(section.title)]))
        for block, following in zip_longest(section.blocks, section.blocks[1:]):
            converted = list(_block(block))
            leads_in = isinstance(block, Paragraph) and isinstance(following, Formula | SideBySide)
            blocks += [node("Div", [_LEAD_IN, converted])] if leads_in else converted
    meta = {
        key: node("MetaInlines", _inlines(text))
        for key, text in (("title", document.title), ("subtitle", document.subtitle))
    }
    return {name: _restyled(convert(blocks, "docx", meta=meta))}


def _words(text: str) -> list[Node]:
    return [
        node("Space") if word == " " else node("Str", word)
        for word in re.findall(" |[^ ]+", printable(text))
    ]


def _inlines(line: Line) -> list[Node]:
    written: list[Node] = []
    for part in parts(line):
        match part:
            case Math(latex):
                written.append(_math(latex, displayed=False))
            case Code(text):
                written.append(node("Code", [_PLAIN, printable(text)]))
            case Strong(text):
                written.append(node("Strong", _words(text)))
            case Link(text, anchor):
                written.append(node("Link", [_PLAIN, _words(text), [f"#{anchor}", ""]]))
            case _:
                written += _words(part if isinstance(part, str) else part.text)
    return written


def _math(latex: str, displayed: bool) -> Node:
    """Upright letters go in as text, which LibreOffice too leaves upright."""
    return math_node(re.sub(r"\\mathrm(?=\{[A-Za-z0-9,]+\})", r"\\text", latex), displayed)


def _formula(formula: Formula) -> list[Node]:
    """One equation for each row: an aligned array is hard to edit, and LibreOffice garbles it."""
    rows = [f"{left or _BLANK} {right}" for left, right in formula.rows]
    if formula.number is not None:
        rows[-1] += rf" \text{{{_GAP}({formula.number})}}"
    return [node("Para", [_math(row, displayed=True)]) for row in rows]


def _block(block: Block) -> Iterator[Node]:
    match block:
        case Paragraph(content):
            yield node("Para", _inlines(content))
        case Bullets(items):
            yield node("BulletList", [[node("Plain", _inlines(item))] for item in items])
        case Formula():
            yield from _formula(block)
        case Table(_, rows):
            yield _table(block, [[[node("Plain", _inlines(cell))] for cell in row] for row in rows])
        case SideBySide(captions, formulas, True):
            for caption, formula in zip(captions, formulas, strict=True):
                yield _table(Table([Column(caption, 1)], ()), [[_formula(formula)]])
        case SideBySide(captions, formulas):
            columns = [Column(caption, 1) for caption in captions]
            yield _table(Table(columns, ()), [list(map(_formula, formulas))])
        case Picture(png, caption):
            source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
            yield node(
                "Para",
                [node("Image", [["", [], [["width", "15cm"]]], _words(caption), [source, ""]])],
            )
            yield node("Para", [node("Emph", _words(caption))])


def _table(table: Table, rows: list[list[list[Node]]]) -> Node:
    def row(cells: list[list[Node]]) -> list[object]:
        return [_PLAIN, [[_PLAIN, node("AlignDefault"), 1, 1, cell] for cell in cells]]

    columns = [
        [node("AlignRight" if column.numeric else "AlignLeft"), node("ColWidth", share)]
        for column, share in zip(table.columns, table.shares, strict=True)
    ]
    head = row([[node("Plain", _inlines(Strong(column.title)))] for column in table.columns])
    body = [_PLAIN, 0, [], list(map(row, rows))]
    return node("Table", [_PLAIN, [None, []], columns, [_PLAIN, [head]], [body], [_PLAIN, []]])


def _restyled(package: bytes) -> bytes:
    """Pandoc's file with A4 pages, unbroken table rows and a technical appendix's styles."""
    styles = render("styles.xml.jinja", {})
    own = "|".join(re.findall(r'w:styleId="(\w+)"', styles))
    changes = {
        "word/styles.xml": [
            (rf'(?s)<w:style\b[^>]*w:styleId="(?:{own})".*?</w:style>', ""),
            ("</w:styles>", f"{styles}</w:styles>"),
        ],
        "word/document.xml": [
            (r"(?s)<w:sectPr\s*/>|<w:sectPr>.*?</w:sectPr>", f"<w:sectPr>{_A4}</w:sectPr>"),
            (r"<w:tr>(?=\s*<w:tc>)", "<w:tr><w:trPr><w:cantSplit/></w:trPr>"),
        ],
    }
    result = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(package)) as source,
        zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for entry in source.infolist():
            content = source.read(entry)
            for pattern, replacement in changes.get(entry.filename, ()):
                content = re.sub(pattern, replacement, content.decode()).encode()
            target.writestr(entry, content)
    return result.getvalue()
