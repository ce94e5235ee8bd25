import math
import random
import re
from collections import Counter
from dataclasses import replace

import pypandoc
import pytest

from dosebook.audit import audit_file, compare
from dosebook.equations import Number, registry
from dosebook.equations.core.examples import example_value
from dosebook.equations.core.latex import equation_latex, printer_for
from dosebook.equations.core.numeric import evaluate
from dosebook.equations.core.printing import formula_lines
from dosebook.equations.core.trees import substitute, walk, without_implied, without_unit_markers

import mutation
from support import EXAMPLES, SOURCES

PLAIN = [
    one for one in registry.values() if len(one.steps) == 1 and one.id != "nepm.years_in_age_band"
]
PRINTED = [one for one in PLAIN if one.cites[0].source.key != "supplement"]


@pytest.fixture
def audited(write):
    return lambda text, name="report.md": audit_file(write(name, text))


@pytest.mark.parametrize("equation", PLAIN, ids=lambda one: one.id)
def test_our_own_latex_and_text_are_the_same_as_their_equation(equation):
    for formula in (equation_latex(equation), formula_lines(equation)[-1]):
        row = compare(equation.id, formula)
        assert (row.verdict, row.differences) == ("same", []), formula


def planted(equation, chance):
    """One changed operator or factor, and one changed number, that each change the value."""
    body = without_unit_markers(without_implied(equation.body))
    options = [[mutant for _, mutant in mutation.mutants(body)]]
    options.append(
        [
            substitute(body, {n: replace(n, value=n.value * 11 / 10, latex="")})
            for n in walk(body)
            if isinstance(n, Number) and n.value
        ]
    )
    values = {one: example_value(one) * chance.uniform(0.5, 0.9) for one in equation.inputs}
    for mutants in options:
        shown = [m for m in mutants if printer_for(equation)(m) != printer_for(equation)(body)]
        kept = [m for m in shown if all(str(one) in str(m) for one in equation.optional)]
        changed = [
            m
            for m in kept
            if not math.isclose(evaluate(m, values, [values]), evaluate(body, values, [values]))
        ]
        yield from chance.sample(changed, min(len(changed), 2))


def test_planted_faults_are_never_called_the_same(audited):
    chance = random.Random(3)
    faults = [
        (one, f"{printer_for(one)(one.output)} = {printer_for(one)(body)}")
        for one in PRINTED
        for body in planted(one, chance)
    ]
    rows = audited("\n\ntext\n\n".join(f"$${formula}$$" for _, formula in faults)).formulas
    assert len(rows) == len(faults) > 150
    assert [
        (one.id, row.formula)
        for (one, _), row in zip(faults, rows, strict=True)
        if row.verdict == "same" and row.equation == one.id
    ] == []
    found = Counter(
        (row.verdict, one.id in (row.equation, *row.candidates))
        for (one, _), row in zip(faults, rows, strict=True)
    )
    assert found["differs", True] / len(rows) >= 0.85, found
    assert {compare(one.id, formula).verdict for one, formula in faults} <= {"differs", "unknown"}


SOIL = "C_s * IR_s * FI * B * CF * EF * ED / (BW * AT)"
GREEN = (
    r"CF_{green} = (10^{0.95 \log K_{ow} - 2.05} + 0.82)(0.784 \times 10^{-0.434(\log K_{ow} "
    r"- 1.78)^2 / 2.44}) \frac{\rho_s}{\theta_{ws} + \rho_s K_{oc} f_{oc}}"
)


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("intake.soil_ingestion", "CDI = (CS x IngR x CF x FI x B x EF x ED) / (BW x AT)"),
        (
            "intake.soil_ingestion",
            r"I = \dfrac{ED\,EF}{AT} \cdot \frac{C_{soil} \cdot IRs \cdot B \cdot FI}{10^6 \, BW}",
        ),
        (
            "intake.soil_ingestion",
            r"C_s = \frac{ADD \cdot BW \cdot AT}{IR \cdot FI \cdot B \cdot CF \cdot EF \cdot ED}",
        ),
        ("intake.soil_ingestion", SOIL),
        ("intake.soil_ingestion", SOIL.replace("BW", "Z")),
        (
            "nepm:3",
            (
                r"HIL = \frac{(TRV_o - TRV_o \cdot BI_o) BW \cdot AT}{IR "
                r"\cdot BA \cdot 10^{-6} \cdot EF \cdot ED}"
            ),
        ),
        ("nepm:27", GREEN),
        ("nepm:2", "1/HIL = 1/HIL_ingestion + 1/HIL_dermal"),
        (
            "nepm:5",
            "IF_o = BA_o * CF / AT_NT * (IR_c * EF_c * ED_c / BW_c + IR_a * EF_a * ED_a / BW_a)",
        ),
        (
            "nepm:5",
            (
                r"IF = \frac{BA_o \cdot CF}{AT_{NT}} \sum_{i=1}^{n} "
                r"\frac{IR_i \cdot EF_i \cdot ED_i}{BW_i}"
            ),
        ),
        ("nepm:19", r"PEF = \frac{Q}{C} \cdot \frac{3600}{0.036 (1 - V) (U_m/U_t)^3 F_x}"),
        ("nepm.pathway_contribution", r"share = \frac{HIL}{HIL_{pathway}} \times 100\%"),
        ("pier8.soil_ingestion", "ADD = C_soil * IR * RAF_oral * AF * ED / (BW * AT * 1000)"),
        ("gasworks:10", "DA = 2 Kp Cw √(6 τ t_event / π)"),
    ],
)
def test_order_layout_and_notation_do_not_matter(name, formula):
    row = compare(name, formula)
    assert (row.verdict, row.differences) == ("same", []), row


@pytest.mark.parametrize(
    ("name", "formula", "difference"),
    [
        ("intake.produce_ingestion", "I = C_p * IR_p * B * EF * ED / (BW * AT)", "FH is missing"),
        (
            "intake.produce_ingestion",
            "I = C_p * IR_p * FI * B * EF * ED / (BW * AT)",
            "FI where the source has FH",
        ),
        ("nepm:27", GREEN.replace("2.44", "2.24"), "2.24 where the source has 2.44"),
        ("nepm:27", GREEN.replace(r"0.95 \log", r"0.95 \ln"), "ln where the source has log10"),
        ("nepm:27", GREEN.replace("+ 0.82", "- 0.82"), "- where the source has +"),
        ("nepm:27", GREEN.replace("{ws}", "{as}"), "theta_as where the source has theta_ws"),
        ("intake.soil_ingestion", SOIL.replace("CF", "1e-9"), "1000 times too low"),
        ("intake.soil_ingestion", SOIL.replace("CF * ", ""), "CF = 1e-6 kg/mg is missing"),
        (
            "intake.soil_ingestion",
            SOIL.replace("(BW * AT)", "BW * AT"),
            "AT multiplies where the source divides",
        ),
        ("intake.soil_ingestion", SOIL.replace("ED", "ED * ET"), "ET is not in the source"),
        (
            "intake.soil_ingestion",
            SOIL.replace("EF", "EF^2"),
            "EF has the power 2, where the source has 1",
        ),
        ("nepm:10", "HIL = TR / (IF_dust * TRV_o)", "TRV_o where the source has TRV_i"),
        (
            "nepm:14",
            "IF = alpha * ET_i * EF * ED / AT_NT",
            "the sum over receptor groups is missing",
        ),
        ("nepm:23", "CF = k_1 / (k_2 + k_g) = k_1 / k_2 + k_g", "another step of the chain"),
        ("gasworks:11", "DD = DA_event * SA", "known misprint"),
        ("nepm:22", equation_latex(registry["plant.cf_root_as_printed"]), "known misprint"),
        (
            "plant.carbohydrate_partition",
            formula_lines(registry["plant.carbohydrate_partition"])[-1].replace("< 4", "< 4.1"),
            "4.1",
        ),
    ],
)
def test_a_difference_is_stated_in_an_auditors_terms(name, formula, difference):
    row = compare(name, formula)
    assert row.verdict == "differs" and difference in " ".join(row.differences), row


def test_compare_exits_by_its_verdict(run):
    outcomes = [
        run("compare", "nepm:23", text, "--json")
        for text in ("CF = k_1/(k_g + k_2)", "CF = k_1/k_2", "CF = (", "-p + q")
    ]
    assert [(one.code, one.json["verdict"]) for one in outcomes] == [
        (0, "same"),
        (1, "differs"),
        (1, "unreadable"),
        (1, "unknown"),
    ]


OWN_LETTERS = r"""
$$D = \frac{X \cdot Y \cdot G \cdot P \cdot EF \cdot ED}{BW \cdot AT}$$

| Symbol | Meaning | Unit |
|---|---|---|
| D | daily intake of the chemical | mg/kg/day |
| X | concentration in fish | mg/kg |
| Y | fish ingestion rate | {unit} |
| G | fraction of the catch from the site | - |
| P | bioavailability | - |
"""


def test_the_variable_list_is_evidence_and_its_units_count(audited):
    (row,) = audited(OWN_LETTERS.replace("{unit}", "kg/day")).formulas
    assert (row.verdict, row.equation, row.mapping["Y"]) == (
        "same",
        "intake.fish_ingestion",
        "IR_f",
    )
    (row,) = audited(OWN_LETTERS.replace("{unit}", "g/day")).formulas
    assert row.verdict == "differs" and "the result is 1000 times too high" in row.differences
    (row,) = audited(
        OWN_LETTERS.replace("{unit}", "g/day").replace(r"\cdot P", r"\cdot P \cdot 10^{-3}")
    ).formulas
    assert row.verdict == "same"


def test_a_conversion_factor_counts_at_the_value_that_the_report_gives(audited):
    (row,) = audited(f"$$I = {SOIL}$$\n\n- CF = conversion factor (1 x 10^-3)\n").formulas
    assert "0.001 where the source has 1e-6" in row.differences


def test_two_equations_that_fit_alike_are_both_named(audited):
    (row,) = audited(r"$$HIL = \frac{TR}{IF \times TRV}$$").formulas
    assert row.candidates and "compare" in " ".join(row.notes)


def test_what_is_foreign_is_unknown_and_one_unreadable_formula_stops_nothing(audited):
    displays = [
        "E = m c^2",
        "v = d / t",
        r"y = \int_0^1 f",
        "y = " + "(" * 5000,
        "y = 9^9^9^9",
        "t^* = 2.4 \\tau",
    ]
    report = audited(
        "\n\ntext\n\n".join(f"$${text}$$" for text in displays)
        + "\n\n$$ x = lost\n\n$$B = K_{ow}/10^4$$"
    )
    assert [row.verdict for row in report.formulas] == [
        "unknown",
        "unknown",
        *["unreadable"] * 3,
        "same",
        "unreadable",
        "same",
    ]


TEX = r"""
\newcommand{\BW}{\mathrm{BW}}
% $$ this = is / commented $$
\begin{align}
  t^* &= 2.4\,\tau \label{eq:t} \\
  B &= K_{ow} / 10^3
\end{align}
Inline, $L_{GW} = h_{cap} + h_v$, where $h_v = 295$ cm.
\[ I = \frac{C_w \, IR_w \, B \, EF \, ED}{\BW \, AT} \]
"""
TEXT = """The intake is

    Intake = (Cw x IRw x B x EF x ED) / (BW x AT)    (3)

where
    EF = exposure frequency (days/year)
    AT = averaging time, which is ED x 365 for a threshold chemical

                 k_1
    CF_tuber = ---------
               k_2 - k_g
"""


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (
            "r.tex",
            TEX,
            [
                ("dermal.steady_state_time", "same"),
                ("dermal.partition_b", "differs"),
                ("vapour.groundwater_depth", "same"),
                ("intake.water_ingestion", "same"),
            ],
        ),
        ("r.txt", TEXT, [("intake.water_ingestion", "same"), ("plant.cf_tuber", "differs")]),
    ],
    ids=["tex", "txt"],
)
def test_tex_and_plain_text(audited, name, text, expected):
    assert [(row.equation, row.verdict) for row in audited(text, name).formulas] == expected


def test_word_equations_read_as_their_markdown_does(run, tmp_path, write):
    pypandoc.convert_file(EXAMPLES / "report.md", "docx", outputfile=tmp_path / "report.docx")
    for report in (EXAMPLES / "report.md", "report.docx"):
        outcome = run("audit", report, "--json")
        assert outcome.code == 1
        assert [(row["verdict"], row["differences"][:1]) for row in outcome.json["formulas"]] == [
            ("same", []),
            ("differs", ["FH is missing"]),
            ("same", []),
        ]
        assert [row["verdict"] for row in outcome.json["values"]] == ["mismatch"]
    assert run("audit", write("fake.docx", "text")).refused("not a Word document")


def test_a_file_past_the_limit_is_refused(run, write):
    assert run("audit", write("big.md", "x" * 10_000_001)).refused("limit of 10 MB")


# Model-labelled: the equation of each display, in order. "!" marks a misprint and "?" a stated
# value.
LABELS = {
    "cpwe": (
        "inhalation indoor_air_from_groundwater outdoor_air_from_groundwater "
        "indoor_air_from_soil outdoor_air_from_soil 6 7 8 9! 10! 11 12! "
        "12! soil_ingestion soil_dermal! soil_dermal_hawley"
    ),
    "penrhyn": (
        "inhalation water_ingestion produce_ingestion fish_ingestion oyster_ingestion "
        "soil_ingestion water_dermal soil_dermal! soil_dermal_hawley"
    ),
    "gasworks": "partition_b 5 ? 6 7 8 9 10 11! 12",
    "pier8": (
        "C-1 C-2 soil_ingestion soil_dermal particulate_concentration groundwater_dermal "
        "permeability groundwater_ingestion vapour_concentration vapour_concentration"
    ),
    "nepm": (
        "1 2 pathway_contribution 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 20 21 22! 23 24 "
        "25 26 27 28 29 30 3 9! 9! 19 20 20 21 15 16 2 4 5 5 4 7 8 8 7 10 11 19 20 20 21 11 10 2"
    ),
}


@pytest.mark.skipif(not SOURCES.is_dir(), reason="the source documents are not beside the checkout")
@pytest.mark.parametrize("key", LABELS)
def test_the_source_documents(key):
    rows = audit_file(SOURCES / f"{key}.md").formulas
    assert (
        len({re.match(r"line \d+", row.where)[0] for row in rows})
        == (SOURCES / f"{key}.md").read_text(encoding="utf-8").count("$$") // 2
    )
    for label, row in zip(LABELS[key].split(), rows, strict=True):
        assert row.verdict == {"!": "differs", "?": "unknown"}.get(label[-1], "same"), row
        if row.equation:
            equation = registry[row.equation]
            assert {equation.name, *(cite.locator for cite in equation.cites)} >= {
                label.rstrip("!")
            }, row
            assert key in {cite.source.key for cite in equation.cites}, row
