import numpy as np
import pytest
from clouds import gaussian
from scipy.spatial import distance

from depthviz.outliers import summary
from depthviz.planning.table_depths import Depths


def test_classical_distances_and_ranks(real):
    points = real("hbk.csv").to_numpy()
    expected = distance.cdist(points, [points.mean(axis=0)], "mahalanobis", VI=np.linalg.inv(np.cov(points.T)))
    assert summary.mahalanobis(points) == (pytest.approx(expected[:, 0]), pytest.approx(9.3484**0.5, 1e-4))
    assert Depths(np.array([0.1, 0.3, 0.1, 0.2]), 0, 0).ranks.tolist() == [3, 1, 3, 2]


def test_the_geometric_median_has_the_least_sum_of_distances():
    for points in (gaussian(0, 40, 3) ** 3, np.r_[np.zeros((6, 2)), gaussian(1, 5, 2) + 9]):
        best = summary.geometric_median(points)
        sums = distance.cdist(best + 1e-3 * np.r_[[0 * best], gaussian(2, 50, len(best))], points).sum(axis=1)
        assert sums.argmin() == 0
