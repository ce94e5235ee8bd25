import html
import re
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from dosebook.audit import audit_file

from support import CATALOGUE, CHILD_WORDS, EXAMPLES, program

AWKWARD = r"<b>50% & more_</b> #1 $x$ \input{a} @b *c* ~^"
OWN = f"""
format = 1
name = "site"
title = '{AWKWARD}'
[variables]
y = {{ unit = "µg/m³", description = '=1+1 </script> ≤ θ 日本' }}
C = {{ unit = "µg/m³", description = '=1+1 </script> {"long" * 40}' }}
[equations.twice]
title = '{AWKWARD}'
formula = "y = 2 * C"
"""
REPORTS = {
    "calc": ["calc", "intake.soil_ingestion", "C_s=40", *CHILD_WORDS],
    "solve": ["solve", "nepm.wind_function", "--for", "x", "F_x=0.028"],
    "rearranged": ["solve", "intake.soil_ingestion", "--for", "C_s", "intake=3.2e-4", *CHILD_WORDS],
    "audit": ["audit"],
    "report": ["audit", EXAMPLES / "report.md"],
    "hil": [
        "hil",
        "--land-use",
        "A",
        "--chemical",
        "BaP",
        "--set",
        "EF=triangular(200, 350, 365)",
        "--concentration",
        "2",
    ],
    "levels": ["hil", "--land-use", "A,C", "--chemicals", EXAMPLES / "chemicals.csv"],
    "simulate": ["simulate", "intake.soil_ingestion", "C_s=lognormal(40, 2)", *CHILD_WORDS],
}
PHRASES = {
    "calc": "0.000255708",
    "solve": "2.658",
    "rearranged": "50.057",
    "audit": "ABS_d would be 0.13",
    "report": "FH is missing",
    "hil": "CHANGED",
    "levels": "14.503",
    "simulate": "Sobol",
}


def compile_latex(path):
    """The text of the pages. It must compile, with no overfull line and no lost reference."""
    own = path.with_name(f"{path.stem}-by-tex.tex")  # so that its PDF replaces no other
    own.write_bytes(path.read_bytes())
    for _ in range(2):
        done = subprocess.run(
            [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", own.name],
            cwd=path.parent,
            capture_output=True,
            text=True,
            errors="replace",
        )
        assert done.returncode == 0, done.stdout[-1500:]
    assert re.findall(r"Overfull.*\n.*|.*undefined.*", done.stdout) == []
    return text_of(own.with_suffix(".pdf"))


def text_of(path):
    """What a reader sees, without spaces."""
    if path.suffix == ".tex":
        return compile_latex(path)
    if path.suffix == ".pdf":
        text = subprocess.check_output([program("pdftotext"), "-raw", path, "-"], text=True)
    elif path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path, data_only=True)
        text = " ".join(
            f"{value:.6g}" if isinstance(value, float) else str(value)
            for sheet in book
            for row in sheet.values
            for value in row
        )
    else:
        markup = (
            zipfile.ZipFile(path).read("word/document.xml").decode()
            if path.suffix == ".docx"
            else path.read_text(encoding="utf-8")
        )
        text = html.unescape(re.sub(r"<[^>]*>", "", markup))
    return squeezed(text)


def squeezed(text):
    return re.sub(r"[\s\u200b]", "", text)


@pytest.mark.parametrize(
    "name", ["reference.tex", "reference.pdf", "reference.docx", "reference.xlsx", "index.html"]
)
def test_the_reference_has_every_entry_and_its_findings(reference, name):
    text = text_of(reference / name)
    assert [entry["id"] for entry in CATALOGUE if entry["id"] not in text] == []
    assert squeezed("1000 times too low") in text
    if not name.endswith("xlsx"):
        assert all(
            squeezed(part) in text
            for part in (
                "By source document",
                "Proved symbolically",
                "As printed",
                "14.5031",
                "Index of symbols",
            )
        )


def test_the_pdf_has_bookmarks_and_word_has_native_equations_and_headings(reference):
    assert b"/Outlines" in (reference / "reference.pdf").read_bytes()
    with zipfile.ZipFile(reference / "reference.docx") as package:
        body = package.read("word/document.xml").decode()
        assert not [name for name in package.namelist() if name.startswith("word/media")]
    assert (
        body.count("<m:oMathPara>") > 200
        and body.count('w:val="Heading2"') > len(CATALOGUE)
        and "\\frac" not in body
    )


def test_the_word_equations_read_back_as_their_sources(run, tmp_path):
    assert (
        run(
            "docs",
            "--format",
            "docx",
            "--only",
            "cpwe:6,cpwe:7,nepm:3,nepm:26,nepm:27",
            "--out",
            ".",
        ).code
        == 0
    )
    same = {
        row.equation
        for row in audit_file(tmp_path / "reference.docx").formulas
        if row.verdict == "same"
    }
    assert same >= {
        "vapour.vf_wamb",
        "vapour.d_eff_groundwater",
        "nepm.hil_ingestion_threshold",
        "plant.tuber_loss_rate",
        "plant.cf_green",
    }


def test_fragments_go_into_a_users_own_report(reference):
    own = reference / "fragments" / "own.tex"
    inputs = "".join(
        rf"\input{{{name}.tex}}" for name in ("vapour.vf_sesp", "nepm.hil_dust_threshold")
    )
    own.write_text(
        rf"\documentclass{{article}}\usepackage[margin=25mm]{{geometry}}\usepackage{{lmodern,dosebook}}\begin{{document}}{inputs}\end{{document}}"
    )
    assert squeezed("Dust inhalation HIL") in compile_latex(own)


@pytest.mark.parametrize(
    ("format_", "name"),
    [
        ("latex", "reference.tex"),
        ("pdf", "reference.pdf"),
        ("docx", "reference.docx"),
        ("xlsx", "reference.xlsx"),
        ("html", "index.html"),
    ],
)
def test_a_users_text_stays_text_and_the_reference_can_be_narrowed(
    run, write, tmp_path, format_, name
):
    assert (
        run(
            "docs",
            "--format",
            format_,
            "--out",
            "out",
            "--only",
            "site",
            "--title",
            "=1+1",
            "--with",
            write("site.toml", OWN),
        ).code
        == 0
    )
    text = text_of(tmp_path / "out" / name)
    assert squeezed(AWKWARD) in text and "=1+1</script>" in text and "nepm.hil_general" not in text


@pytest.mark.parametrize("suffix", ["tex", "pdf", "docx", "xlsx", "html"])
@pytest.mark.parametrize("report", REPORTS)
def test_each_report_in_each_format(run, tmp_path, report, suffix):
    assert run(*REPORTS[report], "--out", f"my report.{suffix}").code == (report == "report")
    assert squeezed(PHRASES[report]) in text_of(tmp_path / f"my report.{suffix}")


@pytest.mark.parametrize(
    ("module", "format_"), [("typst", "pdf"), ("pypandoc", "docx"), ("xlsxwriter", "xlsx")]
)
def test_a_missing_extra_gets_one_line_with_the_command(run, monkeypatch, module, format_):
    monkeypatch.setitem(sys.modules, module, None)
    outcome = run("docs", "--format", format_)
    assert outcome.refused("pip install", "[office]") and outcome.err.count("\n") == 1


def test_a_report_never_replaces_its_input(run, write):
    report = write("report.tex", "$$t^* = 2.4 \\tau$$")
    assert run("audit", report, "--out", "./report.tex").refused("is an input")
    assert report.read_text() == "$$t^* = 2.4 \\tau$$"
