"""Sums of Gaussian kernels on whitened coordinates, for likelihood depth.

The library's exponential takes one value at a time, which is slow. Here exp(-x) is a tabled value
times a short series, which the processor works out for several points at once.
"""

import math

import numpy as np

from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, kernel
from depthviz.support.parallel import spans

_BLOCK = 1 << 16  # pairs whose kernels stay in the processor's cache
_STEPS = 16  # of the table, per unit of x; a power of two, so that the remainder is exact
_UNDERFLOW = 746.0  # exp(-x) is 0 in double precision from here on
_TABLE = np.exp(-np.arange(_UNDERFLOW * _STEPS + 1) / _STEPS)
# Taylor's series, the highest power first. The first term left out is under 1e-16 within one step.
_SERIES = np.array([(-1) ** power / math.factorial(power) for power in reversed(range(9))])


def sum_kernels(coordinates: Floats, centres: Ints, sites: Ints, *, opponent: int | None = None) -> Floats:
    """Each site's sum of exp(-distance**2 / 2) over the centres; or of its excess over an opponent's."""
    distinct, repeats = np.unique(centres, return_counts=True)
    weights = repeats.astype(np.float64)
    centres_by_axis = np.ascontiguousarray(coordinates[distinct].T)
    of_opponent = None if opponent is None else _kernels(coordinates[[opponent]], centres_by_axis)
    totals = np.empty(len(sites))
    for span in spans(len(sites), _BLOCK / len(distinct)):
        block = slice(span.start, span.stop)
        kernels = _kernels(coordinates[sites[block]], centres_by_axis)
        if of_opponent is not None:
            kernels = np.maximum(kernels - of_opponent, 0)
        totals[block] = np.einsum("ij,j->i", kernels, weights)  # not BLAS, whose threads would fight with the pool's
    return totals


def _kernels(targets: Floats, centres_by_axis: Floats) -> Floats:
    """A row for each target and a column for each centre."""
    count = centres_by_axis.shape[1]
    kernels = np.zeros((len(targets), count))
    _fill_kernels(np.ascontiguousarray(targets), centres_by_axis, np.empty(count, np.uint32), kernels)
    return kernels


@kernel
def _fill_kernels(targets: Floats, centres_by_axis: Floats, steps: Array, kernels: Floats) -> None:
    for target in range(len(targets)):
        row = kernels[target]
        for axis in range(targets.shape[1]):
            position = targets[target, axis]
            for centre in range(len(row)):
                row[centre] += (centres_by_axis[axis, centre] - position) ** 2 / 2
        _exp_of_minus(row, steps)


@helper
def _exp_of_minus(values: Floats, steps: Array) -> None:
    """Replace each x by exp(-x) in place.

    The table is read in a loop of its own, because it would keep the first from being vectorised.
    """
    for k in range(len(values)):
        x = values[k] if values[k] < _UNDERFLOW else _UNDERFLOW
        step = np.int32(x * _STEPS)
        remainder = x - step / _STEPS
        series = 0.0
        for power in range(len(_SERIES)):
            series = series * remainder + _SERIES[power]
        values[k] = series
        steps[k] = step
    for k in range(len(values)):
        values[k] *= _TABLE[steps[k]]
