"""The buttons at the top right of a page."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import streamlit as st

from depthviz.app.visitors import state


@contextmanager
def toolbar() -> Iterator[None]:
    """The caller's buttons, then the one for presentation mode."""
    present = state.settings().present
    with st.container(key="toolbar", horizontal=True):
        yield
        label, about = ("Stop presenting", None) if present else ("Present", "Large type and marks, and no sidebar")
        st.button(label, help=about, on_click=lambda: state.change(replace(state.settings(), present=not present)))
