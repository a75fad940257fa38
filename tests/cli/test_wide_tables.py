"""The depth and the ε that a command chooses for a table of many columns."""

import json

import numpy as np
import pytest

import depthviz as dv


def normal(shape):
    return np.random.RandomState(0).normal(size=shape)


@pytest.fixture
def ask(run):
    def answer(line, points):
        np.save("table.npy", points)
        return json.loads(run(f"{line} table.npy --json").out)

    return answer


def share_nearer_the_centre(points, row):
    depths = dv.depth(points, "mahalanobis")
    return (depths > depths[row - 1]).mean()


@pytest.mark.slow
def test_a_chosen_epsilon_is_small_beside_the_depths_in_any_units(ask, monkeypatch):
    assert 120 <= len(ask("threshold --kind oja --level 0.5 --relative", 100 * normal((300, 4)))["rows"]) <= 142
    # A hundredth of each budget, so that exact depths are out of reach at this size.
    monkeypatch.setattr("depthviz.planning.wide_tables.EXACT_SECONDS", 0.6)
    monkeypatch.setattr("depthviz.planning.wide_tables._SAMPLING_SECONDS", 1.6)
    points = 10 * normal((12_000, 4))
    answer = ask("median --kind likelihood --strategy champion", points)
    assert share_nearer_the_centre(points, answer["rows"][0]) < 0.01


@pytest.mark.slow
def test_another_depth_stands_in_where_simplicial_depth_tells_nothing(run, cases):
    answer = json.loads(run(f"median {cases}/twelve-columns.csv --json").out)
    assert share_nearer_the_centre(dv.read_points(cases / "twelve-columns.csv"), answer["rows"][0]) < 30 / 600
    assert answer["kind"] == "projection" and "projection depth is used" in answer["notes"][0]
    assert "exact" not in run(f"median {cases}/twelve-columns.csv").err
    assert len(json.loads(run(f"median {cases}/factorial.csv --json").out)["rows"]) > 1


def test_repeated_rows_count_once_against_the_budget(ask):
    points = np.random.RandomState(0).randint(2, size=(400, 4))
    depths = dv.depth(points)
    assert ask("median --kind simplicial", points)["rows"] == (np.flatnonzero(depths == depths.max()) + 1).tolist()


@pytest.mark.slow
def test_too_few_samples_are_no_evidence_that_rows_lie_on_the_hull(ask):
    assert ask("median --epsilon 0.05", normal((100_000, 4)))["notes"] == []
