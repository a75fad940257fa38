import numpy as np
import pytest
from clouds import gaussian
from scipy.spatial import ConvexHull

import depthviz as dv
from depthviz.summaries.bagplot import bagplot


@pytest.mark.parametrize(
    ("file", "rows"),
    [("stars.csv", [11, 20, 30, 34]), ("animals.csv", [6, 16, 26]), ("faithful.csv", []), ("iris.csv", [16])],
)
def test_the_bagplot_marks_what_aplpack_marks(real, file, rows):
    """The rows of stars, animals and faithful are those that `bagplot` of R's aplpack marks. Row 16 of iris is the
    known answer of its sepal bagplot. They came with the data sets; R is not run here."""
    assert (bagplot(real(file).select_dtypes("number").to_numpy()[:, :2]).outside + 1).tolist() == rows


@pytest.mark.parametrize("far", [1e4, 99999999, 1e10, 1e200])
def test_a_far_minority_sets_no_scale_of_the_bagplot(far):
    points = gaussian(0, 100, 2)
    points[:12] = far
    plot = bagplot(points)
    in_bag = (np.c_[points[12:], np.ones(88)] @ ConvexHull(plot.bag).equations.T < 1e-7).all(axis=1)
    assert plot.outside.tolist() == list(range(12)) and 45 <= in_bag.sum() <= 51


def holds(shape, points):
    return (np.c_[points, np.ones(len(points))] @ ConvexHull(shape).equations.T < 1e-7).all(axis=1)


@pytest.mark.parametrize("factor", [1, 1.5, 3])
def test_the_bag_holds_half_and_the_fence_holds_what_is_not_marked(factor):
    points = gaussian(1, 400, 2) ** 3
    plot = bagplot(points, factor=factor)
    assert abs(holds(plot.bag, points).sum() - 200) <= 5
    assert np.flatnonzero(~holds(plot.fence, points)).tolist() == plot.outside.tolist()
    assert plot.median.tolist() == dv.tukey_median(points).tolist()
