"""Formulas as reports really lay them out. Each verdict follows from the formula as printed."""

import io
import zipfile

import pypandoc
import pytest

from dosebook.audit import audit_file, compare

SOIL = "$$Intake = (Cs * IR * FI * B * CF * EF * ED) / (BW * AT)$$\n\n"
WATER = "Cw x IR x B x EF x ED"
TABLE = "| Parameter | Symbol | Value | Unit |\n|---|---|---|---|\n"


@pytest.fixture
def verdicts(write):
    def run(text, name="report.md"):
        return [row.verdict for row in audit_file(write(name, text)).formulas]

    return run


@pytest.mark.parametrize(
    "listing",
    [
        TABLE + "| Conversion factor | CF | {} | kg/mg |",
        "where\n\nCF = {} kg/mg",
        "- CF: {}",
        "Where: IR = ingestion rate (mg/day); CF = conversion factor ({} kg/mg)",
        "where IR is the ingestion rate (mg/day) and CF is a conversion factor ({} kg/mg).",
    ],
)
def test_a_stated_conversion_factor_is_found(verdicts, listing):
    assert verdicts(SOIL + listing.format("0.001")) == ["differs"]
    assert verdicts(SOIL + listing.format("0.000001")) == ["same"]


@pytest.mark.parametrize("value", ["1 kg/1,000,000 mg", "10-6 kg/mg"])
def test_a_conversion_factor_in_other_words(write, value):
    (row,) = audit_file(write("r.md", f"{SOIL}- CF = conversion factor ({value})")).formulas
    assert (row.verdict, row.assumed) == ("same", False)


def test_an_assumption_is_brought_to_attention(write):
    (row,) = audit_file(write("r.md", SOIL)).formulas_needing_attention()
    assert row.verdict == "same" and "CF was taken to be 1e-6" in row.notes[0]


DIFFUSION = (
    r"$$D_s = D_{air}\frac{\theta_1^{3.33}}{n^2} + \frac{D_{wat}}{H}\frac{\theta_2^{3.33}}{n^2}$$"
)


@pytest.mark.parametrize(("order", "verdict"), [("aw", "same"), ("wa", "differs")])
def test_subscripts_say_which_symbol_is_which(verdicts, order, verdict):
    assert verdicts(DIFFUSION.replace("_1", f"_{order[0]}").replace("_2", f"_{order[1]}")) == [
        verdict
    ]


@pytest.mark.parametrize(("weight", "verdict"), [("BW_a", "same"), ("BW_c", "differs")])
def test_a_term_keeps_to_one_group(weight, verdict):
    terms = f"IR_c*EF_c*ED_c*ADAF_c/BW_c + IR_a*EF_a*ED_a*ADAF_a/{weight}"
    assert compare("nepm.intake_factor_ingestion", f"IF = BA*CF/AT*({terms})").verdict == verdict


@pytest.mark.parametrize("formula", ["LADD * RfD", "CDI * TDI", "EC * RfC"])
def test_a_threshold_value_is_no_slope_factor(verdicts, formula):
    assert verdicts(f"$$Risk = {formula}$$") != ["same"]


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


def test_a_missing_background_is_said_to_be_harmless_at_zero(write):
    (row,) = audit_file(write("r.md", "$$HQ = ADD / RfD$$")).formulas
    assert row.differences == ["BI is missing (the number is unchanged only while it is 0)"]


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


HIL = "HIL = TRV x (1 - BI) x BW_a x AT / (IR x BA x 1E-06 x EF x ED)\n"
UPTAKE = "UF = FHG x (CF_tuber x R_1 + CF_root x R_2 + CF_green x C_green + CF_fruit x C_fruit)\n"


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("C_indoor = C_gw x VF_wamb", "differs"),
        ("C_outdoor = C_gw x VF_wamb", "same"),
        (f"Intake = {WATER} / (BW x AT)\nIntake = daily intake (ug/kg/day)", "differs"),
        (f"Intake = {WATER} / (BW x AT), in mg/kg/day", "same"),
        (f"Intake = {WATER} / (BW x AT), in ug/kg/day", "differs"),
        (f"The intake is calculated as Intake = {WATER} x BW / AT.", "differs"),
        (UPTAKE + "R_1 = root vegetables eaten (kg/day)\nR_2 = tubers eaten (kg/day)", "differs"),
        (UPTAKE + "R_2 = root vegetables eaten (kg/day)\nR_1 = tubers eaten (kg/day)", "same"),
    ],
)
def test_the_words_around_a_formula_count(verdicts, text, verdict):
    assert verdicts(text, "report.txt") == [verdict]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Kd = Koc x foc\nfoc = organic carbon content (%)", "taken as a fraction"),
        (HIL + "IR = child soil ingestion rate (mg/day)", "IR is a child's value, but BW_a"),
        (HIL + "BI = background intake (mg/kg/day)", "does not convert"),
    ],
)
def test_a_doubt_about_a_right_formula_needs_attention(write, text, doubt):
    (row,) = audit_file(write("report.txt", text)).formulas_needing_attention()
    assert row.verdict == "same" and doubt in " ".join(row.notes)
