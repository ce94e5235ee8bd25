"""What the template needs to write each function's quick path for plain numbers."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from dosebook.equations import Equation, Term, Variable
from dosebook.equations.core.terms import GroupSum
from dosebook.equations.core.trees import group_variables, walk, without_unit_markers

from .functions import assignments, differs_by_group, parameters_of
from .layout import statement
from .names import python_name
from .printer import ScalarPrinter

# Anything larger takes the general path. A literal is quicker to compare with than infinity.
_HUGE, _SMALL_INT = 1e300, 10**9
_DEPTH = 3


@dataclass
class ScalarEntry:
    """Whatever its body declines goes on to the general path."""

    name: str
    parameters: list[str]
    body: list[str]
    passed_on: str


def scalar_entry(equation: Equation) -> ScalarEntry:
    formula, cautions = without_unit_markers(equation.body), equation.declared_cautions
    each_group = [one.when for one in cautions if differs_by_group(one, equation)]
    overall = [one.when for one in cautions if not differs_by_group(one, equation)]
    terms = [formula, *each_group, *overall]
    printer = ScalarPrinter(equation.inputs, terms)
    sums = list(dict.fromkeys(n for term in terms for n in walk(term) if isinstance(n, GroupSum)))
    for total in sums:
        printer.add_local(total, Variable("total", "1"))
    before_sums = [part for part in printer.intermediates if not group_variables(part)]
    after_sums = [part for part in printer.intermediates if group_variables(part)]
    body = [
        *(_declined_if(_is_unusual(one)) for one in equation.arguments),
        *assignments(printer, before_sums, _DEPTH),
        *(_group_loop(equation, printer, sums, each_group) if sums else ()),
        *assignments(printer, after_sums, _DEPTH),
        statement("result = ", printer(formula), _DEPTH),
        *(_declined_if(printer(when)) for when in overall),
    ]
    names = [python_name(one.name) for one in equation.arguments] + ["groups"] * bool(sums)
    return ScalarEntry(
        python_name(equation.name),
        parameters_of(equation, equation.arguments, "Any", "Any"),
        body,
        statement("return ", f"general({', '.join(f'{name}={name}' for name in names)})", 2),
    )


def _group_loop(
    equation: Equation, printer: ScalarPrinter, sums: list[GroupSum], cautions: Iterable[Term]
) -> list[str]:
    inner = _DEPTH + 1
    lines = [
        _declined_if("groups.__class__ is not dict or not groups"),
        statement("", " = ".join([*(printer.locals[total] for total in sums), "0.0"]), _DEPTH),
        statement("", "for group in groups.values():", _DEPTH),
    ]
    size = [str(sum(one.default is None for one in equation.per_group))]
    for variable in equation.per_group:
        name, default = python_name(variable.name), variable.default
        taken = (
            f'group["{name}"]' if default is None else f'group.get("{name}", {float(default)!r})'
        )
        lines += [statement(f"{name} = ", taken, inner), _declined_if(_is_unusual(variable), inner)]
        size += [f'("{name}" in group)'] * (default is not None)
    lines.append(_declined_if(f"len(group) != {' + '.join(size)}", inner))
    lines += [_declined_if(printer(when), inner) for when in cautions]
    return lines + [statement(f"{printer.locals[s]} += ", printer(s.body), inner) for s in sums]


def _declined_if(condition: str, depth: int = _DEPTH) -> str:
    """One statement for each test: Python speeds up only the comparisons that jump a short way."""
    indent = "    " * depth
    return f"{indent}if {condition}:\n{indent}    raise Declined"


def _is_unusual(variable: Variable) -> str:
    """Python compares two floats, or two small integers, far quicker than one of each."""
    name, usual = python_name(variable.name), variable.plausible or variable.range
    low = max(variable.range.least, usual.least, -_HUGE)
    high = min(variable.range.greatest, usual.greatest, _HUGE)
    above = "> 0.0" if low == math.nextafter(0, 1) else f">= {low!r}"
    as_float = f"{name} {above} and {name} <= {high!r}"
    as_int = f"{math.ceil(max(low, -_SMALL_INT))} <= {name} <= {math.floor(min(high, _SMALL_INT))}"
    return (
        f"not ({as_float} if {name}.__class__ is float else {name}.__class__ is int and {as_int})"
    )
