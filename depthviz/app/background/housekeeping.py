"""Let go of old downloads, and of what closed tabs have left. What their visitors entered stays in tab_memory."""

import threading
import time
from collections.abc import Callable
from functools import cache

from depthviz.app import memory
from depthviz.app.background.jobs import IDLE
from depthviz.app.background.waiting import JOBS
from depthviz.app.streamlit_internals import close_session, is_present, session_id, take_over_removing_downloads

_INTERVAL = 10  # seconds; a download can be fetched for at least so long
_starting = threading.Lock()
_seen_at: dict[str, float] = {}  # when each session's tab was last known to be open


def watch_visitor() -> None:
    _seen_at[session_id()] = time.monotonic()
    with _starting:  # the first visitors may come at once
        _start()


@cache
def _start() -> None:
    threading.Thread(target=_keep_house, args=(take_over_removing_downloads(),), daemon=True).start()


def _keep_house(remove_downloads: Callable[[], None]) -> None:
    """A session is closed by the server's own thread, so its memory is given back on the next round."""
    has_freed = False
    while True:
        time.sleep(_INTERVAL)
        remove_downloads()
        if has_freed:
            memory.give_back()
        has_freed = any([_close_idle_sessions(), JOBS.let_go()])


def _close_idle_sessions() -> bool:
    now = time.monotonic()
    _seen_at.update({session: now for session in list(_seen_at) if is_present(session)})
    idle = [session for session, seen_at in list(_seen_at.items()) if now - seen_at > IDLE]
    for session in idle:
        del _seen_at[session]
        close_session(session)
    return bool(idle)
