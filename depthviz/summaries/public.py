"""The public calls that describe a cloud. The Depth page is a view of them."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from depthviz.cloud import Cloud
from depthviz.covariance.mcd import Mcd, minimum_covariance_determinant
from depthviz.depths import DEPTHS, depth_name
from depthviz.summaries.bagplot import FACTOR, Bagplot, bagplot
from depthviz.summaries.centres import all_centres
from depthviz.summaries.regions import count_for, regions_of
from depthviz.summaries.row_depths import row_depths
from depthviz.summaries.two_samples import TwoSampleTest, permutation_test
from depthviz.support import checks
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError
from depthviz.support.parallel import Progress, Workers


def depth_region(points: ArrayLike, level: float, *, progress: Progress | None = None) -> Floats:
    """The corners of the convex region in which halfspace depth is at least `level`.

    The region is found exactly, on tied and rounded data too. Only its corners are rounded, to the nearest doubles.

    Parameters
    ----------
    points : array-like, DataFrame or Cloud of shape (n, 2) or (n, 3)
        In 3D, at most 2,000 distinct rows.
    level : float
        A share of the rows, above 0 and at most 1, as `depth(points, "halfspace")` gives it.
    progress : callable, optional
        As for `tukey_median`.

    Returns
    -------
    ndarray of shape (m, d)
        Anticlockwise in 2D. A segment has two corners, a point has one, and an empty region has none.

    References
    ----------
    Donoho and Gasko (1992), "Breakdown properties of location estimates based on halfspace depth and projected
    outlyingness", Annals of Statistics 20.

    Examples
    --------
    >>> square = [[0, 0], [2, 0], [0, 2], [2, 2]]
    >>> depth_region(square, 0.25).tolist()
    [[2.0, 2.0], [0.0, 2.0], [0.0, 0.0], [2.0, 0.0]]
    >>> depth_region(square, 0.5).tolist(), depth_region(square, 0.75).shape
    ([[1.0, 1.0]], (0, 2))
    """
    rows = in_2d_or_3d(points, "A depth region")
    return regions_of(rows, progress).at(count_for(checked_level(level), len(rows)))


def tukey_median(points: ArrayLike, *, progress: Progress | None = None) -> Floats:
    """The centroid of the deepest region of halfspace depth. It need not be one of the points.

    Parameters
    ----------
    points : array-like, DataFrame or Cloud of shape (n, 2) or (n, 3)
        In 3D, at most 2,000 distinct rows.
    progress : callable, optional
        Called with a stage's name and its finished share. If it raises, the work stops.

    Returns
    -------
    ndarray of shape (d,)

    References
    ----------
    Rousseeuw, Ruts and Tukey (1999), "The bagplot: a bivariate boxplot", The American Statistician 53.

    Examples
    --------
    >>> import depthviz as dv
    >>> tukey_median(dv.example("stars")).round(3).tolist()
    [4.406, 5.015]
    """
    return regions_of(in_2d_or_3d(points, "The Tukey median"), progress).median()


def centres(points: ArrayLike, *, kind: str = "simplicial", progress: Progress | None = None) -> dict[str, Floats]:
    """The centres of a cloud, from the mean to the Tukey median.

    Parameters
    ----------
    points : array-like, DataFrame or Cloud of shape (n, d)
    kind : str, default "simplicial"
        The depth for the deepest row and the trimmed mean. Above 20,000 rows they are those of a seeded sample.
        In a wide table another depth may stand in, with a warning.
    progress : callable, optional
        As for `tukey_median`.

    Returns
    -------
    dict
        The places of "Mean", "Coordinate-wise median", "Geometric median", "Deepest row" (or the mean of those that
        tie), "Trimmed mean" (of the deeper half) and, in 2D and 3D, "Tukey median". In 3D that is the median of a
        seeded sample if there are over 1,000 rows. Where nearly all depths tie, the two that go by them are left out.

    Examples
    --------
    >>> import depthviz as dv
    >>> places = centres(dv.example("stars"))
    >>> places["Mean"].round(2).tolist(), places["Tukey median"].round(2).tolist()
    ([4.31, 5.01], [4.41, 5.01])
    """
    rows = checked_rows(points)
    checks.choice(DEPTHS, kind, "depth")
    found = row_depths(rows, kind, Workers(progress=progress))
    if found.kind != kind:
        warnings.warn(
            f"In {rows.shape[1]} columns, {depth_name(found.kind)} stands in for {depth_name(kind)}.", stacklevel=2
        )
    return all_centres(rows, found, progress).places


def mcd(points: ArrayLike, *, support_fraction: float | None = None, progress: Progress | None = None) -> Mcd:
    """The reweighted minimum covariance determinant, with cutoffs that are calibrated by simulation.

    Parameters
    ----------
    points : array-like, DataFrame or Cloud of shape (n, d)
        At most 40 columns, with four rows for each and ten in all. Above 5,000 rows the fit uses a seeded sample.
    support_fraction : float, optional
        The share of the rows in the raw fit, from 0.5 to 1. The default, about a half, withstands the most outliers.
        A larger share is more efficient.
    progress : callable, optional
        As for `tukey_median`.

    Returns
    -------
    Mcd
        Its `centre` and `covariance`, each row's `distances` under them, the `cutoff`, and the indices of the rows
        that are `flagged`. About 2.5% of Gaussian rows are, at any size.

    References
    ----------
    Rousseeuw and Van Driessen (1999) for the search. The calibration is our own.

    Examples
    --------
    >>> import depthviz as dv
    >>> (mcd(dv.example("wood")).flagged + 1).tolist()
    [4, 6, 8, 19]
    """
    if support_fraction is not None:
        checks.number(support_fraction, "The support fraction", 0.5, 1)
    return minimum_covariance_determinant(
        checked_rows(points),
        Workers(progress=progress),
        support_fraction=support_fraction,
        names=[str(label) for label in checks.column_labels(points) or ()],
        numbers=points.rows if isinstance(points, Cloud) else None,
    )


def bag(points: ArrayLike, factor: float = FACTOR, *, progress: Progress | None = None) -> Bagplot:
    """The parts of a bagplot.

    Parameters
    ----------
    points : array-like, DataFrame or Cloud of shape (n, 2) or (n, 3)
    factor : float, default 3
        The fence is the bag made so many times as large. It is at least 1.
    progress : callable, optional
        As for `tukey_median`.

    Returns
    -------
    Bagplot
        The `median`, the corners of the `bag` and of the `fence`, the indices of the rows that are `flagged` as
        beyond it, the number of rows that are `held` in the bag, and `notes` on why it may mislead. In 3D the shapes
        are arrays of triangles. Where ties collapse the bag, the fence is empty and no row is flagged.

    References
    ----------
    Rousseeuw, Ruts and Tukey (1999), "The bagplot: a bivariate boxplot", The American Statistician 53.

    Examples
    --------
    >>> import depthviz as dv
    >>> bag(dv.example("stars")).flagged.tolist()
    [10, 19, 29, 33]
    """
    rows = in_2d_or_3d(checked_rows(points), "A bagplot")
    return bagplot(rows, factor=checks.number(factor, "The factor", 1), progress=progress)


def two_sample_test(
    first: ArrayLike,
    second: ArrayLike,
    kind: str = "halfspace",
    permutations: int = 999,
    seed: int = 0,
    *,
    progress: Progress | None = None,
) -> TwoSampleTest:
    """Test by permutation whether two samples differ in location or in spread.

    Location is judged by the spatial ranks of the pooled rows, and spread by the ranks of their depths. The lesser of
    the two p-values is the statistic for any difference.

    Parameters
    ----------
    first, second : array-like, DataFrame or Cloud
        With the same columns.
    kind : str, default "halfspace"
        The depth. Past 3D, spatial depth stands in for one that would tie or take too long.
    permutations : int, default 999
        The p-value is at least 1 / (permutations + 1).
    seed : int, default 0
    progress : callable, optional
        As for `tukey_median`.

    Returns
    -------
    TwoSampleTest
        The `p_value` for any difference, `p_location` and `p_spread`, and the `kind` of depth that was used.
        `differs_in` is "location", "spread" or None, at 5%. `depths` has a row for each point of `first` and then of
        `second`, and its depth in each sample. Of a sample of over 10,000 rows, a seeded part is `tested`.

    References
    ----------
    Oja (2010), "Multivariate nonparametric methods with R", for location. Liu and Singh (1993), "A quality index based
    on data depth and multivariate rank tests", JASA 88, for spread.

    Examples
    --------
    >>> import depthviz as dv
    >>> flowers = dv.example("iris").points[:, :2]
    >>> two_sample_test(flowers[:50], flowers[50:100], permutations=99).p_value
    0.01
    """
    one, other = checked_samples(first, second, kind)
    permutations = checks.whole(permutations, "The number of permutations", 1)
    seed = checks.whole(seed, "The seed", 0)
    return permutation_test(one, other, kind, Workers(progress=progress), permutations=permutations, seed=seed)


def checked_rows(points: ArrayLike) -> Floats:
    rows = checks.as_points(points)
    checks.enough_points(rows, rows.shape[1] + 1)
    checks.not_huge(rows, checks.column_labels(points) or ())
    return rows


def checked_samples(first: ArrayLike, second: ArrayLike, kind: str) -> tuple[Floats, Floats]:
    checks.choice(DEPTHS, kind, "depth")
    one = checks.as_points(first)
    other = checks.as_queries(second, checks.column_labels(first), one.shape[1], "rows of the second sample")
    checks.not_huge(np.r_[one, other])
    return one, other


def in_2d_or_3d(points: ArrayLike, what: str) -> Floats:
    array = checks.as_points(points)
    if array.shape[1] not in (2, 3):
        raise InputError(f"{what} needs two or three columns, not {array.shape[1]}.")
    checks.enough_points(array, array.shape[1] + 1)
    return array


def checked_level(level: float) -> float:
    if not 0 < checks.number(level, "The level") <= 1:
        raise InputError(f"The level is a depth, so it must be above 0 and at most 1, not {level}.")
    return float(level)
