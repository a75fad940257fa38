"""The public calls that describe a cloud. The Depth page is a view of them."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from depthviz.depths import DEPTHS, depth_name
from depthviz.summaries.bagplot import FACTOR, Bagplot, bagplot
from depthviz.summaries.centres import all_centres
from depthviz.summaries.mcd import Mcd, minimum_covariance_determinant
from depthviz.summaries.regions import Regions
from depthviz.summaries.row_depths import row_depths
from depthviz.summaries.two_samples import TwoSampleTest, permutation_test
from depthviz.support import checks
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError
from depthviz.support.parallel import Progress, Workers


def depth_region(points: ArrayLike, level: float) -> Floats:
    """The corners of the convex region in which halfspace depth is at least `level`.

    The region is found exactly, on tied and rounded data too. Only its corners are rounded, to the nearest doubles.

    Parameters
    ----------
    points : array-like, DataFrame or Cloud of shape (n, 2)
    level : float
        A share of the rows, above 0 and at most 1, as `depth(points, "halfspace")` gives it.

    Returns
    -------
    ndarray of shape (m, 2)
        Anticlockwise. A segment has two corners, a point has one, and an empty region has none.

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
    regions = Regions(in_the_plane(points, "A depth region"))
    return regions.at(regions.count_for(checked_level(level)))


def tukey_median(points: ArrayLike, *, progress: Progress | None = None) -> Floats:
    """The centroid of the deepest region of halfspace depth. It need not be one of the points.

    Parameters
    ----------
    points : array-like, DataFrame or Cloud of shape (n, 2)
    progress : callable, optional
        Called with a stage's name and its finished share. If it raises, the work stops.

    Returns
    -------
    ndarray of shape (2,)

    References
    ----------
    Rousseeuw, Ruts and Tukey (1999), "The bagplot: a bivariate boxplot", The American Statistician 53.

    Examples
    --------
    >>> import depthviz as dv
    >>> tukey_median(dv.example("stars")).round(3).tolist()
    [4.406, 5.015]
    """
    return Regions(in_the_plane(points, "The Tukey median"), progress).median()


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
        tie), "Trimmed mean" (of the deeper half) and, in 2D, "Tukey median". Where nearly all depths tie, the two
        that go by them are left out.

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
    return all_centres(rows, found, Regions(rows, progress) if rows.shape[1] == 2 else None)


def mcd(points: ArrayLike, *, progress: Progress | None = None) -> Mcd:
    """The reweighted minimum covariance determinant, with a cutoff that holds in small samples.

    Parameters
    ----------
    points : array-like, DataFrame or Cloud of shape (n, d)
        Above 5,000 rows the fit uses a seeded sample, and all are judged.
    progress : callable, optional
        As for `tukey_median`.

    Returns
    -------
    Mcd
        Its `centre` and `covariance`, each row's `distances` under them, the `cutoff`, and the indices of the rows
        that are `flagged`. About 2.5% of Gaussian rows are, and fewer in small samples.

    References
    ----------
    Rousseeuw and Van Driessen (1999) for the search, and Hardin and Rocke (2005) and Cerioli (2010) for the cutoffs.

    Examples
    --------
    >>> import depthviz as dv
    >>> mcd(dv.example("hbk")).flagged.tolist() == list(range(14))
    True
    """
    return minimum_covariance_determinant(checked_rows(points), progress)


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
        beyond it, and `notes` on why it may mislead. In 3D the shapes are arrays of triangles.

    References
    ----------
    Rousseeuw, Ruts and Tukey (1999), "The bagplot: a bivariate boxplot", The American Statistician 53.

    Examples
    --------
    >>> import depthviz as dv
    >>> bag(dv.example("stars")).flagged.tolist()
    [10, 19, 29, 33]
    """
    rows = checked_rows(points)
    if rows.shape[1] not in (2, 3):
        raise InputError(f"A bagplot needs two or three columns, not {rows.shape[1]}.")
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
    """Test by permutation whether two samples come from one distribution.

    Each row gets a depth in both samples, without the row itself. The statistic is the mean absolute difference of
    the two, which is the mean distance from the diagonal of a DD-plot.

    Parameters
    ----------
    first, second : array-like, DataFrame or Cloud
        With the same columns.
    kind : str, default "halfspace"
        The depth.
    permutations : int, default 999
        The p-value is at least 1 / (permutations + 1).
    seed : int, default 0
    progress : callable, optional
        As for `tukey_median`.

    Returns
    -------
    TwoSampleTest
        The `statistic`, its `p_value`, and `depths`, which has a row for each point of `first` and then of `second`,
        and a column for each sample. Large samples are tested on seeded parts, whose sizes are in `tested`.

    References
    ----------
    Li and Liu (2004), "New nonparametric tests of multivariate locations and scales using data depth", Statistical
    Science 19, have related tests. This statistic is our own.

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
    return permutation_test(one, other, kind, permutations=permutations, seed=seed, progress=progress)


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


def in_the_plane(points: ArrayLike, what: str) -> Floats:
    array = checks.as_points(points)
    if array.shape[1] != 2:
        raise InputError(f"{what} needs two columns, not {array.shape[1]}.")
    checks.enough_points(array, 3)
    return array


def checked_level(level: float) -> float:
    if not 0 < checks.number(level, "The level") <= 1:
        raise InputError(f"The level is a depth, so it must be above 0 and at most 1, not {level}.")
    return float(level)
