import numpy as np
import pytest
from clouds import gaussian, tied_grid

import depthviz as dv
from depthviz.bandit.theory.schedule_bound import schedule_bound
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.report.theory_words import why_no_schedule_bound


def bound_of(run):
    points = run.setup.points
    kind = run.setup.kind
    return schedule_bound(run, dv.depth(points, kind), DEPTHS[kind](points))


def assert_runs_stay_under(points, task, seeds, **options):
    runs = [dv.solve(points, task, seed=seed, **options) for seed in range(seeds)]
    bound = bound_of(runs[0])
    for run in runs:
        assert len(run.rounds) <= len(bound)
        assert (np.array(run.cost_by_round) <= bound[: len(run.rounds)]).all()


@pytest.mark.parametrize("schedule", ["tight", "paper"])
@pytest.mark.parametrize(
    "task",
    [dv.Median(), dv.Median(0.05), dv.Deepest(10), dv.Shallowest(10), dv.Ranking([50, 450]), dv.Threshold(0.8, True)],
)
def test_many_seeded_runs_stay_under_the_bound_round_by_round(task, schedule):
    assert_runs_stay_under(gaussian(0, 500, 2), task, 20, schedule=schedule)


@pytest.mark.parametrize("kind", [kind for kind in DEPTHS if DEPTHS[kind].sampled])
@pytest.mark.parametrize("points", [gaussian(1, 80, 3), tied_grid(0, 300, 2, 6)], ids=["3D", "tied"])
def test_the_bound_holds_for_every_sampled_depth_and_an_early_switch(kind, points):
    assert_runs_stay_under(points, dv.Median(), 5, kind=kind)
    assert_runs_stay_under(points, dv.Median(), 5, kind=kind, switch=0.3)


def test_the_default_runs_bound_is_under_half_of_computing_every_depth():
    run = dv.solve(generate("gaussian", 2000).points)
    assert bound_of(run)[-1] / run.every_depth_cost == pytest.approx(0.47, abs=0.01)


@pytest.mark.parametrize(
    "options",
    [
        {"strategy": "champion"},
        {"schedule": "experiment"},
        {"kind": "halfspace"},
        {"task": dv.LStatistic(np.ones(50), 0.1)},
    ],
)
def test_no_bound_is_claimed_where_none_is_proved(options):
    assert why_no_schedule_bound(dv.solve(gaussian(0, 50, 2), **options)).startswith("No cost bound")


@pytest.mark.parametrize("kind", [kind for kind in DEPTHS if DEPTHS[kind].sampled])
@pytest.mark.parametrize("n", [31, 32, 33, 48])
def test_the_bound_holds_where_a_round_costs_just_as_much_as_an_exact_depth(kind, n):
    assert_runs_stay_under(gaussian(0, n, 2), dv.Median(), 2, kind=kind)
