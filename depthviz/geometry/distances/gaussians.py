"""Sums of Gaussian kernels on whitened coordinates, for likelihood depth."""

import numpy as np

from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import spans

_BLOCK = 1 << 16  # pairs whose kernels stay in the processor's cache


def sum_kernels(coordinates: Floats, centres: Ints, sites: Ints, *, opponent: int | None = None) -> Floats:
    """For each site, the sum of exp(-distance**2 / 2) over the centres; or of its excess over an opponent's."""
    distinct, repeats = np.unique(centres, return_counts=True)
    weights = repeats.astype(np.float64)
    at_centres = coordinates[distinct]
    of_opponent = None if opponent is None else _kernels(coordinates[[opponent]], at_centres)
    totals = np.empty(len(sites))
    for span in spans(len(sites), _BLOCK / len(distinct)):
        block = slice(span.start, span.stop)
        kernels = _kernels(coordinates[sites[block]], at_centres)
        if of_opponent is not None:
            kernels = np.maximum(kernels - of_opponent, 0)
        totals[block] = np.einsum("ij,j->i", kernels, weights)  # not BLAS, whose threads would fight with the pool's
    return totals


def _kernels(targets: Floats, centres: Floats) -> Floats:
    from scipy.spatial.distance import cdist

    exponents = cdist(targets, centres, "sqeuclidean")
    exponents *= -0.5
    return np.exp(exponents, out=exponents)
