"""The equation reference."""

from collections.abc import Sequence

from ..calculation import calculate
from ..codegen.documents.model import (
    Block,
    Bullets,
    Code,
    Column,
    Document,
    Inline,
    Line,
    Paragraph,
    Section,
    Strong,
    Table,
)
from ..document_file import DocumentFile, PrintedValue, builtin_document
from ..equations import DosebookError, Equation, Model, Registry, UnknownNameError, Variable, check
from ..equations.core.evidence import evidence
from ..equations.core.quantities import unit_text
from ..equations.documents import DOCUMENTS
from .common import MADE_WITH, inputs_table, step_blocks
from .entry import Entries
from .reference_sheets import live_sheet
from .sheet import root_inputs, stated
from .typesetting import symbol


def reference(
    registry: Registry,
    only: Sequence[str] = (),
    title: str = "Equation reference",
    own: Sequence[DocumentFile] = (),
) -> Document:
    """The reference; ``only`` narrows it to these equations, topics and documents."""
    chosen = _narrowed(registry, only)
    entries = Entries(registry, {name: number for number, name in enumerate(chosen, 1)})
    by_topic = {
        topic: [one for one in chosen.values() if one.module == topic] for topic in chosen.topics
    }
    sections = [
        Section(
            "Contents",
            "contents",
            sections=[_by_topic(chosen, by_topic, entries), _by_source(chosen, entries)],
        ),
        *(
            Section(
                chosen.topics[topic],
                f"topic-{topic}",
                sections=list(map(entries.section, equations)),
            )
            for topic, equations in by_topic.items()
        ),
        *_worked_examples(registry, chosen, own),
        _findings(chosen, entries),
        _symbol_index(chosen, entries),
    ]
    sheets = [
        live_sheet(topic, chosen.topics[topic], equations) for topic, equations in by_topic.items()
    ]
    return Document(title, MADE_WITH, sections, sheets)


def _narrowed(registry: Registry, only: Sequence[str]) -> Registry:
    kept: set[Equation] = set()
    for name in (part.strip() for listed in only for part in listed.split(",")):
        found = [
            one
            for one in registry.values()
            if name == one.module or any(cite.source.key == name for cite in one.cites)
        ]
        kept.update(found or registry.citing(name) or [registry[name].origin])
    by_topic = sorted(
        registry.values(), key=lambda one: (list(registry.topics).index(one.module), _place(one))
    )
    return registry.narrowed(one for one in by_topic if one in kept or not only)


def _place(equation: Equation) -> float:
    """Within the NEPM's topics, its own numbering is the order that readers know."""
    cite = equation.cites[0] if equation.cites else None
    is_numbered = cite and cite.source.key == "nepm" and cite.locator.isdigit()
    return int(cite.locator) if cite and is_numbered else float("inf")


def _by_topic(chosen: Registry, by_topic: dict[str, list[Equation]], entries: Entries) -> Section:
    blocks: list[Block] = []
    for topic, equations in by_topic.items():
        items = [entries.link(one, f"({entries.numbers[one.id]}) {one.title}") for one in equations]
        blocks += [Paragraph(Strong(chosen.topics[topic])), Bullets(items)]
    return Section("By topic", "by-topic", blocks)


def _by_source(chosen: Registry, entries: Entries) -> Section:
    blocks: list[Block] = []
    for source in chosen.sources.values():
        places: dict[str, list[Inline]] = {}
        for equation in chosen.values():
            for cite in (one for one in equation.cites if one.source == source):
                places.setdefault(cite.place or "unnumbered", []).extend(
                    [" ", entries.link(equation)]
                )
        ordered = sorted(places, key=lambda place: (place.split()[0], len(place), place))
        rows = [[place, places[place][1:]] for place in ordered]
        blocks += [
            Paragraph(Strong(source.title)),
            Table([Column("There", 1), Column("Here", 1)], rows),
        ]
    return Section("By source document", "by-source", blocks)


def _worked_examples(
    registry: Registry, chosen: Registry, own: Sequence[DocumentFile]
) -> list[Section]:
    """From each document: its figures that a whole model gives, or else its first one."""
    examples: list[Section] = []
    for document in (*map(builtin_document, DOCUMENTS), *own):
        usable = [one for one in document.checks if _is_usable(one, registry, chosen)]
        by_models = {
            one.equation: one
            for one in reversed(usable)
            if isinstance(registry[one.equation], Model)
        }
        for printed in (
            reversed(by_models.values())
            if by_models
            else sorted(usable[:3], key=lambda one: -len(one.inputs))[:1]
        ):
            try:
                result = calculate(
                    printed.equation, printed.inputs, registry=registry, via=printed.via
                )
            except DosebookError:
                continue  # the audit is where a check that cannot be run is reported
            steps, values = result.working()
            inputs = {one: values[one] for one in root_inputs(steps)}
            notes = {
                one: document.source.key if one in result.given else "default" for one in inputs
            }
            outcome = Paragraph(
                [
                    f"{document.source.title} prints {printed.printed}. The working gives ",
                    stated(result.plan.output, result.value),
                    ".",
                ]
            )
            blocks = [
                outcome,
                inputs_table(inputs, notes),
                *step_blocks(steps, values, numbered=False),
            ]
            examples.append(
                Section(
                    f"{document.source.key}: {printed.where}",
                    f"example-{len(examples) + 1}",
                    blocks,
                )
            )
    return [Section("Worked examples", "examples", sections=examples)] if examples else []


def _is_usable(printed: PrintedValue, registry: Registry, chosen: Registry) -> bool:
    try:
        return registry[printed.equation].id in chosen
    except UnknownNameError:
        return False


def _findings(chosen: Registry, entries: Entries) -> Section:
    rows: list[list[Line]] = [
        [
            entries.link(one, one.id),
            finding.kind,
            " ".join([finding.text, *evidence(one, finding)[-1:]]),
        ]
        for one in chosen.values()
        if not isinstance(one, Model)
        for finding in one.findings
    ]
    rows += [
        [entries.link(one, one.id), "FAILED", fault]
        for one in chosen.values()
        for fault in check(one).faults
    ]
    key = (
        "An erratum cannot be right as printed, "
        "and the corrected form is used. A query is doubtful, "
        "and the document is followed. A note changes no number. The audited copies were converted "
        "from PDF, so a fault may be the converter's."
    )
    table = Table([Column("Equation", 28), Column("Kind", 10), Column("Finding", 62)], rows)
    return Section(
        "Findings",
        "findings",
        [Paragraph(key), table] if rows else [Paragraph("None is recorded.")],
        in_workbook=True,
    )


def _symbol_index(chosen: Registry, entries: Entries) -> Section:
    uses: dict[Variable, list[Inline]] = {}
    for equation in chosen.values():
        for variable in (equation.output, *equation.inputs):
            uses.setdefault(variable, []).extend([" ", entries.link(equation)])
    rows: list[list[Line]] = [
        [symbol(one), Code(one.name), one.description, unit_text(one.unit), uses[one][1:]]
        for one in sorted(uses, key=lambda one: one.name.casefold())
    ]
    columns = [
        Column("Symbol", 16),
        Column("Name", 15),
        Column("Meaning", 33),
        Column("Unit", 14),
        Column("In", 22),
    ]
    return Section("Index of symbols", "symbols", [Table(columns, rows)])
