import itertools

import numpy as np
import pytest
from clouds import gaussian
from scipy.spatial import ConvexHull, distance

import depthviz as dv
from depthviz.outliers import summary
from depthviz.outliers.bagplot import bagplot
from depthviz.planning.table_depths import Depths, table_depths
from depthviz.support.parallel import Workers


def flagged(points, **options):
    return (dv.find_outliers(points, **options).flagged + 1).tolist()


@pytest.mark.parametrize(
    ("file", "rows"),
    [
        ("stars.csv", [11, 20, 30, 34]),
        ("animals.csv", [6, 16, 26]),
        ("hbk.csv", list(range(1, 15))),
        ("faithful.csv", []),
        ("iris.csv", []),
        ("quakes.csv", []),
    ],
)
@pytest.mark.parametrize("method", ["auto", "projection"])
def test_known_outliers_in_any_units(real, file, rows, method):
    points = real(file).select_dtypes("number").to_numpy()[:, : 2 if file == "quakes.csv" else 3]
    found = flagged(points, method=method)
    assert found == rows or (file == "stars.csv" and found == [7, *rows])  # row 7 is known to be borderline
    assert (
        flagged(points * [1e-9, 2.54, 1e6][: points.shape[1]] + [0, 1e6, 32][: points.shape[1]], method=method) == found
    )


@pytest.mark.parametrize("d", [1, 2, 3])
def test_few_clean_gaussian_points_are_flagged(d):
    clouds = [gaussian(seed, 300, d) for seed in range(10)]
    assert sum(len(flagged(points, method="projection")) for points in clouds) < 30
    assert sum(len(flagged(points)) for points in clouds) < 15
    assert len(flagged(gaussian(0, 100_000, d))) < 500


def test_outlyingness_equals_its_definition():
    points, worst = gaussian(3, 25, 2), np.zeros(25)
    for a, b in itertools.combinations(points, 2):
        along = points @ [a[1] - b[1], b[0] - a[0]]
        deviations = np.abs(along - np.median(along))
        worst = np.maximum(worst, deviations / np.median(deviations) / 1.4826)
    assert dv.find_outliers(points, method="projection").outlyingness == pytest.approx(worst)


def test_degenerate_clouds_get_an_answer_and_a_reason():
    line = np.r_[np.linspace(0, 1, 40), 30]
    cases = [
        (np.c_[line, np.full(41, 0.3)], [41], "one line"),
        (np.c_[line, 3 * line + 1], [41], "one line"),
        (np.ones((9, 2)), [], "same point"),
        (np.r_[np.ones((40, 2)), [[5, 9]]], [41], "MAD is zero"),
    ]
    for points, rows, reason in cases:
        assert flagged(points) == flagged(points, method="projection") == rows
        assert reason in " ".join(dv.find_outliers(points, method="projection").notes)


@pytest.mark.parametrize("far", [50, 1e12, 1e300])
def test_exactly_one_outlier(far):
    points = np.random.default_rng(0).uniform(size=(80, 3))
    points[17] = far
    assert flagged(points) == [18]


@pytest.mark.parametrize("method", ["auto", "projection", "local"])
def test_stricter_flags_fewer(real, method):
    loose, strict = (
        set(flagged(real("animals.csv").iloc[:, 1:], strictness=value, method=method)) for value in (0.5, 3)
    )
    assert strict < loose


@pytest.mark.parametrize(
    ("file", "rows"),
    [("stars.csv", [11, 20, 30, 34]), ("animals.csv", [6, 16, 26]), ("faithful.csv", []), ("iris.csv", [16])],
)
def test_the_bagplot_marks_what_aplpack_marks(real, file, rows):
    """The rows of stars, animals and faithful are those that `bagplot` of R's aplpack marks. Row 16 of iris is the
    known answer of its sepal bagplot. They came with the data sets; R is not run here."""
    assert (bagplot(real(file).select_dtypes("number").to_numpy()[:, :2]).outside + 1).tolist() == rows


@pytest.mark.parametrize("far", [1e4, 99999999, 1e10, 1e200])
def test_a_far_minority_sets_no_scale_of_the_bagplot(far):
    points = gaussian(0, 100, 2)
    points[:12] = far
    plot = bagplot(points)
    in_bag = (np.c_[points[12:], np.ones(88)] @ ConvexHull(plot.bag).equations.T < 1e-7).all(axis=1)
    assert plot.outside.tolist() == list(range(12)) and 45 <= in_bag.sum() <= 51


def test_contours_and_bag_hold_their_shares():
    points = gaussian(1, 200, 2)
    plot, depths = bagplot(points), dv.depth(points, "halfspace")

    def holds(shape):
        return (np.c_[points, np.ones(200)] @ ConvexHull(shape).equations.T < 1e-7).all(axis=1)

    for share, shape in plot.contours.items():
        assert (holds(shape) == (depths >= np.sort(depths)[-round(share * 200)])).all()
    assert abs(holds(plot.bag).sum() - 100) <= 5
    assert dv.depth(points, "halfspace", plot.median)[0] >= depths.max()


def test_sampled_table_depths_keep_their_stated_error():
    points = gaussian(2, 500, 2)
    sampled = table_depths(points, Workers(), seconds=1e-9, epsilon=0.01)
    assert 0 < np.abs(sampled.values - dv.depth(points)).max() <= sampled.error < 0.01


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
