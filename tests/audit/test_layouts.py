"""Formulas as reports really lay them out. Each verdict follows from the formula as printed."""

import io
import zipfile

import pypandoc
import pytest

from dosebook.audit import audit_file

WATER = "Cw x IR x B x EF x ED"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"Intake = ({WATER})\n    / (BW x AT)", ["same"]),
        (f"Intake = ({WATER}) / (BW x AT)\n    x 1000", ["differs"]),
        ("Intake = (Cw x IR x B x EF x\n  ED) / (BW x AT)", ["same"]),
        (f"Intake = {WATER}\n         --------\n         BW x AT", ["same"]),
        (f"Intake = {WATER} / (BW x AT)  (USEPA, 1989)", ["same"]),
        (
            "Chronic daily intake from drinking water (CDI) = Cw x IR x B x EF / (BW x AT)",
            ["differs"],
        ),
        (r"Intake = $\frac{C_w \times IR \times B \times EF}{BW \times AT}$", ["differs"]),
        (r"Risk = LADD $\times$ SF $\times$ 10", ["differs"]),
        (r"$$F(x) = 0.18(8x^3+12x)\exp(-x^2)$$", ["same"]),
        (r"$$Intake = \frac{Cw\ x\ IR\ x\ B\ x\ EF\ x\ ED}{BW\ x\ AT}$$", ["same"]),
        (
            r"$$I\left(\frac{mg}{kg \cdot day}\right) = \frac{C_w\,IR\,B\,EF\,ED}{BW\,AT}$$",
            ["same"],
        ),
        (r"$$L_{GW} = h_{cap} + h_v \qquad t^* = 2.5\tau$$", ["same", "differs"]),
        (r"$$L_{GW} &= h_{cap} + h_v & t^* &= 2.4\tau$$", ["same", "same"]),
        (r"$$\begin{array}{r} t^* = 2.4\tau\#(1) \end{array}$$", ["same"]),
        (r"$$Risk &= LADD \cdot SF &\quad& \text{(oral)}$$", ["same"]),
        (r"$$\boxed{t^* = \num{2.4}\tau}$$", ["same"]),
        (r"$$y &= \oops \\ t^* &= 2.5\tau$$", ["unreadable", "differs"]),
        ("$$Risk = CDI*SF" + " = CDI/SF" * 900 + "$$", ["unknown"]),
    ],
    ids=lambda value: str(value)[:40],
)
def test_layouts(verdicts, text, expected):
    assert verdicts(text) == expected


@pytest.mark.parametrize(("change", "verdict"), [("del", "same"), ("ins", "differs")])
def test_tracked_changes_in_a_word_equation_are_accepted(tmp_path, change, verdict):
    path = tmp_path / "r.docx"
    pypandoc.convert_text(r"$$Risk = LADD \times SF$$", "docx", "markdown", outputfile=path)
    tracked = f'<w:{change} w:id="1" w:author="A"><m:r><m:t>×10</m:t></m:r></w:{change}></m:oMath>'
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</m:oMath>", tracked.encode()))
    assert [row.verdict for row in audit_file(path).formulas] == [verdict]


def test_arithmetic_is_checked_against_a_power_of_ten_as_word_writes_it(write):
    report = audit_file(write("r.md", r"$$Risk = 0.002 \times 0.5 = 1.0 \times 10^{- 4}$$"))
    assert [row.verdict for row in report.values] == ["mismatch"]
    assert not report.formulas_needing_attention()


@pytest.mark.parametrize(
    "layout", ["**Equation {0}**\n\n$${1}$$\n\n", "$${1}$$\n\nEquation {0}\n\n"]
)
def test_a_caption_between_two_formulas_goes_by_the_reports_habit(write, layout):
    text = layout.format("7.1", r"t^* = 2.4\tau") + layout.format("7.2", "L_{GW} = h_{cap} + h_v")
    rows = audit_file(write("r.md", text)).formulas
    assert [row.where.partition(", ")[2] for row in rows] == ["equation 7.1", "equation 7.2"]


def test_macros_take_arguments_and_cannot_grow_without_end(verdicts, run, write):
    macros = r"\newcommand{\lag}{\tau} \newcommand{\of}[2]{#1 \times #2}" + "\n"
    assert verdicts(macros + r"\[t^* = \of{2.4}{\lag}\]", "r.tex") == ["same"]
    endless = r"\def\a{" + r"\a" * 100 + "}\n" + r"\[y = \a\]"
    assert run("audit", write("r.tex", endless)).refused("r.tex", "macros expand")


@pytest.mark.parametrize(("result", "verdict"), [("0.0005", "match"), ("0.002", "mismatch")])
def test_the_power_of_a_unit_is_not_its_numbers(write, result, verdict):
    slope = r"0.5\,\left( \text{mg}/\text{kg}/\text{day} \right)^{- 1}"
    report = audit_file(write("r.md", rf"$$Risk = 0.001 \times {slope} = {result}$$"))
    assert [row.verdict for row in report.values] == [verdict]


@pytest.mark.parametrize("chemical", ["BaP", "vinyl chloride"])
def test_our_own_appendix_passes_its_audit(run, chemical):
    run("hil", "--land-use", "A", "--chemical", chemical, "--concentration", "2", "--out", "a.docx")
    report = run("audit", "a.docx", "--json").json
    assert report["counts"]["values"]["match"] > 3 and not report["counts"]["values"]["mismatch"]
    faults = {text for row in report["formulas"] for text in row["differences"]}
    assert not faults


def test_a_macro_does_not_run_into_the_command_before_it(verdicts):
    text = r"\def\Kow{K_{ow}}" + "\n" + r"\[\log K_{wood} = -0.27 + 0.632\log\Kow\]"
    assert verdicts(text, "r.tex") == ["same"]
