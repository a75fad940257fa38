"""Lessons on sampling and elimination."""

import math
from typing import Any

import numpy as np
import streamlit as st

from depthviz import api
from depthviz.datasets.generators import generate
from depthviz.engine.records import Run
from depthviz.options.settings import defaults
from depthviz.plots import lessons as plots
from depthviz.support.arrays import Floats
from depthviz.ui import text, waiting, widgets
from depthviz.ui.current_run import Loaded, scene_of
from depthviz.ui.lessons import scenes
from depthviz.ui.lessons.words import Words, drawn_scene
from depthviz.ui.playing import play

_N = 2000  # points in the generated clouds


def _solved(shape: str) -> tuple[Run, Floats]:
    def work(job: Any) -> tuple[Run, Floats]:
        points = generate(shape, _N).points
        return api.solve(points, progress=job.progress), api.depth(points)

    return waiting.need(("lesson run", shape), work, "Preparing the lesson")


def sampling() -> Words:
    points, delta = scenes.DOZEN, 0.05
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
        "Each test is a **pull**, and the share that hit estimates the depth.\n\n"
        "The band is a **confidence interval**. At any one throw, "
        f"it holds the true depth at least {1 - delta:.0%} of the time.",
        "After 100 throws, how many in all make the interval half as wide?",
        ["200", "400", "1,000"],
        "400",
        f"It shrinks with the square root of the throws: ±{wide:.3f} at 100, ±{narrow:.3f} at 400. Precision is dear, "
        "so buy it only where it matters.",
        drawn_scene(points),
    )


def elimination() -> Words:
    run, _ = _solved("gaussian")
    race = waiting.need("race", lambda job: scenes.race(run), "Preparing the lesson")
    steps = range(len(race.budgets))
    at = st.select_slider(
        "Budget in pulls, the same for both: slide it up", steps, len(steps) // 2, lambda k: f"{race.budgets[k]:,.0f}"
    )
    sides = {
        "Uniform": (race.uniform[at], f"{race.uniform_samples[at]:,} triangles for every point"),
        "Adaptive": (race.adaptive[at], f"{run.rounds[at].pulls:,} triangles for each survivor"),
    }
    for column, (name, (alive, spent)) in zip(st.columns(2), sides.items(), strict=True):
        with column, st.container(border=True):
            st.markdown(f"**{name}: {len(alive):,} left**  \n{spent}")
            widgets.figure(
                plots.contenders(run.setup.points, alive), f"{name} sampling", "race", height=400, saves=False
            )
    uniform, adaptive = len(race.uniform[-1]), len(race.adaptive[-1])
    choices = {"About as many": 1, "About a third as many": 3, "A tenth as many": 10}
    return Words(
        f"Which of {_N:,} points is deepest? A point is ruled out once its whole interval lies below another's.\n\n"
        "**Uniform** sampling keeps testing every point. A **bandit** stops testing those that are ruled out, and "
        "spends what it saves on the rest.",
        "At the full budget, how many points has the bandit left, against uniform sampling?",
        list(choices),
        min(choices, key=lambda choice: abs(math.log(uniform / adaptive / choices[choice]))),
        f"It has {adaptive:,} against {uniform:,}, because each of its survivors has had "
        f"{run.rounds[steps[-1]].pulls / race.uniform_samples[-1]:.1f} times as many triangles.",
        {"n": _N},
    )


def easy_and_hard() -> Words:
    names = ["gaussian", "ring"]
    solved = {shape: _solved(shape) for shape in names}
    shape = st.segmented_control(
        "Cloud", names, default="gaussian", required=True, format_func=str.title, label_visibility="collapsed"
    )
    play(scene_of(Loaded(generate(shape, _N)), defaults()), "lesson player", fill=True, brief=True)
    gaps = {shape: np.median(depths.max() - depths) for shape, (_, depths) in solved.items()}
    shares = {shape: run.cost / (_N * run.exact_cost) for shape, (run, _) in solved.items()}
    choices = ["Much less", "A little less", "More"]
    return Words(
        "A point's **gap** is how far its depth is below the greatest. Half the gap takes four times the pulls. "
        "Once pulls would cost more than its exact depth, the bandit computes that instead.\n\n"
        f"The typical gap is {gaps['gaussian']:.2g} in the Gaussian, but {gaps['ring']:.2g} on the ring.",
        "On the ring, what does the bandit cost, against computing every depth exactly?",
        choices,
        choices[(shares["ring"] > 0.5) + (shares["ring"] > 1)],
        f"It costs {shares['ring']:.0%} of that, against {shares['gaussian']:.0%} on the Gaussian. "
        f"{solved['ring'][0].exact.sum():,} points of the ring pay for pulls and then for an exact depth too.",
        {"n": _N, "shape": shape},
    )


def promise() -> Words:
    run, depths = _solved("gaussian")
    runs, samples, row = 200, 200, int(depths.argmax())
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
        choices[(misses(0.5) > 0.35 * runs) + (misses(0.5) > 0.65 * runs)],
        f"{misses(0.5)} of {runs} do. δ is a ceiling that holds for the worst case, "
        "and real cases are usually far better.",
        {"n": _N, "delta": delta},
    )
