"""Writes findings.md from the audit of the five documents. `make generate` runs it."""

from pathlib import Path

from dosebook.audit import audit_builtin

PAGE = Path(__file__).with_name("findings.md")
INTRODUCTION = """\
# Findings

<!-- Written by docs/write_findings.py. Do not edit. -->

What is wrong or doubtful in the audited copies of the [five documents](sources.md). They were
converted from PDF, so a fault may be the converter's. The evidence is computed by `dosebook audit`.
"""
KINDS = {
    "erratum": ("Errata", "The print cannot be right. A calculator uses the corrected form."),
    "query": ("Queries", "Doubtful, but possibly meant. A calculator follows the document."),
    "note": ("Notes", "Wording, labels and rounding. No calculator's number changes."),
}


def _literal(text: str) -> str:
    return "".join(f"\\{character}" if character in "*_<" else character for character in text)


def page() -> str:
    audit = audit_builtin()
    counts = ", ".join(f"{count} {verdict}" for verdict, count in audit.counts()["values"].items())
    lines = [INTRODUCTION, f"Of {len(audit.values)} printed figures: {counts}."]
    for kind, (title, meaning) in KINDS.items():
        lines += ["", f"## {title}", "", meaning, ""]
        by_text: dict[str, list] = {}
        for finding in (one for one in audit.findings if one.kind == kind):
            by_text.setdefault(finding.text, []).append(finding)
        for text, alike in by_text.items():
            places = "; ".join(dict.fromkeys(one.where for one in alike))
            ids = ", ".join(dict.fromkeys(f"`{one.equation}`" for one in alike))
            lines.append(f"- **{_literal(places)}** ({ids}). {_literal(text)}")
            lines += [f"  - {_literal(one.evidence)}" for one in alike if one.evidence]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
