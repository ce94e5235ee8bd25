import math

import pytest
import xlsxwriter

from dosebook.equations import DosebookError
from dosebook.site import InputsNeeded, hil, load_chemicals
from dosebook.site.chemicals import builtin_chemicals

from support import EXAMPLES, close

# For land uses A to D: computed in a separate transcription, and as the NEPM publishes them.
LEVELS = {
    "cadmium": ((14.503, 148.5, 93.3, 881), (20, 150, 90, 900)),
    "benzo(a)pyrene": ((2.529, 3.81, 3.26, 35.7), (3, 4, 3, 40)),
    "TCE": ((0.0216, 0.0216, 0.432, 0.0821), (0.02, 0.02, 0.4, 0.08)),
    "1,1,1-TCA": ((60, 60, 1200, 228), (60, 60, 1200, 230)),
    "PCE": ((2.16, 2.16, 43.2, 8.21), (2, 2, 40, 8)),
    "cis-1,2-DCE": ((0.084, 0.084, 1.68, 0.319), (0.08, 0.08, 2, 0.3)),
    "vinyl chloride": ((0.0273, 0.0273, 0.545, 0.121), (0.03, 0.03, 0.5, 0.1)),
}


@pytest.mark.parametrize("chemical", LEVELS)
def test_the_28_levels_and_the_way_back(chemical):
    for use, computed, published in zip("ABCD", *LEVELS[chemical], strict=True):
        level = hil(use, chemical)
        assert (level.value, level.published) == (close(computed, 1.3e-3), published)
        assert sum(one.share for one in level.pathways.values()) == close(100)
        is_printed = use == "A" and level.unit == "mg/kg"
        assert any("unverified" in text for text in level.warnings) != is_printed
        forward = hil(use, chemical, concentration=level.value).governing
        target = 1 if forward.kind == "threshold" else 1e-5
        assert forward.effect == close(target)
        assert [100 * one.effect / target for one in forward.pathways.values()] == close(
            [one.share for one in level.pathways.values()]
        )


def test_the_command_shows_each_pathway_and_marks_what_changed(run):
    report = run("hil", "--land-use", "a", "--chemical", "7440-43-9", "--json").json
    assert (report["unit"], report["published"], report["rounded"]) == ("mg/kg", 20, 15)
    assert {name: one["value"] for name, one in report["pathways"].items()} == close(
        {"ingestion": 48, "dust": 656, "plant": 21.46}, 1e-3
    )
    changed = run(
        "hil", "--land-use", "A", "--chemical", "Cd", "--set", "IR_s=0.2 g/day", "--json"
    ).json
    assert (
        changed["pathways"]["ingestion"]["value"] == close(24)
        and changed["inputs"]["child.IR_s"]["changed"]
    )
    assert "UNVERIFIED" in run("hil", "--land-use", "B", "--chemical", "cadmium").out


@pytest.mark.parametrize("name", ["BaP", "benzo[a]pyrene", "BENZO (A) PYRENE", "50-32-8", "B(a)P"])
def test_names(name):
    assert hil("A", name).value == close(2.529, 1e-4)


def test_no_two_chemicals_share_a_name():
    spellings = [name for one in builtin_chemicals() for name in one.spellings]
    assert len(spellings) == len(set(spellings))


def test_age_bands_follow_a_changed_duration():
    level = hil("A", "BaP", {"child.ED": 1, "adult.ED": 20})
    weighted = 10 * 1 * 100 / 15 + (10 * 1 + 3 * 14 + 1 * 5) * 50 / 70
    assert level.pathways["ingestion"].value == close(1e-5 / (weighted * 1e-6 * 365 / 25550 * 0.5))


def test_the_nepms_own_symbol_sets_a_slope_factor_and_an_intermediate_can_be_set():
    assert hil("A", "BaP", {"TRV_o": 0.25}).value == close(2 * hil("A", "BaP").value)
    assert hil("A", "BaP", {"AT_NT": "35 years"}).value == close(hil("A", "BaP").value / 2)
    assert hil("A", "Cd", {"PEF_o": 3e10, "PEF_i": 2.6e7}).pathways["dust"].value == close(
        665, 1e-3
    )


def test_with_both_kinds_of_value_both_are_shown_and_the_lower_governs(run):
    both = ["--set", "SF_o=0.5", "--set", "age_adjusted=no", "--without", "plant"]
    report = run("hil", "--land-use", "A", "--chemical", "cadmium", *both, "--json").json
    assert report["bases"]["threshold"]["value"] == close(1 / (1 / 48 + 1 / 656.2), 1e-4)
    assert report["pathways"]["ingestion"]["value"] == close(
        1e-5 / ((100 * 6 / 15 + 50 * 29 / 70) * 1e-6 / 70 * 0.5)
    )
    assert (report["governs"], report["value"]) == (
        "non-threshold",
        report["bases"]["non-threshold"]["value"],
    )


def test_uptake_of_an_organic_comes_from_the_equations_and_says_what_it_rests_on():
    organic = {
        "log_K_ow": 2.13,
        "K_oc": 68,
        "f_oc": 0.02,
        "D_water": 6.6e-10,
        "rho_s": 1.63,
        "theta_ws": 0.13,
    }
    with pytest.raises(InputsNeeded, match=r"adult\.C_tuber"):
        hil("A", "BaP", organic)
    only_roots = {
        f"{who}.C_{crop}": 0 for who in ("child", "adult") for crop in ("tuber", "green", "fruit")
    }
    level = hil("A", "BaP", organic | only_roots | {"adult.C_root": 0.1})
    years = 0.017 * (10 * 2 + 3 * 4) / 15 + 0.1 * (3 * 10 + 19) / 70
    assert level.pathways["plant"].value == close(
        1e-5 / (0.1 * 1.3366314330755897 * years / 70 * 0.5)
    )
    assert {(equation.id, finding.kind) for equation, finding in level.findings} == {
        ("plant.cf_root", "erratum"),
        ("plant.cf_fruit", "query"),
        ("plant.stem_concentration", "query"),
    }


def test_without_its_inputs_a_chemical_gets_its_published_level_and_nothing_invented(run):
    outcome = run("hil", "--land-use", "B", "--chemical", "arsenic", "--json")
    assert (outcome.code, outcome.json["value"], outcome.json["published"]) == (1, None, 500)
    assert {"TRV_o", "BA_o", "DAF", "TRV_i"} <= set(outcome.json["needed"])


@pytest.mark.parametrize(
    ("chemical", "changes", "reason"),
    [
        ("BaP", {"BW": 20}, "child.BW or adult.BW"),
        ("Cd", {"bw": 20}, "Did you mean BW"),
        ("Cd", {"EF": 400}, "from 0 to 366"),
        ("Cd", {"metal": "perhaps"}, "true or false"),
        ("BaP", {"birth": 16}, "birth is fixed"),
        ("BaP", {"brith": 16}, "no parameter"),
        ("BaP", {"infant_until": 20}, "after child_until"),
        ("cadmiun", {}, "Did you mean Cadmium"),
    ],
)
def test_doubtful_changes_are_refused(chemical, changes, reason):
    with pytest.raises(DosebookError, match=reason):
        hil("A", chemical, changes)


def test_a_change_that_has_no_effect_is_pointed_out():
    assert (
        "adult.BW was set, but this derivation does not use it"
        in hil("A", "Cd", {"adult.BW": 80}).warnings
    )


def test_a_scenario_file_and_set_override_in_that_order(run):
    given = ["hil", "--scenario", EXAMPLES / "scenario.toml", "--chemical", "cadmium", "--json"]
    assert run(*given).json["pathways"]["ingestion"]["value"] == close(48 * 365 / 350)
    assert run(*given, "--set", "EF=365").json["pathways"]["ingestion"]["value"] == close(48)


def test_own_chemicals_from_csv_toml_and_a_workbook(run, write, tmp_path):
    levels = run(
        "hil", "--land-use", "A", "--chemicals", EXAMPLES / "chemicals.csv", "--all", "--json"
    ).json["levels"]
    assert [(one["value"], one["published"]) for one in levels] == [
        (close(14.503, 1e-4), 20),
        (close(2.529 * 0.5 / 0.208, 1e-4), 3),
    ]
    with xlsxwriter.Workbook(tmp_path / "own.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Name", "TRV_i (ug/m3)", "BI_i", "Volatile"])
        sheet.write_row(1, 0, ["Solvent", 2, 0.1, True])
    toml = write(
        "own.toml", '[chemicals.Solvent]\nvolatile = true\nTRV_i = "2 ug/m3"\nBI_i = "10%"\n'
    )
    for path in (toml, tmp_path / "own.xlsx"):
        level = hil("A", "solvent", chemicals=load_chemicals(path))
        assert level.value == close(0.002 * 0.9 * 24 / (0.1 * 20)) and "TRV_i" in level.warnings[0]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("name,TRV_o,SF_0\nx,1,2\n", "Did you mean SF_o"),
        ("name,TRV_o\nx,1\nX,2\n", "listed twice"),
        ("name,BI_o\nx,60\n", "row 2: BI_o must be from 0 to 1"),
        ("name,TRV_o\nx,<1\n", "non-detects"),
    ],
)
def test_a_faulty_table_of_chemicals_is_refused(write, text, reason):
    with pytest.raises(DosebookError, match=reason):
        load_chemicals(write("own.csv", text))


def test_a_column_that_is_not_an_input_is_pointed_out(write):
    text = (
        "name,cas,TRV_i,BI_i,volatile,metal,Slope factor,Date\nX,-,1,0,1,-,5,\nY,-,1,0,y,N/A,5,\n"
    )
    level = hil("A", "X", chemicals=load_chemicals(write("own.csv", text)))
    assert level.value == close(12) and "not read: Slope factor, Date" in level.warnings[-1]


def test_distributions_in_set(run):
    given = [
        "--land-use",
        "A",
        "--chemical",
        "TCE",
        "--set",
        "alpha=lognormal(0.01, 2)",
        "--draws",
        "200000",
        "--concentration",
        "0.216",
    ]
    report = run("hil", *given, "--json").json
    assert report["value"] == close(0.216, 1e-6) and report["exceedance"] == close(0.5, 0.02)
    assert report["percentiles"]["95"] == close(0.216 * math.exp(1.6449 * math.log(2)), 0.02)


def test_set_overrides_a_receptors_value_in_a_scenario(run, write):
    path = write("s.toml", 'land_use = "A"\n[set]\nchild.EF = 100\n')
    level = run("hil", "--scenario", path, "--chemical", "BaP", "--set", "EF=365", "--json").json
    assert level["value"] == close(2.529, 1e-4)
    both = hil("A", "cadmium", {"BW": 25, "child.BW": 18}).figures["child.BW"]
    assert (both.value, both.source) == (18, "set by the user; it was 15")


def test_a_value_that_is_taken_for_a_slope_factor_says_so():
    assert "taken for the non-threshold SF_o" in " ".join(hil("A", "BaP", {"TRV_o": 0.2}).warnings)
