"""The Explore page: the player, and the ways to share or keep its run."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from depthviz.app.display import downloads, text, widgets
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
        offer = partial(downloads.button, disabled=not played.is_finished, width="stretch")
        offer("The full answer (CSV)", "answer.csv", downloads.as_csv(lambda: _answer(request, played)))
        offer("Save the run (JSON)", "run.json", lambda: _saved(request, played))
        text.note("Open it again under Upload. It replays as stored.")
        offer("Export the player (HTML)", "run.html", lambda: _exported(request, played))
        text.note("One file that plays offline, for slides and course sites.")
        widgets.show("video", "video")


def _answer(request: RunRequest, played: Played) -> Mapping[str, Any]:
    from depthviz.report.results import answer_columns

    return answer_columns(played.run(), request.cloud)


def _saved(request: RunRequest, played: Played) -> bytes:
    from depthviz.io.saved_runs import save_run

    return save_run(played.run(), request.cloud)


def _exported(request: RunRequest, played: Played) -> str:
    from depthviz.app.player.export import page_html

    return page_html(played.run(), request.cloud, depths=played.depths())
