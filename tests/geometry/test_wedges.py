"""The upper bound of the champion's middle stage."""

from math import comb

import numpy as np
import pytest
from clouds import HARD, gaussian

import depthviz as dv
from depthviz.geometry.frames.sites import make_frame
from depthviz.geometry.sweeps.wedges import surely_missing

CLOUDS = {name: make(0, 400, 2) for name, make in HARD.items()} | {
    "rounded": gaussian(0, 3000, 2).round(1),
    "thin": gaussian(0, 1000, 2) @ [[1, 1], [0, 1e-12]],
    "far off": gaussian(0, 1000, 2) + 1e13,
    "tiny": gaussian(0, 1000, 2) * 1e-300,
    "a speck in the middle": np.r_[gaussian(0, 500, 2), 0.1 + 1e-16 * gaussian(1, 500, 2)],
    "spokes": np.outer(np.arange(-200, 200), [1, 1j, 1 + 1j]).ravel().view(float).reshape(-1, 2),
}


def upper_counts(points):
    frame = make_frame(points)
    return comb(len(points), 3) - surely_missing(frame, np.arange(frame.sample_sites))[frame.rows]


@pytest.mark.parametrize("name", CLOUDS)
def test_the_bound_is_never_below_the_exact_count(name):
    assert (upper_counts(CLOUDS[name]) >= dv.simplicial_counts(CLOUDS[name])).all()


def test_the_bound_is_close():
    points = gaussian(0, 6000, 2)
    assert (upper_counts(points) / comb(6000, 3) - dv.depth(points)).max() < 0.005
