"""What the templates need to write each readable function."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from dosebook.equations import Caution, Equation, Inverse, Variable
from dosebook.equations.core.printing import decimal_text
from dosebook.equations.core.terms import Named
from dosebook.equations.core.trees import (
    free_variables,
    inlined,
    without_unit_markers,
)

from .docstrings import (
    forward_docstring,
    inverse_docstring,
    safe_text,
    string_literal,
)
from .layout import statement
from .names import python_name
from .printer import PythonPrinter


@dataclass
class Function:
    """A readable function, in lines that are indented already."""

    name: str
    decorator: str
    parameters: list[str]
    docstring: str
    body: list[str]
    returns: str = "Result"


def forward_function(equation: Equation, identifiers: Mapping[Variable, str]) -> Function:
    def listed(variables: Iterable[Variable]) -> str:
        return f"[{', '.join(f'variables.{identifiers[one]}' for one in variables)}]"

    name, body = python_name(equation.name), without_unit_markers(equation.body)
    options = [f"    variables.{identifiers[equation.output]},"]
    options.append(statement("takes=", listed(equation.arguments), tail=","))
    if equation.per_group:
        options.append(statement("per_group=", listed(equation.per_group), tail=","))
    if equation.declared_cautions:
        options += [
            "    cautions=[",
            *(_caution(c, equation) for c in equation.declared_cautions),
            "    ],",
        ]
    options.append(f"    scalar=scalar.{name},")
    printer = PythonPrinter(equation.inputs, [body])
    lines = [*_constants(printer), *assignments(printer, printer.intermediates)]
    return Function(
        name,
        "\n".join(["@calculator(", *options, ")"]),
        parameters_of(equation, equation.arguments, "Value"),
        forward_docstring(equation),
        [*lines, statement("return ", printer(body))],
    )


def inverse_function(inverse: Inverse) -> Function:
    equation, unknown = inverse.equation, inverse.unknown
    forms = inverse.candidates or inverse.branches
    grouped = unknown in equation.per_group
    own = [one for one in equation.per_group if one is not unknown] if grouped else []
    printer = PythonPrinter([equation.output, *equation.inputs], forms, own, apart=grouped)
    known = [one for one in equation.arguments if one is not unknown]
    parameters = [
        f"{python_name(equation.output.name)}: Value",
        *parameters_of(equation, known, "Value"),
    ]
    parameters += ['group: str = ""'] * grouped + ["root: Root = None"]
    lines = _constants(printer)
    if grouped:
        lines += ["    own = groups[group]"] * bool(own)
        lines.append("    others = [groups[other] for other in groups if other != group]")
    returned = f"[{', '.join(printer(form) for form in forms)}]"
    if inverse.closed_form:
        lines += [*assignments(printer, printer.intermediates), statement("return ", returned)]
    else:
        lines += ["", f"    def branches({python_name(unknown.name)}: Value) -> list[Value]:"]
        lines += [
            *assignments(printer, printer.intermediates, 2),
            statement("return ", returned, 2),
        ]
        lines += ["", "    return branches"]
    searched = "" if inverse.closed_form else ", searched=True"
    return Function(
        python_name(inverse.name),
        f'@inverse(forward.{python_name(equation.name)}, "{python_name(unknown.name)}"{searched})',
        parameters,
        inverse_docstring(inverse),
        lines,
        "list[Value]" if inverse.closed_form else "Callable[[Value], list[Value]]",
    )


def parameters_of(
    equation: Equation, variables: Iterable[Variable], kind: str, groups_kind: str = "Groups"
) -> list[str]:
    parameters = [
        f"{python_name(one.name)}: {kind}"
        + ("" if one.default is None else f" = {float(one.default)!r}")
        for one in variables
    ]
    return parameters + [f"groups: {groups_kind}"] * bool(equation.per_group)


def _constants(printer: PythonPrinter) -> list[str]:
    return [
        f"    {printer.locals[one]} = {decimal_text(one.value)}  # {safe_text(one.unit)}"
        for one in printer.constants
    ]


def assignments(printer: PythonPrinter, parts: Iterable[Named], depth: int = 1) -> list[str]:
    return [
        statement(f"{printer.locals[part]} = ", printer(part.definition), depth) for part in parts
    ]


def differs_by_group(caution: Caution, equation: Equation) -> bool:
    return any(variable in equation.per_group for variable in free_variables(caution.when))


def _caution(caution: Caution, equation: Equation) -> str:
    when, printer = inlined(caution.when), PythonPrinter((), ())
    used = [python_name(one.name) for one in free_variables(when) if one not in equation.per_group]
    if differs_by_group(caution, equation):
        printer.grouped = equation.per_group
        code = f"[{printer(when)} for group in groups.values()]"
    else:
        code = printer(when)
    used += ["groups"] * ("groups.values()" in code)
    test = statement(f"lambda {', '.join([*used, '**_'])}: ", code, 3, tail=",")
    return f"        Caution(\n{test}\n            {string_literal(caution.text)},\n        ),"
