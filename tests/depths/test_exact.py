import json
from pathlib import Path

import naive
import numpy as np
import pytest
from clouds import HARD, gaussian, tied_grid, typed
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist
from scipy.stats import gaussian_kde

import depthviz as dv

EXPECTED = json.loads((Path(__file__).parents[1] / "files" / "expected.json").read_text())


COUNTED = ["simplicial", "burr", "majority", "halfspace"]


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: f"{case['file']}-{len(case['columns'])}")
def test_real_data_matches_expected_counts(case, real):
    points = real(case["file"])[case["columns"]]
    assert dv.simplicial_counts(points).tolist() == case["counts"]
    assert dv.depth(points).tolist() == [count / case["simplices"] for count in case["counts"]]
    assert dv.depth(points, "halfspace").tolist() == [count / len(points) for count in case["halfspace_counts"]]
    assert (dv.solve(points).selected + 1).tolist() == case["median_rows"]


@pytest.mark.slow
@pytest.mark.parametrize("cloud", HARD)
@pytest.mark.parametrize("d", [1, 2, 3, 4])
def test_counted_depths_equal_their_definitions(cloud, d):
    points = HARD[cloud](d, 8 if d < 3 else 7, d)
    at = np.vstack([points[:4], points[2:5] / 2 + points[3:6] / 2])
    for kind in COUNTED:
        truth = [float(value) for value in getattr(naive, kind)(points, at)]
        assert dv.depth(points, kind, at).tolist() == truth, kind
        assert dv.depth(points, kind, at, exact_method="enumeration").tolist() == truth, kind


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
    points = gaussian(0, 80, d).round(1) * np.arange(1, d + 1)
    at = gaussian(1, 9, d)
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


@pytest.mark.parametrize("far", [[[1e20, 1e20]], [[1e20, 1e20], [-3e19, 1e20]], [[1e20]], [[1e15, 1e15, -1e15]]])
def test_oja_beside_far_rows_is_as_in_exact_arithmetic(far):
    points = np.vstack([gaussian(0, 14, len(far[0])), far])
    truth = naive.oja(points)
    depths = dv.depth(points, "oja")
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


@pytest.mark.parametrize("offset", [0, 1e6])
def test_a_column_that_is_a_float_sum_adds_no_dimension(offset):
    parts = gaussian(0, 200, 2) * [1, 30] + offset
    table = np.c_[parts, parts.sum(axis=1)]
    np.testing.assert_allclose(dv.depth(table, "mahalanobis"), dv.depth(parts, "mahalanobis"), atol=1e-8)
    with pytest.raises(dv.InputError, match="singular"):
        dv.depth(table, "likelihood")
