"""The player on a page, with exact depths added when they are there."""

from typing import Any

import streamlit as st

from depthviz.engine.records import Run
from depthviz.player.payload import preview
from depthviz.player.review import make_review
from depthviz.report.countdown import spoken
from depthviz.report.depth_notes import median_warning
from depthviz.support.arrays import Floats
from depthviz.ui import text, waiting, widgets
from depthviz.ui.current_run import Scene, bound_depth, exact_depths, payload_of, run_so_far

_UNASKED = 1.0  # seconds: exact depths that take no longer are computed without being asked for
_REPORTS = {"check": widgets.nothing}


def play(scene: Scene, key: str, **options: Any) -> tuple[Run, Floats | None]:
    """Show the player. It never waits for exact depths: they are added when they are there."""
    with st.container(key="progress"):
        run = _run_if_begun(scene)
        depths = _depths_if_wanted(scene, key) if run and run.finished else None
    if run is None:
        record = waiting.cached(("preview", scene.id), lambda: preview(scene.cloud))
        widgets.show("player", key, _REPORTS, id=scene.id, record=record, **options)
        raise waiting.NotReady
    payload = payload_of(scene, run)
    if run.finished:
        depth = bound_depth(scene)
        review_key = ("review", scene.id, depths is not None)
        options["review"] = waiting.cached(review_key, lambda: make_review(run, payload, depth, depths))
    if scene.depths_refusal:
        options["noCheck"] = scene.depths_refusal
    elif depths is None:
        options["checkTakes"] = spoken(scene.depths_seconds)
    widgets.show("player", key, _REPORTS, id=scene.id, record=payload.record, **options)
    return run, depths


def _run_if_begun(scene: Scene) -> Run | None:
    try:
        run = run_so_far(scene).run
    except waiting.NotReady:
        return None
    if run.finished and (warning := waiting.cached(("warning", scene.id), lambda: median_warning(run, scene.cloud))):
        text.warn(warning)
    return run


def _depths_if_wanted(scene: Scene, key: str) -> Floats | None:
    if scene.depths_refusal:
        return None
    quick, asked = scene.depths_seconds <= _UNASKED, widgets.reported(key, "check") == scene.id
    if not (quick or asked or waiting.BOARD.holds(scene.depths_key)):
        return None
    found = exact_depths(scene, patience=0.15, quiet=not asked)
    return found.depths if found else None
