"""A cloud with a question, and the background work that follows from them."""

import hashlib
import time
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import streamlit as st

from depthviz import api
from depthviz.app.background import waiting
from depthviz.app.background.jobs import Job
from depthviz.app.display import text
from depthviz.app.visitors import state
from depthviz.app.visitors.visitor import Loaded
from depthviz.bandit.engine.records import Round, Run
from depthviz.cloud import Cloud
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS, BoundDepth
from depthviz.depths.base import EXACT_STAGE
from depthviz.depths.costs.timing import exact_seconds
from depthviz.report.durations import slow_warning
from depthviz.settings.questions import QUESTIONS
from depthviz.settings.table import Settings, run_arguments
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError
from depthviz.support.executors import CORES
from depthviz.support.parallel import Workers

ASK_ABOVE = 10  # seconds of forecast work on exact depths


class NothingYet(InputError):
    """The chosen source of data is waiting for the visitor."""


class TimedRun(NamedTuple):
    run: Run
    seconds: float | None  # None for a saved run
    depth: BoundDepth | None  # bound to the run's points; None for a saved run of a user's own depth


class TimedDepths(NamedTuple):
    depths: Floats
    seconds: float


@dataclass(frozen=True)
class RunRequest:
    cloud: Cloud
    task: Any
    arguments: dict[str, Any]
    key: Hashable  # names the run: everything that it depends on, and nothing else
    stored: Run | None = None

    @property
    def id(self) -> str:
        return hashlib.sha256(repr((self.key, self.cloud.identity)).encode()).hexdigest()[:16]

    @property
    def kind(self) -> str:
        return str(self.arguments["kind"])

    def solve(self) -> Run:
        return self.stored or api.solve(self.cloud.points, self.task, **self.arguments)

    @property
    def depths_key(self) -> Hashable:
        return ("depths", self.cloud.digest, self.kind)

    @property
    def has_exact_depths(self) -> bool:
        return self.kind not in DEPTHS or DEPTHS[self.kind].is_exact

    @property
    def depths_refusal(self) -> str | None:
        n, d = self.cloud.points.shape
        if self.kind not in DEPTHS:
            return "A saved run does not hold your own depth, so its exact values cannot be computed here."
        if not DEPTHS[self.kind].refusal(n, d, "sweep"):
            return None
        depth = _bound_depth(self)
        if depth and not depth.why_out_of_reach(n):  # repeated rows count once
            return None
        return f"Exact {self.kind} depths of {n:,} points in {d}D are out of reach: use fewer points or columns."

    @property
    def depths_seconds(self) -> float:
        n, d = self.cloud.points.shape
        return n * exact_seconds(self.kind, n, d) / CORES


def request_of(loaded: Loaded, settings: Settings) -> RunRequest:
    cloud, stored, stored_key = loaded.cloud, loaded.stored, loaded.stored_key
    if stored:
        return RunRequest(cloud, stored.setup.task, {"kind": stored.setup.kind}, ("stored", stored_key), stored)
    question = QUESTIONS[settings.question]
    n, d = cloud.points.shape
    arguments = run_arguments(settings, n, d)
    key = (
        "run",
        cloud.digest,
        settings.question,
        *(getattr(settings, name) for name in question.options),
        *arguments.values(),
    )
    task = question.build(n, settings)
    task.check(n)
    return RunRequest(cloud, task, arguments, key)


def run_so_far(request: RunRequest) -> TimedRun:
    """The run, or its first rounds while the rest are computed."""
    if request.stored:
        return TimedRun(request.stored, None, _bound_depth(request))
    _ask_if_slow(request)
    return waiting.need(request.key, lambda job: _play(request, job), "Running the bandit")


def _ask_if_slow(request: RunRequest) -> None:
    n, d = request.cloud.points.shape
    if n <= d or waiting.was_asked(request.key) or waiting.JOBS.holds(request.key):
        return
    method = request.arguments["exact_method"] or "sweep"
    strategy = request.arguments["strategy"]
    if slow := slow_warning(request.kind, n, d, request.task, method=method, strategy=strategy):
        text.warn(f"{slow.text} ε is an error in depth that you accept." if slow.epsilon else slow.text)
        with st.container(horizontal=True):
            if slow.champion:
                st.button(
                    "Use the champion",
                    type="primary",
                    on_click=lambda: state.change(replace(state.settings(), strategy="champion")),
                )
            if epsilon := slow.epsilon:
                st.button(
                    f"Use ε = {epsilon}", on_click=lambda: state.change(replace(state.settings(), epsilon=epsilon))
                )
            waiting.asked_for(request.key, "Run it anyway")
        raise waiting.NotReady


def _play(request: RunRequest, job: Job[TimedRun]) -> TimedRun:
    settled = 0.0  # the share of the whole work that the finished rounds are

    def progress(stage: str, done: float) -> None:
        is_last_step = stage == EXACT_STAGE and request.arguments["strategy"] == "elimination"
        job.progress(stage, settled + (1 - settled) * done if is_last_step else settled)

    workers = Workers(progress=progress)
    setup, steps, depth = api.start(request.cloud.points, request.task, **request.arguments, workers=workers)
    rounds: list[Round] = []
    pause = 1 + len(setup.points) / 1e5  # showing rounds takes longer on a larger cloud
    shown_at = 0.0
    for step in steps:
        rounds.append(step)
        settled = max(settled, _share_done(Run(setup, rounds)))
        if len(rounds) <= 1 or time.monotonic() - shown_at > pause:
            job.show(TimedRun(Run(setup, list(rounds)), None, depth))
            shown_at = time.monotonic()
    return TimedRun(Run(setup, rounds), time.monotonic() - job.began, depth)


def _share_done(run: Run) -> float:
    """The cost so far, as a share of that and the exact depths of the points that are left."""
    return run.cost / max(run.cost + run.rounds[-1].left * run.exact_cost, 1)


def _bound_depth(request: RunRequest) -> BoundDepth | None:
    if request.kind not in DEPTHS:
        return None
    return waiting.cached(
        ("bound", request.cloud.digest, request.kind), lambda: DEPTHS[request.kind](request.cloud.points)
    )


def exact_depths(request: RunRequest, *, patience: float = waiting.PATIENCE, quiet: bool = False) -> TimedDepths | None:
    def work(job: Job[TimedDepths]) -> TimedDepths:
        if (d := len(request.cloud.columns)) in (2, 3):
            api.depth(generate("gaussian", 8, d).points, request.kind)  # so that the time leaves out compiling
        began = time.monotonic()
        return TimedDepths(
            api.depth(request.cloud.points, request.kind, progress=job.progress), time.monotonic() - began
        )

    return waiting.poll(request.depths_key, work, "Exact depths of all points", patience=patience, quiet=quiet)
