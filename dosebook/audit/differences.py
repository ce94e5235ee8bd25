"""Says how a printed formula differs from its source, as an auditor would."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ..equations import Term, Variable, as_term
from ..equations.core.evidence import how_far
from ..equations.core.printing import is_decimal
from ..equations.core.quantities import format_number
from ..equations.core.terms import GroupSum
from ..equations.core.trees import (
    constants,
    free_variables,
    group_variables,
    substitute,
    without_unit_markers,
)
from .edits import (
    Edit,
    changed_brackets,
    changed_numbers,
    changed_parts,
    numbers_in,
    replaced_symbols,
)
from .identity import Trial


def variables_in(*terms: Term) -> list[Variable]:
    return list(
        dict.fromkeys(v for term in terms for v in (*free_variables(term), *group_variables(term)))
    )


def differences(
    trial: Trial, left: Term, right: Term, numbers: list[Fraction]
) -> tuple[list[str], bool]:
    """What differs, and whether that accounts for all of the difference.

    ``numbers`` are those that the report prints; ``right`` also holds those of its listed units.
    """
    printed, source = variables_in(left, right), variables_in(trial.body)
    missing = [one for one in source if one not in printed]
    extra = [one for one in printed if one not in source and one is not trial.equation.output]
    size = _size(trial, left, right) if not extra else []

    def first_cure(edits: Iterator[Edit]) -> list[str]:
        return next(([text] for text, edited in edits if trial.agrees(left, edited)), [])

    found = (
        first_cure(replaced_symbols(right, extra, missing))
        or first_cure(changed_numbers(right, trial.body))
        or _factors(trial, left, right, missing, extra, numbers)
        or first_cure(changed_parts(right, source))
        or first_cure(changed_brackets(right) if not (missing or extra) else iter(()))
    )
    if found:
        return found + size, True
    # A missing term that is often zero must not hide a graver fault beside it.
    shared = [one for one in missing if one in free_variables(trial.body)]
    if neutral := {one: as_term(one.default or 0) for one in shared if one.default in (0, 1)}:
        rest, absent = (
            trial.of_body(substitute(trial.body, neutral)),
            list(map(_is_missing, neutral)),
        )
        if rest.agrees(left, right):
            return absent, True
        found, explained = differences(rest, left, right, numbers)
        return absent + found, explained
    found = [*map(_is_missing, missing), *(f"{one.name} is not in the source" for one in extra)]
    found += _unshared_numbers(numbers, trial.body)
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


def _factors(
    trial: Trial,
    left: Term,
    right: Term,
    missing: list[Variable],
    extra: list[Variable],
    numbers: list[Fraction],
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
            if one.value not in numbers
        ] or [_stray_factor(constant, numbers)]
    return found


def _stray_factor(factor: float, printed: list[Fraction]) -> str:
    """The print is ``factor`` times the source. That is a number too many, or one too few."""
    size = format_number(max(factor, 1 / factor), 4 if abs(factor - 1) > 0.01 else 10)
    if any(math.isclose(one, own) for one in printed for own in (factor, 1 / factor)):
        return f"it {'multiplies' if factor > 1 else 'divides'} by {size} more than the source does"
    return f"it would have to be {'divided' if factor > 1 else 'multiplied'} by {size}"


def _divided(term: Term, factor: Term) -> Term:
    return replace(term, body=term.body / factor) if isinstance(term, GroupSum) else term / factor


def _wrong_power(trial: Trial, variable: Variable, excess: Fraction) -> str:
    point = trial.points[0]
    twice, thrice = (
        point.scaled(variable, n).of(trial.body) / point.of(trial.body) for n in (2, 3)
    )
    if not (twice > 0 and math.isclose(3 ** math.log2(twice), thrice)):
        return f"it has a factor of {variable.name}^({_power_text(excess)}) beyond the source's"
    wanted = Fraction(math.log2(twice)).limit_denominator(100)
    if excess == -2 * wanted:
        does, should = ("multiplies", "divides") if excess > 0 else ("divides", "multiplies")
        return f"{variable.name} {does} where the source {should}"
    return (
        f"in all, {variable.name} has the power {_power_text(wanted + excess)}, "
        f"where the source has {_power_text(wanted)}"
    )


def _power_text(power: Fraction) -> str:
    return format_number(power) if is_decimal(power) else str(power)


def _unshared_numbers(numbers: list[Fraction], source: Term) -> list[str]:
    own, wanted = (set(one) - {0, 1} for one in (numbers, numbers_in(without_unit_markers(source))))
    printed, absent = sorted(own - wanted), sorted(wanted - own)
    if len(printed) == len(absent):
        pairs = zip(printed, absent, strict=True)
        return [
            f"{format_number(a, 12)} where the source has {format_number(b, 12)}" for a, b in pairs
        ]
    return [f"{format_number(value, 12)} is not in the source" for value in printed] + [
        f"the source's {format_number(value, 12)} is missing" for value in absent
    ]
