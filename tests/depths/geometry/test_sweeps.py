from math import comb

import naive
import numpy as np
import pytest
from clouds import HARD, tied_grid

import depthviz as dv
from depthviz.depths import base
from depthviz.depths.geometry.frames.sites import make_frame
from depthviz.depths.geometry.simplices.any_dimension import halfspace_count

COUNTED = ["simplicial", "burr", "majority", "halfspace"]


@pytest.mark.parametrize("cloud", HARD)
@pytest.mark.parametrize(("d", "n"), [(2, 40), (3, 14)])
def test_sweeps_equal_enumeration_on_larger_clouds(cloud, d, n):
    points = HARD[cloud](1, n, d)
    for kind in ("simplicial", "burr", "majority"):
        assert dv.depth(points, kind).tolist() == dv.depth(points, kind, exact_method="enumeration").tolist()


def test_counts_pass_64_bits():
    copies = 50_000
    corners = np.repeat([[0, 0, 0], [9, 0, 0], [0, 9, 0], [0, 0, 9]], copies, axis=0)
    at = [[1, 1, 1], [0, 0, 0]]
    n = len(corners)
    assert dv.simplicial_counts(corners, at).tolist() == [copies**4, comb(n, 4) - comb(n - copies, 4)]
    assert dv.depth(corners, "burr", at)[0] == copies**4 / comb(n, 4)


def test_centre_of_a_large_odd_polygon():
    n = 100_001  # three radix passes; n(n^2 - 1)/24 triangles hold the centre
    angles = 2 * np.pi * np.arange(n) / n
    assert dv.simplicial_counts(np.c_[np.cos(angles), np.sin(angles)], [0, 0])[0] == n * (n * n - 1) // 24


@pytest.mark.parametrize("kind", [*COUNTED, "oja"])
def test_splitting_a_sweep_by_pivots_changes_nothing(kind, monkeypatch):
    points = tied_grid(2, 40, 3, 4)
    whole = dv.depth(points, kind)
    monkeypatch.setattr(base, "SWEEP_JOB", 300)
    monkeypatch.setattr("depthviz.depths.majority.SWEEP_JOB", 300)
    np.testing.assert_allclose(dv.depth(points, kind), whole, rtol=1e-13)


@pytest.mark.parametrize(("cloud", "rank"), [("equal", 0), ("line", 1), ("flat", 2), ("near a line", 2), ("grid", 3)])
def test_rank_is_exact(cloud, rank):
    assert make_frame(HARD[cloud](0, 30, 3)).rank == rank


@pytest.mark.slow
@pytest.mark.parametrize("cloud", HARD)
@pytest.mark.parametrize(("d", "n"), [(4, 12), (5, 10), (6, 9)])
def test_sweeps_past_3d_equal_enumeration(cloud, d, n, monkeypatch):
    monkeypatch.setattr("depthviz.depths.past_3d._JOB", 300)
    points = HARD[cloud](1, n, d)
    at = np.vstack([points[:5], points[2:5] / 2 + points[3:6] / 2, points[0] + 1])
    assert (
        dv.simplicial_counts(points, at).tolist()
        == dv.simplicial_counts(points, at, exact_method="enumeration").tolist()
    )
    frame = make_frame(points, at)
    assert (dv.depth(points, "halfspace", at[4:]) * n).round().tolist() == [
        halfspace_count(frame, q) for q in frame.queries[4:]
    ]


def test_a_flat_in_many_columns_is_swept_within_it():
    plane = tied_grid(0, 300, 2, 20)
    points = plane @ tied_grid(1, 2, 9, 5) + 7
    assert dv.depth(points, "halfspace").tolist() == dv.depth(plane, "halfspace").tolist()
    assert dv.solve(points).exact_cost == dv.solve(plane).exact_cost
    assert dv.solve(points).selected.tolist() == np.flatnonzero((depths := dv.depth(points)) == depths.max()).tolist()


@pytest.mark.parametrize("far", [[-1e300, 2, 1], [3, 1e9, 0], [1e20, -1e20, 5e19]])
def test_a_sweep_around_a_very_far_row_is_exact_and_its_guide_tells_directions_apart(far):
    points = np.r_[[far, np.multiply(far, 2), np.multiply(far, -1)], np.random.default_rng(0).integers(5, size=(6, 3))]
    assert dv.simplicial_counts(points).tolist() == naive.simplicial_counts(points)
    frame = make_frame(np.r_[[far], np.random.default_rng(0).normal(size=(50, 3))])
    guide = frame.seen_from(frame.rows[0]).guide
    places = (guide[:3] / guide[3]).T
    assert np.linalg.svd(places - places[frame.rows[0]], compute_uv=False).min() > 0.1


@pytest.mark.parametrize("cloud", HARD)
def test_bounding_in_3d_gives_the_counts_of_the_full_sweep_and_of_exact_arithmetic(cloud, monkeypatch):
    def depths(points, fewest_bounded):
        monkeypatch.setattr("depthviz.depths.halfspace._FEWEST_BOUNDED", fewest_bounded)
        at = np.r_[points, points[:5] / 2 + points[1:6] / 2, points[2:4] + 1]
        return dv.depth(points, "halfspace", at).tolist()

    large, small = HARD[cloud](2, 40 if cloud == "mixed sizes" else 150, 3), HARD[cloud](3, 8, 3)
    assert depths(large, 0) == depths(large, 10**9)
    assert depths(small, 0)[:8] == [float(depth) for depth in naive.halfspace(small)]


@pytest.mark.parametrize("decimals", [0, 1, 2])
def test_bounding_gives_the_counts_of_the_full_sweep_on_rounded_rows(decimals, monkeypatch):
    points = (1.5 * np.random.default_rng(decimals).normal(size=(300, 3))).round(decimals)
    bounded = dv.depth(points, "halfspace").tolist()
    monkeypatch.setattr("depthviz.depths.halfspace._FEWEST_BOUNDED", 10**9)
    assert dv.depth(points, "halfspace").tolist() == bounded
