"""The public calls on regions of halfspace depth."""

from numpy.typing import ArrayLike

from depthviz.summaries.regions import Regions
from depthviz.support import checks
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError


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


def tukey_median(points: ArrayLike) -> Floats:
    """The centroid of the deepest region of halfspace depth. It need not be one of the points.

    Parameters
    ----------
    points : array-like, DataFrame or Cloud of shape (n, 2)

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
    return Regions(in_the_plane(points, "The Tukey median")).median()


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
