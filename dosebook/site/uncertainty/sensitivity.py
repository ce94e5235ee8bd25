"""Which inputs move the result: Sobol indices, and the swings of a tornado chart."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from scipy import stats

from .distributions import Distribution, Floats

Evaluate = Callable[[Mapping[str, Floats]], Floats]

SWING_PERCENTILES = (5, 95)
_MOST_SAMPLES = 2**16
_MOST_VALUES = 2**23  # SciPy holds samples × inputs² of them at once


class Indices(NamedTuple):
    """The share of the variance that is an input's alone, and with all its interactions."""

    first: float
    total: float


class Swing(NamedTuple):
    """The result with one input at its low and high percentile, and the others at their medians."""

    low: float
    high: float


def sobol(evaluate: Evaluate, inputs: Mapping[str, Distribution], seed: int) -> dict[str, Indices]:
    labels = sorted(inputs)
    count = max(len(labels), 2)  # SciPy cannot take one input, so it gets an idle second
    samples = min(_MOST_SAMPLES, 2 ** int(math.log2(_MOST_VALUES / count**2)))

    def result(uniform: Floats) -> Floats:
        draws = {
            label: inputs[label].quantile(row) for label, row in zip(labels, uniform, strict=False)
        }
        return evaluate(draws)[np.newaxis]

    found = stats.sobol_indices(
        func=result, n=samples, dists=[stats.uniform()] * count, rng=np.random.default_rng(seed)
    )
    pairs = zip(labels, found.first_order.clip(0, 1), found.total_order.clip(0, 1), strict=False)
    return {label: Indices(float(first), float(total)) for label, first, total in pairs}


def swings(
    evaluate: Evaluate, inputs: Mapping[str, Distribution]
) -> tuple[float, dict[str, Swing]]:
    """The result at the medians, and each input's swing about it, widest first."""
    medians = {label: np.full(2, one.median) for label, one in inputs.items()}
    ends = np.array(SWING_PERCENTILES) / 100
    found = {
        label: Swing(*map(float, evaluate({**medians, label: one.quantile(ends)})))
        for label, one in sorted(inputs.items())
    }
    widest = sorted(found, key=lambda label: -abs(found[label].high - found[label].low))
    return float(evaluate(medians)[0]), {label: found[label] for label in widest}
