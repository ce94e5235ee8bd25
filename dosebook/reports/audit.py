"""The audit report, for a client."""

from collections.abc import Iterator, Sequence

from ..audit import Audit, FormulaRow, ValueRow
from ..codegen.documents.model import (
    Block,
    Bullets,
    Code,
    Column,
    Document,
    Formula,
    Line,
    Paragraph,
    Section,
    Strong,
    Table,
)
from ..equations import Registry
from ..equations.core.quantities import unit_text
from .common import MADE_WITH
from .typesetting import amount, equation_rows

_MEANINGS = {
    "mismatch": "The figure does not follow from its printed inputs.",
    "unverifiable": "An input is not given.",
    "rounding": "Within 5%, or one unit of the last printed digit.",
    "match": "The computed value rounds to the printed digits.",
    "differs": "The formula is not its source's.",
    "unreadable": "The formula could not be read, and was not checked.",
    "unknown": "No known equation fits, so the formula was not checked.",
    "same": "The formula is algebraically its source's.",
}


def audit_report(audit: Audit, registry: Registry) -> Document:
    counts: list[list[Line]] = [
        [kind, verdict, amount(count), _MEANINGS[verdict]]
        for kind, found in audit.counts().items()
        if sum(found.values())
        for verdict, count in found.items()
    ]
    summary: list[Block] = [
        Paragraph(
            f"{len(audit.values)} figures and {len(audit.formulas)} formulas "
            f"were examined. Faults found: {len(audit.faults)}."
        )
    ]
    summary += [Paragraph([Strong("Notice."), f" {text}"]) for text in audit.notices]
    columns = [
        Column("Kind", 12),
        Column("Verdict", 14),
        Column("Count", 10, numeric=True),
        Column("Meaning", 66),
    ]
    sections = [
        Section(
            "Summary",
            "summary",
            summary + [Table(columns, counts)] * bool(counts),
            in_workbook=True,
        )
    ]
    if formulas := audit.formulas_needing_attention():
        blocks = [block for row in formulas for block in _formula_blocks(row, registry)]
        sections.append(Section("Formulas that need attention", "formulas-attention", blocks))
    if values := audit.values_needing_attention():
        sections.append(
            Section(
                "Figures that need attention",
                "figures-attention",
                [_values_table(values)],
                in_workbook=True,
            )
        )
    if audit.findings:
        rows = [[one.where, one.kind, one.text, one.evidence] for one in audit.findings]
        columns = [
            Column("Where", 16),
            Column("Kind", 11),
            Column("Finding", 37),
            Column("Evidence", 38),
        ]
        sections.append(
            Section("Recorded findings", "findings", [Table(columns, rows)], in_workbook=True)
        )
    if audit.formulas:
        sections.append(
            Section(
                "Every formula", "formulas", [_formulas_table(audit.formulas)], in_workbook=True
            )
        )
    if audit.values:
        sections.append(
            Section("Every figure", "figures", [_values_table(audit.values)], in_workbook=True)
        )
    return Document(f"Audit: {audit.title}", MADE_WITH, sections)


def _formula_blocks(row: FormulaRow, registry: Registry) -> Iterator[Block]:
    yield Paragraph(
        [
            Strong(f"{row.where}: {row.verdict}."),
            " Printed as ",
            Code(" ".join(row.formula.split())),
        ]
    )
    if row.equation:
        equation = registry[row.equation]
        yield Paragraph(
            ["The source, ", Code(equation.id), f" ({'; '.join(map(str, equation.cites))}), is:"]
        )
        yield Formula(equation_rows(equation.steps[-1]))
    if points := [
        *row.differences,
        *row.notes,
        *[f"Symbols: {row.mapping_text}"] * bool(row.mapping),
    ]:
        yield Bullets(points)


def _formulas_table(rows: Sequence[FormulaRow]) -> Table:
    columns = [
        Column("Where", 14),
        Column("Equation", 22),
        Column("Verdict", 13),
        Column("Differences and notes", 29),
        Column("Symbols", 24),
    ]
    return Table(
        columns,
        [
            [
                row.where,
                Code(row.equation or ""),
                row.verdict,
                "; ".join(row.differences + row.notes),
                row.mapping_text,
            ]
            for row in rows
        ],
    )


def _values_table(rows: Sequence[ValueRow]) -> Table:
    columns = [
        Column("Where", 24),
        Column("Printed", 13, numeric=True),
        Column("Computed", 14, numeric=True),
        Column("Unit", 11),
        Column("Verdict", 13),
        Column("Cause", 27),
    ]
    cells: list[list[Line]] = [
        [
            f"{row.document}, {row.where}",
            row.printed,
            "" if row.computed is None else amount(row.computed, 5),
            unit_text(row.unit),
            row.verdict,
            row.cause or "",
        ]
        for row in rows
    ]
    return Table(columns, cells)
