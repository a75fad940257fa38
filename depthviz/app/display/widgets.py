"""The bridge to the browser's widgets in web/. Everything is served from installed files."""

import json
from collections.abc import Callable, Mapping
from functools import partial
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
    reports: Mapping[str, Callable[[Any], None]] | None = None,
    *,
    width: Literal["stretch", "content"] = "stretch",
    **data: Any,
) -> None:
    """Show one of the browser's widgets.

    `reports` names what the widget may report, each with a callback that gets the report before the page runs.
    Any widget may report "rerun", which only has the page made again.
    """
    reports = {"rerun": lambda _: None, **(reports or {})}
    callbacks = {f"on_{name}_change": partial(_pass_on, key, name, take) for name, take in reports.items()}
    data |= {"widget": widget, "tab": state.visitor().name}
    # As bytes, because Streamlit would encode a dictionary twice: to send it, and to name it.
    fields = b",".join(as_json(name) + b":" + as_json(value) for name, value in data.items())
    _component()(key=key, data=b"{" + fields + b"}", width=width, **callbacks)


def keyed(key: str, take: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make one of Streamlit's controls pass its changes to `take`."""

    def on_change() -> None:
        if key in st.session_state:  # after a quick change of page, Streamlit also calls for controls that are gone
            take(st.session_state[key])

    return {"key": key, "on_change": on_change}


def _pass_on(key: str, name: str, take: Callable[[Any], None]) -> None:
    if (report := reported(key, name)) is not None:
        take(report)


def reported(key: str, name: str) -> Any:
    return (st.session_state.get(key) or {}).get(name)


def file_name(name: str) -> str:
    return "-".join("".join(letter if letter.isalnum() else " " for letter in name.lower()).split())
