"""Large calls take other paths than small ones. These hold each to the same behaviour."""

import math
import multiprocessing
import os
import subprocess
import sys
import threading
import tracemalloc
import warnings
from concurrent.futures import ThreadPoolExecutor

import mpmath
import numpy as np
import pytest
from hypothesis import given, reject, settings

from dosebook.calculators import forward_function
from dosebook.codegen.python.names import python_name
from dosebook.equations import DeclarationError, Equation, Variable, exp, ln, piecewise
from dosebook.equations.core.numeric import evaluate
from dosebook.generated import (
    CalculatorWarning,
    InputError,
    RangeError,
    dermal,
    intake,
    nepm,
    plant,
)
from dosebook.generated._runtime import kernels

from strategies import VALUES, terms
from support import CHILD, PER_MG_KG, close

ROWS = 300_003
x, y, z = (Variable(name, "1") for name in "xyz")


@pytest.fixture(params=["compiled", "numpy"])
def engine(request, monkeypatch):
    monkeypatch.setattr(kernels, "_has_compiler", lambda: request.param == "compiled")
    monkeypatch.setattr(kernels, "_kernels", {})
    yield
    used = {type(kernel).__name__.lower() for _, kernel in kernels._kernels.values()}
    assert used == {f"{request.param}kernel"}


@pytest.mark.parametrize(
    ("body", "exact", "arguments"),
    [
        (exp(x), mpmath.exp, np.linspace(-700, 700, 1001)),
        (10**x, lambda v: 10**v, np.linspace(-300, 300, 1001)),
        (
            ln(x),
            mpmath.log,
            np.concatenate([np.logspace(-300, 300, 700), 1 + np.linspace(-0.3, 0.42, 301) ** 3]),
        ),
        (x**3.33, lambda v: v ** mpmath.mpf("3.33"), np.logspace(-90, 90, 1001)),
    ],
)
def test_exponentials_and_logarithms_hold_across_the_floats(engine, body, exact, arguments):
    with mpmath.workdps(40):
        expected = [float(exact(mpmath.mpf(value))) for value in arguments]
    found = forward_function(Equation("t", y, body))(x=np.tile(arguments, 300))
    np.testing.assert_allclose(found, np.tile(expected, 300), rtol=5e-13)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "body",
    [
        exp(x),
        ln(x),
        x**0.5,
        x**z,
        z / x,
        1 / (1 / x + 1 / z),
        piecewise((z, ln(x) > 0), otherwise=x),
    ],
)
def test_extreme_values_come_out_as_they_do_in_a_small_call(engine, body):
    function = forward_function(Equation("t", y, body + 0 * z))
    for odd in (0.0, -0.0, -2.0, 5e-324, 1e-310, 1e308, 709.5, -720.0, -800.0, np.nan):
        column = np.full(ROWS, 2.0)
        column[-5] = odd
        expected = function(x=column[-8:], z=np.full(8, 3.0))
        np.testing.assert_allclose(
            function(x=column, z=np.full(ROWS, 3.0))[-8:], expected, rtol=1e-12, err_msg=str(odd)
        )


@settings(max_examples=120)
@given(terms)
def test_a_random_formula_agrees_on_every_path(term):
    try:
        equation = Equation("t", y, term * x)
    except DeclarationError:
        reject()  # as for ln(2 - 2)
    values, function = VALUES | {x: 1.0}, forward_function(equation)
    expected = evaluate(equation.body, values)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CalculatorWarning)
        for rows in (None, 2, 20_000, 200_000):
            given = {
                python_name(one.name): values[one]
                if rows is None or at % 2
                else np.full(rows, values[one])
                for at, one in enumerate(equation.inputs)
            }
            found = np.ravel(function(**given))[-1]
            assert found == pytest.approx(expected, rel=1e-7, abs=1e-12) or not math.isfinite(
                expected
            )


def test_integer_strided_and_broadcast_arrays(engine):
    whole = np.arange(2 * ROWS) % 1000
    for soil in (
        whole[:ROWS],
        whole[::-2],
        whole.astype(np.float32),
        whole.astype(">f8"),
        np.asfortranarray(whole[:600_000].reshape(3, 1000, 200)),
    ):
        np.testing.assert_allclose(
            intake.soil_ingestion(C_s=soil, **CHILD), soil.astype(float) * PER_MG_KG, rtol=1e-12
        )
    soil, weight = np.arange(1000.0)[:, None], np.linspace(10, 80, 301)
    np.testing.assert_allclose(
        intake.soil_ingestion(C_s=soil, **CHILD | {"BW": weight}),
        soil * PER_MG_KG * 15 / weight,
        rtol=1e-12,
    )


def test_a_last_block_shorter_than_a_vector(engine):
    for rows in (262_144 + 1, 262_144 + 9):
        assert nepm.averaging_time(ED=np.arange(rows) % 7)[-9:] == close(
            365.0 * (np.arange(rows) % 7)[-9:]
        )


@pytest.mark.filterwarnings("error")
def test_missing_and_infinite_values(engine):
    column = np.resize([np.nan, 2.5, -1], ROWS)
    np.testing.assert_array_equal(
        plant.carbohydrate_partition(log_K_ow=column), np.resize([np.nan, 1, 0.1], ROWS)
    )
    assert np.isnan(
        dermal.absorbed_dose_water(K_p=np.ones(ROWS), C_v=1, t_event=1, tau=1, B=0, t_star=np.nan)
    ).all()
    levels = np.resize([np.inf, 48, 0], ROWS)
    np.testing.assert_allclose(
        nepm.hil_combined(HIL_ingestion=48, HIL_dust=levels), np.resize([48, 24, 0], ROWS)
    )


@pytest.mark.parametrize("bad", [0, -1, np.inf])
def test_the_first_bad_value_is_reported_whichever_thread_meets_one(engine, bad):
    weight = np.full(ROWS, 15.0)
    weight[[5, 123_456, ROWS - 1]] = np.nan, bad, -7
    with pytest.raises(RangeError, match=r"BW must be above 0 .*position 123456"):
        intake.soil_ingestion(C_s=1, **CHILD | {"BW": weight})


@pytest.mark.parametrize(
    ("change", "text"),
    [({"BW": 500}, "BW above 300"), ({"BW": 0.5}, "BW below 1"), ({"ED": 7}, "longer than")],
)
def test_one_implausible_row_or_scalar_warns_once(engine, change, text):
    ((name, value),) = change.items()
    column = np.full(ROWS, float(CHILD[name]))
    column[-1] = value
    for passed in (column, value):
        with pytest.warns(CalculatorWarning, match=text) as caught:
            intake.soil_ingestion(C_s=np.ones(ROWS), **CHILD | {name: passed})
        assert len(caught) == 1


def test_a_result_that_has_no_value_is_not_passed_off_as_missing(engine):
    with pytest.warns(CalculatorWarning, match="no value"):
        assert np.isnan(plant.cf_tuber(k_1=np.zeros(ROWS), k_2=0, k_g=0)).all()


def test_memory_does_not_grow_with_the_rows(engine):
    soil = np.ones(10_000_000, dtype=np.int32)
    intake.soil_ingestion(C_s=soil[:ROWS], **CHILD)
    tracemalloc.start()
    result = intake.soil_ingestion(C_s=soil, **CHILD)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak - result.nbytes < 36e6


def total(scale):
    return float(intake.soil_ingestion(C_s=np.full(ROWS, float(scale)), **CHILD).sum())


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_several_threads_and_a_fork(engine):
    expected = close([scale * ROWS * PER_MG_KG for scale in range(8)], 1e-9)
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(total, range(8))) == expected
    if not hasattr(os, "fork"):
        return
    context = multiprocessing.get_context("fork")
    receiving, sending = context.Pipe()

    def in_child():
        kernels._kernels.clear()
        sending.send(list(map(total, range(8))))

    child = context.Process(target=in_child)
    child.start()
    assert receiving.poll(60) and receiving.recv() == expected
    child.join()


def test_one_setting_caps_the_threads(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", lambda _: pytest.fail("a thread was started"))
    monkeypatch.setenv("DOSEBOOK_THREADS", "1")
    assert total(1) == close(ROWS * PER_MG_KG, 1e-9)
    monkeypatch.setenv("DOSEBOOK_THREADS", "many")
    with pytest.raises(InputError, match="DOSEBOOK_THREADS"):
        total(1)


def test_the_cache_is_reused_and_a_damaged_or_unwritable_one_does_no_harm(tmp_path):
    script = (
        "import numpy; from dosebook.generated import nepm; "
        "print(nepm.averaging_time(ED=numpy.ones(300_000)).max())"
    )

    def run(cache):
        environment = os.environ | {"DOSEBOOK_CACHE": str(cache)}
        assert (
            subprocess.check_output(
                [sys.executable, "-c", script], env=environment, cwd=tmp_path
            ).strip()
            == b"365.0"
        )

    run(tmp_path / "cache")
    (kernel,) = (tmp_path / "cache").iterdir()
    written, sound = kernel.stat().st_mtime_ns, kernel.read_bytes()
    run(tmp_path / "cache")
    assert kernel.stat().st_mtime_ns == written
    kernel.write_bytes(sound[:-100])
    run(tmp_path / "cache")
    assert kernel.read_bytes() == sound
    run(kernel / "under a file")
