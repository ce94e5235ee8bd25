"""The one model of a document, which every writer turns into its own format.

A plain string is always text. Only ``Math`` and ``Formula`` hold LaTeX, and that comes from the
printers, never straight from a user.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from dosebook.equations import Equation, Variable


@dataclass(frozen=True)
class Math:
    """A symbol or a short formula in a line of text. ``plain`` stands for it in a workbook."""

    latex: str
    plain: str = ""


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Link:
    """Text that leads to the section with this anchor."""

    text: str
    anchor: str


@dataclass(frozen=True)
class Amount:
    """A number as it is shown, which a workbook stores as a number."""

    text: str
    value: float


Inline: TypeAlias = str | Math | Code | Strong | Link | Amount
Line: TypeAlias = Inline | Sequence[Inline]


@dataclass(frozen=True)
class Paragraph:
    content: Line


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Line]


@dataclass(frozen=True)
class Formula:
    """Displayed mathematics: rows that are aligned where their two parts meet."""

    rows: Sequence[tuple[str, str]]
    number: int | None = None

    @property
    def latex(self) -> str:
        if len(self.rows) == 1:
            return " ".join(self.rows[0])
        rows = r" \\ ".join(f"{left} &{right}" for left, right in self.rows)
        return rf"\begin{{aligned}} {rows} \end{{aligned}}"


@dataclass(frozen=True)
class Column:
    """``width`` is relative to the table's other columns."""

    title: str
    width: float
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Line]]

    @property
    def shares(self) -> list[float]:
        total = sum(column.width for column in self.columns)
        return [column.width / total for column in self.columns]


@dataclass(frozen=True)
class SideBySide:
    """Two forms of a formula under their captions. ``wide`` ones go one above the other."""

    captions: tuple[str, str]
    formulas: tuple[Formula, Formula]
    wide: bool


@dataclass(frozen=True)
class Picture:
    png: bytes
    caption: str


@dataclass(frozen=True)
class Calculator:
    """A working calculator, in a format that can run one."""

    equation: Equation


@dataclass(frozen=True)
class Diagram:
    """Which step of a model feeds which, in a format that can link them."""

    model: Equation
    anchors: frozenset[str]


Block: TypeAlias = (
    Paragraph | Bullets | Formula | Table | SideBySide | Picture | Calculator | Diagram
)


@dataclass(frozen=True)
class Section:
    """``equation`` marks the entry of one equation, which can be searched for and cut out."""

    title: str
    anchor: str
    blocks: Sequence[Block] = ()
    sections: Sequence[Section] = ()
    equation: Equation | None = None
    in_workbook: bool = False


@dataclass(frozen=True)
class Chain:
    """Equations that feed each other. Only the results in ``shared`` reach later chains."""

    steps: Sequence[Equation]
    title: str = ""
    shared: frozenset[Variable] = frozenset()


@dataclass(frozen=True)
class LiveSheet:
    """Formulas over inputs. ``chart`` labels results to draw, and ``headline`` goes at the top.

    The formulas hold only while each of ``fixed`` keeps its value. With a ``target``, an input that
    the chain computes again, the headline stands only while the two agree.
    """

    name: str
    title: str
    inputs: Mapping[Variable, float]
    chains: Sequence[Chain]
    notes: Mapping[Variable, str] = field(default_factory=dict)
    chart: Mapping[Variable, str] = field(default_factory=dict)
    headline: Variable | None = None
    fixed: Sequence[Variable] = ()
    target: Variable | None = None
    remarks: Sequence[str] = ()  # what the headline must not be read without


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    sections: Sequence[Section]
    sheets: Sequence[LiveSheet] = ()

    def walk(self) -> Iterator[tuple[int, Section]]:
        """Each section in reading order, with its level from 1."""
        pending = [(1, section) for section in reversed(self.sections)]
        while pending:
            level, section = pending.pop()
            yield level, section
            pending += [(level + 1, inner) for inner in reversed(section.sections)]

    def blocks(self) -> Iterator[Block]:
        return (block for _, section in self.walk() for block in section.blocks)

    def mathematics(self) -> Iterator[Math | Formula]:
        for block in self.blocks():
            lines: Sequence[Line] = []
            match block:
                case Formula():
                    yield block
                case SideBySide(_, formulas):
                    yield from formulas
                case Paragraph(content):
                    lines = [content]
                case Bullets(items):
                    lines = items
                case Table(_, rows):
                    lines = [cell for row in rows for cell in row]
            yield from (part for line in lines for part in parts(line) if isinstance(part, Math))


def parts(line: Line) -> Sequence[Inline]:
    return [line] if isinstance(line, str | Math | Code | Strong | Link | Amount) else line


def printable(text: str) -> str:
    """The text on one line, without characters that no format can hold."""
    return "".join(c if c.isprintable() or c == "\xa0" else " " for c in text)


def plain_text(line: Line) -> str:
    return printable(
        "".join(
            part if isinstance(part, str) else part.plain if isinstance(part, Math) else part.text
            for part in parts(line)
        )
    )
