"""Charts, as PNG pictures."""

import io
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..codegen.extras import office
from ..equations.core.quantities import unit_text

if TYPE_CHECKING:
    from ..site.uncertainty.simulation import Simulation

_BLUE, _ORANGE = "#2b6cb0", "#dd8420"
_MOST_BARS = 15


def _axes(height: float) -> Any:
    figure = office("matplotlib.figure", "drawing a chart").Figure(
        figsize=(6.5, height), layout="constrained"
    )
    axes = figure.subplots()
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _png(axes: Any) -> bytes:
    stream = io.BytesIO()
    axes.figure.savefig(stream, format="png", dpi=170, metadata={"Software": None})
    return stream.getvalue()


def _result_label(simulation: "Simulation") -> str:
    output = simulation.output
    return output.name if output.unit == "1" else f"{output.name} ({unit_text(output.unit)})"


def shares_chart(shares: Mapping[str, float]) -> bytes:
    axes = _axes(0.8 + 0.35 * len(shares))
    axes.bar_label(
        axes.barh(list(shares), list(shares.values()), color=_BLUE), fmt="%.3g%%", padding=3
    )
    axes.set(xlim=(0, 108), xlabel="Share of the exposure (%)")
    axes.invert_yaxis()
    return _png(axes)


def distribution_chart(simulation: "Simulation") -> bytes:
    shares, edges = simulation.histogram
    axes = _axes(3)
    axes.stairs(100 * shares, edges, fill=True, color=_BLUE, alpha=0.75)
    for rank, style in ((5, ":"), (50, "-"), (95, "--")):
        axes.axvline(
            simulation.percentiles[rank],
            color="black",
            linestyle=style,
            linewidth=1,
            label=f"{rank}th percentile",
        )
    if simulation.limit is not None:
        axes.axvline(simulation.limit, color=_ORANGE, linewidth=2, label="limit")
    is_logarithmic = edges[-1] - edges[-2] > 1.5 * (edges[1] - edges[0])
    axes.set(
        xscale="log" if is_logarithmic else "linear",
        xlabel=_result_label(simulation),
        ylabel="Share of the draws (%)",
    )
    axes.legend(frameon=False, fontsize="small")
    return _png(axes)


def tornado_chart(simulation: "Simulation") -> bytes:
    swings, centre = dict(list(simulation.swings.items())[:_MOST_BARS]), simulation.centre
    axes = _axes(1.3 + 0.32 * len(swings))
    for end, colour, label in (
        (0, _BLUE, "input at its 5th percentile"),
        (1, _ORANGE, "at its 95th"),
    ):
        axes.barh(
            range(len(swings)),
            [swing[end] - centre for swing in swings.values()],
            left=centre,
            color=colour,
            label=label,
            alpha=0.85,
        )
    axes.set_yticks(range(len(swings)), list(swings), parse_math=False)
    axes.axvline(centre, color="black", linewidth=1)
    axes.set_xlabel(_result_label(simulation))
    axes.use_sticky_edges = False
    axes.invert_yaxis()
    axes.figure.legend(loc="outside upper center", ncols=2, frameon=False, fontsize="small")
    return _png(axes)
