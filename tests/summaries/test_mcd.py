import itertools

import numpy as np
import pytest
from clouds import gaussian
from scipy.spatial import distance

import depthviz as dv
from depthviz.covariance import mcd
from depthviz.covariance.fast_mcd import fast_mcd
from depthviz.support.parallel import Workers


def test_the_mcd_unmasks_the_14_outliers_of_which_classical_distance_sees_two():
    points = dv.example("hbk").points
    expected = distance.cdist(points, [points.mean(axis=0)], "mahalanobis", VI=np.linalg.inv(np.cov(points.T)))[:, 0]
    assert mcd.classical(points).distances(points) == pytest.approx(expected)
    assert mcd.classical_cutoff(3) == pytest.approx(9.3484**0.5, 1e-4)
    assert (expected > mcd.classical_cutoff(3)).sum() == 2
    assert dv.mcd(points[::-1]).flagged.tolist() == list(range(61, 75))


def test_the_mcd_finds_the_giant_stars():
    assert {11, 20, 30, 34} <= set(dv.mcd(dv.example("stars")).plain_outliers + 1)


def test_the_mcd_ellipse_holds_its_share_of_gaussian_rows():
    found = dv.mcd(gaussian(0, 4000, 2) @ [[1, 5], [0, 2]])
    assert len(found.flagged) / 4000 == pytest.approx(0.025, abs=0.007)
    assert found.covariance == pytest.approx(np.array([[1, 5], [5, 29]]), rel=0.1)
    assert found.ellipse.distances(found.ellipse.outline(found.cutoff)) == pytest.approx(found.cutoff)


@pytest.mark.parametrize(("n", "d", "tables"), [(10, 2, 200), (20, 5, 100), (30, 3, 60), (50, 10, 40), (80, 20, 25)])
def test_one_to_five_percent_of_clean_rows_are_flagged_and_few_tables_alarm(n, d, tables):
    fits = [dv.mcd(gaussian(seed, n, d)) for seed in range(tables)]
    assert 0.01 <= np.mean([len(fit.flagged) / n for fit in fits]) <= 0.05
    assert np.mean([len(fit.plain_outliers) > 0 for fit in fits]) <= 0.05


@pytest.mark.parametrize(("n", "d"), [(20, 2), (30, 3)])
def test_a_clump_of_a_fifth_is_found_in_a_small_sample(n, d):
    found = []
    for seed in range(40):
        points = gaussian(seed, n, d)
        points[: n // 5, 0] += 8
        found.append(np.isin(range(n // 5), dv.mcd(points).flagged).mean())
    assert np.mean(found) >= 0.9


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("wood", [4, 6, 8, 19]),
        ("bushfire", [*range(7, 12), *range(32, 39)]),
        ("notes", [11, 16, 38, 48, 60, 61, 62, 67, 68, 71, 80, 82, 87, 92, 94]),
    ],
)
def test_the_textbooks_rows_are_flagged(name, rows):
    flagged = set(dv.mcd(dv.example(name)).flagged + 1)
    assert set(rows) <= flagged and len(flagged) <= len(rows) + 4


@pytest.mark.parametrize("seed", range(5))
def test_the_search_finds_the_least_determinant_of_all_subsets(seed):
    points = gaussian(seed, 13, 2) ** 3
    determinants = {own: np.linalg.det(np.cov(points[list(own)].T)) for own in itertools.combinations(range(13), 8)}
    assert sorted(fast_mcd(points, 8, Workers())) == list(min(determinants, key=determinants.get))


def test_the_search_takes_the_best_of_its_finalists():
    """A tight half is hidden among clumps, on which many starts settle."""
    for seed in range(5):
        points = np.r_[
            gaussian(seed, 32, 4) / 3, gaussian(seed + 9, 14, 4) + 4, gaussian(seed + 19, 14, 4) - [4, 0, 4, 0]
        ]
        assert sorted(fast_mcd(points, 32, Workers())) == list(range(32))


def test_the_covariance_of_gaussian_rows_is_consistent():
    assert np.diag(dv.mcd(gaussian(1, 5000, 3)).covariance).mean() == pytest.approx(1, abs=0.04)


def test_a_larger_support_withstands_fewer_outliers():
    points = gaussian(0, 100, 2)
    points[:35] += 12
    assert set(range(35)) <= set(dv.mcd(points).flagged)
    assert len(dv.mcd(points, support_fraction=0.9).flagged) < 10


@pytest.mark.parametrize(
    ("shape", "cause"), [((39, 10), "10 columns needs 40 rows, and there are 39"), ((400, 41), "at most 40 columns")]
)
def test_a_table_past_the_calibrated_sizes_is_refused(shape, cause):
    with pytest.raises(dv.InputError, match=cause):
        dv.mcd(gaussian(0, *shape))


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ("mcd-exact-fit.csv", "'adults', 'children' and 'total' satisfy .* every row but 7, 23 and 41"),
        ("mcd-almost-half-zero.csv", "'catch' is 0 in"),
    ],
)
def test_ties_and_exact_relations_are_named(cases, file, cause):
    with pytest.raises(dv.InputError, match=cause):
        dv.mcd(dv.read_points(cases / file))


def test_one_far_row_of_a_dozen_is_flagged(cases):
    assert (dv.mcd(dv.read_points(cases / "mcd-dozen-rows.csv")).flagged + 1).tolist() == [5]


def test_flat_rows_have_no_classical_ellipse():
    with pytest.raises(dv.InputError, match="singular"):
        mcd.classical(gaussian(0, 40, 2) * [1, 0])
