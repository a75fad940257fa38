import math

import numpy as np
import pandas as pd
import pytest
from clouds import gaussian, tied_grid

import depthviz as dv
from depthviz.depths import DEPTHS


def test_a_seed_fixes_the_run():
    points = gaussian(0, 300, 2)
    first, again, other = (dv.solve(points, seed=seed) for seed in (4, 4, 5))
    assert first.pulls.tolist() == again.pulls.tolist() != other.pulls.tolist()
    assert [s.estimate.tolist() for s in dv.rounds(points, seed=4)] == [s.estimate.tolist() for s in first.rounds]


def test_exact_options_set_the_cost():
    points = gaussian(0, 100, 2)
    assert dv.solve(points).exact_cost == 100 * math.log2(100)
    assert dv.solve(points, exact_method="enumeration").exact_cost == math.comb(100, 3)
    assert dv.solve(points, switch=0.1).pulls.max() <= 0.1 * 100 * math.log2(100)
    assert [step.exact for step in dv.solve(points, kind="halfspace").rounds] == [True]


def test_high_dimensions_need_epsilon():
    points = gaussian(0, 300, 5)
    points[17] = 0
    with pytest.raises(ValueError, match="set ε"):
        dv.rounds(points)
    with pytest.raises(ValueError, match="^[^ε]*fewer points[^ε]*$"):
        dv.depth(points)
    assert dv.solve(points, dv.Median(0.005)).selected.tolist() == [17]


SQUARE = [[0, 0], [1, 0], [0, 1], [1, 1]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dv.solve([[0, 0], [1, 1]]), "Too few points: 2D needs at least 3"),
        (lambda: dv.solve([]), "Too few points"),
        (lambda: dv.depth([*SQUARE, [np.nan, 1]]), "Row 5, column 1 .* missing"),
        (lambda: dv.depth([*SQUARE, [1, np.inf]]), "Row 5, column 2 .* infinite"),
        (lambda: dv.depth([*SQUARE, [1, "x"]]), "Row 5, column 2 .* 'x', not a number"),
        (lambda: dv.depth([*SQUARE, [1, 2j]]), "not a number"),
        (lambda: dv.depth([*SQUARE, [1]]), "same length"),
        (lambda: dv.depth(SQUARE, at=[[1, 2, 3]]), "3 coordinates"),
        (lambda: dv.depth(SQUARE, "tukey"), "choose from simplicial"),
        (lambda: dv.solve(SQUARE, delta=1), "between 0 and 1"),
        (lambda: dv.solve(SQUARE, seed=-1), "seed"),
        (lambda: dv.solve(SQUARE, switch=0), "switch factor"),
        (lambda: dv.solve(SQUARE, dv.Median), "instance"),
        (lambda: dv.solve(SQUARE, dv.Deepest(5)), "k must be between 1 and 4"),
        (lambda: dv.Shallowest(0), "k must be at least 1"),
        (lambda: dv.Threshold(0.2, 0.01), "relative must be True or False"),
        (lambda: dv.Median(0.1, "yes"), "relative must be True or False"),
        (lambda: dv.Median(-1), "at least 0"),
        (lambda: dv.solve(SQUARE, dv.Ranking([1, 2])), "sum to 3"),
        (lambda: dv.solve(SQUARE, dv.LStatistic([1, 2], 0.1)), "one weight for each of the 4"),
        (lambda: dv.depth([[0.1, 0.1], [0.2, 0.3], [0.3, 0.5]], "likelihood"), "singular"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_queries_mean_what_was_typed_and_do_not_affect_each_other():
    line = [[0.1, 0.1], [0.2, 0.3], [0.3, 0.5]]
    at = [[0.13, 0.16], [0.123456789012, 0.146913578024], [np.pi / 20, 0.2], [1e300, 1e-300]]
    assert dv.simplicial_counts(line, at).tolist() == [1, 1, 0, 0]
    assert [dv.simplicial_counts(line, query)[0] for query in at] == [1, 1, 0, 0]


def test_queries_follow_column_names():
    points = pd.DataFrame({"a": [0, 9, 0], "b": [0, 0, 1]})
    assert dv.depth(points, at=pd.DataFrame({"b": [0], "a": [5]})).tolist() == [1.0]


@pytest.mark.parametrize("kind", DEPTHS)
def test_no_queries_give_no_depths(kind):
    assert dv.depth(gaussian(0, 9, 2), kind, np.empty((0, 2))).shape == (0,)


def test_a_series_follows_column_names():
    points = pd.DataFrame({"a": [0, 9, 0], "b": [0, 0, 1]})
    assert dv.depth(points, at=pd.Series({"b": 0, "a": 5})).tolist() == [1.0]


def test_single_precision_counts_the_same_from_a_frame_and_from_its_file():
    exact = tied_grid(0, 30, 2, 9)
    frame = pd.DataFrame(exact / 10, columns=["a", "b"]).astype({"a": "float32"})
    counts = dv.simplicial_counts(exact).tolist()
    assert dv.simplicial_counts(frame).tolist() == counts
    assert dv.simplicial_counts(frame.to_numpy(np.float32)).tolist() == counts
    assert dv.simplicial_counts(dv.read_points(frame.to_parquet())).tolist() == counts


def test_whole_numbers_that_a_double_would_round_are_refused():
    times = np.arange(30) + 1_700_000_000_000_000_000
    for points in (times, pd.DataFrame({"t": times, "x": np.linspace(0, 1, 30)}), [[int(t), 0.5] for t in times]):
        with pytest.raises(dv.InputError, match="Row 2, column 1 .* subtract a common offset"):
            dv.depth(points)
    assert len(set(dv.depth(np.arange(5) * 2**60))) == 3


def test_the_budget_counts_the_queries_that_are_asked():
    points = gaussian(0, 400, 4)
    assert 0.05 < dv.depth(points, at=np.zeros(4))[0] < 0.07
    with pytest.raises(dv.InputError, match="past the budget"):
        dv.depth(points)


@pytest.mark.parametrize("method", ["sweep", "enumeration"])
def test_an_exact_method_that_is_asked_for_is_used(method):
    assert dv.solve(gaussian(0, 30, 4), dv.Median(0.1), exact_method=method).setup.exact_method == method
