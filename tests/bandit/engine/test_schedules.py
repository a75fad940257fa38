import math

import numpy as np
import pytest
from clouds import gaussian, tied_grid
from scipy.special import rel_entr

import depthviz as dv
from depthviz.bandit.engine.intervals import kl_interval
from depthviz.bandit.engine.schedules import SCHEDULES


def missed(run, truth):
    return any(((truth[s.active] < s.lower) | (truth[s.active] > s.upper)).any() for s in run.rounds)


@pytest.mark.parametrize("schedule", ["tight", "paper"])
@pytest.mark.parametrize("points", [gaussian(0, 150, 2), tied_grid(0, 150, 2, 7), tied_grid(1, 40, 3, 4)])
def test_guarantee_over_many_seeds(points, schedule):
    truth = dv.depth(points)
    delta = 0.05
    seeds = 100
    runs = [dv.solve(points, delta=delta, seed=seed, schedule=schedule) for seed in range(seeds)]
    assert all(not run.rounds[0].exact for run in runs)
    assert sum(missed(run, truth) for run in runs) <= delta * seeds
    assert sum(run.selected.tolist() != np.flatnonzero(truth == truth.max()).tolist() for run in runs) <= delta * seeds
    if schedule == "paper":
        assert max(run.cost for run in runs) <= dv.median_cost_bound(truth, delta, runs[0].exact_cost)


@pytest.mark.parametrize("radius", [1e-8, 1e-3, 0.5, 30])
def test_kl_interval_ends_solve_the_divergence(radius):
    mean = np.array([0, 1e-7, 0.01, 0.25, 0.5, 0.999, 1])
    for end in kl_interval(mean, radius):
        inner = (end > 1e-12) & (end < 1 - 1e-9)
        divergence = rel_entr(mean, end) + rel_entr(1 - mean, 1 - end)
        np.testing.assert_allclose(divergence[inner], radius, rtol=1e-4)


def test_schedules_follow_the_paper():
    assert SCHEDULES["paper"].samples(3, 200, 0.01) == math.ceil(128 * math.log(720_000)) == 1727
    assert SCHEDULES["experiment"].samples(3, 200, 0.01) == 173
    assert [SCHEDULES["tight"].samples(r, 200, 0.01) for r in (1, 2, 3)] == [32, 48, 72]
