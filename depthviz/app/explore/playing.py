"""The player on a page, with exact depths added when they are there."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from depthviz import api
from depthviz.app.background import waiting
from depthviz.app.display import text, widgets
from depthviz.app.explore import first_screen
from depthviz.app.player.evaluation import make_evaluation
from depthviz.app.player.payload import make_payload, preview
from depthviz.app.runs.current_run import ASK_ABOVE, RunRequest, TimedRun, exact_depths, run_so_far
from depthviz.app.visitors import state
from depthviz.bandit.engine.records import Run
from depthviz.report.countdown import spoken
from depthviz.report.credit import AS_PUBLISHED
from depthviz.report.depth_notes import median_warning
from depthviz.support.arrays import Floats, Ints
from depthviz.support.executors import CORES

# Forecast seconds. Exact depths that take no longer need no click: the player asks for them at its last screen.
# They are computed at once only while every visitor has a core, since many runs are never watched to their end.
_QUICK = 1.0


class Played(NamedTuple):
    """What is on show, for the downloads. They ask only when they are clicked."""

    is_finished: bool
    run: Callable[[], Run]
    depths: Callable[[], Floats | None]


def play(request: RunRequest) -> Played:
    """Show the player. It never waits for exact depths: they are added when they are there."""
    progress = st.container(key="progress")
    if request.id == first_screen.default_request().id:
        _show(request, **first_screen.stored())
        return Played(True, request.solve, lambda: api.depth(request.cloud.points))
    with progress:
        timed = _run_if_begun(request)
        depths = _depths_if_wanted(request) if timed and timed.run.finished else None
    if timed is None:
        record = waiting.cached(("preview", request.id), lambda: preview(request.cloud))
        _show(request, record=record, isHalted=request.key not in state.visitor().wanted)
        raise waiting.NotReady
    with progress:
        sent = _for_player(request, timed, depths)
    _show(request, **sent)
    return Played(
        timed.run.finished, lambda: timed.run, lambda: _depths_if_quick(request) if depths is None else depths
    )


def _show(request: RunRequest, **sent: Any) -> None:
    visitor = state.visitor()
    depths_key = request.depths_key  # and not the cloud, since Streamlit keeps callbacks after their tab has closed
    reports: dict[str, Callable[[Any], None]] = {
        "check": lambda _: visitor.cancelled.discard(depths_key),
        "published": lambda _: _run_as_published(),
        "unpublished": lambda _: _run_as_before(),
    }
    sent["canRerun"] = request.stored is None
    sent["canGoBack"] = bool(visitor.before_published)
    widgets.show("player", "player", reports, id=request.id, linked=True, round=visitor.link_round, **sent)


def _run_as_published() -> None:
    state.visitor().before_published = {name: getattr(state.settings(), name) for name in AS_PUBLISHED}
    state.change(replace(state.settings(), **AS_PUBLISHED))


def _run_as_before() -> None:
    visitor = state.visitor()
    state.change(replace(state.settings(), **visitor.before_published))
    visitor.before_published = {}


def _depths_if_quick(request: RunRequest) -> Floats | None:
    if not _can_check(request) or request.depths_seconds > _QUICK:
        return None
    return api.depth(request.cloud.points, request.kind)


def _for_player(request: RunRequest, timed: TimedRun, depths: Floats | None) -> dict[str, Any]:
    run, _, depth = timed
    record, drawn = waiting.cached(("payload", request.id, len(run.rounds)), lambda: _encoded_payload(request, timed))
    sent: dict[str, Any] = {"record": record}
    if run.finished:
        key = ("evaluation", request.id, depths is not None)
        sent["evaluation"] = waiting.cached(key, lambda: make_evaluation(run, drawn, depth, depths))
    if not _can_check(request):
        sent["noCheck"] = request.depths_refusal if request.has_exact_depths else ""  # the verdict says "approximate"
    elif depths is None:
        sent["checkTakes"] = spoken(request.depths_seconds)
        sent["checkIsQuick"] = request.depths_seconds <= _QUICK
        sent["checkIsLong"] = request.depths_seconds > ASK_ABOVE
    return sent


def _encoded_payload(request: RunRequest, timed: TimedRun) -> tuple[widgets.Json, Ints]:
    payload = make_payload(timed.run, request.cloud, timed.depth)
    return widgets.as_json(payload.record), payload.drawn


def _can_check(request: RunRequest) -> bool:
    return request.has_exact_depths and not request.depths_refusal


def _run_if_begun(request: RunRequest) -> TimedRun | None:
    try:
        timed = run_so_far(request)
    except waiting.NotReady:
        return None
    run = timed.run
    if run.finished and (
        warning := waiting.cached(("warning", request.id), lambda: median_warning(run, request.cloud))
    ):
        text.warn(warning)
    return timed


def _depths_if_wanted(request: RunRequest) -> Floats | None:
    if not _can_check(request):
        return None
    has_time_to_spare = request.depths_seconds <= _QUICK and waiting.JOBS.visitors <= CORES
    wish = widgets.reported("player", "check") or {}
    is_asked = wish.get("id") == request.id
    if wish.get("stopped") == request.id and not has_time_to_spare:
        return None
    if not (has_time_to_spare or is_asked or waiting.JOBS.holds(request.depths_key)):
        return None
    found = exact_depths(request, patience=0.15, quiet=not is_asked)
    return found.depths if found else None
