"""The report of a simulation."""

from typing import TYPE_CHECKING

from ..codegen.documents.model import (
    Block,
    Bullets,
    Code,
    Column,
    Document,
    Line,
    Paragraph,
    Picture,
    Section,
    Table,
)
from ..equations.core.quantities import format_number, format_quantity, unit_text
from .charts import distribution_chart, tornado_chart
from .common import MADE_WITH, caveats_section
from .typesetting import amount

if TYPE_CHECKING:
    from ..site.uncertainty.simulation import Simulation


def summary_lines(simulation: "Simulation") -> list[str]:
    unit, settings = simulation.output.unit, simulation.settings
    lines = [
        f"{settings.draws:,} draws, seed {settings.seed}.",
        f"Mean {format_quantity(simulation.mean, unit, 4)}, with a sampling error of "
        f"{format_number(simulation.mean_error, 2)}; "
        f"standard deviation {format_number(simulation.sd, 3)}.",
    ]
    if simulation.limit is not None and simulation.exceedance is not None:
        chance, error = (
            format_number(100 * (share or 0), 3)
            for share in (simulation.exceedance, simulation.exceedance_error)
        )
        lines.append(
            f"Chance that it is above {format_quantity(simulation.limit, unit)}: "
            f"{chance}%, with a sampling error of {error}%."
        )
    return lines


def percentile_table(simulation: "Simulation") -> Table:
    titles = (
        "Percentile",
        f"{simulation.output.name} ({unit_text(simulation.output.unit)})",
        "95% interval, from",
        "to",
    )
    rows = [
        [amount(rank), *(amount(one, 4) for one in (value, *simulation.intervals[rank]))]
        for rank, value in simulation.percentiles.items()
    ]
    return Table([Column(title, 1, numeric=True) for title in titles], rows)


def sensitivity_table(simulation: "Simulation") -> Table:
    titles = (
        "Result at its 5th",
        "at its 95th",
        *(("Sobol first", "total") if simulation.sensitivity else ()),
    )
    rows: list[list[Line]] = [
        [
            Code(label),
            simulation.inputs[label].text,
            *(amount(end, 4) for end in swing),
            *(amount(round(index, 3)) for index in simulation.sensitivity.get(label, ())),
        ]
        for label, swing in simulation.swings.items()
    ]
    return Table(
        [
            Column("Input", 1.1),
            Column("Distribution", 1.8),
            *(Column(title, 1, numeric=True) for title in titles),
        ],
        rows,
    )


def simulation_sections(simulation: "Simulation") -> list[Section]:
    correlated = [
        f"The rank correlation of {a} and {b} is {rank:g}."
        for (a, b), rank in (simulation.settings.correlations or {}).items()
    ]
    spread: list[Block] = [
        Bullets([*summary_lines(simulation), *correlated]),
        percentile_table(simulation),
        Picture(distribution_chart(simulation), "The distribution of the result."),
    ]
    influence: list[Block] = (
        [Paragraph(f"{simulation.no_sensitivity}.")] if simulation.no_sensitivity else []
    )
    influence += [
        sensitivity_table(simulation),
        Picture(tornado_chart(simulation), "Each input in turn, with the others at their medians."),
    ]
    return [
        Section("Distribution", "distribution", spread, in_workbook=True),
        Section("Sensitivity", "sensitivity", influence, in_workbook=True),
    ]


def simulation_report(simulation: "Simulation") -> Document:
    sections = simulation_sections(simulation)
    if simulation.fixed:
        rows: list[list[Line]] = [
            [Code(label), amount(value, 12), unit_text(unit)]
            for label, (value, unit) in simulation.fixed.items()
        ]
        table = Table(
            [Column("Input", 1), Column("Value", 1, numeric=True), Column("Unit", 1)], rows
        )
        sections.append(Section("Fixed inputs", "fixed", [table], in_workbook=True))
    sections.append(caveats_section(simulation.warnings, simulation.findings, simulation.equations))
    return Document(f"Simulation: {simulation.title}", MADE_WITH, sections)
