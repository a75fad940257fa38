"""Every count in the sentences and figures of Compare is the record's."""

import re
from dataclasses import replace

import numpy as np
import pytest

import depthviz as dv
from depthviz.bandit.theory import comparison
from depthviz.bandit.theory.schedule_bound import schedule_bound
from depthviz.bandit.theory.verdict import judge
from depthviz.datasets.generators import generate
from depthviz.depths import Simplicial
from depthviz.io.tables.logs import in_logs
from depthviz.plots import compare as plots
from depthviz.report import narration, run_evaluation
from depthviz.settings.questions import QUESTIONS
from depthviz.settings.table import Settings

CLOUD = generate("gaussian", 600)
DEPTHS = dv.depth(CLOUD)
CASES = [(name, "elimination") for name in QUESTIONS]
CASES += [(name, "champion") for name, question in QUESTIONS.items() if question.has_champion]


def numbers_in(text, pattern):
    return [int(found.replace(",", "")) for found in re.search(pattern.replace("N", r"([\d,]+)"), text).groups()]


@pytest.mark.parametrize(("question", "strategy"), CASES)
def test_the_counts_are_the_records(question, strategy):
    run = dv.solve(CLOUD, QUESTIONS[question].build(600, replace(Settings(), question=question)), strategy=strategy)
    computed = {point for step in run.rounds if step.exact for point in step.active}
    computed |= {point for step in run.rounds if step.contest for point in step.contest.computed}
    verdict = judge(run, DEPTHS)
    assert numbers_in(run_evaluation.estimates(run, DEPTHS), "settled N of the N points") == [600 - len(computed), 600]

    marks = {trace.name: trace for trace in plots.estimates(run, DEPTHS, verdict.missed, np.arange(600)).data}
    assert len(marks["exact"].x) == len(computed) and np.allclose(marks["exact"].x, marks["exact"].y)
    assert numbers_in(run_evaluation.cost(run), ": N tests") == [round(run.cost)]
    misses = sum(np.sum((DEPTHS[step.active] < step.lower) | (DEPTHS[step.active] > step.upper)) for step in run.rounds)
    assert numbers_in(run_evaluation.verdict(run, CLOUD, DEPTHS, verdict), "N of its") == [misses]


@pytest.mark.parametrize(("schedule", "words"), [("tight", "not for this run"), ("paper", "hold for this run")])
def test_compare_says_whether_the_theorems_cover_the_run(schedule, words):
    run = dv.solve(CLOUD, schedule=schedule)
    totals = comparison.totals(
        run, comparison.gaps_of(run, DEPTHS), schedule_bound(run, DEPTHS, Simplicial(CLOUD.points))
    )
    assert words in run_evaluation.allowance(run, totals)


def test_a_trimmed_mean_in_logs_is_given_in_the_columns_own_units():
    cloud = replace(CLOUD, points=10**CLOUD.points)
    logged = in_logs(in_logs(cloud, ["x"]), ["x"])
    run = dv.solve(logged, dv.Deepest(9))
    x, y = cloud.points[run.selected].T
    assert f"({np.exp(np.log(x).mean()):.5g}, {y.mean():.5g})" in narration.answer(run, logged)
