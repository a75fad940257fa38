"""The guarantee, every task with every depth, and bad input."""

import math
from collections import Counter

import numpy as np
import pytest
from clouds import HARD, gaussian, tied_grid
from scipy.special import rel_entr
from scipy.stats import chisquare

import depthviz as dv
from depthviz.depths import DEPTHS
from depthviz.engine.intervals import kl_interval
from depthviz.engine.schedules import SCHEDULES
from depthviz.geometry.subsets import draw_subsets, list_subsets
from depthviz.support.parallel import Workers

SAMPLED = [name for name, kind in DEPTHS.items() if kind.sampled]


def missed(run, truth):
    return any(((truth[s.active] < s.lower) | (truth[s.active] > s.upper)).any() for s in run.rounds)


@pytest.mark.parametrize("schedule", ["tight", "paper"])
@pytest.mark.parametrize("points", [gaussian(0, 150, 2), tied_grid(0, 150, 2, 7), tied_grid(1, 40, 3, 4)])
def test_guarantee_over_many_seeds(points, schedule):
    truth, delta, seeds = dv.depth(points), 0.05, 100
    runs = [dv.solve(points, delta=delta, seed=seed, schedule=schedule) for seed in range(seeds)]
    assert all(not run.rounds[0].exact for run in runs)
    assert sum(missed(run, truth) for run in runs) <= delta * seeds
    assert sum(run.selected.tolist() != np.flatnonzero(truth == truth.max()).tolist() for run in runs) <= delta * seeds
    if schedule == "paper":
        assert max(run.cost for run in runs) <= dv.median_cost_bound(truth, delta, runs[0].exact_cost)


@pytest.mark.parametrize("kind", DEPTHS)
@pytest.mark.parametrize("points", [gaussian(2, 400, 2), tied_grid(3, 400, 2, 8), gaussian(4, 60, 3).round(1)])
def test_every_task_gives_the_exact_answer(points, kind):
    truth, n = dv.depth(points, kind), len(points)
    down, up = np.argsort(-truth, kind="stable"), np.argsort(truth, kind="stable")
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
        assert run.cost == run.pulls.sum() + run.exact.sum() * run.exact_cost == run.cost_by_round[-1]
    groups = dv.solve(points, dv.Ranking([6, n - 10, 4]), kind).groups
    assert [group.tolist() for group in groups] == [sorted(part) for part in np.split(down, [6, n - 4])]
    assert np.concatenate(dv.solve(points, dv.Ranking([1] * n), kind).groups).tolist() == down.tolist()
    weights = np.zeros(n)
    weights[:5], weights[20], weights[-3:] = 0.2, 1, -0.5
    for epsilon in (0, 0.3 * truth.max()):
        value = dv.solve(points, dv.LStatistic(weights, epsilon), kind).value
        assert value == pytest.approx(weights @ truth[down], abs=epsilon + 1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_epsilon_answers_are_close_and_cheaper(seed):
    points = gaussian(seed, 1500, 2)
    truth, epsilon = dv.depth(points), 0.08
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
    points, sparse = gaussian(0, 1500, 2), np.r_[np.full(15, 1 / 15), np.zeros(1485)]
    dense = dv.solve(points, dv.LStatistic(np.full(1500, 1 / 1500), 0.02))
    assert dv.solve(points, dv.LStatistic(sparse, 0.02)).cost < dense.cost


def test_a_tie_across_a_boundary_is_reported():
    from scipy.spatial import ConvexHull

    points = gaussian(0, 200, 2)
    hull = np.sort(ConvexHull(points).vertices)
    run = dv.solve(points, dv.Shallowest(3))
    assert run.selected.tolist() == hull[:3].tolist()
    assert run.ties == ((len(hull), 3 / 200),)


@pytest.mark.parametrize("kind", SAMPLED)
@pytest.mark.parametrize(("d", "cloud"), [(1, "grid"), (2, "grid"), (3, "binary"), (3, "decimals"), (4, "grid")])
def test_samplers_are_unbiased_on_tied_data(kind, d, cloud):
    points, count = HARD[cloud](1, 12, d), 40_000 if d in (2, 3) else 2500
    bound = DEPTHS[kind](points)
    mean = bound.sample(np.arange(12), count, (0, 1), Workers())[0] / count
    _, lower, upper = bound.to_depths(mean, *kl_interval(mean, 10 / count))
    truth = dv.depth(points, kind)
    assert ((lower <= truth) & (truth <= upper)).all()


def test_subsets_are_uniform_and_listed_once():
    drawn = Counter(map(frozenset, draw_subsets(7, 3, 35_000, [1]).tolist()))
    assert set(drawn) == set(map(frozenset, list_subsets(7, 3, range(35)).tolist())) and len(drawn) == 35
    assert chisquare(list(drawn.values())).pvalue > 0.001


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


def test_a_seed_fixes_the_run():
    points = gaussian(0, 300, 2)
    first, again, other = (dv.solve(points, seed=seed) for seed in (4, 4, 5))
    assert first.pulls.tolist() == again.pulls.tolist() != other.pulls.tolist()
    assert [s.estimate.tolist() for s in dv.rounds(points, seed=4)] == [s.estimate.tolist() for s in first.rounds]


def test_shown_samples_are_the_ones_counted():
    class Eight:
        def samples(self, number, n, delta):
            return 8 * number

        def interval(self, mean, samples, number, n, delta):
            return mean - 1, mean + 1

    points = tied_grid(0, 30, 2, 5)
    step = next(dv.rounds(points, schedule=Eight()))
    hits = sum(dv.simplicial_counts(points[subset], points) for subset in step.samples)
    assert (step.estimate * 8).tolist() == hits.tolist()


def test_exact_options_set_the_cost():
    points = gaussian(0, 100, 2)
    assert dv.solve(points).exact_cost == 100 * math.log2(100)
    assert dv.solve(points, exact_method="enumeration").exact_cost == math.comb(100, 3)
    assert dv.solve(points, switch=0.1).pulls.max() <= 0.1 * 100 * math.log2(100)
    assert [step.exact for step in dv.solve(points, kind="halfspace").rounds] == [True]


def test_majority_pays_for_every_point_a_sample_touches():
    run = dv.solve(gaussian(0, 500, 2), kind="majority")
    assert run.pulls.sum() >= 500 * run.rounds[-1].pulls and run.exact.all()


def test_degenerate_clouds_have_right_answers():
    assert dv.solve(np.ones((50, 3))).selected.tolist() == list(range(50))
    assert dv.solve(np.arange(51)[:, None] * [0.5, 2]).selected.tolist() == [25]
    assert dv.solve([5, 1, 4, 2, 3]).selected.tolist() == [4]


def test_high_dimensions_need_epsilon():
    points = gaussian(0, 300, 5)
    points[17] = 0
    with pytest.raises(ValueError, match="set ε"):
        dv.rounds(points)
    with pytest.raises(ValueError, match="^[^ε]*fewer points[^ε]*$"):
        dv.depth(points)
    assert dv.solve(points, dv.Median(0.005)).selected.tolist() == [17]


def test_a_level_may_be_negative_and_relative_a_digit():
    assert dv.Threshold(-1.5).decide_exactly(np.array([-2, -1.0])).accept.tolist() == [False, True]
    assert (dv.Threshold(0.2, 1).relative, dv.Median(0.1, 0).relative) == (True, False)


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
