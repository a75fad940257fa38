import itertools

import numpy as np
import pytest
from clouds import gaussian, tied_grid
from scipy.spatial import ConvexHull

import depthviz as dv

# From R's TukeyRegion 0.1.6.3: each region's volume by its count, the greatest count, and the median.
PEER = {
    "gaussian-40.csv": ({2: 7.9872528, 4: 3.4165167, 10: 0.3684353}, 16, [0.0996518, 0.0560230, -0.1316442]),
    "skewed-120.csv": ({2: 251.47803, 12: 17.67407, 30: 0.92760641}, 46, [1.1326370, 1.1892137, 1.1055710]),
}


@pytest.mark.parametrize("file", PEER)
def test_volumes_and_the_median_are_the_peers(cases, file):
    points = dv.read_points(cases.parent / file).points
    volumes, greatest, median = PEER[file]
    for count, volume in volumes.items():
        assert ConvexHull(dv.depth_region(points, count / len(points))).volume == pytest.approx(volume, rel=1e-6)
    assert dv.tukey_median(points) == pytest.approx(median, abs=1e-6)
    assert len(dv.depth_region(points, greatest / len(points))) > 0
    assert dv.depth_region(points, (greatest + 1) / len(points)).shape == (0, 3)


def is_in_hull(corners, place):
    """By least squares, so that a flat hull is no special case."""
    from scipy.optimize import nnls

    return len(corners) > 0 and nnls(np.r_[corners.T, [np.ones(len(corners))]], [*place, 1])[1] < 1e-9


@pytest.mark.parametrize("seed", range(40))
def test_a_region_of_small_integers_holds_just_the_places_that_are_deep_enough(seed):
    """Every fourth cloud is flat. The places are a grid of halves, on which many regions' faces and corners lie."""
    points = tied_grid(seed, 5 + seed % 12, 3)
    if seed % 4 == 0:
        points[:, 2] = points[:, 0] * (seed % 8 == 0)
    places = np.array(list(itertools.product(np.arange(5) / 2, repeat=3)))
    counts = np.rint(dv.depth(points, "halfspace", places) * len(points))
    for count in range(1, int(counts.max()) + 2):
        corners = dv.depth_region(points, min(count / len(points), 1))
        assert [is_in_hull(corners, place) for place in places] == (counts >= min(count, len(points))).tolist(), count
    assert is_in_hull(dv.depth_region(points, counts.max() / len(points)), dv.tukey_median(points))


@pytest.mark.parametrize("level", [0.04, 0.2, 0.3])
def test_depth_passes_the_level_just_inside_the_faces_of_rounded_flowers_and_not_just_outside(level):
    points = dv.example("iris").points[:50, :3]
    corners = dv.depth_region(points, level)
    centre = corners.mean(axis=0)
    spokes = np.r_[corners, corners[ConvexHull(corners).simplices].mean(axis=1)] - centre
    assert (dv.depth(points, "halfspace", centre + spokes * (1 - 1e-6)) >= level).all()
    assert (dv.depth(points, "halfspace", centre + spokes * (1 + 1e-6)) < level).all()


def test_the_deepest_region_of_a_cube_is_its_centre():
    cube = list(itertools.product([0, 2], repeat=3))
    assert dv.depth_region(cube, 0.5).tolist() == [[1, 1, 1]] == [dv.tukey_median(cube).tolist()]


def test_a_cloud_past_the_limit_is_refused():
    with pytest.raises(dv.InputError, match="2,000"):
        dv.tukey_median(gaussian(0, 2001, 3))


def test_long_work_can_be_stopped():
    def progress(stage, share):
        if share > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        dv.depth_region(gaussian(0, 600, 3), 0.1, progress=progress)
