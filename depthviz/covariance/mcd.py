"""The reweighted minimum covariance determinant (MCD), and the classical fit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from depthviz.covariance import cutoffs, flats
from depthviz.covariance.cutoffs import COVERAGE, REWEIGHTED, Sizes
from depthviz.covariance.ellipse import Ellipse, chi_quantile, correct_consistency, fit_ellipse
from depthviz.covariance.fast_mcd import fast_mcd
from depthviz.depths.geometry.subsets import sample_rows
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.parallel import Workers
from depthviz.support.wording import counted

MOST_ROWS = 5000  # that are fitted; more would hardly move the ellipse


@dataclass(frozen=True, eq=False)
class Mcd:
    """What `mcd` finds."""

    ellipse: Ellipse = field(repr=False)
    distances: Floats = field(repr=False)
    sizes: Sizes = field(repr=False)  # of the fit, which may be to a sample

    @property
    def centre(self) -> Floats:
        return self.ellipse.centre

    @property
    def covariance(self) -> Floats:
        return self.ellipse.root @ self.ellipse.root.T

    @property
    def cutoff(self) -> float:
        return self.sizes.cutoff("final")

    @property
    def extreme_cutoff(self) -> float:
        """The distance that the furthest row passes in one Gaussian table of a hundred."""
        of_all_rows = self.sizes._replace(n=len(self.distances)).limit("extreme")
        return self.sizes.cutoff("extreme") * of_all_rows / self.sizes.limit("extreme")

    @property
    def flagged(self) -> Ints:
        return np.flatnonzero(self.distances > self.cutoff)

    @property
    def furthest_first(self) -> Ints:
        """The flagged rows, by their distance."""
        return self.flagged[np.argsort(-self.distances[self.flagged], kind="stable")]

    @property
    def plain_outliers(self) -> Ints:
        """The rows beyond the extreme cutoff, the furthest first."""
        return self.furthest_first[self.distances[self.furthest_first] > self.extreme_cutoff]


def classical_cutoff(d: int) -> float:
    return chi_quantile(d, COVERAGE)


def classical(points: Floats) -> Ellipse:
    """The ellipse of the mean and the covariance of all rows."""
    found = fit_ellipse(points)
    if found is None:
        raise InputError(
            "There is no ellipse, because the covariance is singular: a column is constant or follows from the "
            "others, or a few rows lie so far out that the rest do not count."
        )
    return found


def minimum_covariance_determinant(
    points: Floats,
    workers: Workers,
    *,
    support_fraction: float | None = None,
    names: Sequence[str] = (),
    numbers: Ints | None = None,
) -> Mcd:
    """The MCD of a table. The columns' `names` and the rows' `numbers` are for a refusal."""
    n, d = points.shape
    check_shape(n, d)
    names = names or [f"column {k + 1}" for k in range(d)]
    rows = points[np.lexsort(points.T)]  # so that their order in the file does not matter
    rows = rows if n <= MOST_ROWS else rows[np.sort(sample_rows(n, MOST_ROWS, 0))]
    support = max(cutoffs.least_support(len(rows), d), math.ceil(round((support_fraction or 0) * len(rows), 9)))
    sizes = Sizes(len(rows), d, support)
    ellipse, fitted = reweight_covariance(rows, fast_mcd(rows, support, workers), sizes, sizes.cutoff("raw"))
    flats.check_ties(rows[fitted], points, names)
    if ellipse is None:
        raise flats.exact_fit_error(rows[fitted], points, names, np.arange(1, n + 1) if numbers is None else numbers)
    return Mcd(ellipse, ellipse.distances(points), sizes)


def ridged_mcd(ordered: Floats, ridge: Floats, workers: Workers) -> Mcd | None:
    """The MCD with `ridge` added to the variances, so that ties cannot make it flat. None where there is none."""
    n, d = ordered.shape
    if d > cutoffs.MOST_COLUMNS or n < cutoffs.fewest_rows(d):
        return None
    sizes = Sizes(n, d, cutoffs.least_support(n, d))
    support = fast_mcd(ordered, sizes.support, workers, ridge=ridge)
    ellipse, _ = reweight_covariance(ordered, support, sizes, sizes.cutoff("raw"), ridge=ridge)
    return ellipse and Mcd(ellipse, ellipse.distances(ordered), sizes)


def check_shape(n: int, d: int) -> None:
    if d > cutoffs.MOST_COLUMNS:
        problem = f"The MCD takes at most {cutoffs.MOST_COLUMNS} columns, and there are {d:,}"
        raise InputError(Note(f"{problem}: choose fewer.", columns=""))
    if n < (needed := cutoffs.fewest_rows(d)):
        raise InputError(f"The MCD of {counted(d, 'column')} needs {needed} rows, and there are {n}.")


def raw_covariance(rows: Floats, support: Ints, sizes: Sizes, *, ridge: Floats | float = 0) -> Ellipse | None:
    raw = fit_ellipse(rows[support], ridge=ridge)
    return raw and correct_consistency(raw, support_fraction=sizes.support / sizes.n)


def reweight_covariance(
    rows: Floats, support: Ints, sizes: Sizes, cutoff: float, *, ridge: Floats | float = 0
) -> tuple[Ellipse | None, Ints]:
    """Fit the rows within a raw distance of the support. Gives the ellipse, or None if it is flat, and its rows."""
    raw = raw_covariance(rows, support, sizes, ridge=ridge)
    if raw is None:
        return None, support
    near = np.flatnonzero(raw.distances(rows) <= cutoff)
    final = fit_ellipse(rows[near], ridge=ridge)
    return final and correct_consistency(final, support_fraction=REWEIGHTED), near
