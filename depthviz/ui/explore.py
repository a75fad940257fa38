"""The Explore page: the player, and the ways to share or keep its run."""

from typing import Any

import streamlit as st

from depthviz import links
from depthviz.arrays import Floats
from depthviz.data.runfile import save_run
from depthviz.engine.records import Record
from depthviz.player.export import page_html
from depthviz.player.payload import exact_overlay
from depthviz.theory.comparison import headline_bound
from depthviz.theory.forecast import spoken
from depthviz.ui import drawing, sidebar, state, text, waiting, widgets
from depthviz.ui.scene import Scene, exact_depths, payload_of, run_so_far, scene_of
from depthviz.ui.toolbar import toolbar

_UNASKED = 1.0  # seconds: exact depths that take no longer are computed without being asked for


def show() -> None:
    loaded = sidebar.data()
    sidebar.question(loaded)
    with toolbar():
        sharing = st.container(width="content")
    drawing.stop_if_open("Watch the bandit")
    scene = scene_of(loaded, state.settings())
    run, depths = play(scene, "player", fill=True, linked=True, round=st.session_state.link_round)
    with sharing:
        _share(scene, run, depths)


def play(scene: Scene, key: str, **options: Any) -> tuple[Record, Floats | None]:
    """Show the player. It never waits for exact depths: they are added when they are there."""
    with st.container(key="progress"):
        run = run_so_far(scene).run
        depths = _depths_if_wanted(scene, key) if run.finished else None
    payload = payload_of(scene, run)
    if depths is not None:
        bound = waiting.cached(("bound of", scene.key), lambda: headline_bound(run, depths))
        options["exact"] = exact_overlay(payload, depths, bound)
    elif scene.depths_refusal:
        options["noExact"] = scene.depths_refusal
    else:
        options["exactHint"] = f"Computing them takes about {spoken(scene.depths_seconds)}."
    widgets.show("player", key, {"overlay": widgets.nothing}, id=scene.id, record=payload.record, **options)
    return run, depths


def _depths_if_wanted(scene: Scene, key: str) -> Floats | None:
    if scene.depths_refusal:
        return None
    quick, asked = scene.depths_seconds <= _UNASKED, widgets.reported(key, "overlay") == scene.id
    if not (quick or asked or waiting.BOARD.holds(scene.depths_key)):
        return None
    found = exact_depths(scene, patience=0.15, quiet=not asked)
    return found.depths if found else None


def _share(scene: Scene, run: Record, depths: Floats | None) -> None:
    settings = state.settings()
    with st.popover("Share and save"):
        widgets.show("share", "share")
        if settings["source"] in ("upload", "paste"):
            text.warn("Your own data does not travel in a link, only the settings do. Save the run to share both.")
        elif settings["source"] == "draw" and "points" not in links.to_query(settings):
            text.warn("This drawing is too large to travel in a link. Save the run to share it.")
        else:
            text.note("The link holds the data, the settings and the round, so it opens the identical run.")
        common: dict[str, Any] = {"on_click": "ignore", "disabled": not run.finished, "width": "stretch"}
        st.download_button(
            "Save the run (JSON)", lambda: save_run(run, scene.cloud), "run.json", "application/json", **common
        )
        text.note("Open it again under Upload. It replays as stored.")
        st.download_button(
            "Export the player (HTML)", lambda: page_html(run, scene.cloud, depths), "run.html", "text/html", **common
        )
        text.note("One file that plays offline, for slides and course sites.")
