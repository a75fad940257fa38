"""A clump of outliers, which masks itself from a covariance of all rows, but leaves a gap in the MCD's distances."""

import numpy as np
from scipy import special

from depthviz.covariance.cutoffs import BY_CHANCE
from depthviz.covariance.mcd import Mcd, ridged_mcd
from depthviz.outliers.auto import constants
from depthviz.outliers.auto.scores import least_cluster
from depthviz.outliers.auto.whitening import Scatter
from depthviz.support.arrays import Floats, Mask
from depthviz.support.parallel import Workers


class Clump:
    """The rows beyond such a gap. The MCD alone would flag a third of many a skewed table, so the rows before the gap
    must look like one Gaussian cloud.
    """

    def __init__(self, rows: Floats, ridge: Floats, workers: Workers, *, in_cluster: bool) -> None:
        """Find the gap. A cluster is also given its stragglers, so there only rows that lie together are a clump."""
        self._limit = np.inf
        self._direction: Floats | None = None
        self.is_beyond = np.zeros(len(rows), bool)
        self.is_all_gaussian = False
        complete = rows[~np.isnan(rows).any(axis=1)]  # filled cells repeat others, on which the MCD would close in
        if mcd := ridged_mcd(complete, ridge, workers):
            self._scatter = Scatter(mcd.centre, mcd.covariance)
            if not in_cluster:
                self._limit = _middle_of_gap(mcd)
            if self._limit == np.inf:
                self._direction, self._limit = _parting_plane(complete, ridge, mcd)
            self.is_beyond = self._reach(rows) > self._limit
            self.is_all_gaussian = not (len(mcd.plain_outliers) or self.is_beyond.any())

    @property
    def is_a_group(self) -> bool:
        """Whether the rows beyond the gap are too many to be errors."""
        count, rows = self.is_beyond.sum(), len(self.is_beyond)
        return bool(count >= least_cluster(rows) or count > constants.MOST_IN_CLUMP * rows)

    @property
    def has_outliers(self) -> bool:
        return bool(self.is_beyond.any()) and not self.is_a_group

    def score(self, rows: Floats) -> Floats:
        """The rows' scores, above 1 beyond the gap. Only for a clump that `has_outliers`."""
        scores = self._reach(rows) / self._limit
        return np.where(scores > 1, scores, 0)  # so that it does not reorder the ordinary rows

    def _reach(self, rows: Floats) -> Floats:
        """How far out the rows lie: in any direction, or towards the clump."""
        if self._direction is None:
            return self._scatter.distances(rows)
        return np.nan_to_num(rows - self._scatter.mean) @ self._direction


def _look_gaussian(distances: Floats, mcd: Mcd) -> bool:
    is_flagged = distances > mcd.cutoff
    return bool(distances.max() <= mcd.extreme_cutoff and is_flagged.mean() <= constants.MOST_FLAGGED_IN_CLOUD)


def _middle_of_gap(mcd: Mcd) -> float:
    """The distance in the middle of the widest gap that parts far rows from a Gaussian cloud; infinite if none does."""
    n, rising = len(mcd.distances), np.sort(mcd.distances)
    firsts = np.arange(n // 2 + 1, n - constants.FEWEST_IN_CLUMP + 1)  # of the rows beyond each gap
    before, beyond = rising[firsts - 1], rising[firsts]
    is_gap = (beyond >= constants.MCD_GAP * before) & (before <= mcd.extreme_cutoff)
    is_gap &= len(mcd.plain_outliers) >= np.maximum(constants.PLAIN_IN_CLUMP * (n - firsts), constants.FEWEST_IN_CLUMP)
    if not any(_look_gaussian(rising[:first], mcd) for first in firsts[is_gap]):
        return np.inf

    # A gap with many rows beyond it may have a clump's gap further out.
    leaves_a_clump = is_gap & (n - firsts <= constants.MOST_IN_CLUMP * n)
    widest = np.where(leaves_a_clump if leaves_a_clump.any() else is_gap, beyond - before, 0).argmax()
    return float(before[widest] + (min(beyond[widest], 2 * mcd.extreme_cutoff) - before[widest]) / 2)


def _parting_plane(rows: Floats, ridge: Floats, mcd: Mcd) -> tuple[Floats | None, float]:
    """The normal of a plane that parts one tight clump from the rest, and its distance from the MCD's centre.

    In many columns or few rows, the MCD's distances blur a gap that is plain along Fisher's discriminant.
    """
    most = int(constants.MOST_IN_TIGHT_CLUMP * len(rows))
    if most < constants.FEWEST_IN_CLUMP:
        return None, np.inf
    centred = rows - mcd.centre
    furthest = centred[np.argsort(mcd.distances, kind="stable")[-constants.FEWEST_IN_CLUMP :]]
    direction = np.linalg.solve(mcd.covariance, np.median(furthest, axis=0))
    for _ in range(constants.DISCRIMINANT_STEPS):
        along = centred @ direction
        top = np.sort(along)[-most - 1 :]
        is_far = along > top[np.diff(top)[: 1 - constants.FEWEST_IN_CLUMP].argmax()]
        if not is_far.any():
            return None, np.inf
        direction = _discriminant(centred, is_far, ridge)

    along = centred @ direction
    near, far = along[~is_far], along[is_far]
    gap, distance = far.min() - near.max(), far.mean() - near.mean()
    spread = np.ptp(np.quantile(far, [0.25, 0.75]))  # a skewed column's tail is wider than the gap before it
    is_clump = distance > constants.TIGHT_CLUMP_DISTANCE and gap > max(spread, constants.TIGHT_CLUMP_GAP)
    if is_clump and _look_gaussian(mcd.distances[~is_far], mcd) and _is_beyond_chance(distance, len(far), *rows.shape):
        return np.asarray(direction, float), (far.min() + near.max()) / 2
    return None, np.inf


def _discriminant(rows: Floats, is_far: Mask, ridge: Floats) -> Floats:
    """Fisher's direction, scaled so that the near rows have a standard deviation of 1 along it."""
    covariance = np.cov(rows[~is_far].T) + np.diag(ridge)
    direction = np.linalg.solve(covariance, rows[is_far].mean(axis=0) - rows[~is_far].mean(axis=0))
    return direction / np.sqrt(direction @ covariance @ direction)


def _is_beyond_chance(distance: float, count: int, n: int, d: int) -> bool:
    """Hotelling's test of a clump's mean, with Bonferroni's bound over every choice of its rows."""
    rest = n - count
    ratio = distance**2 * count * rest / n * (rest - d) / (d * (rest - 1))
    return bool(special.fdtrc(d, rest - d, ratio) * special.comb(n, count) < BY_CHANCE)
