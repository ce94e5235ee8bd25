"""``audit`` and ``compare``."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from ..audit import Audit, FormulaRow, ValueRow, audit_builtin, audit_file, compare
from ..audit.documents import audit_documents
from ..document_file import load_document, registry_with
from ..equations import DosebookError
from ..equations.core.errors import did_you_mean
from ..equations.core.printing import formula_lines
from ..equations.core.quantities import format_number, format_quantity
from ..equations.documents import DOCUMENTS
from .output import emit, heading, progress, say, table
from .request import load_registry
from .write import write_report

_STYLES = {
    "mismatch": "red",
    "differs": "red",
    "unreadable": "red",
    "match": "green",
    "same": "green",
}


def run_audit(
    target: str | None, every_row: bool, out: Path | None, with_: Sequence[Path], as_json: bool
) -> int:
    documents = [load_document(path) for path in with_]
    own = [one for one in documents if target in (None, one.source.key)]
    is_builtin = target in DOCUMENTS or (target is None and not own)
    with progress("Auditing"):
        if is_builtin:
            audit = audit_builtin([target] if target else tuple(DOCUMENTS))
        elif own:
            audit = audit_documents(own, registry_with(documents))
        elif not Path(str(target)).suffix and not Path(str(target)).exists():
            hint = did_you_mean(str(target), DOCUMENTS) or f" The keys are {', '.join(DOCUMENTS)}."
            raise DosebookError(f"{target!r} is neither a document's key nor a file.{hint}")
        else:
            audit = audit_file(str(target), documents)
    if out:
        from ..reports.audit import audit_report

        write_report(
            audit_report(audit, registry_with(documents)), out, [*with_, Path(target or "")]
        )
    faults = [row for row in audit.faults if not (is_builtin and row.recorded)]
    if as_json:
        emit(asdict(audit) | {"counts": audit.counts()})
    else:
        _show(audit, every_row or target in DOCUMENTS, is_builtin)
    return int(bool(faults))


def run_compare(name: str, formula: str, with_: Sequence[Path] | None, as_json: bool) -> int:
    registry = load_registry(with_)
    row = compare(name, formula, registry=registry)
    if as_json:
        emit(asdict(row))
    else:
        say(f"{row.verdict}: {row.equation}", style=_STYLES.get(row.verdict, "yellow"))
        say(f"Source: {formula_lines(registry[name])[-1]}", 2)
        _show_details(row, 2, with_mapping=True)
    return int(row.verdict != "same")


def _show(audit: Audit, every_row: bool, is_builtin: bool) -> None:
    say(f"Audit: {audit.title}", style="bold")
    for notice in audit.notices:
        say(f"Notice: {notice}", style="yellow")
    formulas, values = audit.formulas_needing_attention(), audit.values_needing_attention()
    if formulas or values:
        heading("Needs attention, worst first")
    rows: list[FormulaRow | ValueRow] = [*formulas, *values]
    for row in sorted(rows, key=lambda row: row.verdict not in ("differs", "mismatch")):
        _show_formula(row) if isinstance(row, FormulaRow) else _show_value(row)
    doubts = [one for one in audit.findings if one.kind == "query"]
    if doubts:
        heading("Queries on the sources")
    for finding in doubts:
        say(f"{finding.where}: {finding.text}", 2)
    if every_row:
        _show_all(audit)
    heading("Counts")
    for kind, counts in audit.counts().items():
        if total := sum(counts.values()):
            label = "recorded misprints" if is_builtin and kind == "formulas" else kind
            say(
                f"{total} {label}: {', '.join(f'{n} {verdict}' for verdict, n in counts.items())}",
                2,
            )
    if is_builtin:
        new = sum(not row.recorded for row in audit.faults)
        say(
            f"{new} faults are not recorded findings."
            if new
            else "Every fault is a recorded finding.",
            2,
        )
    if not every_row:
        say("--all lists every row.", 2, "dim")


def _show_value(row: ValueRow) -> None:
    say(
        f"{row.verdict}: {row.document}, {row.where} ({row.equation or 'arithmetic'})",
        2,
        _STYLES.get(row.verdict, "yellow"),
    )
    computed = (
        ""
        if row.computed is None
        else f", computed {format_quantity(row.computed, row.unit or '1', 4)}"
    )
    if len(row.candidates) > 1:
        say(
            f"printed {row.printed}{computed}: {str(row.cause).partition(';')[0]}. "
            "Candidates, likeliest first:",
            6,
        )
        for count, text in enumerate(row.candidates, 1):
            say(f"{count}. {text}", 8)
    else:
        say(f"printed {row.printed}{computed}: {row.cause}", 6)


def _show_formula(row: FormulaRow) -> None:
    say(
        f"{row.verdict}: {row.where}" + (f" ({row.equation})" if row.equation else ""),
        2,
        _STYLES.get(row.verdict, "yellow"),
    )
    if not row.equation:
        say(" ".join(row.formula.split())[:160], 6, "dim")
    _show_details(row, 6, with_mapping=not row.recorded)


def _show_details(row: FormulaRow, indent: int, with_mapping: bool) -> None:
    for text in row.differences:
        say(f"- {text}", indent)
    for text in row.notes:
        say(f"({text})", indent, "dim")
    if with_mapping and row.mapping:
        say(f"Symbols: {row.mapping_text}", indent, "dim")


def _show_all(audit: Audit) -> None:
    if audit.values:
        heading("Every figure, in the document's order")
        rows = [
            (
                row.where,
                row.equation or "",
                row.printed,
                "" if row.computed is None else format_number(row.computed, 5),
                row.unit,
                row.verdict,
            )
            for row in audit.values
        ]
        table(("Where", "Equation", "Printed", "Computed", "Unit", "Verdict"), rows, right=(2, 3))
    if passed := [row for row in audit.formulas if row.verdict == "same" and not row.recorded]:
        heading("Formulas that are the same")
        for row in passed:
            _show_formula(row)
