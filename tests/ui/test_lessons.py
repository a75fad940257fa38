"""Claims in the lessons and in docs/method.md that their pages do not compute as they are shown."""

import numpy as np
from clouds import gaussian
from scipy.spatial import ConvexHull

import depthviz as dv
from depthviz.ui.lessons import scenes


def test_far_fewer_than_half_of_the_points_can_take_the_simplicial_median():
    arrangements = (scenes.IN_A_CLUMP, scenes.ON_A_RAY, scenes.ALL_EQUAL)
    assert [scenes.breakdown_counts(bad)["Simplicial median"] for bad in arrangements] == [21, 12, 5]


def test_a_third_of_the_rows_at_one_point_can_take_the_halfspace_median():
    depths = dv.depth(np.r_[np.tile([50, 20], (35, 1)), gaussian(0, 70, 2)], "halfspace")
    assert depths[0] == depths.max() == 35 / 105


def test_a_repeated_corner_of_the_hull_is_deeper_than_the_others():
    points = gaussian(0, 50, 2)
    first, *others = ConvexHull(points).vertices
    depths = dv.depth(np.r_[points, points[[first]]])
    assert set(depths[others]) == {3 / 51} and depths[first] > 3 / 51
