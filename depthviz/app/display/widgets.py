"""The bridge to the browser's widgets in web/. Everything is served from installed files."""

import json
from collections.abc import Callable, Mapping
from typing import Any, Literal

import streamlit as st

from depthviz.app.display import scripts
from depthviz.app.visitors import state

# Streamlit sends a component's code with each element. So this only fetches ours, which a route serves.
# It has no top-level await, on which Safari can fail where several elements import one module (WebKit bug 242740).
_WIDGET = """export default (component) => {
  globalThis.depthviz ??= import(new URL("%s", location.href)); // one promise, so that calls keep their order
  const mounted = globalThis.depthviz.then(({ mount }) => mount(component));
  return () => mounted.then((cleanUp) => cleanUp());
};"""


class Json(bytes):
    """A value that is encoded already, so that a large one is encoded once however often it is shown."""


def as_json(value: Any) -> Json:
    return value if isinstance(value, Json) else Json(json.dumps(value).encode())


@st.cache_resource(show_spinner=False)
def _component() -> Callable[..., Any]:
    return st.components.v2.component("depthviz", js=_WIDGET % scripts.address("depthviz"), isolate_styles=False)


def show(
    widget: str,
    key: str,
    reports: Mapping[str, Callable[[], None]] | None = None,
    *,
    width: Literal["stretch", "content"] = "stretch",
    **data: Any,
) -> None:
    """Show one of the browser's widgets.

    `reports` names what the widget may report, each with a callback that runs before the page does.
    Any widget may report "rerun", which only has the page made again.
    """
    reports = {"rerun": lambda: None, **(reports or {})}
    callbacks = {f"on_{name}_change": callback for name, callback in reports.items()}
    data |= {"widget": widget, "tab": state.visitor().name}
    # As bytes, because Streamlit would encode a dictionary twice: to send it, and to name it.
    fields = b",".join(as_json(name) + b":" + as_json(value) for name, value in data.items())
    _component()(key=key, data=b"{" + fields + b"}", width=width, **callbacks)


def reported(key: str, name: str) -> Any:
    return (st.session_state.get(key) or {}).get(name)


def file_name(name: str) -> str:
    return "-".join("".join(letter if letter.isalnum() else " " for letter in name.lower()).split())
