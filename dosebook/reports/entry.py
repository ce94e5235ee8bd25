"""One equation's entry in the reference."""

import math
from collections.abc import Iterator, Mapping

from ..codegen.documents.model import (
    Block,
    Bullets,
    Calculator,
    Code,
    Column,
    Diagram,
    Formula,
    Inline,
    Line,
    Link,
    Math,
    Paragraph,
    Section,
    SideBySide,
    Strong,
    Table,
)
from ..equations import Equation, Finding, Model, Registry, Variable, check, invert
from ..equations.core.evidence import evidence, forms
from ..equations.core.examples import EXAMPLE_GROUPS, example_result, example_value
from ..equations.core.latex import printed_sides, printer_for
from ..equations.core.printing import decimal_text
from ..equations.core.quantities import format_number, unit_text
from ..equations.core.trees import constants, intermediates, walk, without_unit_markers
from .sheet import stated
from .typesetting import LINE, amount, equation_rows, intermediate_rows, rows, symbol, width

_VARIABLE_COLUMNS = [
    Column("Symbol", 17),
    Column("Name", 15),
    Column("Meaning", 31),
    Column("Unit", 15),
    Column("Default", 11, numeric=True),
    Column("Example", 12, numeric=True),
]
_MOST_INVERSES = 2


class Entries:
    """Writes entries that link to each other. ``numbers`` lists the equations in the reference."""

    def __init__(self, registry: Registry, numbers: Mapping[str, int]) -> None:
        self.numbers = numbers
        self.producers: dict[Variable, list[Equation]] = {}
        for equation in registry.values():
            if equation.upstream:
                self.producers.setdefault(equation.output, []).append(equation)

    def link(self, equation: Equation, text: str = "") -> Inline:
        """A link to the equation's entry, or its id if the reference leaves it out."""
        if equation.id not in self.numbers:
            return Code(equation.id)
        return Link(text or f"({self.numbers[equation.id]})", equation.id)

    def section(self, equation: Equation) -> Section:
        blocks: list[Block] = [
            Paragraph([Code(equation.id), *(f", {cite.key}" for cite in equation.cites)]),
            *self._formula(equation),
            self._variables(equation),
        ]
        is_sound = check(equation).passed  # a wrong formula gets no numbers
        if is_sound and math.isfinite(result := example_result(equation)):
            blocks.append(
                Paragraph(
                    [
                        Strong("Example."),
                        " With the illustrative values above, ",
                        stated(equation.output, result),
                        ".",
                    ]
                )
            )
        if equation.cites:
            blocks.append(
                Paragraph([Strong("Source."), " ", "; ".join(map(str, equation.cites)), "."])
            )
        blocks += [*self._checks(equation), *_inverses(equation)]
        if not isinstance(equation, Model):
            blocks += [
                block for finding in equation.findings for block in _finding(equation, finding)
            ]
        elif flagged := [
            step.origin
            for step in equation.steps
            if any(one.kind != "note" for one in step.findings)
        ]:
            blocks.append(
                Paragraph(
                    [
                        Strong("Findings."),
                        " It rests on an erratum or a query in ",
                        *_listed(map(self.link, flagged)),
                        ".",
                    ]
                )
            )
        return Section(
            equation.title,
            equation.id,
            [*blocks, *[Calculator(equation)] * is_sound],
            equation=equation,
        )

    def _formula(self, equation: Equation) -> Iterator[Block]:
        last = equation.steps[-1]
        yield Formula(equation_rows(last), self.numbers[equation.id])
        if isinstance(equation, Model):
            yield Paragraph("It is worked in these steps:")
            yield Diagram(equation, frozenset(self.numbers))
            yield Bullets(
                [
                    [symbol(step.output), f": {step.title}, ", self.link(step.origin)]
                    for step in equation.steps
                ]
            )
        elif defined := intermediate_rows(printer_for(equation), equation.body):
            yield Formula(defined)

    def _variables(self, equation: Equation) -> Table:
        printer, output = printer_for(equation), equation.output
        found: list[list[Line]] = [
            [
                Math(printer(output)),
                Code(output.name),
                output.description,
                unit_text(output.unit),
                "",
                "",
            ]
        ]
        printer.grouped = equation.per_group
        for variable in equation.inputs:
            meaning: list[Inline] = [
                variable.description
                + (", for each group x" if variable in equation.per_group else "")
            ]
            if upstream := self.producers.get(variable):
                meaning += ["; from ", *_listed(map(self.link, upstream))]
            groups = EXAMPLE_GROUPS if variable in equation.per_group else EXAMPLE_GROUPS[:1]
            example = ", ".join(format_number(example_value(variable, group)) for group in groups)
            default = "" if variable.default is None else amount(variable.default, 12)
            found.append(
                [
                    Math(printer(variable)),
                    Code(variable.name),
                    meaning,
                    unit_text(variable.unit),
                    default,
                    example,
                ]
            )
        for one in constants(without_unit_markers(equation.body)):
            meaning = [
                (one.description or "constant")
                + (", implied but not printed" if one.implied else "")
            ]
            found.append(
                [
                    Math(printer.print(one)),
                    "",
                    meaning,
                    unit_text(one.unit),
                    decimal_text(one.value),
                    "",
                ]
            )
        return Table(_VARIABLE_COLUMNS, found)

    def _checks(self, equation: Equation) -> Iterator[Block]:
        result, unit = check(equation), equation.output.unit
        if result.faults:
            yield Paragraph([Strong("Unit check: FAILED."), " Do not use this equation."])
            yield Bullets(result.faults)
            return
        gives = "a pure number" if unit == "1" else unit_text(unit)
        verdict = (
            " Every term agrees in dimension and scale, "
            f"and the result is {'' if unit == '1' else 'in '}{gives}."
        )
        if result.recorded and any(
            one.printed is None and one.corrected is not None for one in equation.findings
        ):
            verdict = (
                " As printed, and as calculated here, it fails on scale; "
                "the corrected form below passes."
            )
        yield Paragraph([Strong("Unit check."), verdict])
        if derivation := equation.derivation:
            level = (
                symbol(derivation.at) if isinstance(derivation.at, Variable) else str(derivation.at)
            )
            given = [
                part
                for one in derivation.given
                for part in (", with ", symbol(one.output), " from ", self.link(one))
            ]
            forward = derivation.forward
            yield Paragraph(
                [
                    Strong("Derivation."),
                    " Proved symbolically: set ",
                    symbol(forward.output),
                    " of ",
                    self.link(forward),
                    " equal to ",
                    level,
                    " and solve for ",
                    symbol(derivation.unknown),
                    *given,
                    ".",
                ]
            )


def _listed(items: Iterator[Inline]) -> list[Inline]:
    return [part for item in items for part in (", ", item)][1:]


def _inverses(equation: Equation) -> Iterator[Block]:
    """Those that an assessor asks for: the concentration or toxicity value behind a result."""
    printer = printer_for(equation)
    useful = [
        one
        for one in equation.arguments
        if one.description.startswith("concentration in") or one.name.startswith(("TRV", "TR"))
    ]
    found = []
    for variable in (
        (useful or equation.arguments[:1])[:_MOST_INVERSES]
        if not isinstance(equation, Model)
        else ()
    ):
        candidates = invert(equation, variable).candidates
        own = set(intermediates(*candidates)) <= set(intermediates(equation.body))
        occurs_once = sum(node is variable for node in walk(equation.body)) == 1
        if len(candidates) == 1 and own and occurs_once and width(candidates[0], printer) < LINE:
            found += rows(printer(variable), candidates[0], printer)
    if found:
        yield Paragraph(Strong("Rearranged."))
        yield Formula(found)


def _finding(equation: Equation, finding: Finding) -> Iterator[Block]:
    yield Paragraph([Strong(f"{finding.kind.capitalize()}."), f" {finding.text}"])
    if pair := forms(equation, finding):
        wide = any(width(printed_sides(form)[1], printer_for(form)) > LINE * 0.56 for form in pair)
        printed, corrected = (Formula(equation_rows(form)) for form in pair)
        yield SideBySide(("As printed", "Corrected"), (printed, corrected), wide)
        if proof := evidence(equation, finding):
            yield Bullets(proof)
