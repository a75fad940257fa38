"""Classical and robust tolerance ellipses: a centre and a covariance, and each row's distance under them."""

import math
from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.subsets import sample_rows
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError

COVERAGE = 0.975  # the share of Gaussian rows that an ellipse holds, as is usual
MOST_ROWS = 5000  # among which the tightest half is sought
# As in FAST-MCD, by Rousseeuw and Van Driessen (1999).
_STARTS = 500
_FIRST_STEPS = 2
_FINALISTS = 10
_MOST_STEPS = 100
_FLAT = 1e-12  # a correlation matrix with an eigenvalue under this is singular but for rounding
_ANGLES = np.linspace(0, 2 * np.pi, 120, endpoint=False)


class Ellipse(NamedTuple):
    centre: Floats
    root: Floats  # the covariance is root @ root.T

    def distances(self, points: Floats) -> Floats:
        whitened = np.linalg.solve(self.root, (points - self.centre).T)
        return np.hypot.reduce(np.abs(whitened), axis=0)

    def outline(self) -> Floats:
        """In 2D, the places whose distance is the cutoff."""
        return self.centre + cutoff(2) * np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) @ self.root.T


def cutoff(d: int) -> float:
    from scipy.special import chdtri

    return math.sqrt(chdtri(d, 1 - COVERAGE))


def classical(points: Floats) -> Ellipse:
    """From the mean and the covariance of all rows."""
    found = _fitted(points)
    if found is None:
        raise InputError(
            "There is no ellipse, because the covariance is singular: a column is constant or follows from the "
            "others, or a few rows lie so far out that the rest do not count."
        )
    return found


def minimum_covariance_determinant(points: Floats) -> Ellipse:
    """From the half of the rows with the smallest ellipse, and then once more from all rows that lie near those."""
    rows = points[np.lexsort(points.T)]  # so that their order in the file does not matter
    rows = rows if len(rows) <= MOST_ROWS else rows[sample_rows(len(rows), MOST_ROWS, 0)]
    n, d = rows.shape
    size = (n + d + 1) // 2
    raw = _widened(_tightest(rows, size), share=size / n)
    return _widened(_fitted_or_refused(rows[raw.distances(rows) <= cutoff(d)]), share=COVERAGE)


def _tightest(rows: Floats, size: int) -> Ellipse:
    n, d = rows.shape
    rng = np.random.RandomState(0)
    starts = [_fitted(rows[rng.choice(n, d + 1, replace=False)]) for _ in range(_STARTS)]
    tried = [_concentrated(rows, start, size, steps=_FIRST_STEPS) for start in starts if start]
    finalists = sorted(tried or [classical(rows)], key=_log_volume)[:_FINALISTS]
    return min((_concentrated(rows, start, size, steps=_MOST_STEPS) for start in finalists), key=_log_volume)


def _concentrated(rows: Floats, ellipse: Ellipse, size: int, *, steps: int) -> Ellipse:
    """Fitting the rows that are nearest under an ellipse never gives a larger one."""
    for _ in range(steps):
        before = ellipse
        ellipse = _fitted_or_refused(rows[np.sort(np.argpartition(ellipse.distances(rows), size - 1)[:size])])
        if np.array_equal(ellipse.root, before.root):
            break
    return ellipse


def _log_volume(ellipse: Ellipse) -> float:
    return float(np.log(np.diag(ellipse.root)).sum())


def _widened(ellipse: Ellipse, *, share: float) -> Ellipse:
    """The central share of Gaussian rows has too small a covariance, by a known factor (Croux and Haesbroeck, 1999)."""
    from scipy.special import chdtr, chdtri

    d = len(ellipse.centre)
    return Ellipse(ellipse.centre, ellipse.root * math.sqrt(share / chdtr(d + 2, chdtri(d, 1 - share))))


def _fitted_or_refused(rows: Floats) -> Ellipse:
    found = _fitted(rows)
    if found is None:
        raise InputError(
            "There is no MCD ellipse, because half of the rows lie on one line or plane, as when they share a value."
        )
    return found


def _fitted(rows: Floats) -> Ellipse | None:
    """None if the rows are flat."""
    centre = rows[0] + ((rows - rows[0]) / len(rows)).sum(axis=0)
    units = np.abs(rows - centre).max(axis=0)
    if not units.all():
        return None
    offsets = (rows - centre) / units
    covariance = offsets.T @ offsets / (len(rows) - 1)
    if np.linalg.eigvalsh(covariance)[0] < _FLAT * covariance.trace():
        return None
    return Ellipse(centre, units[:, None] * np.linalg.cholesky(covariance))
