"""Ask for background work from a page, and show its progress until it is done."""

import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st

from depthviz.app import memory
from depthviz.app.background.jobs import Job, JobCache
from depthviz.app.display import text, widgets
from depthviz.app.visitors import state
from depthviz.app.visitors.registry import is_present
from depthviz.report.countdown import compiling_note

T = TypeVar("T")
JOBS = JobCache(is_present, most_bytes=memory.for_results())
PATIENCE = 0.8  # seconds that a page waits before it shows progress instead
# With more visitors than this, a page waits longer, since showing progress is itself work that slows everyone.
_CROWD = 6  # a judgement, by which the 60 visitors of benchmarks/classroom.py see progress after 8 seconds


class NotReady(Exception):
    """Ends a page at the place where it waits for work or for the visitor."""


def end() -> None:
    """Work that this page no longer asked for stops, unless another visitor wants it."""
    JOBS.want_only(state.visitor().name, state.visitor().wanted)


def _want(key: Hashable, work: Callable[[Job[T]], T]) -> Job[T]:
    state.visitor().wanted.add(key)
    return JOBS.want(state.visitor().name, key, work)


def _raise_any_failure(job: Job[Any]) -> None:
    """Raise a failed job's error. Once a visitor has been told, their next request starts the work again."""
    if job.error:
        job.waiting.discard(state.visitor().name)
        raise job.error


def cached(key: Hashable, work: Callable[[], T]) -> T:
    """The result of work that takes a few seconds at most."""
    job: Job[T] = _want(key, lambda job: work())
    if not job.ended.wait(PATIENCE):
        with st.spinner(compiling_note() or "Working"):
            job.ended.wait()
    _raise_any_failure(job)
    return job.result  # type: ignore[return-value]


def poll(
    key: Hashable, work: Callable[[Job[T]], T], what: str, *, patience: float = PATIENCE, quiet: bool = False
) -> T | None:
    """The result; or, under a progress bar unless `quiet`, as much of it as there is."""
    if key in state.visitor().cancelled:
        with st.container(horizontal=True, vertical_alignment="center"):
            text.inform(f"{what}: cancelled.")
            st.button("Start again", key=f"again {what}", on_click=state.visitor().cancelled.discard, args=(key,))
        return None
    job = _want(key, work)
    patience *= max(1, JOBS.visitors / _CROWD)
    job.ended.wait(max(0, job.began + patience - time.monotonic()))
    stamp = job.stamp  # read first, so that a newer result is never taken for shown
    partial = job.partial
    _raise_any_failure(job)
    if job.result is not None:
        return job.result
    _watch(job, stamp, what, quiet=quiet)
    return partial


def need(key: Hashable, work: Callable[[Job[T]], T], what: str) -> T:
    result = poll(key, work, what)
    if result is None:
        raise NotReady
    return result


def _watch(job: Job[Any], stamp: str, what: str, *, quiet: bool) -> None:
    """Show a progress bar. It asks app/routes/jobs.py, and has the page made again when the job's stamp changes."""
    name = f"{hash(job.key):x}"
    state.visitor().watched[name] = job.key
    widgets.show("progress", f"{'quiet' if quiet else 'progress'} {name}", job=name, stamp=stamp, what=what)


def asked_for(key: Hashable, label: str, **options: Any) -> bool:
    """A button that starts long work, and is gone once it has been pressed."""
    asked = state.visitor().asked_for
    if key not in asked:
        st.button(label, on_click=asked.add, args=(key,), **options)
    return key in asked


def was_asked(key: Hashable) -> bool:
    return key in state.visitor().asked_for
