"""Says how a printed formula differs from its source, as an auditor would."""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from ..equations import Number, Term, Variable
from ..equations.core.evidence import how_far
from ..equations.core.printing import to_text
from ..equations.core.quantities import format_number
from ..equations.core.terms import Call, Constant, GroupSum, Named, Negative, Operation, Operator
from ..equations.core.trees import (
    children,
    constants,
    free_variables,
    group_variables,
    map_children,
    rational_value,
    substitute,
    walk,
    without_unit_markers,
)
from .identity import Trial

_OPERATORS: tuple[Operator, ...] = ("+", "-", "*", "/")
_SIGNS = {"+": "+", "-": "-", "*": "×", "/": "÷"}
Edit = tuple[str, Term]


def variables_in(*terms: Term) -> list[Variable]:
    return list(
        dict.fromkeys(v for term in terms for v in (*free_variables(term), *group_variables(term)))
    )


def differences(trial: Trial, left: Term, right: Term) -> tuple[list[str], bool]:
    """What differs, and whether that accounts for all of the difference."""
    printed, source = variables_in(left, right), variables_in(trial.body)
    missing = [one for one in source if one not in printed]
    extra = [one for one in printed if one not in source and one is not trial.equation.output]
    size = _size(trial, left, right) if not extra else []

    def first_cure(edits: Iterator[Edit]) -> list[str]:
        return next(([text] for text, edited in edits if trial.agrees(left, edited)), [])

    found = (
        first_cure(_replaced_symbols(right, extra, missing))
        or first_cure(_changed_numbers(right, trial.body))
        or _factors(trial, left, right, missing, extra)
        or first_cure(_changed_parts(right, source))
    )
    if found:
        return found + size, True
    if len(missing) == 1 and missing[0].default == 0 and not extra:
        unchanged = Trial(trial.equation, substitute(trial.body, {missing[0]: Number(Fraction(0))}))
        if unchanged.agrees(left, right):
            return [_is_missing(missing[0])], True
    found = [*map(_is_missing, missing), *(f"{one.name} is not in the source" for one in extra)]
    found += _unshared_numbers(right, trial.body)
    return (
        found or ["it has the source's symbols, but they are grouped or combined differently"]
    ) + size, False


def _is_missing(variable: Variable) -> str:
    is_neutral = variable.default in (0, 1)
    unless = (
        f" (the number is unchanged only while it is {variable.default:g})" if is_neutral else ""
    )
    return f"{variable.name} is missing{unless}"


def _size(trial: Trial, left: Term, right: Term) -> list[str]:
    if not isinstance(left, Variable):
        return []
    ratios = [trial.ratio(point, left, right) for point in trial.points[:4]]
    is_constant = all(math.isclose(ratio, ratios[0], rel_tol=1e-9) for ratio in ratios)
    ratio = ratios[0] if is_constant else trial.ratio(trial.example, left, right)
    if not math.isfinite(ratio) or math.isclose(ratio, 1, rel_tol=1e-9):
        return []
    return [
        f"{'the result is' if is_constant else 'on example inputs the result is'} {how_far(ratio)}"
    ]


def _replaced_symbols(
    right: Term, extra: list[Variable], missing: list[Variable]
) -> Iterator[Edit]:
    for wrong, wanted in itertools.product(extra, missing):
        yield f"{wrong.name} where the source has {wanted.name}", substitute(right, {wrong: wanted})


def _number(term: Term) -> Fraction | None:
    """The value of a plain number, a constant, or a power of ten."""
    if isinstance(term, Number | Constant):
        return term.value
    is_power = (
        isinstance(term, Operation) and term.operator == "^" and term.left == Number(Fraction(10))
    )
    return rational_value(term) if is_power else None


def _numbers(term: Term) -> list[Fraction]:
    if (value := _number(term)) is not None:
        return [value]
    inside = () if isinstance(term, Named) else children(term)
    return [value for child in inside for value in _numbers(child)]


def _each_place(term: Term, edits: Callable[[Term], Iterator[Edit]]) -> Iterator[Edit]:
    """The term with one part of it edited, for each part and each edit."""
    yield from edits(term)
    for at, child in enumerate(() if isinstance(term, Named) else children(term)):
        for text, edited in _each_place(child, edits):
            parts = iter([*children(term)[:at], edited, *children(term)[at + 1 :]])
            yield text, map_children(term, lambda _, parts=parts: next(parts))  # type: ignore[misc]


def _changed_numbers(right: Term, source: Term) -> Iterator[Edit]:
    own, wanted = Counter(_numbers(right)), Counter(_numbers(without_unit_markers(source)))
    options = [value for value in wanted - own if value > 0]

    def edits(part: Term) -> Iterator[Edit]:
        if (value := _number(part)) is not None:
            for other in options:
                yield (
                    f"{format_number(value, 12)} where the source has {format_number(other, 12)}",
                    Number(other),
                )

    yield from _each_place(right, edits)
    for part in dict.fromkeys(node for node in walk(right) if isinstance(node, Number)):
        yield from ((text, substitute(right, {part: other})) for text, other in edits(part))


def _changed_parts(right: Term, source: list[Variable]) -> Iterator[Edit]:
    def edits(part: Term) -> Iterator[Edit]:
        match part:
            case Operation(operator, _, after) if operator != "^":
                for other in _OPERATORS:
                    text = (
                        f"{_SIGNS[operator]} where the source has {_SIGNS[other]}, "
                        f"before {to_text(after)}"
                    )
                    yield text, replace(part, operator=other)
                yield (
                    f"{to_text(part)} is the wrong way round",
                    Operation(operator, after, part.left),
                )
            case Call("ln" | "log10" as function, operand):
                base = "ln" if function == "log10" else "log10"
                yield f"{function} where the source has {base}", Call(base, operand)  # type: ignore[arg-type]
            case Variable(name):
                yield from ((f"{name} where the source has {one.name}", one) for one in source)
        if isinstance(part, Negative):
            yield (
                f"the minus sign before {to_text(part.operand)} is not in the source",
                part.operand,
            )
        elif isinstance(part, Operation | Number | Variable):
            yield f"the minus sign before {to_text(part)} is missing", -part

    yield from _each_place(right, edits)
    for first, second in itertools.combinations(source, 2):
        yield (
            f"{first.name} and {second.name} have changed places",
            substitute(right, {first: second, second: first}),
        )


def _factors(
    trial: Trial, left: Term, right: Term, missing: list[Variable], extra: list[Variable]
) -> list[str]:
    """The differences, if the print is the source times a constant and powers of its symbols."""
    point = trial.points[0]
    base = trial.ratio(point, left, right)
    if left is not trial.equation.output or not 0 < base < math.inf:
        return []
    powers: dict[Variable, Fraction] = {}
    cured, constant = right, base
    for variable in variables_in(trial.body, right):
        change = (
            trial.ratio(point.scaled(variable, 1.25), left, right) / base
            if variable is not left
            else 1
        )
        if not 0 < change < math.inf:
            return []
        if power := Fraction(math.log(change, 1.25)).limit_denominator(100):
            powers[variable] = power
            constant /= point.values[variable] ** float(power)
            cured = _divided(cured, variable**power)
    if not trial.agrees(left, cured / constant):
        return []
    found = [
        _is_missing(one)
        if one in missing
        else f"{one.name} is not in the source"
        if one in extra
        else _wrong_power(trial, one, power)
        for one, power in powers.items()
    ]
    if not math.isclose(constant, 1, rel_tol=1e-9):
        lost = [
            one
            for one in constants(trial.body)
            if one.value != 1 and any(math.isclose(one.value, f) for f in (constant, 1 / constant))
        ]
        found += [
            (
                f"{one.name or 'the factor'} {'= ' * bool(one.name)}{format_number(one.value)} "
                f"{one.unit} is missing"
            )
            for one in lost[:1]
            if one.value not in _numbers(right)
        ] or [
            (
                "it has a factor of "
                f"{format_number(constant, 4 if abs(constant - 1) > 0.01 else 10)} "
                "that the source has not"
            )
        ]
    return found


def _divided(term: Term, factor: Term) -> Term:
    return replace(term, body=term.body / factor) if isinstance(term, GroupSum) else term / factor


def _wrong_power(trial: Trial, variable: Variable, power: Fraction) -> str:
    point = trial.points[0]
    if math.isclose(
        point.scaled(variable, 2).of(trial.body), point.of(trial.body) * 2 ** (-power / 2)
    ):
        does, should = ("multiplies", "divides") if power > 0 else ("divides", "multiplies")
        return f"{variable.name} {does} where the source {should}"
    return (
        f"the power of {variable.name} is {format_number(abs(power))} "
        f"too {'high' if power > 0 else 'low'}"
    )


def _unshared_numbers(right: Term, source: Term) -> list[str]:
    own, wanted = set(_numbers(right)) - {1}, set(_numbers(without_unit_markers(source))) - {1}
    printed, absent = sorted(own - wanted), sorted(wanted - own)
    if len(printed) == len(absent):
        pairs = zip(printed, absent, strict=True)
        return [
            f"{format_number(a, 12)} where the source has {format_number(b, 12)}" for a, b in pairs
        ]
    return [f"{format_number(value, 12)} is not in the source" for value in printed] + [
        f"the source's {format_number(value, 12)} is missing" for value in absent
    ]
