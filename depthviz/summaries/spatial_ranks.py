"""Spatial ranks: for each row, the mean of the unit vectors that point to it from the others."""

import numpy as np

from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers, spans
from depthviz.support.whitening import typical_deviations

_MOST_ROWS = 1000  # against which ranks are taken; more would change a rank by a few hundredths
_MOST_STEPS = 100  # a safeguard; the iteration ends once the ranks are uncorrelated
_ROUND = 1e-6  # the ranks count as uncorrelated once their variances in all directions agree so closely
_FLAT = 1e-14  # of the greatest variance; a direction with less holds only rounding
_LARGEST = 1e6  # typical deviations; a row further out has much the same rank
_SAME = 1e-9  # typical deviations; rows that are nearer are one point
_BLOCK = 1_000_000  # distances at a time


def spatial_ranks(rows: Floats, workers: Workers) -> Floats:
    """The ranks in coordinates in which they are uncorrelated, so that no unit matters (Oja, 2010, chapter 8)."""
    offsets = rows / 2 - np.median(rows / 2, axis=0)
    units = typical_deviations(offsets)
    with np.errstate(over="ignore"):
        standard = (offsets / units).clip(-_LARGEST, _LARGEST)
    reference = systematic_sample(standard, min(len(rows), _MOST_ROWS))
    linear = np.eye(rows.shape[1])
    for _ in range(_MOST_STEPS):
        ranks = _ranks(reference @ linear, reference @ linear, workers)
        variances, axes = np.linalg.eigh(ranks.T @ ranks)
        is_spanned = variances > _FLAT * variances[-1]
        if not is_spanned.any() or variances[is_spanned][0] > (1 - _ROUND) * variances[-1]:
            break
        linear = linear @ axes[:, is_spanned] * np.sqrt(variances[-1] / variances[is_spanned])
        linear /= np.median(np.abs(reference @ linear).sum(axis=1)) or 1
    return _ranks(standard @ linear, reference @ linear, workers)


def systematic_sample(rows: Floats, size: int) -> Floats:
    """Evenly spaced rows, once they are sorted by value. So neither their order nor their labels matter."""
    return rows[np.lexsort(rows.T)[np.linspace(0, len(rows) - 1, size).astype(int)]]


def _ranks(rows: Floats, reference: Floats, workers: Workers) -> Floats:
    from scipy.spatial.distance import cdist

    ranks = np.empty_like(rows)
    for span in spans(len(rows), _BLOCK / len(reference)):
        workers.report("Ranking the rows", span.start / len(rows))
        block = rows[span.start : span.stop]
        distances = cdist(block, reference)
        weights = np.divide(1, distances, out=np.zeros_like(distances), where=distances > _SAME)
        ranks[span.start : span.stop] = block * weights.sum(axis=1, keepdims=True) - weights @ reference
    return ranks / len(reference)
