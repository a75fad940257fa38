import numpy as np
import pytest
from clouds import gaussian
from scipy.spatial import distance

import depthviz as dv
from depthviz.summaries import ellipses


def test_the_mcd_unmasks_the_14_outliers_of_which_classical_distance_sees_two():
    points = dv.example("hbk").points
    expected = distance.cdist(points, [points.mean(axis=0)], "mahalanobis", VI=np.linalg.inv(np.cov(points.T)))[:, 0]
    assert ellipses.classical(points).distances(points) == pytest.approx(expected)
    assert ellipses.cutoff(3) == pytest.approx(9.3484**0.5, 1e-4) and (expected > ellipses.cutoff(3)).sum() == 2
    robust = ellipses.minimum_covariance_determinant(points[::-1]).distances(points)
    assert np.flatnonzero(robust > ellipses.cutoff(3)).tolist() == list(range(14))


def test_the_mcd_ellipse_holds_its_share_of_gaussian_rows():
    points = gaussian(0, 4000, 2) @ [[1, 5], [0, 2]]
    ellipse = ellipses.minimum_covariance_determinant(points)
    assert np.mean(ellipse.distances(points) <= ellipses.cutoff(2)) == pytest.approx(0.975, abs=0.007)
    assert ellipse.distances(ellipse.outline()) == pytest.approx(ellipses.cutoff(2))


def test_flat_rows_have_no_ellipse():
    points = gaussian(0, 40, 2)
    points[:30, 1] = 7
    with pytest.raises(dv.InputError, match="half of the rows lie on one line"):
        ellipses.minimum_covariance_determinant(points)
    with pytest.raises(dv.InputError, match="singular"):
        ellipses.classical(points[:30])
