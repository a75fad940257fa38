"""The player on a page, with exact depths added when they are there."""

from typing import Any

import streamlit as st

from depthviz.engine.records import Run
from depthviz.player.payload import exact_overlay, preview
from depthviz.report.depth_notes import median_warning
from depthviz.report.durations import spoken
from depthviz.support.arrays import Floats
from depthviz.theory.comparison import headline_bound
from depthviz.ui import text, waiting, widgets
from depthviz.ui.current_run import Scene, exact_depths, payload_of, run_so_far

_UNASKED = 1.0  # seconds: exact depths that take no longer are computed without being asked for
_TOO_LONG = 60  # seconds: past it, the theorem's bound goes by the run's own estimates of the depths


def play(scene: Scene, key: str, **options: Any) -> tuple[Run, Floats | None]:
    """Show the player. It never waits for exact depths: they are added when they are there."""
    with st.container(key="progress"):
        run = _run_if_begun(scene)
        depths = _depths_if_wanted(scene, key) if run and run.finished else None
    if run is None:
        record = waiting.cached(("preview", scene.id), lambda: preview(scene.cloud))
        widgets.show("player", key, {"overlay": widgets.nothing}, id=scene.id, record=record, **options)
        raise waiting.NotReady
    payload = payload_of(scene, run)
    if depths is not None:
        bound = waiting.cached(("bound of", scene.key), lambda: headline_bound(run, depths))
        options["exact"] = exact_overlay(payload, depths, bound)
    elif scene.depths_refusal:
        options["noExact"] = scene.depths_refusal
    else:
        options["exactHint"] = f"Exact depths take about {spoken(scene.depths_seconds)}."
    if depths is None and run.finished and (scene.depths_refusal or scene.depths_seconds > _TOO_LONG):
        options["roughBound"] = waiting.cached(
            ("rough bound", scene.key), lambda: headline_bound(run, run.last("estimate"))
        )
    widgets.show("player", key, {"overlay": widgets.nothing}, id=scene.id, record=payload.record, **options)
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
    quick, asked = scene.depths_seconds <= _UNASKED, widgets.reported(key, "overlay") == scene.id
    if not (quick or asked or waiting.BOARD.holds(scene.depths_key)):
        return None
    found = exact_depths(scene, patience=0.15, quiet=not asked)
    return found.depths if found else None
