import numpy as np
import pytest
from clouds import gaussian
from scipy.spatial import distance

import depthviz as dv
from depthviz.covariance import mcd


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


@pytest.mark.parametrize(("n", "d"), [(10, 2), (20, 2), (30, 4), (25, 5), (50, 10)])
def test_few_clean_rows_are_flagged_in_small_samples(n, d):
    assert np.mean([len(dv.mcd(gaussian(seed, n, d)).flagged) / n for seed in range(30)]) <= 0.05


def test_a_sample_too_small_for_that_is_refused():
    with pytest.raises(dv.InputError, match="10 columns needs 50 rows, and there are 49"):
        dv.mcd(gaussian(0, 49, 10))


def test_flat_rows_have_no_ellipse():
    points = gaussian(0, 40, 2)
    points[:30, 1] = 7
    with pytest.raises(dv.InputError, match="half of the rows lie on one line"):
        dv.mcd(points)
    with pytest.raises(dv.InputError, match="singular"):
        mcd.classical(points[:30])
