import itertools

import numpy as np
import pytest
from clouds import gaussian

import depthviz as dv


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
    points = gaussian(3, 25, 2)
    worst = np.zeros(25)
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
