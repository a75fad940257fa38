"""Sums of Gaussian kernels on whitened coordinates, for likelihood depth."""

import math

import numpy as np

from depthviz.support.arrays import Floats, Ints
from depthviz.support.jit import kernel


def sum_kernels(coordinates: Floats, centres: Ints, sites: Ints) -> Floats:
    """For each site, the sum of exp(-distance**2 / 2) over the centres."""
    totals = np.empty(len(sites))
    distinct, repeats = np.unique(centres, return_counts=True)
    _add_kernels(coordinates[distinct], repeats, coordinates[sites], totals)
    return totals


@kernel
def _add_kernels(centres: Floats, repeats: Ints, targets: Floats, totals: Floats) -> None:
    for i in range(len(targets)):
        total = 0.0
        for c in range(len(centres)):
            square = 0.0
            for axis in range(centres.shape[1]):
                square += (targets[i, axis] - centres[c, axis]) ** 2
            total += repeats[c] * math.exp(-0.5 * square)
        totals[i] = total
