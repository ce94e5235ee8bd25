"""Whole audits: of the five source documents, and of a user's file."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from .. import equations as builtin
from ..document_file import DocumentFile, builtin_document, load_document, registry_with
from ..equations import DosebookError, Equation, Registry, check
from ..equations.core.evidence import evidence, forms
from ..equations.core.printing import formula_lines
from ..equations.core.quantities import format_quantity
from ..equations.documents import DOCUMENTS
from .formulas import audit_formulas
from .naming import Vocabulary
from .printed import Printed
from .reading import Reading
from .report_text import SUFFIXES, read_report
from .rows import Audit, FindingRow, FormulaRow, ValueRow
from .values import audit_values


def audit_builtin(keys: Sequence[str] = tuple(DOCUMENTS)) -> Audit:
    """Recompute the printed figures of the source documents, and set out their findings."""
    registry, vocabulary = builtin.registry, Vocabulary(builtin.registry)
    cited = [one for one in registry.values() if any(cite.source.key in keys for cite in one.cites)]
    audit = Audit(DOCUMENTS[keys[0]].title if len(keys) == 1 else "The five source documents")
    audit.findings.extend(_equation_findings(cited))
    for equation in cited:
        audit.formulas.extend(_misprints(equation, vocabulary))
    for document in map(builtin_document, keys):
        _add_values(audit, document, registry)
    return audit


def audit_documents(documents: Sequence[DocumentFile], registry: Registry) -> Audit:
    """The checks of users' documents, and the unit check of their equations."""
    audit = Audit("; ".join(document.source.title for document in documents))
    for document in documents:
        faulty = {
            one.id: faults for one in document.equations.values() if (faults := check(one).faults)
        }
        for name, faults in faulty.items():
            formula = formula_lines(registry[name])[-1]
            audit.formulas.append(
                FormulaRow(f"{document.origin}, {name}", formula, "differs", name, list(faults))
            )
        sound = [one for one in document.checks if one.equation not in faulty]
        if len(sound) < len(document.checks):
            audit.notices.append(
                f"{len(document.checks) - len(sound)} check(s) use an equation "
                "that fails the unit check, and were not computed"
            )
        _add_values(audit, replace(document, checks=tuple(sound)), registry)
    used = dict.fromkeys(registry[row.equation] for row in audit.values if row.equation)
    audit.findings.extend(_equation_findings(used))
    return audit


def audit_file(path: Path | str, documents: Sequence[DocumentFile] = ()) -> Audit:
    """Audit a report (.md, .tex, .txt, .docx) or a document of checks (.toml)."""
    path = Path(path)
    if path.suffix.lower() == ".toml":
        own = load_document(path)
        others = [one for one in documents if not Path(one.origin).samefile(path)]
        return audit_documents([own], registry_with([*others, own]))
    if path.suffix.lower() not in SUFFIXES:
        raise DosebookError(
            f"cannot audit {path}: save it as one of {', '.join(SUFFIXES)}, "
            "or write its checks as .toml"
        )
    registry, report = registry_with(documents), read_report(path)
    try:
        formulas, values = audit_formulas(report, path.name, registry)
    except DosebookError as error:
        raise DosebookError(f"{path}: {error}") from None
    notices = [
        *report.notices,
        *[f"no formula was found in {path}, so nothing was verified"] * (not formulas),
    ]
    used = dict.fromkeys(registry[row.equation] for row in formulas if row.equation)
    return Audit(path.name, values, formulas, _equation_findings(used), notices)


def _add_values(audit: Audit, document: DocumentFile, registry: Registry) -> None:
    rows = audit_values(document, registry)
    audit.values.extend(rows)
    grouped: dict[tuple[str, str], list[ValueRow]] = {}
    for printed, row in zip(document.checks, rows, strict=True):
        if printed.finding:
            grouped.setdefault(printed.finding, []).append(row)
    for (kind, text), shared in grouped.items():
        where = f"{document.source.key}, {shared[0].where}" + f" and {len(shared) - 1} more" * (
            len(shared) > 1
        )
        proof = " ".join(map(_value_evidence, shared))
        audit.findings.append(FindingRow(shared[0].equation or "", kind, text, proof, where))


def _value_evidence(row: ValueRow) -> str:
    if row.computed is None:
        return f"{row.where}: printed {row.printed}; {row.cause}."
    likeliest = f"; {row.candidates[0]}" if row.candidates else ""
    return (
        f"{row.where}: printed {row.printed}, "
        f"computed {format_quantity(row.computed, row.unit, 5)} ({row.verdict}){likeliest}."
    )


def _equation_findings(equations: Iterable[Equation]) -> list[FindingRow]:
    steps = dict.fromkeys(step.origin for equation in equations for step in equation.steps)
    return [
        FindingRow(
            one.id,
            finding.kind,
            finding.text,
            " ".join(evidence(one, finding)),
            ", ".join(cite.key for cite in one.cites),
        )
        for one in steps
        for finding in one.findings
    ]


def _misprints(equation: Equation, vocabulary: Vocabulary) -> Iterable[FormulaRow]:
    """Each printed form that the registry records, held against the equation."""
    for finding in equation.findings:
        if finding.printed is not None and (pair := forms(equation, finding)):
            printed = pair[0]
            outcome = Reading(Printed.of(printed), equation, vocabulary).outcome
            yield FormulaRow(
                ", ".join(cite.key for cite in equation.cites),
                formula_lines(printed)[-1],
                "same" if outcome.same else "differs",
                equation.id,
                outcome.differences,
                notes=[f"{finding.kind}: {finding.text}"],
                recorded=True,
            )
