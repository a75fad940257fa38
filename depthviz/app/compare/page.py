"""The Compare page: the run on Explore against exact depths and the theory."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from depthviz import api
from depthviz.app.background import waiting
from depthviz.app.background.jobs import Job
from depthviz.app.display import figures, text, widgets
from depthviz.app.display.toolbar import toolbar
from depthviz.app.inputs import drawing, sidebar
from depthviz.app.runs.current_run import (
    ASK_ABOVE,
    RunRequest,
    TimedDepths,
    TimedRun,
    exact_depths,
    request_of,
    run_so_far,
)
from depthviz.app.visitors import state
from depthviz.bandit.engine.records import Run
from depthviz.bandit.engine.schedules import NO_GUARANTEE, SCHEDULES
from depthviz.bandit.theory import comparison
from depthviz.bandit.theory.comparison import Gaps, Total
from depthviz.bandit.theory.fits import fit_power_law
from depthviz.bandit.theory.schedule_bound import schedule_bound
from depthviz.bandit.theory.verdict import Verdict, judge
from depthviz.depths import DEPTHS, BoundDepth
from depthviz.experiments.race import race
from depthviz.experiments.variants import Comparison, judged
from depthviz.plots import compare as plots
from depthviz.plots.on_screen import rows_to_draw, view_of
from depthviz.report import run_evaluation
from depthviz.report.countdown import spoken
from depthviz.report.credit import credit
from depthviz.report.theory_words import why_not_cheaper
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError

_RETIME_BELOW = 15  # seconds
_SURVIVORS_DRAWN = 500


class Facts(NamedTuple):
    request: RunRequest
    run: Run
    depths: Floats
    verdict: Verdict
    gaps: Gaps
    bound: list[float]  # on the cost after each round; empty if none is proved
    drawn: Ints


def show() -> None:
    loaded = sidebar.data()
    sidebar.question(loaded)
    with toolbar(), st.container(width="content"):
        widgets.show("slides", "slides")
    drawing.stop_if_open()
    request = request_of(loaded, state.settings())
    st.title("Was it right, and what did it cost?")
    if not request.has_exact_depths:
        title = DEPTHS[request.kind].title
        raise InputError(f"{title} depth is approximate and is never sampled, so there is nothing to compare it with.")
    with st.container(key="progress"):
        timed = run_so_far(request)
        if not timed.run.finished:
            return
        exact = _depths(request)
    facts = waiting.cached(("compared", request.id), lambda: _facts(request, timed.run, exact.depths, timed.depth))
    presenting = state.settings().present
    _verdict(facts)
    _cards(facts, [_estimates, _cost, _allowance], across=1 if presenting else 3)
    if timed.run.task.winners is not None and timed.run.rounds[0].pulls > 0:
        _race(facts)
    details = st.expander("The gaps, the theorems' details and the measured time", key="details", on_change="rerun")
    if details.open:
        with details:
            _cards(facts, [_cost_cloud, _cost_against_gaps, _gap_law], across=1 if presenting else 3)
            _times(request, timed, exact)
    _what_is_drawn(facts)
    _repeats(facts)


def _facts(request: RunRequest, run: Run, depths: Floats, depth: BoundDepth | None) -> Facts:
    bound = schedule_bound(run, depths, depth)
    last_to_leave = np.argsort(-run.last("number"), kind="stable")[:_SURVIVORS_DRAWN]
    drawn = rows_to_draw(run.n, last_to_leave)
    return Facts(request, run, depths, judge(run, depths), comparison.gaps_of(run, depths), bound, drawn)


def _cards(facts: Facts, cards: list[Callable[[Facts], None]], *, across: int) -> None:
    for start in range(0, len(cards), across):
        row = cards[start : start + across]
        for column, card in zip(st.columns(len(row)), row, strict=True):
            with column:
                card(facts)


def _card(facts: Facts, title: str, reading: str, plot: go.Figure, numbers: Callable[[], dict[str, Any]]) -> None:
    figures.card(title, reading, plot, numbers, facts.request.id, credit=credit(facts.run))


def _depths(request: RunRequest) -> TimedDepths:
    if request.depths_refusal:
        text.inform(f"There is nothing to compare with. {request.depths_refusal}")
        raise waiting.NotReady
    key = request.depths_key
    if request.depths_seconds > ASK_ABOVE and not (waiting.was_asked(key) or waiting.JOBS.holds(key)):
        text.inform(
            f"This page needs the exact depths of all {len(request.cloud.points):,} points, which take about "
            f"{spoken(request.depths_seconds)}. Above {ASK_ABOVE} seconds it asks first."
        )
        waiting.asked_for(key, "Compute them", type="primary")
        raise waiting.NotReady
    if found := exact_depths(request):
        return found
    raise waiting.NotReady


def _verdict(facts: Facts) -> None:
    run = facts.run
    cloud = facts.request.cloud
    text.note(credit(run))
    (st.success if facts.verdict.right else st.error)(
        text.literal(run_evaluation.verdict(run, cloud, facts.depths, facts.verdict))
    )
    if why := why_not_cheaper(run):
        text.inform(f"This run was no cheaper than computing every depth exactly: {why}.")
    if not run.setup.is_guaranteed:
        text.warn(NO_GUARANTEE)


def _what_is_drawn(facts: Facts) -> None:
    text.note(view_of(facts.request.cloud).note)
    if len(facts.drawn) < facts.run.n:
        text.note(f"The figures draw {len(facts.drawn):,} of the points; sentences and downloads use all.")


def _by_row(facts: Facts, **columns: Any) -> dict[str, Any]:
    return {"row": facts.request.cloud.rows, **columns}


def _cost(facts: Facts) -> None:
    run = facts.run
    numbers = {"round": [step.number for step in run.rounds], "tests_so_far": run.cost_by_round}
    plot = plots.cost_by_round(run, facts.bound)
    _card(facts, "What did it cost?", run_evaluation.cost(run), plot, lambda: numbers)


def _allowance(facts: Facts) -> None:
    run = facts.run
    rows = waiting.cached(("totals", facts.request.key), lambda: comparison.totals(run, facts.gaps, facts.bound))
    numbers = {
        "what": [row.name for row in rows],
        "tests": [float(row.cost) for row in rows],
        "kind": [row.kind for row in rows],
    }
    plot = plots.total_costs([row for row in rows if _is_worth_drawing(run, row)], run.every_depth_cost)
    _card(facts, "What did theory allow?", run_evaluation.allowance(run, rows), plot, lambda: numbers)


def _is_worth_drawing(run: Run, row: Total) -> bool:
    """Whether a total gets a bar.

    The download has the rest: growth rates that bound nothing, and an exact method that was not used.
    """
    return row.kind != "shape" and (row.kind != "method" or row.name.endswith(run.setup.exact_method))


def _race(facts: Facts) -> None:
    run = facts.run
    result = waiting.poll(
        ("race", facts.request.key), lambda job: race(run.setup, job.progress), "The three strategies"
    )
    if result is None:
        return
    numbers = {
        "strategy": [lane.name for lane in result.lanes for _ in lane.costs],
        "tests": [float(cost) for lane in result.lanes for cost in lane.costs],
        "points_left": [left for lane in result.lanes for left in lane.left],
    }
    _card(facts, "Three strategies", run_evaluation.race(result), plots.race(result), lambda: numbers)


def _estimates(facts: Facts) -> None:
    run = facts.run
    depths = facts.depths
    missed = facts.verdict.missed
    _card(
        facts,
        "Was it right?",
        run_evaluation.estimates(run, depths),
        plots.estimates(run, depths, missed, facts.drawn),
        lambda: _by_row(
            facts, depth=depths, **{name: run.last(name) for name in ("estimate", "lower", "upper")}, missed=missed
        ),
    )


def _cost_cloud(facts: Facts) -> None:
    costs = comparison.point_costs(facts.run)
    plot = plots.run_cloud(facts.run, facts.request.cloud, view_of(facts.request.cloud), facts.drawn)
    _card(facts, "The cloud by cost", run_evaluation.costs_of(facts.run), plot, lambda: _by_row(facts, tests=costs))


def _cost_against_gaps(facts: Facts) -> None:
    run = facts.run
    gaps = facts.gaps
    fit = comparison.cost_fit(run, gaps)
    _card(
        facts,
        "Cost against gap",
        run_evaluation.cost_against_gaps(gaps, fit),
        plots.cost_against_gaps(run, gaps, fit, facts.drawn),
        lambda: _by_row(facts, gap=gaps.each, tests=comparison.point_costs(run), exact=run.exact),
    )


def _gap_law(facts: Facts) -> None:
    law = fit_power_law(facts.gaps.each)
    plot = plots.gap_distribution(facts.gaps.each, law)
    _card(
        facts,
        "Distribution of gaps",
        run_evaluation.gap_law(facts.gaps, law),
        plot,
        lambda: _by_row(facts, gap=facts.gaps.each),
    )


def _times(request: RunRequest, timed: TimedRun, exact: TimedDepths) -> None:
    def again(job: Job[float]) -> float:
        began = time.monotonic()
        api.solve(request.cloud.points, request.task, **request.arguments, progress=job.progress)
        return time.monotonic() - began

    seconds = timed.seconds
    if seconds is not None and seconds < _RETIME_BELOW:  # the first run may have waited for the compiler
        seconds = waiting.poll(("timed", request.key), again, "Timing the run")
    text.say(run_evaluation.times(timed.run, exact_seconds=exact.seconds, run_seconds=seconds))


def _repeats(facts: Facts) -> None:
    request = facts.request
    run = facts.run
    st.header("Repeat over seeds")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seeds = st.selectbox("Seeds for each schedule", (20, 100, 300), key="seeds", width=190, persist_state="session")
        key = ("repeats", request.key, seeds)
        asked = waiting.asked_for(key, "Repeat", type="primary")
    if not asked:
        text.note(
            "Asks the same question again under new seeds, for all three schedules. "
            "δ is the chance of a wrong answer that you accept."
        )
        return
    table = waiting.need(key, lambda job: _each_schedule(facts, seeds, job), "Repeats")
    numbers = {
        "schedule": np.repeat(list(table), seeds),
        "seed": np.tile(np.arange(seeds), len(table)),
        "wrong": np.concatenate([trials.is_wrong for trials in table.values() if trials.is_wrong is not None]),
        "missed": np.concatenate([trials.has_missed for trials in table.values()]),
        "cost": np.concatenate([trials.costs for trials in table.values()]) * run.every_depth_cost,
    }
    delta = run.setup.delta
    left, right = st.columns(2)
    with left:
        reading = run_evaluation.error_rates(table, delta, strategy=run.setup.strategy)
        _card(facts, "Error rate", reading, plots.error_rates(table, delta), lambda: numbers)
    with right:
        reading = run_evaluation.cost_spread(table)
        _card(facts, "Spread of cost", reading, plots.cost_spread(table), lambda: numbers)


def _each_schedule(facts: Facts, seeds: int, job: Job[Comparison]) -> Comparison:
    """What `compare` gives for the run's question under each schedule."""
    setup = facts.run.setup
    common = {name: getattr(setup, name) for name in ("task", "kind", "delta", "exact_method", "switch", "strategy")}
    label = "champion, {} rounds" if setup.strategy == "champion" else "{}"  # it takes only a schedule's round sizes
    variants = {label.format(name): {**common, "schedule": name} for name in SCHEDULES}
    return judged(setup.points, variants, dict.fromkeys(variants, facts.depths), seeds=seeds, progress=job.progress)
