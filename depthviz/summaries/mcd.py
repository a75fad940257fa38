"""The minimum covariance determinant (MCD) and the classical fit: their ellipses, distances and cutoffs."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.subsets import sample_rows
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Progress, Workers, spans
from depthviz.support.wording import counted

COVERAGE = 0.975  # the share of Gaussian rows that an ellipse holds, as is usual
MOST_ROWS = 5000  # among which the tightest half is sought
# As in FAST-MCD, by Rousseeuw and Van Driessen (1999).
_STARTS = 500
_FIRST_STEPS = 2
_FINALISTS = 10
_MOST_STEPS = 100
_LARGEST = 1e50  # in MADs, so that the squares of a first step stay finite
_FLAT = 1e-12  # a correlation matrix with an eigenvalue under this is singular but for rounding
_ANGLES = np.linspace(0, 2 * np.pi, 120, endpoint=False)
_BATCH_CELLS = 2_000_000  # of the offsets from all starts that are tried at once; some 50 ms
_SURE = 0.01  # the chance that any of n Gaussian rows passes the cutoff for a plain outlier


class Ellipse(NamedTuple):
    centre: Floats
    root: Floats  # the covariance is root @ root.T

    def distances(self, points: Floats) -> Floats:
        whitened = np.linalg.solve(self.root, (points - self.centre).T)
        return np.hypot.reduce(np.abs(whitened), axis=0)

    def outline(self, distance: float) -> Floats:
        """The places at a distance, in 2D."""
        return self.centre + distance * np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) @ self.root.T


@dataclass(frozen=True, eq=False)
class Mcd:
    """What `mcd` finds."""

    ellipse: Ellipse = field(repr=False)
    distances: Floats = field(repr=False)
    fitted: int  # how many rows the final fit used

    @property
    def centre(self) -> Floats:
        return self.ellipse.centre

    @property
    def covariance(self) -> Floats:
        return self.ellipse.root @ self.ellipse.root.T

    @property
    def cutoff(self) -> float:
        return _new_row_cutoff(self.fitted, len(self.centre), COVERAGE)

    @property
    def flagged(self) -> Ints:
        return np.flatnonzero(self.distances > self.cutoff)

    @property
    def plain_outliers(self) -> Ints:
        """The rows so far out that Gaussian rows would seldom put even one there, the furthest first."""
        n, d = len(self.distances), len(self.centre)
        beyond = np.flatnonzero(self.distances > _new_row_cutoff(self.fitted, d, 1 - _SURE / n))
        return beyond[np.argsort(-self.distances[beyond], kind="stable")]


def classical_cutoff(d: int) -> float:
    from scipy.special import chdtri

    return math.sqrt(chdtri(d, 1 - COVERAGE))


def _new_row_cutoff(n: int, d: int, coverage: float) -> float:
    """The distance of a Gaussian row from a fit to n others, which is Hotelling's T² (Cerioli, 2010)."""
    from scipy.special import fdtri

    return math.sqrt((n + 1) / n * (n - 1) * d / (n - d) * fdtri(d, n - d, coverage))


def raw_cutoff(n: int, d: int) -> float:
    """The distance from the tightest half, whose covariance is about Wishart (Hardin and Rocke, 2005).

    The χ² cutoff is for very large samples. In small ones it would take a third of the rows for outliers.
    """
    from scipy.special import fdtri

    freedom = _raw_degrees_of_freedom(n, d)
    return math.sqrt(d * freedom / (freedom - d + 1) * fdtri(d, freedom - d + 1, COVERAGE))


def _raw_degrees_of_freedom(n: int, d: int) -> float:
    """Those of Croux and Haesbroeck (1999) for large samples, with Hardin and Rocke's factor for small ones."""
    from scipy.special import chdtr, chdtri

    share = _half(n, d) / n
    quantile = chdtri(d, 1 - share)
    factor = share / chdtr(d + 2, quantile)
    c2, c3 = -chdtr(d + 2, quantile) / 2, -chdtr(d + 4, quantile) / 2
    b1 = factor * -2 * c3 / share
    b2 = 0.5 + factor / share * (c3 - quantile / d * (c2 + share / 2))
    mixed = 2 * c3 * factor**2 * (3 * (b1 - d * b2) ** 2 + (d + 2) * b2 * (2 * b1 - d * b2))
    variance = share * b1**2 * ((1 - share) * (factor * quantile / d - 1) ** 2 - 1) - mixed
    variance /= n * (b1 * (b1 - d * b2) * share) ** 2
    return float(2 / variance * math.exp(0.725 - 0.00663 * d - 0.078 * math.log(n)))


def _half(n: int, d: int) -> int:
    return (n + d + 1) // 2


def classical(points: Floats) -> Ellipse:
    """The ellipse of the mean and the covariance of all rows."""
    found = _fitted(points)
    if found is None:
        raise InputError(
            "There is no ellipse, because the covariance is singular: a column is constant or follows from the "
            "others, or a few rows lie so far out that the rest do not count."
        )
    return found


def minimum_covariance_determinant(points: Floats, progress: Progress | None = None) -> Mcd:
    """Fit the half of the rows with the smallest ellipse, and then once more all rows that lie near those."""
    rows = points[np.lexsort(points.T)]  # so that their order in the file does not matter
    rows = rows if len(rows) <= MOST_ROWS else rows[sample_rows(len(rows), MOST_ROWS, 0)]
    n, d = rows.shape
    if n < (needed := fewest_rows(d)):
        raise InputError(f"The MCD of {counted(d, 'column')} needs {needed} rows, and there are {n}.")
    raw = _widened(_tightest(rows, Workers(progress=progress)), share=_half(n, d) / n)
    near = rows[raw.distances(rows) <= raw_cutoff(n, d)]
    final = _widened(_fitted_or_refused(near), share=COVERAGE)
    return Mcd(final, final.distances(points), len(near))


def fewest_rows(d: int) -> int:
    """The size from which under 4% of Gaussian rows are flagged, in simulations. At 23 rows of 10 columns it is 13%."""
    return max(10, 5 * d)


def _tightest(rows: Floats, workers: Workers) -> Ellipse:
    n, d = rows.shape
    rng = np.random.RandomState(0)
    subsets = np.array([rng.choice(n, d + 1, replace=False) for _ in range(_STARTS)])
    spreads = np.median(np.abs(rows - np.median(rows, axis=0)), axis=0)
    with np.errstate(over="ignore"):
        standard = ((rows - np.median(rows, axis=0)) / np.where(spreads > 0, spreads, 1)).clip(-_LARGEST, _LARGEST)
    halves = []
    for span in spans(_STARTS, _BATCH_CELLS / rows.size):
        workers.report("Seeking the tightest half", span.start / _STARTS)
        halves += list(_first_steps(standard, subsets[span.start : span.stop]))
    volumes = [np.linalg.slogdet(np.atleast_2d(np.cov(standard[half].T)))[1] for half in halves]
    starts = [_fitted_or_refused(rows[np.sort(halves[k])]) for k in np.argsort(volumes, kind="stable")[:_FINALISTS]]
    return min((_concentrated(rows, start, workers) for start in starts), key=_log_volume)


def _first_steps(standard: Floats, subsets: Ints) -> Ints:
    """The half of the rows that a few concentration steps lead to from each of many subsets."""
    n, d = standard.shape
    for _ in range(_FIRST_STEPS):
        centres = standard[subsets].mean(axis=1, keepdims=True)
        _, widths, axes = np.linalg.svd(standard[subsets] - centres, full_matrices=False)
        widths = np.maximum(widths, _FLAT * widths[:, :1] + 1 / _LARGEST)  # a flat start finds the rows on its flat
        whitened = (standard - centres) @ (axes / widths[:, :, None]).transpose(0, 2, 1)
        subsets = np.argpartition((whitened**2).sum(axis=2), _half(n, d) - 1, axis=1)[:, : _half(n, d)]
    return subsets


def _concentrated(rows: Floats, ellipse: Ellipse, workers: Workers) -> Ellipse:
    """Fit the rows that are nearest under an ellipse, which never gives a larger one, until nothing changes."""
    size = _half(*rows.shape)
    for _ in range(_MOST_STEPS):
        workers.report("Seeking the tightest half", 1.0)
        before = ellipse
        ellipse = _fitted_or_refused(rows[np.sort(np.argpartition(ellipse.distances(rows), size - 1)[:size])])
        if np.array_equal(ellipse.root, before.root):
            break
    return ellipse


def _log_volume(ellipse: Ellipse) -> float:
    return float(np.log(np.diag(ellipse.root)).sum())


def _widened(ellipse: Ellipse, *, share: float) -> Ellipse:
    """Correct an ellipse. The central share of Gaussian rows has too small a covariance, by a known factor."""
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
    """The ellipse of some rows; None if they are flat."""
    centre = rows[0] + ((rows - rows[0]) / len(rows)).sum(axis=0)
    units = np.abs(rows - centre).max(axis=0)
    if not units.all():
        return None
    offsets = (rows - centre) / units
    covariance = offsets.T @ offsets / (len(rows) - 1)
    if np.linalg.eigvalsh(covariance)[0] < _FLAT * covariance.trace():
        return None
    return Ellipse(centre, units[:, None] * np.linalg.cholesky(covariance))
