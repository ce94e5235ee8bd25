"""Everything that ``dosebook check`` establishes about one equation."""

from dataclasses import dataclass

from .equation import Equation
from .evidence import forms
from .unit_check import UnitFault, unit_faults


@dataclass(frozen=True)
class Check:
    """``faults`` fail the check. ``recorded`` are faults of a print whose correction passes."""

    equation: Equation
    faults: tuple[str, ...]
    recorded: tuple[UnitFault, ...]
    proved: bool

    @property
    def passed(self) -> bool:
        return not self.faults


def check(equation: Equation) -> Check:
    """Check dimension and scale, in each form that the equation has, and prove its derivation."""
    faults: list[str] = []
    recorded: list[UnitFault] = []
    for step in equation.steps:
        own = unit_faults(step)
        for finding in step.findings:
            if pair := forms(step, finding):
                printed_faults, corrected_faults = (unit_faults(form) for form in pair)
                if finding.corrected is not None:
                    faults += [f"in its corrected form, {fault}" for fault in corrected_faults]
                    if not corrected_faults:
                        own = [fault for fault in own if fault not in printed_faults]
                if step is equation and not corrected_faults:
                    recorded += printed_faults
        faults += map(str, own)
    proved = False
    if equation.derivation:
        from .proof import prove  # SymPy is slow to import, and only a proof needs it

        proof = prove(equation)
        proved = proof.holds
        if not proved:
            faults.append(f"its derivation fails: {proof.reason}")
    return Check(equation, tuple(faults), tuple(recorded), proved)
