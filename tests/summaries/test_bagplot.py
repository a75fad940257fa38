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
    assert (bagplot(real(file).select_dtypes("number").to_numpy()[:, :2]).flagged + 1).tolist() == rows


@pytest.mark.parametrize("far", [1e4, 99999999, 1e10, 1e200])
def test_a_far_minority_sets_no_scale_of_the_bagplot(far):
    points = gaussian(0, 100, 2)
    points[:12] = far
    plot = bagplot(points)
    in_bag = (np.c_[points[12:], np.ones(88)] @ ConvexHull(plot.bag).equations.T < 1e-7).all(axis=1)
    assert plot.flagged.tolist() == list(range(12)) and 45 <= in_bag.sum() <= 51


def holds(shape, points):
    return (np.c_[points, np.ones(len(points))] @ ConvexHull(shape).equations.T < 1e-7).all(axis=1)


@pytest.mark.parametrize("factor", [1, 1.5, 3])
def test_the_bag_holds_half_and_the_fence_holds_what_is_not_marked(factor):
    points = gaussian(1, 400, 2) ** 3
    plot = bagplot(points, factor=factor)
    assert abs(holds(plot.bag, points).sum() - 200) <= 5
    assert np.flatnonzero(~holds(plot.fence, points)).tolist() == plot.flagged.tolist()
    assert plot.median.tolist() == dv.tukey_median(points).tolist()


def in_hull(shape, points):
    """Whether points lie in a shape that may be flat, which is so if they reach no further in any direction."""
    angles = np.linspace(0, 2 * np.pi, 720)
    directions = np.array([np.cos(angles), np.sin(angles)])
    return bool((points @ directions <= (shape @ directions).max(axis=0) + 1e-6).all())


def test_on_small_tables_of_counts_the_bag_holds_the_inner_region():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        points = rng.poisson(rng.uniform(0.2, 4, 2), (rng.integers(5, 40), 2))
        plot = dv.bag(points)
        counts = np.sort(np.rint(dv.depth(points, "halfspace") * len(points)))[::-1]
        inner = dv.depth_region(points, min((counts[len(points) // 2] + 1) / len(points), 1))
        assert in_hull(plot.bag, inner), seed
        assert in_hull(plot.fence, plot.bag) if len(plot.fence) else not len(plot.flagged), seed
        assert plot.notes and len(plot.flagged) <= len(points) / 2, seed


def test_a_note_is_given_just_where_the_fence_misleads():
    points = gaussian(0, 500, 2)
    assert dv.bag(points).notes == []
    assert "ties" in dv.bag(points.round()).notes[0]
    assert "only 20 rows" in dv.bag(points[:20]).notes[0]


@pytest.mark.parametrize("factor", [1.5, 3])
def test_in_3d_the_fence_is_the_bag_grown_about_the_median(factor):
    points = gaussian(2, 120, 3) ** 3
    plot = dv.bag(points, factor)
    bag, fence = plot.bag.reshape(-1, 3), plot.fence.reshape(-1, 3)
    assert ConvexHull(fence).volume == pytest.approx(factor**3 * ConvexHull(bag).volume)
    assert np.flatnonzero(~holds(fence, points)).tolist() == plot.flagged.tolist() != []
    assert plot.held == holds(bag, points).sum() and abs(plot.held - 60) <= 6
    assert plot.median.tolist() == dv.tukey_median(points).tolist()


def test_a_collapsed_bag_has_no_fence_and_flags_nothing():
    plot = dv.bag([[0, 0]] * 14 + [[1, 0], [0, 1], [1, 1], [2, 0], [0, 3], [1, 2]])
    assert not len(plot.fence) and not len(plot.flagged) and "collapsed" in plot.notes[0]


def test_a_far_clump_that_is_deep_enough_for_the_bag_is_named():
    points = gaussian(0, 100, 3)
    points[:12] = 500
    assert "holds 12 far rows" in dv.bag(points).notes[-1]
    assert dv.bag(points[9:]).flagged[:3].tolist() == [0, 1, 2] and "far row" not in str(dv.bag(points[9:]).notes)
