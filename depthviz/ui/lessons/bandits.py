"""Lessons on sampling and elimination."""

import math
from bisect import bisect
from typing import Any

import numpy as np
import streamlit as st

from depthviz import api
from depthviz.datasets.generators import generate
from depthviz.engine.records import Run
from depthviz.experiments.race import Race, race
from depthviz.options.settings import defaults
from depthviz.plots import lessons as plots
from depthviz.support.arrays import Floats
from depthviz.ui.background import waiting
from depthviz.ui.display import text, widgets
from depthviz.ui.lessons import scenes
from depthviz.ui.lessons.words import Words, drawn_scene
from depthviz.ui.runs.current_run import scene_of
from depthviz.ui.runs.playing import play
from depthviz.ui.visitors.state import Loaded

_N = 2000  # points in the generated clouds


def _solved(shape: str) -> tuple[Run, Floats]:
    def work(job: Any) -> tuple[Run, Floats]:
        points = generate(shape, _N).points
        return api.solve(points, progress=job.progress), api.depth(points)

    return waiting.need(("lesson run", shape), work, "Preparing the lesson")


def sampling() -> Words:
    points = scenes.DOZEN
    delta = 0.05
    depths = api.depth(points)
    widgets.show(
        "throws",
        "throws",
        points=points.tolist(),
        target=points[depths.argmax()].tolist(),
        delta=delta,
        depth=depths.max(),
    )
    wide, narrow = (scenes.hoeffding_half_width(throws, delta) for throws in (100, 400))
    return Words(
        f"These {len(points)} points span {math.comb(len(points), 3)} triangles, and ten times the points span "
        f"{math.comb(10 * len(points), 3):,}. Rather than count them all, throw random ones. "
        "The share that hit estimates the depth.\n\n"
        "The band is a **confidence interval**. At any one throw, "
        f"it holds the true depth at least {1 - delta:.0%} of the time.",
        "After 100 throws, how many in all make the interval half as wide?",
        ["200", "400", "1,000"],
        "400",
        f"It shrinks with the square root of the throws: ±{wide:.3f} at 100, ±{narrow:.3f} at 400. Precision is dear, "
        "so buy it only where it matters.",
        drawn_scene(points),
    )


def default_race() -> Race:
    run, _ = _solved("gaussian")
    return waiting.need("lesson race", lambda job: race(run.setup, job.progress), "Preparing the lesson")


def elimination() -> Words:
    run, _ = _solved("gaussian")
    result = default_race()
    budgets = result.elimination.costs[:-1]  # the rounds before the exact step
    label = "Budget in tests, the same for both: slide it up"
    budget = st.select_slider(label, budgets, budgets[len(budgets) // 2], "{:,.0f}".format)
    for column, lane in zip(st.columns(2), (result.uniform, result.elimination), strict=True):
        with column, st.container(border=True):
            alive = lane.alive_at(budget, _N)
            st.markdown(f"**{lane.name}: {len(alive):,} left**")
            widgets.figure(plots.contenders(run.setup.points, alive), lane.name, "race", height=420, saves=False)
    uniform = len(result.uniform.alive_at(budgets[-1], _N))
    adaptive = len(result.elimination.alive_at(budgets[-1], _N))
    choices = {"About as many": 1, "About a third as many": 3, "A tenth as many": 10}
    return Words(
        f"Which of {_N:,} points is deepest? A point is ruled out once its whole interval lies below another's.\n\n"
        "**Uniform** sampling keeps testing every point. A **bandit** stops testing those that are ruled out, and "
        "spends what it saves on the rest.",
        "At the full budget, how many points has the bandit left, against uniform sampling?",
        list(choices),
        min(choices, key=lambda choice: abs(math.log(uniform / adaptive / choices[choice]))),
        f"It has {adaptive:,} against {uniform:,}. Each of its survivors has met {run.rounds[-1].pulls:,} triangles, "
        f"where the same budget buys {budgets[-1] / _N:,.0f} for every point.",
        {"n": _N},
    )


def easy_and_hard() -> Words:
    names = ["gaussian", "ring"]
    solved = {shape: _solved(shape) for shape in names}
    shape = st.segmented_control(
        "Cloud", names, default="gaussian", required=True, format_func=str.title, label_visibility="collapsed"
    )
    play(scene_of(Loaded(generate(shape, _N)), defaults()), "lesson player", brief=True)
    gaps = {shape: np.median(depths.max() - depths) for shape, (_, depths) in solved.items()}
    shares = {shape: run.cost / (_N * run.exact_cost) for shape, (run, _) in solved.items()}
    choices = ["Much less", "A little less", "More"]
    return Words(
        "A point's **gap** is how far its depth is below the greatest. "
        "Half the gap takes about four times the samples. "
        "Once samples would cost more than its exact depth, the bandit computes that instead.\n\n"
        f"The typical gap is {gaps['gaussian']:.2g} in the Gaussian, but {gaps['ring']:.2g} on the ring.",
        "On the ring, what does the bandit cost, against computing every depth exactly?",
        choices,
        choices[bisect([0.5, 1], shares["ring"])],
        f"It costs {shares['ring']:.0%} of that, against {shares['gaussian']:.0%} on the Gaussian. "
        f"{solved['ring'][0].exact.sum():,} points of the ring pay for samples and then for an exact depth too.",
        {"n": _N, "shape": shape},
    )


def promise() -> Words:
    run, depths = _solved("gaussian")
    runs = 200
    samples = 200
    row = int(depths.argmax())
    estimates = waiting.need(
        "estimates", lambda job: scenes.repeated_estimates(run.setup.points, row, samples, runs), "Preparing the lesson"
    )
    delta = st.select_slider("δ, the chance of a miss that you accept", (0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.8), 0.1)

    def misses(delta: float) -> int:
        return int((np.abs(estimates - depths[row]) > scenes.hoeffding_half_width(samples, delta)).sum())

    half = scenes.hoeffding_half_width(samples, delta)
    text.say(
        f"Each interval reaches ±{half:.3f}. {misses(delta)} of the {runs} miss; "
        f"the promise is at most {delta * runs:g} on average."
    )
    widgets.figure(
        plots.many_intervals(estimates, half, depths[row]), "Intervals of many runs", "runs", height=430, saves=False
    )
    choices = ["Far fewer than half", "About half", "More than half"]
    return Words(
        f"Here are {runs} runs, each estimating one point's depth from {samples} triangles. **δ** (delta) is the "
        "chance that an interval may miss. A smaller δ buys safety with width.\n\n"
        "The bandit shares its δ among all points and rounds, "
        "so that the *whole answer* is wrong with chance at most δ.",
        "With δ = 0.5, how many of the intervals miss?",
        choices,
        choices[bisect([0.35, 0.65], misses(0.5) / runs)],
        f"{misses(0.5)} of {runs} do. δ is a ceiling that holds for the worst case, "
        "and real cases are usually far better.",
        {"n": _N, "delta": delta},
    )
