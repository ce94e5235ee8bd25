"""The evidence for a finding, computed from its forms."""

import math

from .equation import Equation
from .examples import example_result
from .findings import Finding
from .quantities import format_number, format_quantity
from .unit_check import unit_faults


def finding_owner(equation: Equation, finding: Finding) -> Equation:
    """The declared equation that a finding belongs to; a model inherits its steps' findings."""
    return next((step.origin for step in equation.steps if finding in step.findings), equation)


def forms(equation: Equation, finding: Finding) -> tuple[Equation, Equation] | None:
    """The printed and the corrected form that a finding sets side by side, if it has them."""
    owner = finding_owner(equation, finding)
    printed, corrected = finding.printed, finding.corrected
    if printed is None and corrected is None:
        return None
    return (
        owner if printed is None else owner.in_form(printed, "as_printed"),
        owner if corrected is None else owner.in_form(corrected, "corrected"),
    )


def evidence(equation: Equation, finding: Finding) -> list[str]:
    """What the unit check says of the printed form, and how far it is from the corrected one."""
    pair = forms(equation, finding)
    if pair is None:
        return []
    printed, corrected = pair
    if not finding.evaluable:
        extra = [one.name for one in printed.inputs if one not in corrected.inputs]
        absent = [one.name for one in corrected.inputs if one not in printed.inputs]
        return [f"The print has {', '.join(extra)} and lacks {', '.join(absent)}."]
    lines = [f"As printed, {fault}." for fault in unit_faults(printed)]
    before, after = example_result(printed), example_result(corrected)
    if not math.isclose(before, after, rel_tol=1e-9):
        lines.append(
            f"On the example inputs the print gives {format_number(before, 3)}, and the corrected "
            f"form {format_quantity(after, corrected.output.unit, 3)}: the print is "
            f"{how_far(before / after)}."
        )
    if finding.printed is not None and finding.corrected is not None:
        used = example_result(finding_owner(equation, finding))
        lines.append(f"The calculator gives {format_number(used, 3)}.")
    return lines


def how_far(ratio: float) -> str:
    """A ratio in an auditor's words: "1000 times too low", "3% too high"."""
    if not 0 < ratio < math.inf:
        return "of the wrong sign" if ratio < 0 else "not comparable"
    direction = "high" if ratio > 1 else "low"
    size = max(ratio, 1 / ratio)
    if size >= 2:
        return f"{format_number(size, 3)} times too {direction}"
    return f"{format_number(100 * abs(ratio - 1), 2)}% too {direction}"
