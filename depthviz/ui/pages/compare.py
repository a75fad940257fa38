"""The Compare page: the run on Explore against exact depths and the theory."""

import time
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from depthviz import api
from depthviz.engine.records import Run
from depthviz.engine.schedules import NO_GUARANTEE
from depthviz.experiments.race import race
from depthviz.experiments.repeats import Repeat, repeat
from depthviz.plots import compare as plots
from depthviz.plots.on_screen import view_of
from depthviz.plots.outliers import depth_cloud
from depthviz.plots.parts import some
from depthviz.report import narration, run_review
from depthviz.report.durations import spoken
from depthviz.support.arrays import Floats, Ints
from depthviz.theory import comparison
from depthviz.theory.comparison import Gaps
from depthviz.theory.fits import fit_power_law
from depthviz.theory.verdict import Verdict, judge
from depthviz.ui import drawing, sidebar, state, text, waiting, widgets
from depthviz.ui.board import Job
from depthviz.ui.current_run import Scene, TimedDepths, TimedRun, exact_depths, run_so_far, scene_of
from depthviz.ui.toolbar import toolbar

ASK_ABOVE = 10  # seconds of forecast work
_RETIME_BELOW = 15  # seconds


class Facts(NamedTuple):
    scene: Scene
    run: Run
    depths: Floats
    verdict: Verdict
    gaps: Gaps
    drawn: Ints


def show() -> None:
    loaded = sidebar.data()
    sidebar.question(loaded)
    with toolbar():
        st.empty()
    drawing.stop_if_open()
    scene = scene_of(loaded, state.settings())
    st.title("Was it right, and what did it cost?")
    with st.container(key="progress"):
        timed = run_so_far(scene)
        if not timed.run.finished:
            return
        exact = _depths(scene)
    run, depths = timed.run, exact.depths
    verdict, gaps = waiting.cached(("judged", scene.key), lambda: (judge(run, depths), comparison.gaps_of(run, depths)))
    facts = Facts(scene, run, depths, verdict, gaps, some(run.n, np.argsort(-run.last("number"), kind="stable")[:500]))
    _verdict(facts)
    races = run.task.places is not None and bool(run.rounds[0].pulls)
    cards = (_totals, *[_race] * races, _estimates, _depth_cloud, _cost_cloud, _cost_against_gaps, _gap_law)
    for column, card in zip([column for _ in cards[::2] for column in st.columns(2)], cards, strict=False):
        with column:
            card(facts)
    _times(scene, timed, exact)
    _repeats(facts)


def _depths(scene: Scene) -> TimedDepths:
    if scene.depths_refusal:
        text.inform(f"There is nothing to compare with. {scene.depths_refusal}")
        raise waiting.NotReady
    key = scene.depths_key
    if scene.depths_seconds > ASK_ABOVE and not (waiting.was_asked(key) or waiting.BOARD.holds(key)):
        text.inform(
            f"This page needs the exact depths of all {len(scene.cloud.points):,} points, which take about "
            f"{spoken(scene.depths_seconds)}. Above {ASK_ABOVE} seconds it asks first."
        )
        waiting.asked_for(key, "Compute them", type="primary")
        raise waiting.NotReady
    if found := exact_depths(scene):
        return found
    raise waiting.NotReady


def _verdict(facts: Facts) -> None:
    run, cloud = facts.run, facts.scene.cloud
    (st.success if facts.verdict.right else st.error)(
        text.literal(run_review.verdict(run, cloud, facts.depths, facts.verdict))
    )
    if why := comparison.why_not_cheaper(run):
        text.inform(f"This run was no cheaper than computing every depth exactly: {why}.")
    if not run.setup.is_guaranteed:
        text.warn(NO_GUARANTEE)
    part = ""
    if len(facts.drawn) < run.n:
        part = f"The figures draw {len(facts.drawn):,} of the points; sentences and downloads use all."
    text.note(f"{narration.introduction(run)} A pull tests one point against one sample. {view_of(cloud).note} {part}")


def _by_row(facts: Facts, **columns: Any) -> dict[str, Any]:
    return {"row": facts.scene.cloud.rows, **columns}


def _totals(facts: Facts) -> None:
    rows = waiting.cached(("totals", facts.scene.key), lambda: comparison.totals(facts.run, facts.gaps))
    numbers = {
        "what": [row.name for row in rows],
        "pulls": [float(row.cost) for row in rows],
        "kind": [row.kind for row in rows],
    }
    widgets.card(
        "Total counted cost",
        run_review.totals(facts.run, rows),
        plots.total_costs(rows),
        lambda: numbers,
        facts.scene.id,
    )


def _race(facts: Facts) -> None:
    run = facts.run
    lanes = waiting.poll(("race", facts.scene.key), lambda job: race(run.setup, job.progress), "The three strategies")
    if lanes is None:
        return
    numbers = {
        "strategy": [lane.name for lane in lanes for _ in lane.costs],
        "pulls": [float(cost) for lane in lanes for cost in lane.costs],
        "points_left": [left for lane in lanes for left in lane.left],
    }
    exact_all = run.n * run.exact_cost
    plot, reading = (
        plots.race(lanes, exact_all),
        run_review.race({lane.name: lane.costs[-1] for lane in lanes}, exact_all),
    )
    widgets.card("Three strategies", reading, plot, lambda: numbers, facts.scene.id)


def _estimates(facts: Facts) -> None:
    run, depths, missed = facts.run, facts.depths, facts.verdict.missed
    widgets.card(
        "Estimate against exact depth",
        run_review.estimates(run, depths),
        plots.estimates(run, depths, missed, facts.drawn),
        lambda: _by_row(
            facts, depth=depths, **{name: run.last(name) for name in ("estimate", "lower", "upper")}, missed=missed
        ),
        facts.scene.id,
    )


def _depth_cloud(facts: Facts) -> None:
    plot = depth_cloud(facts.scene.cloud, view_of(facts.scene.cloud), facts.depths, "exact", facts.drawn)
    widgets.card(
        "The cloud by depth",
        run_review.depths_of(facts.depths),
        plot,
        lambda: _by_row(facts, depth=facts.depths),
        facts.scene.id,
    )


def _cost_cloud(facts: Facts) -> None:
    costs = comparison.point_costs(facts.run)
    plot = plots.run_cloud(facts.run, view_of(facts.scene.cloud), facts.drawn)
    widgets.card(
        "The cloud by cost", run_review.costs_of(facts.run), plot, lambda: _by_row(facts, pulls=costs), facts.scene.id
    )


def _cost_against_gaps(facts: Facts) -> None:
    run, gaps = facts.run, facts.gaps
    fit = comparison.cost_fit(run, gaps)
    widgets.card(
        "Cost against gap",
        run_review.cost_against_gaps(gaps, fit),
        plots.cost_against_gaps(run, gaps, fit, facts.drawn),
        lambda: _by_row(facts, gap=gaps.each, pulls=comparison.point_costs(run), exact=run.exact),
        facts.scene.id,
    )


def _gap_law(facts: Facts) -> None:
    law = fit_power_law(facts.gaps.each)
    plot = plots.gap_distribution(facts.gaps.each, law)
    widgets.card(
        "Distribution of gaps",
        run_review.gap_law(facts.gaps, law),
        plot,
        lambda: _by_row(facts, gap=facts.gaps.each),
        facts.scene.id,
    )


def _times(scene: Scene, timed: TimedRun, exact: TimedDepths) -> None:
    def again(job: Job[float]) -> float:
        began = time.monotonic()
        api.solve(scene.cloud.points, scene.task, **scene.arguments, progress=job.progress)
        return time.monotonic() - began

    st.header("Measured time")
    seconds = timed.seconds
    if seconds is not None and seconds < _RETIME_BELOW:  # the first run may have waited for the compiler
        seconds = waiting.poll(("timed", scene.key), again, "Timing the run")
    own = "" if seconds is None else f", and the run took {seconds:.2g} s"
    text.say(
        f"On this server all exact depths took {exact.seconds:.2g} s{own}. Time differs from counted cost because "
        "a pull is far quicker than a step of the sweep, and each round has an overhead."
    )


def _repeats(facts: Facts) -> None:
    scene, run = facts.scene, facts.run
    st.header("Repeat over seeds")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seeds = st.selectbox("Seeds for each schedule", (20, 100, 300), key="seeds", width=190, persist_state="session")
        key = ("repeats", scene.key, seeds)
        asked = waiting.asked_for(key, "Repeat", type="primary")
    if not asked:
        text.note(
            "Asks the same question again under new seeds, for all three schedules. "
            "δ is the chance of a wrong answer that you accept."
        )
        return
    repeats: list[Repeat] = waiting.need(
        key, lambda job: repeat(run.setup, facts.depths, seeds, job.progress), "Repeats"
    )
    numbers = dict(zip(Repeat._fields, zip(*repeats, strict=True), strict=True))
    delta, exact_all = run.setup.delta, run.n * run.exact_cost
    left, right = st.columns(2)
    with left:
        widgets.card(
            "Error rate",
            run_review.error_rates(repeats, delta),
            plots.error_rates(repeats, delta),
            lambda: numbers,
            scene.id,
        )
    with right:
        reading = run_review.cost_spread(repeats, exact_all)
        widgets.card("Spread of cost", reading, plots.cost_spread(repeats, exact_all), lambda: numbers, scene.id)
