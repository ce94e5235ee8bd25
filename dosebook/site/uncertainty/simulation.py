"""Runs the calculators on draws, and summarises what comes out."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ... import equations as builtin
from ...calculation import Typed, sound
from ...equations import DosebookError, Equation, Finding, Registry, Variable
from ...equations.core.quantities import read_value
from ...plan import Plan, collecting_warnings
from ...planning import make_plan
from ..levels import Level
from ..parameters import PARAMETERS
from .distributions import NOTABLE_CUT, Distribution, Floats, is_distribution, read_distribution
from .sampling import Correlations, batches
from .sensitivity import Evaluate, Indices, Swing, sobol, swings

MIN_DRAWS, MAX_DRAWS = 100, 50_000_000
MAX_VARYING = 64
PERCENTILES = (1, 5, 10, 25, 50, 75, 90, 95, 99)
_BINS = 48
_DOMINANT_SHARE = 0.2  # of the variance, in one draw
_HEAVY_TAIL = (
    "a few extreme draws dominate, so the mean, its error and the Sobol indices are unreliable; "
    "use the percentiles, or keep a divisor's distribution away from zero"
)
_NO_SOBOL = (
    "Sobol indices are not offered for correlated inputs: they share out the variance among "
    "independent ones, and would mislead here"
)


@dataclass(frozen=True)
class Settings:
    """``limit`` is a value of the result; ``correlations`` are by rank, for pairs of inputs."""

    draws: int = 10_000
    seed: int = 0
    limit: str | float | None = None
    correlations: Correlations | None = None
    progress: Callable[[float], None] = lambda _: None


@dataclass(frozen=True)
class Simulation:
    """Each ``error`` is one standard error of sampling; an interval holds 95%."""

    title: str
    output: Variable
    inputs: Mapping[str, Distribution]
    fixed: Mapping[str, tuple[float, str]]
    settings: Settings
    mean: float
    mean_error: float
    sd: float
    percentiles: Mapping[int, float]
    intervals: Mapping[int, tuple[float, float]]
    limit: float | None
    exceedance: float | None
    exceedance_error: float | None
    sensitivity: Mapping[str, Indices]
    no_sensitivity: str
    centre: float
    swings: Mapping[str, Swing]
    histogram: tuple[Floats, Floats]  # each bin's share of the draws, and the edges
    warnings: Sequence[str]
    plans: Sequence[Plan]

    @property
    def findings(self) -> list[tuple[Equation, Finding]]:
        return list(dict.fromkeys(pair for plan in self.plans for pair in plan.findings))

    @property
    def equations(self) -> list[Equation]:
        return [
            step for plan in self.plans for stage in plan.stages for step in stage.equation.steps
        ]


def simulate(
    equation: str,
    values: Typed,
    settings: Settings | None = None,
    *,
    registry: Registry = builtin.registry,
    via: Iterable[str] = (),
) -> Simulation:
    """Simulate an equation. A value may be a distribution, such as "lognormal(40, 2)"."""
    plan = sound(make_plan(registry, registry[equation], values, via=via))
    varying = {
        label: read_distribution(str(text), plan.variable(label))
        for label, text in values.items()
        if is_distribution(text)
    }
    fixed = plan.with_defaults(
        plan.read({label: text for label, text in values.items() if label not in varying})
    )

    def evaluate(draws: Mapping[str, Floats]) -> Floats:
        return np.asarray(
            plan.run(fixed | {plan.variable(label): row for label, row in draws.items()})[
                plan.output
            ]
        )

    constant = {
        label: (fixed[one], one.unit) for label, one in plan.inputs.items() if label not in varying
    }
    return _run(
        plan.equation.title,
        plan.output,
        evaluate,
        varying,
        constant,
        settings or Settings(),
        [plan],
    )


def simulate_level(level: Level, settings: Settings | None = None) -> Simulation:
    """Simulate a HIL that was derived with distributions among its changes."""
    scenario = level.scenario
    varying = {
        name: one
        for name, one in scenario.varying.items()
        if set(scenario.changes[name]) & set(level.figures)
    }
    fixed = {PARAMETERS[label]: figure.value for label, figure in level.figures.items()}

    def evaluate(draws: Mapping[str, Floats]) -> Floats:
        drawn = {
            PARAMETERS[label]: row
            for name, row in draws.items()
            for label in scenario.changes[name]
        }
        results = [
            basis.level_plan.run(fixed | drawn)[basis.level_plan.output] for basis in level.bases
        ]
        return np.asarray(np.minimum(results[0], results[-1]))  # the lower governs, draw by draw

    title = f"HIL {scenario.land_use.key} for {scenario.chemical.name}"
    return _run(
        title,
        level.governing.level_plan.output,
        evaluate,
        varying,
        {},
        settings or Settings(),
        [basis.level_plan for basis in level.bases],
    )


def _run(
    title: str,
    output: Variable,
    evaluate: Evaluate,
    inputs: Mapping[str, Distribution],
    fixed: Mapping[str, tuple[float, str]],
    settings: Settings,
    plans: Sequence[Plan],
) -> Simulation:
    _require_runnable(inputs, settings)
    count = settings.draws
    limit = None if settings.limit is None else read_value(settings.limit, output)
    results, done = np.empty(count), 0
    with collecting_warnings() as drawn:
        for batch in batches(inputs, settings.correlations or {}, count, settings.seed):
            found = evaluate(batch)
            results[done : done + len(found)] = found
            done += len(found)
            settings.progress(done / count)
    if bad := count - int(np.isfinite(results).sum()):
        raise DosebookError(
            f"{bad} of {count} draws give no finite result, "
            "so there is no mean; narrow the distributions"
        )
    results.sort()
    mean, sd = float(results.mean()), float(results.std(ddof=1))
    is_constant = bool(results[0] == results[-1])
    no_sensitivity = (
        _NO_SOBOL if settings.correlations else "the result does not vary" if is_constant else ""
    )
    with collecting_warnings():
        sensitivity = {} if no_sensitivity else sobol(evaluate, inputs, settings.seed)
        centre, swung = swings(evaluate, inputs)
    above = (
        None if limit is None else 1 - int(np.searchsorted(results, limit, side="right")) / count
    )
    cuts = [
        (
            f"{one.cut:.1%} of {label}'s distribution lies outside its "
            f"range ({one.variable.range}), and was cut off"
        )
        for label, one in inputs.items()
        if one.cut > NOTABLE_CUT
    ]
    extreme = max(mean - results[0], results[-1] - mean)
    if extreme**2 > _DOMINANT_SHARE * sd**2 * count > 0:
        cuts.append(_HEAVY_TAIL)
    return Simulation(
        title,
        output,
        inputs,
        fixed,
        settings,
        mean=mean,
        mean_error=sd / math.sqrt(count),
        sd=sd,
        percentiles={rank: _quantile(results, rank / 100) for rank in PERCENTILES},
        intervals={rank: _interval(results, rank / 100) for rank in PERCENTILES},
        limit=limit,
        exceedance=above,
        exceedance_error=None
        if above is None
        else math.sqrt(max(above * (1 - above), 1 / count) / count),
        sensitivity=sensitivity,
        no_sensitivity=no_sensitivity,
        centre=centre,
        swings=swung,
        histogram=_histogram(results),
        warnings=cuts + [f"in some draws, {text}" for text in drawn],
        plans=plans,
    )


def _require_runnable(inputs: Mapping[str, Distribution], settings: Settings) -> None:
    if not 0 < len(inputs) <= MAX_VARYING:
        raise DosebookError(
            f"give from 1 to {MAX_VARYING} of the inputs in use as "
            'distributions, such as BW="lognormal(15, 1.2)"'
        )
    if not MIN_DRAWS <= settings.draws <= MAX_DRAWS:
        raise DosebookError(f"the number of draws must be from {MIN_DRAWS} to {MAX_DRAWS:,}")
    if settings.seed < 0:
        raise DosebookError("the seed must be 0 or more")


def _quantile(ordered: Floats, share: float) -> float:
    place = min(max(share, 0), 1) * (len(ordered) - 1)
    below = int(place)
    return float(np.interp(place - below, (0, 1), (ordered[below], ordered[math.ceil(place)])))


def _interval(ordered: Floats, share: float) -> tuple[float, float]:
    """The count of draws below a true quantile is binomial, which bounds the quantile."""
    margin = 1.96 * math.sqrt(share * (1 - share) / len(ordered))
    return _quantile(ordered, share - margin), _quantile(ordered, share + margin)


def _histogram(ordered: Floats) -> tuple[Floats, Floats]:
    """The middle 99.8% of the draws, on a logarithmic scale if they span more than a decade."""
    low, high = _quantile(ordered, 0.001), _quantile(ordered, 0.999)
    if low == high:
        low, high = low - (abs(low) or 1) / 100, high + (abs(high) or 1) / 100
    edges = (np.geomspace if 0 < low < high / 10 else np.linspace)(low, high, _BINS + 1)
    return np.diff(np.searchsorted(ordered, edges, side="right")) / len(ordered), edges
