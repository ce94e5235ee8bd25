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


@pytest.mark.parametrize(
    "inverse", ["({})-1", "({})^-1^", "({})⁻¹", "[{}]<sup>−1</sup>", "(per {})"]
)
def test_a_listed_unit_keeps_its_power(write, inverse):
    listing = f"Risk = EC x IUR\n\nEC = exposure concentration (mg/m3)\nIUR = unit risk {inverse}"
    (right,), (wrong,) = (
        audit_file(write("r.md", listing.format(unit))).formulas for unit in ("mg/m3", "µg/m3")
    )
    assert not right.needs_attention
    assert wrong.verdict == "differs" and "1000 times too low" in " ".join(wrong.differences)


LONG = "DAevent = Kp x Cw x (tevent/(1 + B) + 2 x tau x (1 + 3B)/(1 + B))"
LONG_2004 = "DAevent = FA x Kp x Cw x (tevent/(1 + B) + 2 x tau x (1 + 3B + 3B^2)/(1 + B)^2)"


@pytest.mark.parametrize("formula", [LONG, LONG_2004])
@pytest.mark.parametrize(
    "layout",
    [
        "If tevent {sign} t*, then: {formula}",
        "If tevent {sign} t*, {formula}",
        "For $t_{{event}} {sign} t^*$:\n\n$${formula}$$",
        "{formula}   for tevent {sign} t*",
    ],
)
def test_a_branch_is_held_to_its_own_condition(write, layout, formula):
    (right,), (wrong,) = (
        audit_file(write("r.md", layout.format(sign=sign, formula=formula))).formulas
        for sign in (">", "<=")
    )
    assert not right.needs_attention, right
    assert wrong.verdict == "differs"
    assert wrong.differences[0].endswith("where the source has it for t_event > t_star")


def test_a_condition_that_is_absent_or_in_other_terms_needs_attention(write):
    text = f"{LONG_2004}\n\nIf tevent > 2.4 x tau: {LONG}"
    absent, other = audit_file(write("r.txt", text)).formulas_needing_attention()
    assert absent.verdict == "differs" and "only for t_event > t_star" in absent.differences[0]
    assert other.verdict == "same" and "was not compared" in other.notes[-1]


def steps(*edges):
    values = ("0.2", "0.5", "1", "2")
    rows = [
        rf"{value} & {low} \le \log K_{{ow}} < {high}"
        for value, low, high in zip(values, edges, edges[1:], strict=False)
    ]
    rows = [r"0.1 & \log K_{ow} < 0", *rows, rf"3 & \log K_{{ow}} \ge {edges[-1]}"]
    return r"$$K_{ch} = \begin{cases}" + r" \\ ".join(rows) + r"\end{cases}$$"


HOUSE_LIST = """
| Symbol | Units | Definition |
|---|---|---|
| T, T_2 | unitless | exposure averaging factor |
| D2 | d/wk | days per week exposed |
| D3 | wk/yr | weeks per year exposed |
"""
WORD_LIST = "\n\n$P$ = permeability coefficient (cm/hr)\n\n$C_w$ = concentration in water (mg/cm3)"


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        ("AT = ED × {}", "365", "350"),
        ("t* = {} × τ", "2.4", "2.6"),
        ("PEFi = 1 / (DL x 10-{})", "6", "3"),
        ("T = (D2 * D3) / {}\n" + HOUSE_LIST, "365", "356"),
        ("HIL = 1 / (1/HILing + 1/HILderm {} 1/HILdust)", "+", "-"),
        ("UR = SF_o × {}", "20 / 70", "70 / 20"),
        (r"$$DA = {}PC_{{w}}\sqrt{{6\tau t_{{event}}/\pi}}$$" + WORD_LIST, "2", "3"),
        (r"$$t^* = {}\tau \frac{{\mathrm{{hr}}}}{{\mathrm{{event}}}}$$", "2.4", "2"),
        ("{}", steps(0, 1, 2, 3, 4), steps(0, 1, 2, 3, 5)),
    ],
    ids=lambda value: value[:20],
)
def test_a_slip_is_found_in_any_house_style(verdicts, text, right, wrong):
    assert [verdicts(text.format(part)) for part in (right, wrong)] == [["same"], ["differs"]]


@pytest.mark.parametrize(
    ("equation", "formula", "difference"),
    [
        ("nepm:23", "CF_tuber = k_1 / k_2 + k_g", "the brackets around k_2 + k_g are missing"),
        ("nepm:30", "log K_wood = (-0.27 + 0.632) * log K_ow", "are not in the source"),
        ("nepm.averaging_time", "AT = ED * 365 / 1000", "it divides by 1000 more than the source"),
        (
            "dermal.absorbed_dose_water",
            f"DAevent = if(tevent < t_star, {LONG[10:]}, 2*Kp*Cw*sqrt(6*tau*tevent/pi))",
            "the conditions of its branches are the wrong way round",
        ),
    ],
)
def test_the_slip_is_named(equation, formula, difference):
    assert difference in compare(equation, formula).differences[0]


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
