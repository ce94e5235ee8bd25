"""Audits: are these the right equations, and do the numbers follow?"""

from .comparison import compare
from .documents import audit_builtin, audit_file
from .rows import Audit, FindingRow, FormulaRow, ValueRow

__all__ = [
    "Audit",
    "FindingRow",
    "FormulaRow",
    "ValueRow",
    "audit_builtin",
    "audit_file",
    "compare",
]
