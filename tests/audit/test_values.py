import pytest

from dosebook.audit import audit_builtin, audit_file
from dosebook.audit.figures import Figure
from dosebook.document_file import builtin_document

from support import close


@pytest.fixture(scope="module")
def audit():
    return audit_builtin()


def row(audit, where):
    return next(one for one in audit.values if one.where == where)


def test_it_finds_the_known_faults_and_raises_no_false_alarm(audit, run):
    assert len(audit.values) >= 160
    assert {one.where for one in audit.values if one.verdict == "mismatch"} == {
        "Attachment A, F_x",
        "Attachment B, F_x",
        "Table C-1, PHC F3 Aromatic >C21-C34",
        "Table 27, Benzo(a)pyrene, DA_event",
        "Table 28, Benzo(a)pyrene, DA_event",
        "Table 28, Benzene, DA_event",
    }
    assert all(one.recorded for one in audit.values if one.verdict in ("mismatch", "unverifiable"))
    assert sum(one.verdict == "differs" for one in audit.formulas) == 7
    assert all(one.evidence for one in audit.findings if one.kind == "erratum")
    assert run("audit").code == 0


def test_a_fault_that_is_not_recorded_fails_the_built_in_audit(run, monkeypatch):
    from dosebook import document_file

    text = document_file.document_text("nepm").replace('printed = "48"', 'printed = "480"')
    monkeypatch.setattr(document_file, "document_text", lambda _: text)
    assert builtin_document("nepm").checks[1].printed == "480"
    assert run("audit", "nepm").code == 1


@pytest.mark.parametrize(
    ("where", "computed", "verdict"),
    [
        ("Attachment A, cadmium HIL A, end to end", 14.503, "match"),
        ("Attachment A, cadmium HIL A", 14.29, "rounding"),
        ("Attachment B, benzo(a)pyrene HIL A, end to end", 2.529, "match"),
        ("Attachment A, dust HIL, end to end", 656, "rounding"),
        ("Attachment A, x", 2.658, "rounding"),
        ("Table C-1, PHC F3 Aromatic >C21-C34", 0.1466, "mismatch"),
    ],
)
def test_the_worked_figures(audit, where, computed, verdict):
    assert (row(audit, where).computed, row(audit, where).verdict) == (
        close(computed, 4e-4),
        verdict,
    )


@pytest.mark.parametrize(
    ("where", "likeliest"),
    [
        ("Table 27, Benzo(a)pyrene, DA_event", "ABS_d would be 0.13"),
        ("Table 28, Benzene, DA_event", "C_soil would be 0.8"),
        ("Attachment A, F_x", "U_m would be 2.43"),
        ("Table C-1, PHC F3 Aromatic >C21-C34", "it equals the figure at"),
    ],
)
def test_the_likeliest_cause_comes_first_and_is_called_a_candidate(audit, where, likeliest):
    assert (
        row(audit, where).candidates[0].startswith(likeliest)
        and "candidates" in row(audit, where).cause
    )


def test_inputs_that_are_not_given_are_implied(audit):
    implied = [value for one in audit.values for value in one.implied.values()]
    assert implied == close([0, 0, 0, 638, 13.8, 29.3, 66.6, 2246, 362], 1e-3)


@pytest.mark.parametrize(
    ("printed", "computed", "verdict"),
    [
        ("2.6e-4", 2.557e-4, "match"),
        ("2.60e-4", 2.557e-4, "rounding"),
        ("2.6 x 10^-4", 2.69e-4, "rounding"),
        ("2.6e-4", 2.8e-4, "mismatch"),
        ("3", 2.5, "match"),
        ("3", 3.9, "rounding"),
        ("100", 140, "mismatch"),
        ("0.020", 0.0204, "match"),
        ("2,190", 2190.4, "match"),
        ("-1.5", 1.5, "mismatch"),
        ("5", float("inf"), "mismatch"),
    ],
)
def test_verdicts(printed, computed, verdict):
    assert Figure.read(printed).verdict(computed) == verdict


SOIL = "C_s = 40, IR_s = 100, EF = 350, ED = 6, BW = 15, AT = 2190"
VAPOUR = (
    "H = 0.22, rho_s = 1.7, k_s = 0.38, theta_as = 0.26, theta_ws = 0.12, "
    "L_s = 100, D_s = 0.00726, U_air = 225, delta_air = 200, W = 1500"
)


@pytest.mark.parametrize(
    ("equation", "inputs", "printed", "cause"),
    [
        ("intake.soil_ingestion", SOIL, "0.256", "1000 times too high"),
        ("intake.soil_ingestion", SOIL, "9.33e-2", "the days in a year"),
        ("intake.soil_ingestion", SOIL, "1.07e-5", "the hours in a day"),
        ("cpwe:9", VAPOUR, "1.10e-6", "misprinted form of cpwe:9"),
        (
            "intake.soil_ingestion",
            SOIL.replace("C_s = 40, ", ""),
            "2.557e-4",
            "C_s is not given; the figure implies 40 mg/kg",
        ),
        ("intake.soil_ingestion", "C_s = 40", "2.557e-4", "are not given"),
    ],
)
def test_causes_in_a_users_checks(write, equation, inputs, printed, cause):
    text = (
        f'format = 1\nname = "site"\n[[checks]]\nequation = "{equation}"\ninputs '
        f'= {{ {inputs} }}\nprinted = "{printed}"\n'
    )
    (found,) = audit_file(write("site.toml", text)).values
    assert cause in (found.candidates or [found.cause])[0]


def test_the_report_leads_with_the_worst(run):
    out = run("audit", "pier8").out
    assert out.index("mismatch: ") < out.index("unverifiable: ") < out.index("Counts")


@pytest.mark.parametrize(("printed", "verdict"), [("0.00", "match"), ("0.00E+00", "mismatch")])
def test_a_zero_with_a_power_of_ten_is_exact(printed, verdict):
    assert [Figure.read(printed).verdict(value) for value in (0.004, 0)] == [verdict, "match"]
