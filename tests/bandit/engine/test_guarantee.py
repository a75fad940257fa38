"""Each rule behind the guarantee, on states that are built by hand to sit just either side of it."""

import math

import numpy as np
import pytest
from scipy.special import rel_entr

import depthviz as dv
from depthviz.bandit.engine.schedules import SCHEDULES


def verdicts(task, *intervals):
    """One letter a point: accepted, rejected, or a dot while it is in play."""
    lower, upper = np.array(intervals, float).T
    n = len(lower)
    decision = task.decide(dv.State(np.arange(n), (lower + upper) / 2, lower, upper, False, np.full(n, -1)))
    return "".join(np.where(decision.accept, "a", np.where(decision.reject, "r", ".")))


@pytest.mark.parametrize(
    ("task", "intervals", "expected"),
    [
        (dv.Median(), [(0.5, 0.7), (0.1, 0.5), (0.1, 0.499)], "..r"),
        (dv.Median(), [(0.5, 0.7), (0.1, 0.499)], "ar"),
        (dv.Median(0.1), [(0.5, 0.9), (0.1, 0.601)], ".."),
        (dv.Median(0.1), [(0.5, 0.9), (0.1, 0.599)], "ar"),
        (dv.Median(0.2, relative=True), [(0.4, 0.9), (0.1, 0.501)], ".."),
        (dv.Median(0.2, relative=True), [(0.4, 0.9), (0.1, 0.499)], "ar"),
        (dv.Deepest(2), [(0.61, 0.9), (0.4, 0.7), (0.3, 0.6), (0.1, 0.39)], "a..r"),
        (dv.Deepest(2), [(0.6, 0.9), (0.4, 0.7), (0.3, 0.6), (0.1, 0.4)], "...."),
        (dv.Deepest(1, 0.1), [(0.5, 0.9), (0.1, 0.601)], ".."),
        (dv.Deepest(1, 0.1), [(0.5, 0.9), (0.1, 0.599)], "ar"),
        (dv.Deepest(2, 0.1), [(0.45, 1), (0.55, 0.6), (0.1, 0.56)], "..."),
        (dv.Shallowest(1, 0.1), [(0.5, 0.9), (0.1, 0.601)], ".."),
        (dv.Shallowest(1, 0.1), [(0.5, 0.9), (0.1, 0.599)], "ra"),
        (dv.Ranking([1, 1, 1], 0.1), [(0.7, 0.9), (0.4, 0.75), (0.1, 0.501)], "..."),
        (dv.Ranking([1, 1, 1], 0.1), [(0.7, 0.9), (0.4, 0.75), (0.1, 0.499)], "arr"),
        (dv.Threshold(0.5), [(0.5, 0.6), (0.499, 0.6), (0.1, 0.5), (0.1, 0.499)], "a..r"),
        (dv.Threshold(0.5, epsilon=0.1), [(0.399, 0.9), (0.1, 0.599)], ".."),
        (dv.Threshold(0.5, epsilon=0.1), [(0.401, 0.9), (0.1, 0.601)], ".."),
        (dv.Threshold(0.5, epsilon=0.1), [(0.401, 0.9), (0.1, 0.599)], "ar"),
        (dv.Threshold(0.5, True), [(0.6, 0.8), (0.41, 0.5), (0.39, 0.5), (0.1, 0.31), (0.1, 0.29)], ".a..r"),
        (dv.LStatistic([1, 1], 0.1), [(0.5, 0.6), (0.3, 0.401)], ".."),
        (dv.LStatistic([1, 1], 0.1), [(0.5, 0.6), (0.3, 0.399)], "aa"),
        (dv.LStatistic([1, -1], 0.1), [(0.5, 0.6), (0.3, 0.401)], ".."),
    ],
)
def test_a_task_settles_what_the_intervals_prove_and_no_more(task, intervals, expected):
    assert verdicts(task, *intervals) == expected


@pytest.mark.parametrize("name", ["tight", "paper"])
def test_the_risks_of_all_ends_of_all_rounds_sum_to_under_delta(name):
    """By Chernoff's bound an end fails with probability at most exp(-t kl(mean, end))."""
    schedule = SCHEDULES[name]
    n = 50
    delta = 0.1
    mean = np.array([0.5])
    risk = 0
    for number in range(1, 16):
        total = schedule.samples(number, n, delta)
        for end in schedule.interval(mean, total, number, n, delta):
            risk += n * math.exp(-total * (rel_entr(mean, end) + rel_entr(1 - mean, 1 - end))[0])
    assert delta / 4 < risk < delta


def test_a_users_depth_is_asked_for_the_papers_accuracy_and_risk():
    asked = []

    class Flat:
        def exact(self, points, at):
            return np.zeros(len(at))

        def exact_cost(self, points):
            return 20

        def approximate(self, points, at, epsilon, delta, rng):
            asked.append((epsilon, delta))
            return np.zeros(len(at))

        def approximate_cost(self, points, epsilon, delta):
            return 1 / epsilon

    run = dv.solve(np.arange(10), kind=Flat(), delta=0.1)
    assert np.allclose(asked, [(1 / 4, 0.1 / 20), (1 / 8, 0.1 / 80), (1 / 16, 0.1 / 180)], rtol=1e-12)
    assert [(step.lower[0], step.upper[0]) for step in run.rounds[:2]] == [(-1 / 4, 1 / 4), (-1 / 8, 1 / 8)]


def test_the_loop_passes_the_schedule_what_it_needs_and_draws_afresh():
    seen = []

    class Spy:
        def samples(self, number, n, delta):
            return 40 * number

        def interval(self, mean, samples, number, n, delta):
            seen.append((samples, number, n, delta))
            return SCHEDULES["tight"].interval(mean, samples, number, n, delta)

    run = dv.solve(np.random.RandomState(0).normal(size=(200, 2)), delta=0.2, schedule=Spy())
    assert len(run.rounds[-2].active) < 200
    assert seen == [(40 * number, number, 200, 0.2) for number in range(1, len(run.rounds))]
    assert len({step.samples.tobytes() for step in run.rounds}) == len(run.rounds)
