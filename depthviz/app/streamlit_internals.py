"""Every private name of Streamlit that we use, and what happens without it."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import streamlit as st


def stop_address_lookup() -> None:
    """Streamlit asks outside hosts for this machine's addresses when a page of another origin connects."""
    with contextlib.suppress(ImportError):
        from streamlit import net_util

        net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def _context() -> Any:
    try:
        from streamlit.runtime.scriptrunner import get_script_run_ctx
    except ImportError:
        return None
    return get_script_run_ctx()


def session_id() -> str:
    """Names the open tab that this page is being made for."""
    return str(getattr(_context(), "session_id", id(st.session_state.get("visitor"))))


def is_present(visitor: str) -> bool:
    """Whether a visitor's tab is open. Without an answer, work goes on until it ends."""
    try:
        from streamlit import runtime

        return not runtime.exists() or runtime.get_instance().is_active_session(visitor)
    except (ImportError, AttributeError):
        return True


def close_session(visitor: str) -> None:
    """End a closed tab's session.

    Without this, a closed tab's session and all that its callbacks hold stay until 128 others push it out.
    """
    with contextlib.suppress(ImportError, AttributeError, RuntimeError):
        from streamlit import runtime

        server = runtime.get_instance()

        def close() -> None:
            if not server.is_active_session(visitor):
                server.close_session(visitor)

        server._get_async_objs().eventloop.call_soon_threadsafe(close)


def take_over_removing_downloads() -> Callable[[], None]:
    """Give the function that removes unused downloads, which Streamlit then no longer calls itself.

    Without this it is called whenever anyone's page ends, so on a busy server a file can go before it is fetched.
    """
    try:
        from streamlit import runtime

        files = runtime.get_instance().media_file_mgr
        remove = files.remove_orphaned_files
    except (ImportError, AttributeError, RuntimeError):
        return lambda: None
    files.remove_orphaned_files = lambda: None  # type: ignore[method-assign]
    return remove


def skip_timed_reruns_while_busy() -> None:
    """Ignore a progress bar's timer while its page is being made or sent.

    Without this, a tick just as the page ends discards its unsent parts, the next timer among them, and the bar stops.
    """
    with contextlib.suppress(ImportError, AttributeError):
        from streamlit.runtime.app_session import AppSession

        request_rerun = AppSession.request_rerun

        def unless_busy(self: Any, client_state: Any) -> None:
            is_timed = getattr(client_state, "is_auto_rerun", False)
            if not (is_timed and getattr(self, "_scriptrunner", None)):
                request_rerun(self, client_state)

        AppSession.request_rerun = unless_busy  # type: ignore[method-assign]


def in_fragment_rerun() -> bool:
    """Whether only a fragment of the page is being run.

    Without an answer, the whole page is run again whenever there is news.
    """
    return bool(getattr(_context(), "fragment_ids_this_run", True))


@contextlib.contextmanager
def reusing_only(last_page: set[str]) -> Iterator[None]:
    """Make a page that reuses only the last page's elements from the browser's cache, and note its own in `last_page`.

    A request lists all that the browser has cached, but an answer that is still on its way can expire an older
    element. Without this, Streamlit then refers to what is gone, and the tab is dead until it is reloaded.
    """
    context = _context()
    if not hasattr(context, "cached_message_hashes") or not hasattr(context, "_enqueue"):
        yield
        return
    send = context._enqueue
    this_page = set()

    def note_and_send(message: Any) -> None:
        this_page.add(message.ref_hash or message.hash)
        send(message)

    context.cached_message_hashes &= last_page
    context._enqueue = note_and_send
    try:
        yield
    finally:
        context._enqueue = send
    # A page that is interrupted expires nothing, and so does not count.
    last_page.clear()
    last_page.update(this_page)


def run_server(arguments: Sequence[str]) -> None:
    """Do `streamlit run` in this process. There is no fallback: the app needs what was set up at launch."""
    from streamlit.web.cli import main

    main(["run", *arguments], prog_name="depthviz")
