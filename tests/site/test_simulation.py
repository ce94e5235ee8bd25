import math

import numpy as np
import pytest
from scipy import stats

from dosebook.equations import Variable
from dosebook.site.uncertainty.distributions import read_distribution
from dosebook.site.uncertainty.sampling import batches
from dosebook.site.uncertainty.simulation import Settings, simulate

from support import CHILD, CHILD_WORDS, close

PRODUCT = [
    "simulate",
    "risk.cancer_risk",
    "intake=lognormal(2, 2) ug/kg/day",
    "SF=lognormal(0.5, 1.5)",
]
FIRST, SECOND = math.log(2) ** 2, math.log(1.5) ** 2


def test_a_product_of_lognormals_against_its_closed_form(run):
    report = run(*PRODUCT, "--draws", 400_000, "--seed", 1, "--limit", "2e-3", "--json").json
    sigma = math.sqrt(FIRST + SECOND)
    mean = 1e-3 * math.exp(sigma**2 / 2)
    error = mean * math.sqrt((math.exp(sigma**2) - 1) / 400_000)
    assert abs(report["mean"] - mean) < 4 * error and report["sampling_error"]["mean"] == close(
        error, 0.05
    )
    for rank in (5, 50, 95):
        assert report["percentiles"][str(rank)] == close(
            1e-3 * math.exp(stats.norm.ppf(rank / 100) * sigma), 0.01
        )
    assert report["exceedance"] == close(stats.norm.sf(math.log(2) / sigma), 0.02)
    variance = math.expm1(FIRST + SECOND)
    for name, own, other in (("intake", FIRST, SECOND), ("SF", SECOND, FIRST)):
        expected = {"first": math.expm1(own) / variance, "total": 1 - math.expm1(other) / variance}
        assert report["sensitivity"][name] == pytest.approx(expected, abs=0.02)
    assert report["tornado"]["intake"]["high"] == close(1e-3 * 2 ** stats.norm.ppf(0.95), 1e-9)


def test_it_is_repeatable_whatever_the_order_of_the_values(run):
    first, again, other = (
        run(*words, "--seed", seed, "--json").out
        for words, seed in ((PRODUCT, 7), ([*PRODUCT[:2], *PRODUCT[:1:-1]], 7), (PRODUCT, 8))
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("text", "mean", "sd"),
    [
        ("normal(10, 2)", 10, 2),
        ("uniform(24 months, 8 years)", 5, 6 / math.sqrt(12)),
        ("triangular(1, 2, 6)", 3, math.sqrt(21 / 18)),
        ("PERT(1, 2, 9)", 3, math.sqrt(2 * 6 / 7)),
        ("normal(0, 1)", math.sqrt(2 / math.pi), math.sqrt(1 - 2 / math.pi)),
    ],
)
def test_each_distribution_and_its_truncation(text, mean, sd):
    found = simulate("nepm.averaging_time", {"ED": text}, Settings(draws=100_000))
    assert (found.mean, found.sd) == close((365 * mean, 365 * sd), 0.01)
    assert found.sensitivity["ED"] == pytest.approx((1, 1), abs=0.01)
    assert any("50.0% of ED" in warning for warning in found.warnings) == (text == "normal(0, 1)")


def test_a_mean_that_does_not_exist_is_called_unreliable():
    for text, is_heavy in (("normal(15, 5)", True), ("lognormal(15, 1.3)", False)):
        found = simulate(
            "intake.soil_ingestion", CHILD | {"C_s": 40, "BW": text}, Settings(draws=100_000)
        )
        assert any("unreliable" in warning for warning in found.warnings) == is_heavy


def test_the_interval_of_a_percentile_holds_the_truth_about_95_times_in_100():
    settings = (
        Settings(draws=1000, seed=seed, correlations={("h_v", "h_cap"): 0}) for seed in range(100)
    )
    found = [
        simulate(
            "vapour.groundwater_depth", {"h_v": "normal(300, 4)", "h_cap": "normal(50, 3)"}, one
        )
        for one in settings
    ]
    assert (
        88
        <= sum(one.intervals[95][0] <= 350 + 5 * 1.64485 <= one.intervals[95][1] for one in found)
        < 100
    )


def test_rank_correlation_is_met_and_sobol_is_withheld_with_its_reason(run):
    inputs = {
        name: read_distribution(text, Variable(name, "1"))
        for name, text in (("a", "lognormal(1, 3)"), ("b", "uniform(0, 1)"))
    }
    (draws,) = batches(inputs, {("a", "b"): -0.7}, 100_000, 0)
    assert stats.spearmanr(draws["a"], draws["b"]).statistic == pytest.approx(-0.7, abs=0.005)
    report = run(*PRODUCT, "--correlate", "intake,SF=1", "--draws", 200_000, "--json").json
    assert report["percentiles"]["95"] == close(1e-3 * np.exp(1.64485 * math.log(3)), 0.02)
    assert report["sensitivity"] == {} and "correlated" in report["sensitivity_note"]


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        (["C_s=40"], "as distributions"),
        (["C_s=lognorml(40, 2)"], "Did you mean lognormal"),
        (["C_s=lognormal(40, 0.5)"], "above 1"),
        (["C_s=triangular(1, 5, 3)"], "must rise"),
        (["C_s=normal(1,000, 5)"], "no comma inside a number"),
        (["C_s=uniform(20, 50 ug/kg)"], "only some of the parameters"),
        (["C_s=normal(-100, 1)"], "nearly all"),
        (["C_s=uniform(1, 2)", "--draws", "0"], "number of draws"),
        (["C_s=uniform(1, 2)", "--correlate", "C_s,BW=0.5"], "BW has no distribution"),
        (
            [
                "C_s=uniform(1, 2)",
                "FI=uniform(0, 1)",
                "B=uniform(0, 1)",
                *("--correlate C_s,FI=0.9 --correlate C_s,B=0.9 --correlate B,FI=-0.9".split()),
            ],
            "contradict",
        ),
    ],
)
def test_bad_input(run, words, phrase):
    outcome = run("simulate", "intake.soil_ingestion", *CHILD_WORDS, *words)
    assert outcome.refused(phrase), outcome
