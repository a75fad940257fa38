"""The champion strategy: its answers, its error rate where it can fail, and the rules behind its guarantee."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from clouds import HARD, gaussian, tied_grid
from scipy.special import rel_entr

import depthviz as dv
from depthviz.bandit.engine import champion
from depthviz.bandit.engine.duels import have_lost
from depthviz.bandit.engine.schedules import SCHEDULES
from depthviz.bandit.engine.standings import Standings
from depthviz.bandit.theory.verdict import is_right
from depthviz.depths import DEPTHS, Simplicial
from depthviz.depths.geometry.subsets import draw_subsets

SAMPLED = [name for name, kind in DEPTHS.items() if kind.sampled]


TASKS = [dv.Median(), dv.Median(0.2, True), dv.Deepest(6), dv.Deepest(6, 0.02), dv.Shallowest(1), dv.Shallowest(5)]


def solve(points, *given, **options):
    return dv.solve(points, *given, strategy="champion", **options)


@pytest.mark.parametrize("kind", DEPTHS)
@pytest.mark.parametrize("points", [gaussian(2, 500, 2), tied_grid(3, 400, 2, 8), gaussian(4, 70, 3).round(1)])
def test_every_depth_gives_the_exact_answer(points, kind):
    truth = dv.depth(points, kind)
    for task in [*TASKS, dv.Deepest(len(points))]:
        run = solve(points, task, kind, delta=1e-4)
        assert is_right(run, truth), task
        assert np.diff(run.cost_by_round).min(initial=0) > -1e-6
        assert all((step.lower == step.upper).all() for step in run.rounds if step.exact)


@pytest.mark.slow
@pytest.mark.parametrize("kind", SAMPLED)
@pytest.mark.parametrize("d", [1, 4, 5])
def test_any_dimension(kind, d):
    points = gaussian(1, 300 if d == 1 else 16, d)
    assert is_right(solve(points, kind=kind), dv.depth(points, kind))


@pytest.mark.parametrize("kind", SAMPLED)
@pytest.mark.parametrize(("d", "cloud"), [(2, "grid"), (2, "gaussian"), (3, "binary"), (4, "grid")])
def test_wins_are_those_of_single_samples(kind, d, cloud):
    bound = DEPTHS[kind](HARD[cloud](1, 14, d))
    subsets = bound.frame.rows[draw_subsets(14, bound.subset_size(d), 60, [0])]
    sites = np.arange(bound.frame.sample_sites)
    singly = np.array([bound.score(subset[None], sites) for subset in subsets])
    totals, wins = bound.duel(subsets, sites, 2)
    np.testing.assert_allclose(totals, singly.sum(axis=0), rtol=1e-9)
    np.testing.assert_allclose(wins, np.maximum(singly - singly[:, [2]], 0).sum(axis=0), atol=1e-9)


def mirrored(nudge):
    """Two deepest points that tie, or with a nudge nearly do."""
    half = np.vstack([[0.02, 0.3], np.random.default_rng(0).uniform(-1, 1, (70, 2)) * 0.6 + [[0.9, 0]]]).round(2)
    points = np.vstack([half, -half])
    points[-1] += nudge
    return points


@pytest.mark.slow
@pytest.mark.parametrize("points", [mirrored(0), mirrored(0.2), np.repeat(gaussian(0, 50, 2), 3, axis=0)])
def test_each_deepest_point_is_lost_less_often_than_delta(points, monkeypatch):
    monkeypatch.setattr(Simplicial, "totals", Simplicial.swept)  # the same counts, still charged as enumeration
    truth = dv.depth(points)
    delta = 0.3
    seeds = 200
    runs = [solve(points, delta=delta, seed=seed, exact_method="enumeration", switch=0.01) for seed in range(seeds)]
    for deepest in np.flatnonzero(truth == truth.max()):
        assert sum(deepest not in run.selected for run in runs) <= delta * seeds


def test_an_even_duel_is_lost_less_often_than_its_risk():
    """Looked at after every sample, where Ville's inequality is nearly tight: a tenfold threshold fails this."""
    losses = np.random.default_rng(0).integers(0, 2, (1000, 3000)).cumsum(axis=1).astype(float)
    wins = np.arange(1, 3001) - losses
    lost = have_lost(wins.ravel(), losses.ravel(), 0.0, 0.05).reshape(wins.shape).any(axis=1)
    assert 0.01 < lost.mean() <= 0.05


def test_a_run_keeps_to_its_shares_of_delta():
    n = 2000
    delta = 0.1
    k = 3
    run = solve(gaussian(0, n, 2), dv.Deepest(k), delta=delta)
    steps = {SCHEDULES["tight"].samples(number, n, delta): number for number in range(1, 40)}
    stakes = 0.8 * 0.5 ** np.arange(9)
    against = {}
    known = {}
    for before, step in zip([0, *(step.pulls for step in run.rounds)], run.rounds, strict=False):
        if step.exact:
            break
        contest = step.contest
        sampled = step.lower < step.upper
        row = np.flatnonzero(sampled & (step.estimate > 0))[0]
        mean = step.estimate[row]
        ends = np.array([step.lower[row], step.upper[row]])
        risks = (
            np.exp(-step.pulls * (rel_entr(mean, ends) + rel_entr(1 - mean, 1 - ends)))
            * steps[step.pulls]
            * (steps[step.pulls] + 1)
        )
        assert risks == pytest.approx(
            [champion.PESSIMISTIC_BOUNDS * delta / n, champion.OPTIMISTIC_BOUNDS * delta / k], rel=1e-3
        )
        known |= dict(zip(step.active[~sampled].tolist(), step.estimate[~sampled], strict=True))
        against[contest.opponent] = against.get(contest.opponent, 0) + step.pulls - before
        line = sorted(known.values())[-k] if len(known) >= k else 0
        handicap = sum(count * max(line - known.get(opponent, 1), 0) for opponent, count in against.items())
        beaten = np.isin(step.active, contest.beaten)
        logs = np.outer(contest.losses[beaten], np.log1p(stakes)) + np.outer(contest.wins[beaten], np.log1p(-stakes))
        wealth = np.exp(np.minimum(logs + stakes * handicap, 50)).mean(axis=1)
        assert (wealth >= k / (champion.DUELS * delta) * (1 - 1e-9)).all()
    assert sum(len(step.contest.beaten) for step in run.rounds if step.contest) > 50
    assert any(steps[step.pulls] > step.number for step in run.rounds)  # some rounds were merged
    assert champion.DUELS + champion.OPTIMISTIC_BOUNDS + champion.PESSIMISTIC_BOUNDS <= 1


def test_the_opponent_of_several_places_is_the_last_of_as_many_champions():
    def opponent(known, places):
        mean = np.array([0.4, 0.3, 0.2, 0.1])
        return Standings(mean, mean - 1, mean + 1, np.array(known), np.ones(4, bool), places, 0).next_opponent()

    assert opponent([0.25, 0.35, 0.15, math.nan], 2) == 0
    assert opponent([0.25, math.nan, math.nan, math.nan], 2) is None
    assert opponent([math.nan] * 4, 1) == 0


def test_it_is_cheaper_and_the_same_on_any_executor():
    points = gaussian(0, 4000, 2)
    run = solve(points, seed=3)
    assert run.cost < dv.solve(points, seed=3).cost / 2.5
    with ThreadPoolExecutor(1) as thread:
        steps = list(dv.rounds(points, seed=3, strategy="champion", executor=thread))
    np.testing.assert_equal([vars(step) for step in steps], [vars(step) for step in run.rounds])


def test_other_tasks_refuse_it():
    for task in (dv.Ranking([1, 8]), dv.Threshold(0.1), dv.LStatistic(np.ones(9), 0)):
        with pytest.raises(dv.InputError, match="champion strategy finds the median, the k deepest"):
            solve(gaussian(0, 9, 2), task)
    with pytest.raises(dv.InputError, match="choose from elimination, champion"):
        dv.solve(gaussian(0, 9, 2), strategy="best")


@pytest.mark.parametrize("task", [dv.Median(), dv.Deepest(5)])
@pytest.mark.parametrize("points", [gaussian(0, 8000, 2), np.exp(gaussian(1, 8000, 2)), gaussian(2, 8000, 2).round(2)])
def test_the_middle_stage_keeps_the_answer_and_all_work_is_charged(points, task, monkeypatch):
    truth = dv.depth(points)
    spent = {"upper_means": 0, "swept": 0}

    def counting(name):
        method = getattr(Simplicial, name)

        def counted(depth, which, workers, **options):
            cost = depth.upper_bound_costs[options["resolution"]] if name == "upper_means" else depth.exact_cost
            spent[name] += len(which) * cost
            return method(depth, which, workers, **options)

        return counted

    for name in spent:
        monkeypatch.setattr(Simplicial, name, counting(name))
    run = solve(points, task)
    samples = sum(run.fresh_samples(step) * len(step.active) for step in run.rounds)
    assert is_right(run, truth) and spent["upper_means"] > 0
    assert run.cost >= (samples + sum(spent.values())) * (1 - 1e-12)


def test_of_tied_medians_one_is_enough_and_none_is_computed_twice(monkeypatch):
    angles = 2 * np.pi * np.arange(500) / 500
    polygon = np.c_[np.cos(angles), np.sin(angles)]
    truth = dv.depth(polygon)
    swept = []
    sweep = Simplicial.swept
    monkeypatch.setattr(
        Simplicial, "swept", lambda depth, sites, workers: swept.extend(sites) or sweep(depth, sites, workers)
    )
    for seed in range(30):
        swept.clear()
        run = solve(polygon, seed=seed)
        assert is_right(run, truth) and len(swept) == run.exact.sum()


def test_sampling_goes_on_where_bounds_rule_out_nothing(monkeypatch):
    points = gaussian(0, 8000, 2)
    with_bounds = solve(points)
    monkeypatch.setattr(Simplicial, "upper_means", lambda depth, rows, workers, resolution: np.ones(len(rows)))
    without = solve(points)
    assert without.selected.tolist() == with_bounds.selected.tolist()
    assert without.rounds[-1].pulls > with_bounds.rounds[-1].pulls
