"""What a report says of its symbols, their units and their values counts in the verdict."""

import pytest

from dosebook.audit import audit_file, compare

SOIL = "$$Intake = (Cs * IR * FI * B * CF * EF * ED) / (BW * AT)$$\n\n"
WATER = "Cw x IR x B x EF x ED"
TABLE = "| Parameter | Symbol | Value | Unit |\n|---|---|---|---|\n"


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
    ("name", "unit"),
    [("r.md", "(({}g/m³)^-1^)"), ("r.tex", r"(\si{{\cubic\meter\per{}\gram}})")],
)
def test_units_in_pandocs_markdown_and_in_siunitx(verdicts, name, unit):
    listing = f"$$Risk = EC * UR$$\n\nEC = exposure concentration (mg/m3)\nUR = unit risk {unit}"
    prefixes = ("m", "µ") if name == "r.md" else (r"\milli", r"\micro")
    assert [verdicts(listing.format(one), name) for one in prefixes] == [["same"], ["differs"]]


def test_a_unit_that_was_not_read_needs_attention(write):
    text = "$$Risk = EC * UR$$\n\nEC = exposure concentration (micrograms per cubic yard)"
    (row,) = audit_file(write("r.md", text)).formulas_needing_attention()
    assert "the unit listed for EC was not read" in row.notes[0]


SUM = "IF = SA_C*AF*DAF*CF*EF*ED_C/(BW_C*AT) + SA_A*AF*DAF*CF*EF*ED_A/(BW_{}*AT)"
RAISED = DIFFUSION.replace("_{air}", "^{a}").replace("_{wat}", "^{w}").replace("_2", "_w")
RAISED_LIST = "\n\n$D^{a}$ = diffusivity in air (cm2/s)\n\n$D^{w}$ = diffusivity in water (cm2/s)"
SAMB = (
    "VF_samb = 1000*H*rho_s/((theta_ws + K_oc{}f_oc*rho_s + H*theta_as)"
    "*(1 + U_air*delta_air*L_s/(D_s*W)))"
)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (SUM.format("A"), SUM.format("C")),
        (SAMB.format("*"), SAMB.format("/")),
        tuple(RAISED.replace("_1", mark) + RAISED_LIST for mark in ("_a", "_w")),
        tuple(
            f"T = D_2 * D_3 / {n}\n" + HOUSE_LIST.replace("D2", "D~2~").replace("D3", "D~3~")
            for n in (365, 356)
        ),
    ],
    ids=["ages in capitals", "a step written out", "raised labels", "subscripts in tildes"],
)
def test_more_ways_to_write_a_symbol(verdicts, right, wrong):
    assert [verdicts(right), verdicts(wrong)] == [["same"], ["differs"]]


@pytest.mark.parametrize("mention", ["$C_w$ in {} l^{{-1}}", "C_w ({}/L)"])
def test_a_unit_in_the_sentence_that_leads_in(verdicts, mention):
    text = f"The intake follows from {mention}:\n\n$$Intake = C_w * IR * B * EF * ED / (BW * AT)$$"
    assert [verdicts(text.format(mass)) for mass in ("mg", "µg")] == [["same"], ["differs"]]


@pytest.mark.parametrize(
    ("listing", "verdict"),
    [
        ("- $\\theta_1$ = air content\n- $\\theta_2$ = water content", "same"),
        ("- $\\theta_1$ = water content\n- $\\theta_2$ = air content", "differs"),
        ("- $\\theta_1$, $\\theta_2$ = air and water content", "same"),
    ],
)
def test_air_is_not_water(verdicts, listing, verdict):
    assert verdicts(f"{DIFFUSION}\n\n{listing}") == [verdict]


@pytest.mark.parametrize(
    "entry",
    [r"\item[IR] ingestion rate, {}/day", r"$IR$ & ingestion rate & \si{{{}/day}}\\\bottomrule"],
)
def test_lists_in_latex(write, entry):
    text = r"\[Intake = C_w * IR * B * EF * ED / (BW * AT)\]" + f"\n{entry}\n"
    rows = [audit_file(write("r.tex", text.format(unit))).formulas[0] for unit in ("L", "mL")]
    assert [(row.verdict, row.assumed) for row in rows] == [("same", False), ("differs", False)]


@pytest.mark.parametrize(("route", "flagged"), [("dermal", False), ("oral", True)])
def test_an_oral_factor_in_a_dermal_dose_needs_attention(write, route, flagged):
    formula = "ADD = C_soil * SA * SAF * RAF_x * AF * ED / (BW * AT)"
    path = write("r.txt", f"{formula}\nRAF_x = relative absorption factor, {route}")
    assert [row.needs_attention for row in audit_file(path).formulas] == [flagged]


@pytest.mark.parametrize(("time", "verdict"), [("AT_NT", "same"), ("AT_T", "differs")])
def test_a_risk_with_its_intake_written_out_needs_a_lifetime(time, verdict):
    formula = f"risk = C_s*IR_s*FI*B*1e-6*EF*ED/(BW*{time})*SF"
    assert compare("risk.cancer_risk", formula).verdict == verdict


def test_a_meaning_that_holds_its_unit_is_still_the_meaning(verdicts):
    listing = (
        "| T | exposure averaging factor (unitless) | Computed |\n"
        "| D2 | days per week exposed (d/wk) | Site survey |\n"
        "| D3 | weeks per year exposed (wk/yr) | Site survey |\n"
    )
    found = [verdicts(f"T = (D2 * D3) / {days}\n\n{listing}") for days in (365, 356)]
    assert found == [["same"], ["differs"]]
