"""What the templates need to write each function."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from dosebook.equations import Caution, Equation, Inverse, Variable
from dosebook.equations.core.printing import decimal_text
from dosebook.equations.core.terms import GroupSum, Named, Term
from dosebook.equations.core.trees import (
    free_variables,
    group_variables,
    inlined,
    walk,
    without_unit_markers,
)

from .docstrings import (
    forward_docstring,
    inverse_docstring,
    number_literal,
    safe_text,
    string_literal,
)
from .layout import WIDTH, statement
from .names import python_name
from .printer import PythonPrinter, ScalarPrinter

# A larger number is rare enough to take the general path, and a literal is quicker than infinity.
_HUGE, _SMALL_INT = 1e300, 10**9


@dataclass
class Function:
    """A readable function, in lines that are indented already."""

    name: str
    decorator: str
    parameters: list[str]
    docstring: str
    body: list[str]
    returns: str = "Result"


@dataclass
class ScalarEntry:
    """The quick path for plain numbers. Whatever it does not like goes to the general path."""

    name: str
    parameters: list[str]
    passed_on: str
    guard: str
    before: list[str]
    after: list[str]
    accept: str
    loop: list[str] = field(default_factory=list)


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
    lines = [*_constants(printer), *_assignments(printer, printer.intermediates)]
    return Function(
        name,
        "\n".join(["@calculator(", *options, ")"]),
        _parameters(equation, equation.arguments, "Value"),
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
        *_parameters(equation, known, "Value"),
    ]
    parameters += ['group: str = ""'] * grouped + ["root: Root = None"]
    lines = _constants(printer)
    if grouped:
        lines += ["    own = groups[group]"] * bool(own)
        lines.append("    others = [groups[other] for other in groups if other != group]")
    returned = f"[{', '.join(printer(form) for form in forms)}]"
    if inverse.closed_form:
        lines += [*_assignments(printer, printer.intermediates), statement("return ", returned)]
    else:
        lines += ["", f"    def branches({python_name(unknown.name)}: Value) -> list[Value]:"]
        lines += [
            *_assignments(printer, printer.intermediates, 2),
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


def scalar_entry(equation: Equation) -> ScalarEntry:
    body = without_unit_markers(equation.body)
    each_group = [c.when for c in equation.declared_cautions if _differs_by_group(c, equation)]
    overall = [c.when for c in equation.declared_cautions if not _differs_by_group(c, equation)]
    terms = [body, *each_group, *overall]
    printer = ScalarPrinter(equation.inputs, terms)
    sums = list(dict.fromkeys(n for term in terms for n in walk(term) if isinstance(n, GroupSum)))
    for total in sums:
        printer.add_local(total, Variable("total", "1"))
    early = [part for part in printer.intermediates if not group_variables(part)]
    late = [part for part in printer.intermediates if group_variables(part)]
    names = [python_name(one.name) for one in equation.arguments] + ["groups"] * bool(sums)
    guards = [_guard(one) for one in equation.arguments]
    depth = 5 if sums else 4
    accepted = [f"-{_HUGE} < result < {_HUGE}", *(f"not {printer(when)}" for when in overall)]
    entry = ScalarEntry(
        python_name(equation.name),
        _parameters(equation, equation.arguments, "Any", "Any"),
        statement("return ", f"general({', '.join(f'{name}={name}' for name in names)})", 2),
        _all_of(guards + ["type(groups) is dict and groups"] * bool(sums), 3),
        _assignments(printer, early, 4),
        [*_assignments(printer, late, depth), statement("result = ", printer(body), depth)],
        _all_of(accepted, depth),
    )
    if sums:
        entry.before.append(
            statement("", " = ".join([*(printer.locals[s] for s in sums), "0.0"]), 4)
        )
        entry.loop = _group_loop(equation, printer, sums, each_group)
    return entry


def _group_loop(
    equation: Equation, printer: ScalarPrinter, sums: list[GroupSum], cautions: Iterable[Term]
) -> list[str]:
    lines, size = [], [str(sum(one.default is None for one in equation.per_group))]
    for variable in equation.per_group:
        name = python_name(variable.name)
        if variable.default is None:
            lines.append(statement(f"{name} = ", f'group["{name}"]', 5))
        else:
            lines.append(
                statement(
                    f"{name} = ", f'group.get("{name}", {number_literal(variable.default)})', 5
                )
            )
            size.append(f'("{name}" in group)')
    guards = [f"len(group) == {' + '.join(size)}", *map(_guard, equation.per_group)]
    guards += [f"not {printer(when)}" for when in cautions]
    lines += [_all_of(guards, 5, "if not "), " " * 24 + "break"]
    return lines + [statement(f"{printer.locals[s]} += ", printer(s.body), 5) for s in sums]


def _all_of(conditions: list[str], depth: int, head: str = "if ") -> str:
    indent = "    " * depth
    if head == "if " and len(line := f"{indent}if {' and '.join(conditions) or 'True'}:") <= WIDTH:
        return line
    return (
        f"{indent}{head}(\n{indent}    " + f"\n{indent}    and ".join(conditions) + f"\n{indent}):"
    )


def _guard(variable: Variable) -> str:
    """Python compares two floats, or two small integers, far quicker than one of each."""
    name, usual = python_name(variable.name), variable.plausible or variable.range
    low = max(variable.range.least, usual.least, -_HUGE)
    high = min(variable.range.greatest, usual.greatest, _HUGE)
    above = "0.0 <" if low == math.nextafter(0, 1) else f"{low!r} <="
    whole = f"{math.ceil(max(low, -_SMALL_INT))} <= {name} <= {math.floor(min(high, _SMALL_INT))}"
    below = "" if usual.greatest == math.inf else f" and {name} <= {high!r}"
    as_float = f"{above} {name}{below} if type({name}) is float"
    return f"({as_float} else type({name}) is int and {whole})"


def _parameters(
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


def _assignments(printer: PythonPrinter, parts: Iterable[Named], depth: int = 1) -> list[str]:
    return [
        statement(f"{printer.locals[part]} = ", printer(part.definition), depth) for part in parts
    ]


def _differs_by_group(caution: Caution, equation: Equation) -> bool:
    return any(variable in equation.per_group for variable in free_variables(caution.when))


def _caution(caution: Caution, equation: Equation) -> str:
    when, printer = inlined(caution.when), PythonPrinter((), ())
    used = [python_name(one.name) for one in free_variables(when) if one not in equation.per_group]
    if _differs_by_group(caution, equation):
        printer.grouped = equation.per_group
        code = f"[{printer(when)} for group in groups.values()]"
    else:
        code = printer(when)
    used += ["groups"] * ("groups.values()" in code)
    test = statement(f"lambda {', '.join([*used, '**_'])}: ", code, 3, tail=",")
    return f"        Caution(\n{test}\n            {string_literal(caution.text)},\n        ),"
