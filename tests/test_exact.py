"""Exact depths against their definitions, published counts and invariances."""

import json
from math import comb
from pathlib import Path

import naive
import numpy as np
import pandas as pd
import pytest
from clouds import HARD, gaussian, tied_grid, typed
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist
from scipy.stats import gaussian_kde

import depthviz as dv
from depthviz.depths import DEPTHS, base
from depthviz.geometry.frames.sites import make_frame
from depthviz.geometry.simplices.any_dimension import halfspace_count

EXPECTED = json.loads((Path(__file__).parent / "files" / "expected.json").read_text())
COUNTED = ["simplicial", "burr", "majority", "halfspace"]


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: f"{case['file']}-{len(case['columns'])}")
def test_real_data_matches_expected_counts(case, real):
    points = real(case["file"])[case["columns"]]
    assert dv.simplicial_counts(points).tolist() == case["counts"]
    assert dv.depth(points).tolist() == [count / case["simplices"] for count in case["counts"]]
    assert dv.depth(points, "halfspace").tolist() == [count / len(points) for count in case["halfspace_counts"]]
    assert (dv.solve(points).selected + 1).tolist() == case["median_rows"]


@pytest.mark.parametrize("cloud", HARD)
@pytest.mark.parametrize("d", [1, 2, 3, 4])
def test_counted_depths_equal_their_definitions(cloud, d):
    points = HARD[cloud](d, 8 if d < 3 else 7, d)
    at = np.vstack([points[:4], points[2:5] / 2 + points[3:6] / 2])
    for kind in COUNTED:
        truth = [float(value) for value in getattr(naive, kind)(points, at)]
        assert dv.depth(points, kind, at).tolist() == truth, kind
        assert dv.depth(points, kind, at, exact_method="enumeration").tolist() == truth, kind


@pytest.mark.parametrize("cloud", HARD)
@pytest.mark.parametrize(("d", "n"), [(2, 40), (3, 14)])
def test_sweeps_equal_enumeration_on_larger_clouds(cloud, d, n):
    points = HARD[cloud](1, n, d)
    for kind in ("simplicial", "burr", "majority"):
        assert dv.depth(points, kind).tolist() == dv.depth(points, kind, exact_method="enumeration").tolist()


@given(st.lists(st.tuples(*[st.integers(-2, 2)] * 3), min_size=4, max_size=6), st.integers(2, 3))
def test_any_small_grid(rows, d):
    points = np.array(rows)[:, :d]
    assert dv.depth(points, "burr").tolist() == [float(value) for value in naive.burr(points)]


@pytest.mark.parametrize("cloud", ["grid", "gaussian", "decimals", "line", "flat", "equal"])
@pytest.mark.parametrize("d", [1, 2, 3, 4])
@pytest.mark.parametrize("method", ["sweep", "enumeration"])
def test_oja_equals_its_definition(cloud, d, method):
    points = HARD[cloud](2, 8, d)
    for at in (None, gaussian(3, 3, d)):
        truth = np.array(naive.oja(points, at), dtype=float)
        np.testing.assert_allclose(dv.depth(points, "oja", at, exact_method=method), truth, rtol=1e-12)


@pytest.mark.parametrize("d", [1, 2, 3, 5])
def test_likelihood_equals_scipy(d):
    points, at = gaussian(0, 80, d).round(1) * np.arange(1, d + 1), gaussian(1, 9, d)
    density = gaussian_kde(points.T)
    np.testing.assert_allclose(dv.depth(points, "likelihood"), density(points.T), rtol=1e-10)
    np.testing.assert_allclose(dv.depth(points, "likelihood", at), density(at.T), rtol=1e-10)


@pytest.mark.parametrize("kind", ["oja", "likelihood"])
def test_symmetric_points_tie_in_real_valued_depths(kind):
    half = gaussian(0, 20, 2)
    depths = dv.depth(np.vstack([half, -half]), kind)
    assert depths[:20].tolist() == depths[20:].tolist()
    assert len(set(depths)) == 20


def test_oja_keeps_its_order_where_all_depths_round_to_one():
    points = gaussian(0, 50, 2)
    assert dv.solve(points * 1e-9, kind="oja").selected == dv.solve(points, kind="oja").selected


@pytest.mark.parametrize("form", ["%de-9", "1000000000.%02d", "%de-200", "%de200", "-0.%03d"])
@pytest.mark.parametrize("d", [2, 3])
def test_units_and_offsets_change_nothing(form, d):
    grid = tied_grid(5, 40, d, 12)
    for kind in COUNTED:
        assert dv.depth(typed(grid, form), kind).tolist() == dv.depth(grid, kind).tolist()


@pytest.mark.parametrize("d", [2, 3])
def test_affine_invariance(d):
    grid = tied_grid(6, 40, d, 6)
    shear = np.eye(d) + np.triu(np.full((d, d), 10**6), 1)  # determinant 1
    for kind in COUNTED:
        assert dv.depth(grid @ shear[::-1] * 3 - 17, kind).tolist() == dv.depth(grid, kind).tolist()
    mild = np.eye(d) + np.triu(np.full((d, d), 3), 1)
    for kind in ("oja", "likelihood"):
        np.testing.assert_allclose(dv.depth(grid @ mild + 5, kind), dv.depth(grid, kind), rtol=1e-10)


def test_queries_mean_what_was_typed_and_do_not_affect_each_other():
    line = [[0.1, 0.1], [0.2, 0.3], [0.3, 0.5]]
    at = [[0.13, 0.16], [0.123456789012, 0.146913578024], [np.pi / 20, 0.2], [1e300, 1e-300]]
    assert dv.simplicial_counts(line, at).tolist() == [1, 1, 0, 0]
    assert [dv.simplicial_counts(line, query)[0] for query in at] == [1, 1, 0, 0]


def test_queries_follow_column_names():
    points = pd.DataFrame({"a": [0, 9, 0], "b": [0, 0, 1]})
    assert dv.depth(points, at=pd.DataFrame({"b": [0], "a": [5]})).tolist() == [1.0]


@pytest.mark.parametrize("kind", DEPTHS)
def test_no_queries_give_no_depths(kind):
    assert dv.depth(gaussian(0, 9, 2), kind, np.empty((0, 2))).shape == (0,)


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


@pytest.mark.parametrize("far", [[[1e20, 1e20]], [[1e20, 1e20], [-3e19, 1e20]], [[1e20]], [[1e15, 1e15, -1e15]]])
def test_oja_beside_far_rows_is_as_in_exact_arithmetic(far):
    points = np.vstack([gaussian(0, 14, len(far[0])), far])
    truth, depths = naive.oja(points), dv.depth(points, "oja")
    np.testing.assert_allclose(depths, np.array(truth, dtype=float), rtol=1e-11)
    assert np.argsort(depths, kind="stable").tolist() == sorted(range(len(truth)), key=truth.__getitem__)
    assert dv.solve(points, kind="oja").selected.tolist() == [k for k, own in enumerate(truth) if own == max(truth)]
    near = gaussian(0, 9, len(far[0]))
    np.testing.assert_allclose(dv.depth(near, "oja", far), np.array(naive.oja(near, far), dtype=float), rtol=1e-11)


def test_likelihood_beside_a_far_row_is_as_in_exact_arithmetic():
    points = np.vstack([gaussian(0, 39, 2), [1e20, 1e20]])
    unsheared = np.c_[points[:, 0], points[:, 1] - points[:, 0]]  # the same volumes, and no digits to lose
    np.testing.assert_allclose(dv.depth(points, "likelihood"), gaussian_kde(unsheared.T)(unsheared.T), rtol=1e-10)
    assert len(dv.solve(points, kind="likelihood").selected) == 1


@pytest.mark.parametrize("kind", ["oja", "likelihood"])
@pytest.mark.parametrize("d", [2, 3])
def test_a_shear_splits_no_tie(kind, d):
    half = tied_grid(3, 12, d, 30) + 1
    points = np.vstack([half, -half])
    points[:, 1] += 1e6 * points[:, 0]
    depths = dv.depth(points, kind)
    assert depths[:12].tolist() == depths[12:].tolist() and len(set(depths)) == 12


def test_a_series_follows_column_names():
    points = pd.DataFrame({"a": [0, 9, 0], "b": [0, 0, 1]})
    assert dv.depth(points, at=pd.Series({"b": 0, "a": 5})).tolist() == [1.0]


def test_single_precision_counts_the_same_from_a_frame_and_from_its_file():
    exact = tied_grid(0, 30, 2, 9)
    frame = pd.DataFrame(exact / 10, columns=["a", "b"]).astype({"a": "float32"})
    counts = dv.simplicial_counts(exact).tolist()
    assert dv.simplicial_counts(frame).tolist() == counts
    assert dv.simplicial_counts(frame.to_numpy(np.float32)).tolist() == counts
    assert dv.simplicial_counts(dv.read_points(frame.to_parquet())).tolist() == counts


def test_whole_numbers_that_a_double_would_round_are_refused():
    times = np.arange(30) + 1_700_000_000_000_000_000
    for points in (times, pd.DataFrame({"t": times, "x": np.linspace(0, 1, 30)}), [[int(t), 0.5] for t in times]):
        with pytest.raises(dv.InputError, match="Row 2, column 1 .* subtract a common offset"):
            dv.depth(points)
    assert len(set(dv.depth(np.arange(5) * 2**60))) == 3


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


def test_the_budget_counts_the_queries_that_are_asked():
    points = gaussian(0, 400, 4)
    assert 0.05 < dv.depth(points, at=np.zeros(4))[0] < 0.07
    with pytest.raises(dv.InputError, match="past the budget"):
        dv.depth(points)


@pytest.mark.parametrize("d", [1, 2, 12])
def test_depths_for_wide_tables_equal_their_definitions(d):
    points = gaussian(0, 60, d).round(1) * np.arange(1, d + 1)
    at = np.vstack([points[:3], gaussian(1, 3, d)])
    squares = cdist(at, [points.mean(axis=0)], "mahalanobis", VI=np.linalg.inv(np.atleast_2d(np.cov(points.T)))) ** 2
    np.testing.assert_allclose(dv.depth(points, "mahalanobis", at), 1 / (1 + squares[:, 0]), rtol=1e-10)
    np.testing.assert_allclose(dv.depth(points, "spatial", at), naive.spatial(points, at), atol=1e-12)
    outlyingness = dv.find_outliers(points, method="projection").outlyingness
    np.testing.assert_allclose(dv.depth(points, "projection"), 1 / (1 + outlyingness), rtol=1e-11)
    np.testing.assert_allclose(dv.depth(points, "projection", at)[:3], 1 / (1 + outlyingness[:3]), rtol=1e-11)


@pytest.mark.parametrize("kind", ["mahalanobis", "spatial", "projection"])
def test_depths_for_wide_tables_ignore_a_constant_column(kind):
    points = gaussian(0, 30, 2)
    np.testing.assert_allclose(dv.depth(np.c_[points, np.ones(30)], kind), dv.depth(points, kind), rtol=1e-9)
    assert dv.depth(np.ones((5, 2)), kind).tolist() == [1] * 5
