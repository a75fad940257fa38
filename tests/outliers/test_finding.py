import pickle

import numpy as np
import pandas as pd
import pytest
import shapes
from clouds import HARD, gaussian

import depthviz as dv

METHODS = ["auto", "projection", "local"]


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
