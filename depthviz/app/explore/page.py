"""The Explore page: the player, and the ways to share or keep its run."""

from typing import Any

import streamlit as st

from depthviz.app.display import text, widgets
from depthviz.app.display.toolbar import toolbar
from depthviz.app.explore.playing import Played, play
from depthviz.app.inputs import drawing, sidebar
from depthviz.app.runs.current_run import RunRequest, request_of
from depthviz.app.visitors import state
from depthviz.settings import links


def show() -> None:
    loaded = sidebar.data()
    sidebar.question(loaded)
    with toolbar():
        sharing = st.container(width="content")
    drawing.stop_if_open("Watch the bandit")
    request = request_of(loaded, state.settings())
    played = play(request)
    with sharing:
        _share(request, played)


def _share(request: RunRequest, played: Played) -> None:
    settings = state.settings()
    with st.popover("Share and save"):
        widgets.show("share", "share")
        if settings.source in ("upload", "paste"):
            text.warn("Your own data does not travel in a link, only the settings do. Save the run to share both.")
        elif settings.source == "draw" and "points" not in links.to_query(settings):
            text.warn("This drawing is too large to travel in a link. Save the run to share it.")
        else:
            text.note("The link holds the data, the settings and the round, so it opens the identical run.")
        common: dict[str, Any] = {"on_click": "ignore", "disabled": not played.is_finished, "width": "stretch"}
        st.download_button(
            "The full answer (CSV)", lambda: _answer(request, played), "answer.csv", "text/csv", **common
        )
        st.download_button(
            "Save the run (JSON)", lambda: _saved(request, played), "run.json", "application/json", **common
        )
        text.note("Open it again under Upload. It replays as stored.")
        st.download_button(
            "Export the player (HTML)",
            lambda: _exported(request, played),
            "run.html",
            "text/html",
            **common,
        )
        text.note("One file that plays offline, for slides and course sites.")
        widgets.show("video", "video")


def _answer(request: RunRequest, played: Played) -> bytes:
    from depthviz.io.writing.text_files import columns_to_csv
    from depthviz.report.results import answer_columns

    return columns_to_csv(answer_columns(played.run(), request.cloud)).encode("utf-8-sig")


def _saved(request: RunRequest, played: Played) -> bytes:
    from depthviz.io.saved_runs import save_run

    return save_run(played.run(), request.cloud)


def _exported(request: RunRequest, played: Played) -> str:
    from depthviz.app.player.export import page_html

    return page_html(played.run(), request.cloud, depths=played.depths())
