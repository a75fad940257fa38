"""What is said of a run and of its points, against the run's own record."""

import dataclasses
import json
import re
import subprocess

import numpy as np
import pytest
from clouds import gaussian

import depthviz as dv
from depthviz.app.player.payload import make_payload
from depthviz.bandit.theory.verdict import judge
from depthviz.cloud import plain_cloud
from depthviz.report import run_evaluation
from depthviz.report.credit import credit
from depthviz.report.reasons import Reason, reasons
from depthviz.report.results import answer_columns
from depthviz.web import bundle

N = 200
POINTS = gaussian(0, N, 2)
TASKS = [
    dv.Median(),
    dv.Deepest(20),
    dv.Shallowest(20),
    dv.Ranking([50] * 4),
    dv.Ranking([10] * 20),
    dv.Threshold(0.1),
    dv.Threshold(0.5, relative=True),
    dv.LStatistic(np.repeat([0, 0.01, 0.01, 0], 50), 0),
]
CASES = [(task, "elimination") for task in TASKS] + [(task, "champion") for task in TASKS[:3]]


def played(task, strategy, epsilon):
    return dv.solve(POINTS, dataclasses.replace(task, epsilon=epsilon), strategy=strategy, exact_method="enumeration")


@pytest.mark.parametrize("epsilon", [0, 0.05])
@pytest.mark.parametrize(("task", "strategy"), CASES)
def test_every_reason_holds_in_the_record(task, strategy, epsilon):
    run = played(task, strategy, epsilon)
    found, exits = reasons(run), run.last("number")
    side = run.group * task.sign  # a smaller one is deeper
    for point in range(N):
        step = run.rounds[exits[point] - 1]
        own = step.active.searchsorted(point)
        above, below, reason = found.line_above[point], found.line_below[point], found.reason[point]
        deeper, shallower = ((order * side[step.active] < order * side[point]).sum() for order in (1, -1))
        if reason == Reason.LINES:
            assert not step.upper[own] >= above and not step.lower[own] < below and not np.isnan([above, below]).all()
        if reason == Reason.LINES and strategy == "elimination" and task.name not in ("threshold", "median"):
            # The lines are those of its own group: just so many points are surely deeper, or shallower.
            assert np.isnan(above) if not deeper else above == np.sort(step.lower)[-deeper]
            assert np.isnan(below) if not shallower else below == np.sort(step.upper)[shallower - 1]
        assert (reason == Reason.COMPUTED) == step.exact
        assert reason != Reason.DUEL or point in step.contest.beaten
        assert reason != Reason.TOLERANCE or (epsilon and step is run.rounds[-1])
        assert reason != Reason.NO_OTHER_PLACE or deeper == shallower == 0 or task.name == "median"
        assert reason != Reason.UNRIVALLED or point in run.selected


@pytest.mark.parametrize(("task", "strategy"), [CASES[0], CASES[2], CASES[4]])
def test_the_numbers_in_a_points_story_bear_out_its_words(task, strategy):
    record = make_payload(played(task, strategy, 0), plain_cloud(POINTS), None).record
    script = f"""const run = new ({bundle.script("player/run.js")}).Run({json.dumps(record)});
        const {{ exitOf }} = {bundle.script("player/story.js")};
        console.log(run.points.map((point) => exitOf(run, point, run.length)).join("\\n"));"""
    stories = subprocess.check_output(["node", "-"], input=script, text=True)
    claims = re.findall(r"(fell below|rose above) [a-z ,]+ ([-\d.e]+), to ([-\d.e]*\d)", stories)
    assert len(claims) > 20
    assert all((float(bound) - float(line)) * (1 if way == "rose above" else -1) > 0 for way, line, bound in claims)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"schedule": "paper"}, "Algorithm 1 of Baharav and Lai, as published."),
        ({}, "but with depthviz's KL intervals"),
        ({"schedule": "paper", "switch": 0.5}, "but with an earlier switch"),
        ({"strategy": "champion", "schedule": "paper"}, "not in the paper"),
    ],
)
def test_only_the_papers_algorithm_is_credited_to_it(options, words):
    assert words in credit(dv.solve(POINTS, exact_method="enumeration", **options))


def test_a_wrong_answer_names_the_rows_that_differ():
    run, depths = dv.solve(POINTS, dv.Deepest(30)), dv.depth(POINTS)
    chosen, other = run.selected[-1], depths.argmin()
    depths[[chosen, other]] = depths[[other, chosen]]
    words = run_evaluation.verdict(run, plain_cloud(POINTS), depths, judge(run, depths))
    assert f"Wrongly chosen: row {chosen + 1}. Wrongly left out: row {other + 1}." in words


def test_the_answer_of_an_l_statistic_holds_its_value():
    run = played(TASKS[-1], "elimination", 0.05)
    columns = answer_columns(run, plain_cloud(POINTS))
    assert (columns["value"][0], columns["epsilon"][0]) == (run.value, 0.05)
