"""The default rule on awkward shapes, and what is built on it."""

import pickle

import numpy as np
import pandas as pd
import pytest
import shapes
from clouds import HARD, gaussian
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import depthviz as dv
from depthviz.datasets.generators import generate
from depthviz.sklearn import OutlierDetector

METHODS = ["auto", "projection", "local"]
SIZES = [(name, 1000) for name in shapes.SHAPES]
SIZES += [(name, 100) for name in ("lognormal", "likert", "counts", "thin", "thin in 3D", "uniform", "mixed table")]
SIZES += [(name, 100_000) for name in ("ring", "waves", "heavy tails")]


@pytest.mark.parametrize(("name", "n"), SIZES)
def test_strays_are_found_and_ordinary_rows_are_not(name, n):
    flagged = dv.find_outliers(shapes.planted(name, n, seed=11)).flagged
    assert (flagged >= n).sum() >= 8 and (flagged < n).sum() <= n / 100


@pytest.mark.parametrize("name", ["zero inflated", "unequal clusters", "ring", "counts"])
def test_flags_do_not_depend_on_units(name):
    points = shapes.planted(name, 600)
    assert (
        dv.find_outliers(points * [1e-6, 2540] + [3, -1e7]).flagged.tolist()
        == dv.find_outliers(points).flagged.tolist()
    )


def test_scattered_noise_is_no_group():
    noise = np.random.default_rng(0).uniform(-12, 12, (150, 2))
    found = dv.find_outliers(np.vstack([gaussian(0, 2000, 2), noise]))
    assert set(2000 + np.flatnonzero(np.hypot(*noise.T) > 7)) <= set(found.flagged)


@pytest.mark.parametrize(
    ("file", "rows", "more", "note"),
    [
        ("zero-rows-and-typo", [1], 0, "48 rows are the same point"),
        ("mostly-dry-days", [], 2, "rain is often 0"),
        ("two-outliers-one-column", [47, 48], 0, "table"),
        ("one-hot", [], 2, "one group"),
        ("likert", [], 2, "one group"),
        ("skewed", [1], 5, "v1 and v2 are skewed"),
        ("two-clusters", [201], 0, "two groups, of 140 and 60 rows"),
        ("gps-spike", [101], 0, "a map"),
        ("dateline", [], 0, "seem to wrap"),
        ("mostly-zero-fixes", [], 0, "140 rows are the same point, (0, 0), and"),
    ],
)
def test_small_awkward_files(cases, file, rows, more, note):
    found = dv.find_outliers(dv.read_points(cases / f"{file}.csv"))
    assert set(rows) <= set(found.flagged + 1) and len(found.flagged) <= len(rows) + more
    assert note in " ".join(found.notes)


@pytest.mark.parametrize("method", ["auto", "projection"])
@pytest.mark.parametrize("usual", [[20] * 46, [20] * 30 + [19, 21] * 8])
def test_no_zero_spread_hides_a_typo_and_no_typo_another(usual, method):
    assert dv.find_outliers([*usual, 200, 99999], method=method).flagged.tolist() == [46, 47]


def test_the_earthquakes_are_patchy_and_not_odd(real):
    found = dv.find_outliers(real("quakes.csv"))
    assert len(found.flagged) <= 10 and "patches" in found.notes[0]
    assert not len(dv.find_outliers(real("quakes.csv")[["longitude", "latitude"]]).flagged)
    assert "may not fit" in dv.find_outliers(real("quakes.csv"), method="projection").notes[-1]


def test_groups_are_numbered_by_size_and_reasons_name_the_columns():
    frame = pd.DataFrame(shapes.planted("unequal clusters", 1000), columns=["east", "north"])
    frame.loc[0] = [30, 45]
    found = dv.find_outliers(frame)
    assert set(found.clusters[1:150]) <= {1, -1} and set(found.clusters[150:1000]) <= {0, -1}
    assert (found.clusters == -1).nonzero()[0].tolist() == found.flagged.tolist()
    assert len(found.reasons) == len(found.flagged) and found.reasons[0].startswith("Far out: north is 45, while")
    assert dv.find_outliers(shapes.planted("ring", 1000)).reasons[-1].startswith("Isolated, though no value is extreme")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["zero inflated", "clusters"])
def test_new_rows_are_scored_on_the_same_scale(name, method):
    frame = pd.DataFrame(shapes.planted(name, 500), columns=["a", "b"])
    found = pickle.loads(pickle.dumps(dv.find_outliers(frame, method=method)))
    assert found.score(frame[["b", "a"]]) == pytest.approx(found.outlyingness, rel=1e-6, abs=1e-6)
    assert found.score([1e5, 0])[0] > found.cutoff and found.score(np.zeros((0, 2))).shape == (0,)
    with pytest.raises(dv.InputError, match="has the columns a, b, but these rows have a, c"):
        found.score(frame.rename(columns={"b": "c"}))


@pytest.mark.parametrize("method", ["auto", "projection"])
def test_each_row_is_judged_within_its_group(method):
    points = np.random.default_rng(0).uniform(size=(201, 2)) + 9 * (np.arange(201) % 2)[:, None]
    labels = [*["low", "high"] * 100, "alone"]
    points[0] += 9
    found = dv.find_outliers(points, method=method, groups=labels)
    assert found.flagged.tolist() == [0] and "of 'low'" in found.reasons[0] and "'alone' (1)" in found.notes[0]
    assert (found.score([[9.5, 9.5]] * 2, groups=["high", "low"]) > found.cutoff).tolist() == [False, True]
    for groups, message in (([None, *labels[1:]], "group of row 1 is missing"), (labels[1:], "each of the 201")):
        with pytest.raises(dv.InputError, match=message):
            dv.find_outliers(points, groups=groups)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("cloud", HARD)
def test_degenerate_clouds_get_finite_scores_and_reasons(cloud, method):
    for n, d in ((4, 3), (12, 1), (70, 1), (70, 2), (200, 4)):
        found = dv.find_outliers(HARD[cloud](0, n, d), 1, method=method)
        assert np.isfinite(found.outlyingness).all() and len(found.reasons) == len(found.flagged)
        assert len(found.clusters) == n


def test_a_progress_callback_can_cancel():
    def cancel(stage, done):
        if stage == "Finding neighbours":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        dv.find_outliers(gaussian(0, 500, 2), progress=cancel)


def test_the_detector_passes_scikit_learns_checks_and_works_in_a_pipeline():
    check_estimator(OutlierDetector(), on_skip=None)
    points = shapes.planted("ring", 800)
    predicted = make_pipeline(StandardScaler(), OutlierDetector()).fit(points).predict(points)
    assert np.flatnonzero(predicted == -1).tolist() == dv.find_outliers(points).flagged.tolist()


def test_a_far_clump_does_not_turn_the_bulks_own_tail_into_outliers():
    found = dv.find_outliers(generate("gaussian", 2000, 2, 0, 0.02).points)
    assert found.flagged[-40:].tolist() == list(range(1960, 2000))
    assert len(found.flagged) <= 42
