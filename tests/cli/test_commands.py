import subprocess
import sys

import pytest

from support import CATALOGUE, CHILD_WORDS, PER_MG_KG, close, labelled

CASES = {entry["id"]: entry["case"] for entry in CATALOGUE}


def words(inputs):
    return [f"{label}={value}" for label, value in labelled(inputs).items()]


def test_calc_gives_each_catalogue_case(run):
    for entry in CATALOGUE:
        report = run("calc", entry["id"], *words(entry["case"]["inputs"]), "--json").json
        assert (report["value"], report["unit"], report["warnings"]) == (
            close(entry["case"]["value"]),
            entry["unit"],
            [],
        ), entry["id"]


def test_help_imports_nothing_heavy(tmp_path):
    script = (
        "import sys; from dosebook.cli import main; main(['--help']); "
        "print({'sympy', 'pint', 'numpy'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert "simulate" in printed and printed.strip().endswith("set()")


def test_list_show_and_check(run):
    assert [
        one["id"] for one in run("list", "tuber", "factor", "crops", "--json").json["equations"]
    ] == ["plant.cf_tuber"]
    shown = run("show", "cpwe:9").out
    assert all(
        part in shown
        for part in (
            "VF_samb = H * rho_s",
            "bulk density",
            "Equation 9",
            "1000 times too low",
            "L_s = ",
        )
    )
    checked = run("check", "--json")
    assert checked.code == 0 and len(checked.json["proved"]) == 12
    assert {
        "vapour.vf_samb",
        "vapour.vf_sesp",
        "plant.cf_root",
        "plant.cf_fruit",
        "plant.stem_concentration",
    } <= {one["equation"] for one in checked.json["recorded"]}


def test_show_works_on_every_equation(run):
    for entry in run("list", "--json").json["equations"]:
        assert entry["output"] in run("show", entry["id"]).out


def test_calc_shows_findings_defaults_and_working(run):
    out = run("calc", "gasworks:11", "DA_event=2 ug/cm2", "SA=0.084 m2", "--steps").out
    assert out.startswith("DD = 1.68 mg/day")
    assert all(part in out for part in ("EV = 1", "(0.002 mg/cm2) * (840 cm2)", "Erratum"))


def test_a_missing_argument_is_computed_upstream_and_the_chain_inverts(run):
    case = CASES["vapour.groundwater_to_indoor_air"]
    assert run("calc", "vapour.indoor_air_from_groundwater", *words(case["inputs"]), "--json").json[
        "value"
    ] == close(case["value"])
    known = words({name: value for name, value in case["inputs"].items() if name != "C_gw"})
    for name in ("vapour.groundwater_to_indoor_air", "vapour.indoor_air_from_groundwater"):
        report = run(
            "solve", name, "--for", "C_gw", f"C_a={case['value'] * 1000} ug/m3", *known, "--json"
        ).json
        assert (report["solutions"], report["unit"]) == (
            close([2]),
            "mg/L",
        ) and "C_gw = C_a / VF_wesp" in report["formula"]


def test_the_1992_and_2004_models_are_never_mixed_or_guessed(run):
    event = ["K_p=0.021", "C_v=0.00637", "t_event=1", "SA=840"]
    assert run("calc", "dermal.daily_dose", *event, "MW=78.1", "log_K_ow=2.13", "--json").json[
        "value"
    ] == close(CASES["dermal.water_dose"]["value"])
    either = ["calc", "dermal.daily_dose", *event, "B=0.05", "tau=0.262", "t_star=0.629"]
    assert run(*either).refused(
        "--via dermal.absorbed_dose_water or --via dermal.absorbed_dose_water_2004"
    )
    assert run(*either, "--via", "dermal.absorbed_dose_water_2004", "--json").json[
        "value"
    ] == close(840 * CASES["dermal.absorbed_dose_water_2004"]["value"])


def test_one_letter_with_two_meanings_in_a_chain_must_be_named(run):
    crops = [
        "F_HG=1",
        "C_tuber=0",
        "C_root=1",
        "C_green=0",
        "C_fruit=0",
        "CF_green=0",
        "CF_fruit=0",
    ]
    chain = ["calc", "nepm:16", *crops, "log_K_ow=2.13", "K_oc=68", "f_oc=0.02", "D_water=6.6e-10"]
    assert run(*chain, "W=0.89").refused("W_cf_root")
    assert run(*chain, "W_cf_root=0.89", "--json").json["value"] == close(
        CASES["plant.cf_root"]["value"]
    )


def test_solve_reports_every_root_or_none(run):
    both = run(
        "solve",
        "nepm.wind_function",
        "--for",
        "x",
        f"F_x={CASES['nepm.wind_function']['value']}",
        "--json",
    ).json["solutions"]
    assert len(both) == 2 and both[0] < both[1] == close(2.658, 1e-9)
    none = run("solve", "nepm.wind_function", "--for", "x", "F_x=50", "--json")
    assert (none.code, none.json["solutions"]) == (1, [])
    case = CASES["nepm.intake_factor_ingestion"]
    known = [word for word in words(case["inputs"]) if not word.startswith("adult.BW")]
    assert run(
        "solve", "nepm:5", "--for", "adult.BW", f"IF_o={case['value']}", *known, "--json"
    ).json["solutions"] == close([70])


def test_json_stays_strict_where_the_result_is_infinite(run):
    case = CASES["nepm.hil_dermal_threshold"]["inputs"] | {"DAF": 0}
    report = run("calc", "nepm:6", *words(case), "--json").json
    assert report["value"] is None and "infinite" in report["warnings"][0]


def test_a_warning_reaches_the_report(run):
    report = run("calc", "intake.soil_ingestion", "C_s=1", *CHILD_WORDS[:-1], "AT=6", "--json").json
    assert report["value"] == close(365 * PER_MG_KG) and "averaging time" in report["warnings"][0]


@pytest.mark.parametrize(
    ("command", "phrase"),
    [
        (["calc", "intake.soil_ingeston"], "Did you mean intake.soil_ingestion"),
        (["show", "soil_dermal"], "intake.soil_dermal or pier8.soil_dermal"),
        (["calc", "intake.soil_ingestion", "Cs=1", *CHILD_WORDS], "Did you mean C_s"),
        (["calc", "intake.soil_ingestion", "C_s=1", "fi=0.5", *CHILD_WORDS], "Did you mean FI"),
        (["calc", "intake.soil_ingestion", *CHILD_WORDS], "C_s [mg/kg]"),
        (["calc", "intake.soil_ingestion", "C_s=-1", *CHILD_WORDS], "C_s must be from 0"),
        (["calc", "intake.soil_ingestion", "C_s=40", "mg/kg", *CHILD_WORDS], "needs quotes"),
        (["calc", "intake.soil_ingestion", "C_s=1", "C_s=2", *CHILD_WORDS], "given twice"),
        (["calc", "nepm.wind_function", "x=2", "U_m=3"], "U_m is not used"),
        (["calc", "nepm:14", "alpha=0.1", "ET_i=20", "EF=365", "ED=6"], "child."),
        (
            ["calc", "nepm:14", "alpha=0.1", "a.ET_i=20", "b.ED=2", "a.ED=6", "EF=365"],
            "b.ET_i [hr/day]",
        ),
        (["calc", "nepm:23", "k_1=0", "k_2=0", "k_g=0"], "no value"),
        (
            ["solve", "intake.soil_ingestion", "--for", "C_s", *CHILD_WORDS],
            "intake=... [mg/kg/day]",
        ),
        (
            ["solve", "intake.soil_ingestion", "--for", "BW", "intake=1", *CHILD_WORDS],
            "leave its value out",
        ),
        (
            ["solve", "intake.soil_ingestion", "--for", "Cs", "intake=1", *CHILD_WORDS],
            "Did you mean C_s",
        ),
        (["audit", "nepn"], "Did you mean nepm"),
        (["audit", "absent.md"], "cannot read absent.md"),
        (["docs", "--format", "word"], "no format"),
        (["calc", "nepm.averaging_time", "ED=1", "--out", "x.odt"], ".docx"),
    ],
)
def test_bad_input_gets_one_clear_message(run, command, phrase):
    outcome = run(*command)
    assert outcome.refused(phrase), outcome


def test_a_cancer_risk_is_never_averaged_over_the_exposure_alone(run):
    values = "UR=0.004 C_vapour=1 alpha=0.1 ET_i=20 EF=365 ED=6 --via exposure.vapour_concentration"
    assert run("calc", "risk.inhalation_cancer_risk", *values.split()).refused("over a lifetime")
