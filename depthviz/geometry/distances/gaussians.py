"""Sums of Gaussian kernels on whitened coordinates, for likelihood depth."""

import math

import numpy as np

from depthviz.support.arrays import Floats, Ints
from depthviz.support.jit import kernel


def sum_kernels(coordinates: Floats, centres: Ints, sites: Ints, *, opponent: int | None = None) -> Floats:
    """For each site, the sum of exp(-distance**2 / 2) over the centres; or of its excess over an opponent's."""
    totals = np.empty(len(sites))
    distinct, repeats = np.unique(centres, return_counts=True)
    bars = np.zeros(len(distinct))
    if opponent is not None:
        bars = np.exp(-0.5 * ((coordinates[distinct] - coordinates[opponent]) ** 2).sum(axis=1))
    _add_kernels(coordinates[distinct], repeats, bars, coordinates[sites], totals)
    return totals


@kernel
def _add_kernels(centres: Floats, repeats: Ints, bars: Floats, targets: Floats, totals: Floats) -> None:
    for i in range(len(targets)):
        total = 0.0
        for c in range(len(centres)):
            square = 0.0
            for axis in range(centres.shape[1]):
                square += (targets[i, axis] - centres[c, axis]) ** 2
            total += repeats[c] * max(math.exp(-0.5 * square) - bars[c], 0.0)
        totals[i] = total
