"""The docstrings of generated functions, and the literals in generated code."""

import json
import math
import textwrap
from collections.abc import Iterable, Mapping

from dosebook.equations import Equation, Inverse, Variable
from dosebook.equations.core.evidence import evidence
from dosebook.equations.core.examples import (
    EXAMPLE_GROUPS,
    example_inputs,
    example_result,
    example_value,
)
from dosebook.equations.core.printing import decimal_text, formula_lines
from dosebook.equations.core.trees import constants, without_unit_markers

from .layout import statement
from .names import python_name

_WIDTH = 96


def string_literal(text: str) -> str:
    """The text as a Python string, whatever it holds."""
    return json.dumps(" ".join(text.split()), ensure_ascii=not text.isprintable())


def number_literal(value: float) -> str:
    if math.isinf(value):
        return "inf" if value > 0 else "-inf"
    return repr(float(value)).removesuffix(".0")


def safe_text(text: str) -> str:
    """The text on one line, unable to end the docstring or comment that holds it."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    return (
        " ".join(printable.split())
        .replace("\\", "\\\\")
        .replace('""', '\\"\\"')
        .replace(">>>", "> > >")
    )


def forward_docstring(equation: Equation) -> str:
    """Formula, units, source, findings and an example."""
    sections = [_paragraph(f"{equation.title}."), _indented(formula_lines(equation))]
    sections += _signature(equation, equation.arguments, equation.output)
    sections.append(_section("Source", [f"{cite}." for cite in equation.cites]))
    findings = [
        " ".join(
            [f"{finding.kind.capitalize()}: {finding.text}", *evidence(equation.origin, finding)]
        )
        for finding in equation.findings
    ]
    sections.append(_section("Findings", findings))
    if math.isfinite(result := example_result(equation)):
        call = _call(equation.name, example_inputs(equation))
        shown = ['>>> print(f"{result:.4g}")', f"{result + 0.0:.4g}"]
        sections.append(_example([*_prompted("result = ", call), *shown]))
    return _joined(sections)


def inverse_docstring(inverse: Inverse) -> str:
    """Formula or method, units, source and an example; the findings stand with the forward form."""
    equation, unknown = inverse.equation, inverse.unknown
    sections = [_paragraph(f"{equation.title}, solved for {unknown.name}.")]
    if inverse.closed_form:
        sections.append(_indented(inverse.lines))
    else:
        sections.append(
            _paragraph(f"There is no closed form, so the range of {unknown.name} is searched:")
        )
        sections.append(_indented(formula_lines(equation)))
    known = [equation.output, *(one for one in equation.arguments if one is not unknown)]
    more = ['root: "lower", "upper", an index or "all", where several roots are in range.']
    if unknown in equation.per_group:
        more.insert(
            0, f"group: the group to solve for, if more than one leaves {unknown.name} out."
        )
    sections += _signature(equation, known, unknown, more)
    sections.append(_section("Source", [f"{cite}." for cite in equation.cites]))
    findings = [f"{finding.kind.capitalize()}: {finding.text}" for finding in equation.findings]
    sections += [_section("Findings", findings), _inverse_example(inverse)]
    return _joined(sections)


def _inverse_example(inverse: Inverse) -> list[str]:
    equation, unknown = inverse.equation, inverse.unknown
    value, result = example_value(unknown), example_result(equation)
    nudged = example_result(equation, {unknown: value * 1.001 + 1e-9})
    if not (
        math.isfinite(result)
        and math.isfinite(value)
        and abs(nudged - result) > 1e-14 * abs(result)
    ):
        return []  # on these inputs the result does not determine the unknown
    label = f"{EXAMPLE_GROUPS[0]}.{unknown.name}" if unknown in equation.per_group else unknown.name
    inputs = {equation.output.name: float(f"{result:.13g}"), **example_inputs(equation)}
    del inputs[label]
    digits = 4 - math.floor(math.log10(abs(value))) if value else 4
    expected = repr(round(float(value), digits))
    if len(inverse.candidates) == 1 and value not in (unknown.range.low, unknown.range.high):
        lines = _prompted("result = ", _call(inverse.name, inputs))
        return _example([*lines, f">>> round(result, {digits})", expected])
    inputs[equation.output.name] = float(f"{result:.15g}")
    lines = _prompted("roots = ", _call(inverse.name, inputs, 'root="all"'))
    return _example(
        [*lines, f">>> {expected} in [round(root, {digits}) for root in roots]", "True"]
    )


def _signature(
    equation: Equation, arguments: Iterable[Variable], output: Variable, more: Iterable[str] = ()
) -> list[list[str]]:
    entries = [_described(variable) for variable in arguments]
    if equation.per_group:
        entries.append("groups: each receptor group's values, by the group's name.")
    fixed = [
        f"{f'{one.name} = ' if one.name else ''}{decimal_text(one.value)} {one.unit}"
        + (f": {one.description}" if one.description else "")
        + (", implied but not printed." if one.implied else ".")
        for one in constants(without_unit_markers(equation.body))
    ]
    return [
        _section("Args", [*entries, *more]),
        _section("Each group", [_described(variable) for variable in equation.per_group]),
        _section(
            "Returns", [f"{output.name} [{output.unit}]: {output.description or 'the result'}."]
        ),
        _section("Constants", fixed),
    ]


def _described(variable: Variable) -> str:
    facts = [variable.description, str(variable.range)]
    if variable.default is not None:
        facts.append(f"default {number_literal(variable.default)}")
    return f"{python_name(variable.name)} [{variable.unit}]: {'; '.join(filter(None, facts))}."


def _call(function: str, values: Mapping[str, float], *more: str) -> str:
    arguments: list[str] = []
    groups: dict[str, list[str]] = {}
    for label, value in values.items():
        group, _, name = label.rpartition(".")
        literal = 'float("inf")' if math.isinf(value) else number_literal(value)
        (groups.setdefault(group, []) if group else arguments).append(
            f"{python_name(name)}={literal}"
        )
    if groups:
        own = (f'"{group}": dict({", ".join(groups.get(group, []))})' for group in EXAMPLE_GROUPS)
        arguments.append(f"groups={{{', '.join(own)}}}")
    return f"{python_name(function)}({', '.join([*arguments, *more])})"


def _prompted(head: str, call: str) -> list[str]:
    first, *rest = textwrap.dedent(statement(head, call, depth=3)).splitlines()
    return [f">>> {first}", *(f"... {line}" for line in rest)]


def _example(lines: list[str]) -> list[str]:
    return ["Example, with illustrative values:", *(f"    {line}" for line in lines)]


def _paragraph(text: str, first: str = "", rest: str = "") -> list[str]:
    return textwrap.wrap(
        safe_text(text),
        _WIDTH - (0 if first else 3),
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _indented(entries: Iterable[str]) -> list[str]:
    return [line for entry in entries for line in _paragraph(entry, " " * 4, " " * 8)]


def _section(heading: str, entries: list[str]) -> list[str]:
    return [f"{heading}:", *_indented(entries)] if entries else []


def _joined(sections: list[list[str]]) -> str:
    text = "\n\n".join("\n".join(section) for section in sections if section)
    return textwrap.indent(f'"""{" " if text.startswith(chr(34)) else ""}{text}\n"""', "    ")
