"""What is wrong or doubtful in a document, and what makes a value implausible."""

from dataclasses import dataclass
from typing import Literal

from .terms import Comparison, Term


@dataclass(frozen=True)
class Finding:
    """A remark on an equation. Its evidence is computed, by ``evidence.evidence``."""

    kind: Literal["erratum", "query", "note"]
    text: str
    printed: Term | None = None  # where the calculator departs from the print
    corrected: Term | None = None  # where the calculator follows a doubtful print
    evaluable: bool = True


def erratum(text: str, printed: Term, *, evaluable: bool = True) -> Finding:
    """The print cannot be right. The equation is declared in its corrected form."""
    return Finding("erratum", text, printed=printed, evaluable=evaluable)


def query(text: str, corrected: Term | None = None, *, printed: Term | None = None) -> Finding:
    """The print is doubtful but possibly meant. The equation is declared as the document has it."""
    return Finding("query", text, printed=printed, corrected=corrected)


def note(text: str, printed: Term | None = None) -> Finding:
    """A matter of wording, labels or typesetting; no result changes."""
    return Finding("note", text, printed=printed)


@dataclass(frozen=True)
class Caution:
    """A combination of values that is computed, but draws a warning."""

    when: Comparison
    text: str
