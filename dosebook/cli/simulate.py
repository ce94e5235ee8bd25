"""``simulate``."""

from collections.abc import Sequence
from typing import Any

from ..equations import DosebookError, Variable
from ..equations.core.quantities import format_number, read_value
from ..reports.simulation import (
    percentile_table,
    sensitivity_table,
    simulation_report,
    summary_lines,
)
from ..site.uncertainty.simulation import Settings, Simulation, simulate
from .output import emit, finding_json, heading, progress, say, show_caveats, show_table
from .request import Request, Sampling, assignments, load_registry
from .write import write_report

_BAR = 40
_ROWS = 12


def read_correlations(words: Sequence[str]) -> dict[tuple[str, str], float]:
    correlations = {}
    for pair, rank in assignments(words).items():
        first, comma, second = (part.strip() for part in pair.partition(","))
        if not comma:
            raise DosebookError(f"write a correlation as BW,SA=0.8, not {pair}={rank}")
        correlations[first, second] = read_value(rank, Variable("correlation", "1"))
    return correlations


def run_simulate(request: Request, sampling: Sampling) -> None:
    registry, values = load_registry(request.documents), assignments(request.values)
    with progress("Drawing") as advance:
        settings = Settings(
            sampling.draws,
            sampling.seed,
            sampling.limit,
            read_correlations(sampling.correlations),
            advance,
        )
        simulation = simulate(
            request.equation, values, settings, registry=registry, via=request.via
        )
    if request.out:
        write_report(simulation_report(simulation), request.out, request.documents)
    if request.json:
        emit(
            simulation_json(simulation)
            | {"findings": [finding_json(*pair) for pair in simulation.findings]}
        )
    else:
        say(f"Simulation: {simulation.title}", style="bold")
        show_simulation(simulation)
        show_caveats(simulation.warnings, simulation.findings)


def simulation_json(simulation: Simulation) -> dict[str, Any]:
    return {
        "mean": simulation.mean,
        "sd": simulation.sd,
        "unit": simulation.output.unit,
        "percentiles": {str(rank): value for rank, value in simulation.percentiles.items()},
        "sampling_error": {
            "mean": simulation.mean_error,
            "exceedance": simulation.exceedance_error,
            "percentile_intervals": {
                str(rank): ends for rank, ends in simulation.intervals.items()
            },
        },
        "limit": simulation.limit,
        "exceedance": simulation.exceedance,
        "sensitivity": {
            label: indices._asdict() for label, indices in simulation.sensitivity.items()
        },
        "sensitivity_note": simulation.no_sensitivity or None,
        "tornado": {label: swing._asdict() for label, swing in simulation.swings.items()},
        "draws": simulation.settings.draws,
        "seed": simulation.settings.seed,
        "warnings": simulation.warnings,
    }


def show_simulation(simulation: Simulation) -> None:
    for line in summary_lines(simulation):
        say(line, 2)
    say()
    show_table(percentile_table(simulation))
    heading("Distribution")
    shares, edges = simulation.histogram
    merged, step = shares.reshape(_ROWS, -1).sum(axis=1), len(shares) // _ROWS
    for share, edge in zip(merged, edges[::step], strict=False):
        say(f"{format_number(edge, 3):>10} |{'#' * round(_BAR * share / merged.max())}", 2)
    heading("Tornado: each input from its 5th to its 95th percentile")
    centre = simulation.centre
    reach = max(abs(end - centre) for swing in simulation.swings.values() for end in swing) or 1
    margin = max(map(len, simulation.swings))
    for label, swing in simulation.swings.items():
        left, right = (
            round(_BAR / 2 * max(side, 0) / reach)
            for side in (centre - min(swing), max(swing) - centre)
        )
        say(f"{label:<{margin}} {'#' * left:>{_BAR // 2}}|{'#' * right}", 2)
    say()
    show_table(sensitivity_table(simulation))
    if simulation.no_sensitivity:
        say(f"{simulation.no_sensitivity}.")
