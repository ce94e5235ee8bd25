"""The full working of a HIL, as the NEPM's attachments set it out."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ..codegen.documents.model import (
    Block,
    Bullets,
    Chain,
    Code,
    Column,
    Document,
    Line,
    LiveSheet,
    Paragraph,
    Picture,
    Section,
    Strong,
    Table,
)
from ..equations import Variable
from ..equations.core.quantities import format_number, format_quantity, unit_text
from ..site.levels import Basis, InputsNeeded, Level
from ..site.parameters import PARAMETERS
from .charts import shares_chart
from .common import MADE_WITH, caveats_section, inputs_table, step_blocks
from .sheet import root_inputs
from .simulation import simulation_sections
from .typesetting import amount

if TYPE_CHECKING:
    from ..site.uncertainty.simulation import Simulation


def level_title(level: Level) -> str:
    use = level.scenario.land_use
    kind = "Interim soil vapour HIL" if "vapour" in level.pathways else "HIL"
    return f"{kind} {use.key} ({use.title}) for {level.scenario.chemical.name}"


def result_lines(level: Level) -> list[str]:
    """The level, unrounded and rounded; what is published; and which basis governs."""
    one, two = (format_number(level.rounded(figures)) for figures in (1, 2))
    at_medians = ", with each distribution at its median" * bool(level.scenario.varying)
    lines = [
        (
            f"Derived: {format_quantity(level.value, level.unit)}{at_medians}. "
            f"To two figures {two}, and to one {one}."
        )
    ]
    if level.published is not None:
        note = level.scenario.chemical.published_note
        lines.append(
            f"Published: {format_quantity(level.published, level.unit)}{f' ({note})' * bool(note)}."
        )
    if len(level.bases) > 1:
        both = " and ".join(f"{basis.kind} {format_number(basis.value)}" for basis in level.bases)
        lines.append(f"The levels are {both}; the {level.governing.kind} one governs.")
    for basis in level.bases:
        if basis.effect is not None and level.concentration is not None:
            against = (
                "1"
                if basis.kind == "threshold"
                else f"a target of {format_number(basis.figures['TR'].value)}"
            )
            lines.append(
                f"At {format_quantity(level.concentration, level.unit)} the "
                f"{basis.effect_name} is {format_number(basis.effect, 4)}, against {against}."
            )
    return lines


def not_assessed_lines(level: Level) -> list[str]:
    return [f"Not assessed: {name}, as {why}." for name, why in level.not_assessed.items()]


def pathway_table(basis: Basis, unit: str) -> Table:
    titles = [f"Level ({unit_text(unit)})", "Share (%)"]
    titles += ["Hazard quotient" if basis.kind == "threshold" else "Risk"] * (
        basis.effect is not None
    )
    rows: list[list[Line]] = [
        [
            name,
            amount(one.value, 5),
            amount(one.share, 3),
            *([] if one.effect is None else [amount(one.effect, 4)]),
        ]
        for name, one in basis.pathways.items()
    ]
    return Table(
        [
            Column(f"Pathway, {basis.kind}", 1.4),
            *(Column(title, 1, numeric=True) for title in titles),
        ],
        rows,
    )


def summary_table(outcomes: Sequence[Level | InputsNeeded]) -> Table:
    rows: list[list[Line]] = []
    for outcome in outcomes:
        names = [outcome.scenario.chemical.name, outcome.scenario.land_use.key]
        published: Line = "" if outcome.published is None else amount(outcome.published)
        if isinstance(outcome, InputsNeeded):
            rows.append(
                [
                    *names,
                    "",
                    "",
                    published,
                    unit_text(outcome.unit),
                    f"needs {', '.join(outcome.needed)}",
                ]
            )
            continue
        main = max(outcome.pathways, key=lambda name: outcome.pathways[name].share)
        remarks = [
            outcome.governing.kind,
            f"led by {main}",
            *dict.fromkeys(
                f"rests on {'an' if f.kind == 'erratum' else 'a'} {f.kind}"
                for _, f in outcome.findings
            ),
        ]
        remarks += ["unverified inputs"] * any(one.unverified for one in outcome.figures.values())
        remarks += ["changed inputs"] * any(one.changed for one in outcome.figures.values())
        remarks += [
            f"{b.effect_name} {format_number(b.effect, 3)}"
            for b in outcome.bases
            if b.effect is not None
        ]
        rows.append(
            [
                *names,
                amount(outcome.value, 5),
                amount(outcome.rounded()),
                published,
                unit_text(outcome.unit),
                "; ".join(remarks),
            ]
        )
    numbers = [Column(title, 12, numeric=True) for title in ("Derived", "Rounded", "Published")]
    return Table(
        [
            Column("Chemical", 22),
            Column("Use", 6),
            *numbers,
            Column("Unit", 9),
            Column("Remarks", 27),
        ],
        rows,
    )


def level_report(
    outcomes: Sequence[Level | InputsNeeded],
    title: str = "",
    simulation: "Simulation | None" = None,
) -> Document:
    levels = [one for one in outcomes if isinstance(one, Level)]
    is_single = len(outcomes) == 1
    sections = [] if is_single else [Section("Summary", "summary", [summary_table(outcomes)])]
    sheets: list[LiveSheet] = []
    for count, level in enumerate(levels, 1):
        own = _sections(level, simulation)
        if not is_single:
            inner = [replace(one, anchor=f"{one.anchor}-{count}") for one in own]
            own = [Section(level_title(level), f"level-{count}", sections=inner)]
        sections += own
        for basis in sorted(level.bases, key=lambda one: one.value):
            name = (
                "HIL"
                + (f"{count}" * (not is_single))
                + f"_{basis.kind.replace('-', '')}" * (len(level.bases) > 1)
            )
            sheets.append(_live_sheet(name, level, basis))
    heading = level_title(levels[0]) if is_single else "Health investigation levels"
    return Document(
        title or heading, f"{heading}. {MADE_WITH}" if title else MADE_WITH, sections, sheets
    )


def _notes(basis: Basis) -> dict[Variable, str]:
    return {PARAMETERS[label]: figure.status for label, figure in basis.figures.items()}


def _sections(level: Level, simulation: "Simulation | None") -> list[Section]:
    result: list[Block] = [
        Bullets(
            [
                *result_lines(level),
                *not_assessed_lines(level),
            ]
        )
    ]
    result += [
        Paragraph([Strong("Warning."), f" {text[0].upper()}{text[1:]}."])
        for text in level.warnings
        if "unverified" in text
    ]
    if changed := [label for label, figure in level.figures.items() if figure.changed]:
        result.append(Paragraph([Strong("Changed inputs."), " ", Code(", ".join(changed))]))
    working, all_steps = [], []
    for basis in level.bases:
        result.append(pathway_table(basis, level.unit))
        shares = {
            name: one.share for name, one in basis.pathways.items() if math.isfinite(one.share)
        }
        if len(shares) > 1:
            result.append(Picture(shares_chart(shares), f"Each pathway's share, {basis.kind}."))
        steps, values = basis.calculation.working()
        inputs = {one: values[one] for one in root_inputs(steps)}
        working.append(
            Section(
                f"Inputs, {basis.kind}",
                f"inputs-{basis.kind}",
                [inputs_table(inputs, _notes(basis))],
            )
        )
        working.append(
            Section(f"Working, {basis.kind}", f"working-{basis.kind}", step_blocks(steps, values))
        )
        all_steps += steps
    uncertainty = simulation_sections(simulation) if simulation else []
    warnings = [*level.warnings, *(simulation.warnings if simulation else ())]
    return [
        Section("Result", "result", result),
        *uncertainty,
        *working,
        caveats_section(warnings, level.findings, all_steps),
    ]


def _live_sheet(name: str, level: Level, basis: Basis) -> LiveSheet:
    steps, values = basis.calculation.working()
    inputs = {one: values[one] for one in root_inputs(steps)}
    published = (
        ""
        if level.published is None
        else f"; published {format_quantity(level.published, level.unit)}"
    )
    remarks = [
        f"The {other.kind} level is on a sheet of its own, and the lower governs: as written, "
        f"the {level.governing.kind} one."
        for other in level.bases
        if other is not basis
    ]
    chart = {share: pathway for pathway, share in basis.shares.items()}
    return LiveSheet(
        name,
        f"{level_title(level)}, {basis.kind}{published}",
        inputs,
        [Chain(steps)],
        _notes(basis),
        chart,
        basis.level_plan.output,
        fixed=[PARAMETERS["birth"]],  # the adult's years start at the child's ED
        remarks=[*remarks, *not_assessed_lines(level)],
    )
