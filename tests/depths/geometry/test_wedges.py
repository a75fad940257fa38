"""The upper bound of the champion's middle stage."""

from math import comb

import numpy as np
import pytest
from clouds import HARD, gaussian

import depthviz as dv
from depthviz.depths.geometry.frames.sites import make_frame
from depthviz.depths.geometry.sweeps.wedges import surely_missing

CLOUDS = {name: make(0, 400, 2) for name, make in HARD.items()} | {
    "rounded": gaussian(0, 3000, 2).round(1),
    "thin": gaussian(0, 1000, 2) @ [[1, 1], [0, 1e-12]],
    "far off": gaussian(0, 1000, 2) + 1e13,
    "tiny": gaussian(0, 1000, 2) * 1e-300,
    "a speck in the middle": np.r_[gaussian(0, 500, 2), 0.1 + 1e-16 * gaussian(1, 500, 2)],
    "spokes": np.outer(np.arange(-200, 200), [1, 1j, 1 + 1j]).ravel().view(float).reshape(-1, 2),
}


def upper_counts(points, sites_a_wedge):
    frame = make_frame(points)
    missing = surely_missing(frame, np.arange(frame.sample_sites), sites_a_wedge=sites_a_wedge)
    return comb(len(points), 3) - missing[frame.rows]


@pytest.mark.parametrize("sites_a_wedge", [12, 2, 0.05])
@pytest.mark.parametrize("name", CLOUDS)
def test_the_bound_is_never_below_the_exact_count(name, sites_a_wedge):
    assert (upper_counts(CLOUDS[name], sites_a_wedge) >= dv.simplicial_counts(CLOUDS[name])).all()


@pytest.mark.parametrize(("middle", "origin"), [(0.5, 0), (0.5, 124), (1.5, 0), (1.5, 124)])
@pytest.mark.parametrize("scale", [2.0**-power for power in (0, 7, 14, 20, 40, 50)])
def test_the_finest_wedges_withstand_rounding(scale, middle, origin):
    """A small grid has many opposite pairs. Row 0 is far from it, and row 124 is its middle."""
    grid = np.indices((7, 7)).reshape(2, -1).T - 3
    points = np.r_[gaussian(0, 100, 2), middle + scale * grid]
    frame = make_frame(points)
    centres = [origin, *range(114, 135)]
    missing = surely_missing(frame, frame.rows[centres], sites_a_wedge=1e-9)
    assert (comb(len(points), 3) - missing >= dv.simplicial_counts(points)[centres]).all()


def test_the_bound_is_close():
    points = gaussian(0, 6000, 2)
    assert (upper_counts(points, 2) / comb(6000, 3) - dv.depth(points)).max() < 0.002
