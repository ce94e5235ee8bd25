"""The outcome of an audit."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

ValueVerdict = Literal["mismatch", "unverifiable", "rounding", "match"]
FormulaVerdict = Literal["differs", "unreadable", "unknown", "same"]

# Worst first.
VALUE_VERDICTS: tuple[ValueVerdict, ...] = ("mismatch", "unverifiable", "rounding", "match")
FORMULA_VERDICTS: tuple[FormulaVerdict, ...] = ("differs", "unreadable", "unknown", "same")


@dataclass(frozen=True)
class ValueRow:
    """One printed figure. ``computed`` is in ``unit``, as ``printed`` is."""

    document: str
    where: str
    equation: str | None
    printed: str
    computed: float | None
    unit: str
    verdict: ValueVerdict
    cause: str | None = None
    candidates: list[str] = field(default_factory=list)  # causes that fit, likeliest first
    implied: dict[str, float] = field(default_factory=dict)  # for an input that is not given
    warnings: list[str] = field(default_factory=list)
    ratio: float | None = None  # printed over computed
    recorded: bool = False


@dataclass(frozen=True)
class FormulaRow:
    """One printed formula. ``mapping`` says what each of its symbols was taken for."""

    where: str
    formula: str
    verdict: FormulaVerdict
    equation: str | None = None
    differences: list[str] = field(default_factory=list)
    mapping: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    candidates: list[str] = field(default_factory=list)  # other equations that fit as well
    recorded: bool = False
    assumed: bool = False  # the verdict rests on something that the notes ask to have checked
    reported_elsewhere: bool = False  # by the row of its first line, or of its arithmetic

    @property
    def needs_attention(self) -> bool:
        is_open = self.verdict != "same" or bool(self.candidates) or self.assumed
        return is_open and not self.reported_elsewhere

    @property
    def mapping_text(self) -> str:
        return ", ".join(
            name if name == own else f"{name} = {own}" for name, own in self.mapping.items()
        )


@dataclass(frozen=True)
class FindingRow:
    """A known fault or doubt, with its computed evidence."""

    equation: str
    kind: str
    text: str
    evidence: str
    where: str = ""


@dataclass(frozen=True)
class Audit:
    """Rows are in the order of the document."""

    title: str
    values: list[ValueRow] = field(default_factory=list)
    formulas: list[FormulaRow] = field(default_factory=list)
    findings: list[FindingRow] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    @property
    def faults(self) -> list[ValueRow | FormulaRow]:
        """The mismatches, and the formulas that differ or could not be read."""
        rows: list[ValueRow | FormulaRow] = [*self.values, *self.formulas]
        return [row for row in rows if row.verdict in ("mismatch", "differs", "unreadable")]

    def values_needing_attention(self) -> list[ValueRow]:
        """Worst first: mismatches by their size, and then what cannot be verified."""
        rows = [
            row
            for row in self.values
            # One printed digit can hide any error in a small result.
            if row.verdict in VALUE_VERDICTS[:2]
            or (row.verdict == "rounding" and not 0.5 <= (row.ratio or 0) <= 2)
        ]
        return sorted(rows, key=lambda row: (VALUE_VERDICTS.index(row.verdict), -_size(row.ratio)))

    def formulas_needing_attention(self) -> list[FormulaRow]:
        rows = [row for row in self.formulas if row.needs_attention]
        return sorted(rows, key=lambda row: FORMULA_VERDICTS.index(row.verdict))

    def counts(self) -> dict[str, dict[str, int]]:
        """How many rows have each verdict."""
        values = Counter(row.verdict for row in self.values)
        formulas = Counter(row.verdict for row in self.formulas)
        return {
            "values": {verdict: values[verdict] for verdict in VALUE_VERDICTS},
            "formulas": {verdict: formulas[verdict] for verdict in FORMULA_VERDICTS},
        }


def _size(ratio: float | None) -> float:
    return abs(math.log(ratio)) if ratio and 0 < ratio < math.inf else math.inf
