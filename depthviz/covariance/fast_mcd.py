"""FAST-MCD (Rousseeuw and Van Driessen, 1999): the search for the rows whose covariance has the least determinant."""

import numpy as np

from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.parallel import Workers
from depthviz.support.whitening import typical_deviations

# These four are the authors' own.
_STARTS = 500
_FIRST_STEPS = 2
_FINALISTS = 10
_SCREENING_ROWS = 300  # on which the starts are tried; a wide table gets ten for each column
_MOST_STEPS = 100  # a safeguard; concentration steps end by themselves
_LARGEST = 1e7  # in typical deviations; a row further out is as surely left out, and sums of squares keep their digits
_RIDGE = 1e-13  # of each variance; it keeps a flat subset invertible, which then finds the other rows on its flat


def fast_mcd(rows: Floats, size: int, workers: Workers, *, ridge: Floats | float = 0) -> Ints:
    """The `size` rows with the least determinant, as far as the search finds them. It depends on the rows' order."""
    n, d = rows.shape
    if size == n:
        return np.arange(n)
    offsets = rows - np.median(rows, axis=0)
    units = typical_deviations(offsets)
    with np.errstate(over="ignore"):
        standard = (offsets / units).clip(-_LARGEST, _LARGEST)
    everyone = _Concentrator(standard, size, ridge / units / units)
    screened = np.linspace(0, n - 1, min(n, max(_SCREENING_ROWS, 10 * d))).astype(int)
    some = _Concentrator(standard[screened], -(-size * len(screened) // n), ridge / units / units)
    covariances = some.moments(_starts(standard[screened], some.size))
    for step in range(_FIRST_STEPS + 1):
        workers.report("Seeking the tightest rows", step / (_FIRST_STEPS + 1) / 2)
        covariances = some.moments(some.c_step(*covariances))
    means, scatters = covariances
    _, finalists = np.unique(np.linalg.slogdet(scatters)[1].round(9), return_index=True)
    supports = everyone.c_step(means[finalists[:_FINALISTS]], scatters[finalists[:_FINALISTS]])
    for step in range(_MOST_STEPS):
        workers.report("Seeking the tightest rows", 0.5 + step / _MOST_STEPS / 2)
        before, supports = supports, everyone.c_step(*everyone.moments(supports))
        if np.array_equal(before, supports):
            break
    return np.flatnonzero(supports[np.linalg.slogdet(everyone.moments(supports)[1])[1].round(9).argmin()])


def _starts(standard: Floats, size: int) -> Mask:
    """Seeded subsets of d + 1 rows, and the rows nearest to the median. In many columns few of the first are clean."""
    n, d = standard.shape
    places = np.random.RandomState(0).random_sample((_STARTS, n))
    starts = places <= np.partition(places, d, axis=1)[:, [d]]
    starts[0] = np.argsort(np.argsort((standard**2).sum(axis=1).round(9), kind="stable")) < size
    return starts


class _Concentrator:
    """Takes concentration steps from many subsets at once. Each subset is a row of a mask."""

    def __init__(self, standard: Floats, size: int, ridge: Floats) -> None:
        self.size = size
        self._rows = standard
        self._ridge = ridge
        self._pairs = np.triu_indices(standard.shape[1])
        # With these, all covariances are one product of matrices, and so are all distances.
        self._products = standard[:, self._pairs[0]] * standard[:, self._pairs[1]]

    def moments(self, subsets: Mask) -> tuple[Floats, Floats]:
        """The mean and the covariance of each subset."""
        weights = subsets / subsets.sum(axis=1, keepdims=True)
        means = weights @ self._rows
        d = means.shape[1]
        one, other = self._pairs
        covariances = np.empty((len(subsets), d, d))
        covariances[:, one, other] = covariances[:, other, one] = weights @ self._products
        diagonal = np.arange(d)
        covariances[:, diagonal, diagonal] += _RIDGE * (1 + covariances[:, diagonal, diagonal]) + self._ridge
        return means, covariances - means[:, :, None] * means[:, None, :]

    def c_step(self, means: Floats, covariances: Floats) -> Mask:
        """The rows that are nearest under each mean and covariance. Their determinant is never greater."""
        one, other = self._pairs
        precisions = np.linalg.inv(covariances)
        quadratic = (precisions[:, one, other] * np.where(one == other, 1, 2)) @ self._products.T
        distances = quadratic - 2 * (precisions @ means[:, :, None])[:, :, 0] @ self._rows.T  # squared, less a constant
        return distances <= np.partition(distances, self.size - 1, axis=1)[:, [self.size - 1]]
