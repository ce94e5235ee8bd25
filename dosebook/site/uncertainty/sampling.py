"""Seeded draws, with rank correlations where they are asked for."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy import special

from ...equations import DosebookError
from ...equations.core.errors import did_you_mean
from .distributions import Distribution, Floats

Correlations = Mapping[tuple[str, str], float]

_BATCH = 250_000


def batches(
    inputs: Mapping[str, Distribution], correlations: Correlations, draws: int, seed: int
) -> Iterator[dict[str, Floats]]:
    """The draws, a batch at a time. The order in which the inputs were typed changes nothing."""
    labels = sorted(inputs)
    mixing = _mixing(labels, correlations) if correlations else None
    generator = np.random.default_rng(seed)
    for start in range(0, draws, _BATCH):
        shape = (len(labels), min(_BATCH, draws - start))
        uniform = (
            generator.random(shape)
            if mixing is None
            else special.ndtr(mixing @ generator.standard_normal(shape))
        )
        yield {
            label: inputs[label].quantile(row) for label, row in zip(labels, uniform, strict=True)
        }


def _mixing(labels: list[str], correlations: Correlations) -> Floats:
    """The matrix that gives independent normal draws these rank correlations."""
    matrix, seen = np.eye(len(labels)), set()
    for pair, rank in correlations.items():
        for label in pair:
            if label not in labels:
                raise DosebookError(
                    f"{label} has no distribution to correlate.{did_you_mean(label, labels)}"
                )
        if len(set(pair)) < 2 or frozenset(pair) in seen or not -1 <= rank <= 1:
            raise DosebookError(
                f"give the correlation of {' and '.join(pair)} once, for two inputs, from -1 to 1"
            )
        seen.add(frozenset(pair))
        first, second = map(labels.index, pair)
        matrix[first, second] = matrix[second, first] = 2 * np.sin(np.pi * rank / 6)
    values, vectors = np.linalg.eigh(matrix)
    if values.min() < -1e-9:
        raise DosebookError(
            "these correlations contradict each other: no set of draws can have them all"
        )
    # The symmetric root is unique, so that a seed gives the same draws with any linear algebra
    # library.
    return np.asarray(vectors * np.sqrt(values.clip(0)) @ vectors.T)
