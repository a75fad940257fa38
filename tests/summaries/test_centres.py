import numpy as np
import pytest
from clouds import gaussian
from scipy.spatial import distance

import depthviz as dv
from depthviz.planning.table_depths import Depths
from depthviz.summaries import centres
from depthviz.summaries.row_depths import row_depths
from depthviz.support.parallel import Workers


def test_tied_rows_share_their_rank_and_their_place_in_the_trimmed_mean():
    depths = np.array([0.1, 0.3, 0.1, 0.1])
    assert Depths(depths, 0, 0).ranks.tolist() == [2, 1, 2, 2]
    assert centres.trimmed_mean(np.c_[[0, 10, 3, 9]], depths) == pytest.approx([(10 + 4) / 2])


@pytest.mark.parametrize(("n", "d", "kind"), [(200, 12, "projection"), (40, 5, "projection"), (60, 3, "simplicial")])
def test_the_deeper_half_of_a_wide_table_is_not_the_first_half(n, d, kind):
    points = gaussian(0, n, d) + np.linspace(-5, 5, n)[:, None]
    for rows in (points, points[::-1]):
        found = row_depths(rows, "simplicial", Workers())
        assert found.kind == kind
        assert abs(centres.trimmed_mean(rows, found.values).mean()) < 1


def test_the_geometric_median_has_the_least_sum_of_distances():
    for points in (gaussian(0, 40, 3) ** 3, np.r_[np.zeros((6, 2)), gaussian(1, 5, 2) + 9]):
        best = centres.geometric_median(points)
        sums = distance.cdist(best + 1e-3 * np.r_[[0 * best], gaussian(2, 50, len(best))], points).sum(axis=1)
        assert sums.argmin() == 0


def test_the_geometric_median_converges_on_columns_of_unequal_scale(cases):
    places = dv.centres(dv.read_points(cases / "geometric-median-unequal-scales.csv"))
    assert places["Geometric median"] == pytest.approx([48638.8, 47.32], abs=0.05)
