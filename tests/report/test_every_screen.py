"""Every question, depth and strategy: each screen's numbers and words against the run."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest

import depthviz as dv
from depthviz import api
from depthviz.app.player.payload import make_payload
from depthviz.bandit.theory.separation import unseparated
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.settings.questions import QUESTIONS
from depthviz.settings.table import Settings, run_arguments

CLOUD = generate("gaussian", 150)
CASES = [
    (question, kind, strategy)
    for question, kind, strategy in itertools.product(QUESTIONS, DEPTHS, ("elimination", "champion"))
    if strategy == "elimination" or QUESTIONS[question].has_champion
]
WRONG_GRAMMAR = (
    r"(?<![\d.,])\b1 (\w+ )?(tests|points|depths|rows|rounds|triangles|samples|remain|are)\b|The 1 |\bnan\b|None"
)


def number_in(text, pattern):
    found = re.search(pattern.replace("N", r"(\d[\d,]*)"), text)
    return found and int(found[1].replace(",", ""))


def check_round(run, step, screen):
    words = " ".join([screen["narration"], *screen["phases"]])
    has_verdicts = not step.exact and not run.task.group_sizes
    for pattern, right, must_be_said in (
        ("Round N", step.number, step.pulls > 0),
        (r"N [a-z ]+ so far", step.pulls, not step.exact and run.fresh_samples(step) > 0),
        (r"N remains?\b", step.left, step.left > 0),
        (r"Accept N", len(step.accepted), has_verdicts and step.left > 0 and len(step.accepted) > 0),
        (r"[Dd]rop N", len(step.rejected), has_verdicts and len(step.rejected) > 0),
        (r"N lost (its|their) duel", step.lost_duels, not step.exact and step.lost_duels > 0),
    ):
        said = number_in(words, pattern)
        assert said == right or (said is None and not must_be_said), (pattern, words)
    assert (screen["count"], screen["left"], screen["total"]) == (len(step.active), step.left, step.pulls)
    if widths := re.search(r"[Tt]ighten.*?±([\d.e-]*\d).*?±([\d.e-]*\d)", words):
        assert float(widths[2]) <= float(widths[1]), words
    for sentence in screen.get("throws", []):
        held = number_in(sentence, "N of the")
        assert held != 0 or "each of them" not in sentence, sentence
        assert held is None or number_in(sentence, "of the N") == len(step.active), sentence
    return f"{words} {' '.join(screen.get('throws', []))}"


@pytest.mark.parametrize(("question", "kind", "strategy"), CASES)
def test_each_screen_tells_what_the_run_did(question, kind, strategy):
    for epsilon, k in ((0, 1), (0.05, 10)):
        settings = replace(Settings(), question=question, kind=kind, strategy=strategy, epsilon=epsilon, k=k)
        task = QUESTIONS[question].build(150, settings)
        run = api.solve(CLOUD.points, task, **run_arguments(settings, 150, 2))
        record = make_payload(run, CLOUD, DEPTHS[kind](CLOUD.points)).record
        rounds = [check_round(run, *pair) for pair in zip(run.rounds, record["rounds"], strict=True)]
        words = " ".join([record["introduction"], record["answer"], *rounds])
        assert not re.search(WRONG_GRAMMAR, words), words
        assert record["rounds"][-1]["cost"] == run.cost
        assert epsilon or not re.search("ε|tolerance", words), words
        assert DEPTHS[kind].is_exact or not re.search(r"\bexact", words), words
        assert "weighted sum" not in words
        if named := re.search(r"rows? (\d+(, \d+)*)", record["answer"]):
            assert {int(row) - 1 for row in named[1].split(", ")} <= set(run.selected), record["answer"]
        assert number_in(record["answer"], "cannot separate N") == (unseparated(run) or None if epsilon else None)


@pytest.mark.parametrize(
    "task", [dv.Median(0.1), dv.Deepest(20, 0.1), dv.Shallowest(10, 0.05), dv.Ranking([300, 900, 300], 0.1)]
)
def test_the_points_that_are_not_separated_are_counted(task):
    run = dv.solve(generate("gaussian", 1500).points, task)
    last = run.rounds[-1]
    lower, upper = np.sort(task.sign * np.array([last.lower, last.upper]), axis=0)
    group = run.group[last.active]
    may_swap = (group[:, None] < group) & (lower[:, None] < upper)
    assert 0 < unseparated(run) == (may_swap | may_swap.T).any(axis=1).sum()
