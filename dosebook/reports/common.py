"""Parts that several reports have."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from .. import __version__
from ..codegen.documents.model import (
    Block,
    Bullets,
    Code,
    Column,
    Line,
    Paragraph,
    Section,
    Strong,
    Table,
)
from ..equations import Equation, Finding, Variable
from ..equations.core.quantities import unit_text
from .typesetting import amount, symbol, working

MADE_WITH = f"Made with dosebook {__version__}"


def step_blocks(
    steps: Iterable[Equation], values: Mapping[Variable, float], numbered: bool = True
) -> list[Block]:
    """For each step: what it is and where it is from, its formula, its numbers and its result."""
    blocks: list[Block] = []
    for number, step in zip(count(1), steps, strict=False):
        cited = ", ".join(cite.key for cite in step.cites)
        blocks.append(
            Paragraph(
                [Strong(f"{step.title}."), " ", Code(step.origin.id), f" ({cited})" * bool(cited)]
            )
        )
        blocks += working(step, values, number if numbered else None)
    return blocks


def inputs_table(values: Mapping[Variable, float], notes: Mapping[Variable, str]) -> Table:
    columns = [
        Column("Symbol", 15),
        Column("Meaning", 34),
        Column("Value", 11, numeric=True),
        Column("Unit", 15),
        Column("Source", 25),
    ]
    rows: list[list[Line]] = [
        [
            symbol(one),
            one.description or one.name,
            amount(value, 8),
            unit_text(one.unit),
            notes.get(one, ""),
        ]
        for one, value in values.items()
    ]
    return Table(columns, rows)


def caveats_section(
    warnings: Iterable[str], findings: Iterable[tuple[Equation, Finding]], steps: Sequence[Equation]
) -> Section:
    """Warnings, findings and sources. It goes into a workbook too."""
    items: list[Line] = [[Strong("Warning."), f" {text}"] for text in warnings]
    items += [
        [Strong(f"{finding.kind.capitalize()} on {equation.id}."), f" {finding.text}"]
        for equation, finding in sorted(findings, key=lambda pair: pair[1].kind == "note")
    ]
    sources = dict.fromkeys(cite.source for step in steps for cite in step.cites)
    items += [[Strong(f"Source {source.key}."), f" {source.title}."] for source in sources]
    return Section(
        "Notes and sources", "notes", [Bullets(items)] if items else [], in_workbook=True
    )
