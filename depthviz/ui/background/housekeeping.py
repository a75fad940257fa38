"""Let go of what closed tabs have left. Streamlit keeps a closed tab's session until others push it out."""

import threading
import time
import weakref
from functools import cache

from depthviz.ui import memory
from depthviz.ui.background.jobs import IDLE
from depthviz.ui.background.waiting import JOBS
from depthviz.ui.streamlit_internals import is_present, session_id
from depthviz.ui.visitors import state

_INTERVAL = 15  # seconds
_visitors: weakref.WeakValueDictionary[str, state.Visitor] = weakref.WeakValueDictionary()


def watch_visitor() -> None:
    _visitors[session_id()] = state.visitor()
    _start()


@cache
def _start() -> None:
    threading.Thread(target=_keep_house, daemon=True).start()


def _keep_house() -> None:
    while True:
        time.sleep(_INTERVAL)
        gone = _let_go_of_closed_tabs()
        if JOBS.let_go() or gone:
            memory.give_back()


def _let_go_of_closed_tabs() -> int:
    gone = 0
    for session in list(_visitors):
        if (visitor := _visitors.get(session)) is None:
            continue
        if is_present(session):
            visitor.seen_at = time.monotonic()
        elif time.monotonic() - visitor.seen_at > IDLE:
            visitor.let_go()
            _visitors.pop(session, None)
            gone += 1
    return gone
