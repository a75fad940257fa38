import numpy as np
import pytest
from clouds import gaussian, tied_grid

import depthviz as dv
from depthviz.depths import DEPTHS


def missed(run, truth):
    return any(((truth[s.active] < s.lower) | (truth[s.active] > s.upper)).any() for s in run.rounds)


@pytest.mark.parametrize("kind", DEPTHS)
@pytest.mark.parametrize("points", [gaussian(2, 400, 2), tied_grid(3, 400, 2, 8), gaussian(4, 60, 3).round(1)])
def test_every_task_gives_the_exact_answer(points, kind):
    truth = dv.depth(points, kind)
    n = len(points)
    down = np.argsort(-truth, kind="stable")
    up = np.argsort(truth, kind="stable")
    level = np.sort(truth)[n // 2]
    answers = {
        dv.Median(): np.flatnonzero(truth == truth.max()),
        dv.Deepest(7): down[:7],
        dv.Deepest(n): down,
        dv.Shallowest(5): up[:5],
        dv.Threshold(level): np.flatnonzero(truth >= level),
        dv.Threshold(0.83, relative=True): np.flatnonzero(truth >= 0.83 * truth.max()),
    }
    for task, answer in answers.items():
        run = dv.solve(points, task, kind)
        assert run.selected.tolist() == sorted(answer), task
        assert not missed(run, truth)
    groups = dv.solve(points, dv.Ranking([6, n - 10, 4]), kind).groups
    assert [group.tolist() for group in groups] == [sorted(part) for part in np.split(down, [6, n - 4])]
    assert np.concatenate(dv.solve(points, dv.Ranking([1] * n), kind).groups).tolist() == down.tolist()
    weights = np.zeros(n)
    weights[:5] = 0.2
    weights[20] = 1
    weights[-3:] = -0.5
    for epsilon in (0, 0.3 * truth.max()):
        value = dv.solve(points, dv.LStatistic(weights, epsilon), kind).value
        assert value == pytest.approx(weights @ truth[down], abs=epsilon + 1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_epsilon_answers_are_close_and_cheaper(seed):
    points = gaussian(seed, 1500, 2)
    truth = dv.depth(points)
    epsilon = 0.08
    kth = np.sort(truth)[-30]

    def solve(task):
        run = dv.solve(points, task, seed=seed)
        assert not run.exact.any()
        return np.isin(np.arange(len(points)), run.selected)

    assert truth[solve(dv.Median(epsilon))].min() >= truth.max() - epsilon
    assert truth[solve(dv.Median(0.3, relative=True))].min() >= 0.7 * truth.max()
    top = solve(dv.Deepest(30, epsilon))
    assert top.sum() == 30 and truth[top].min() >= kth - epsilon and truth[~top].max() <= kth + epsilon
    assert truth[solve(dv.Shallowest(30, epsilon))].max() <= np.sort(truth)[29] + epsilon
    deep = solve(dv.Threshold(0.1, epsilon=0.04))
    assert truth[deep].min() >= 0.06 and truth[~deep].max() < 0.14


def test_sparse_weights_are_cheaper():
    points = gaussian(0, 1500, 2)
    sparse = np.r_[np.full(15, 1 / 15), np.zeros(1485)]
    dense = dv.solve(points, dv.LStatistic(np.full(1500, 1 / 1500), 0.02))
    assert dv.solve(points, dv.LStatistic(sparse, 0.02)).cost < dense.cost


def test_a_tie_across_a_boundary_is_reported():
    from scipy.spatial import ConvexHull

    points = gaussian(0, 200, 2)
    hull = np.sort(ConvexHull(points).vertices)
    run = dv.solve(points, dv.Shallowest(3))
    assert run.selected.tolist() == hull[:3].tolist()
    assert run.ties == ((len(hull), 3 / 200),)


def test_degenerate_clouds_have_right_answers():
    assert dv.solve(np.ones((50, 3))).selected.tolist() == list(range(50))
    assert dv.solve(np.arange(51)[:, None] * [0.5, 2]).selected.tolist() == [25]
    assert dv.solve([5, 1, 4, 2, 3]).selected.tolist() == [4]


def test_a_level_may_be_negative_and_relative_a_digit():
    assert dv.Threshold(-1.5).decide_exactly(np.array([-2, -1.0])).accept.tolist() == [False, True]
    assert (dv.Threshold(0.2, 1).relative, dv.Median(0.1, 0).relative) == (True, False)
