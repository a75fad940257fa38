"""The bridge to the browser's widgets in web/. Everything is served from installed files."""

import hashlib
import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

from depthviz.app.display import text
from depthviz.web import bundle

if TYPE_CHECKING:
    import plotly.graph_objects as go

# Streamlit sends a component's code with each element. So one element brings all our code, and the widgets wait for it.
_PROMISE = "globalThis.depthviz ??= new Promise((resolve) => (globalThis.depthvizArrived = resolve));"
# Without a top-level await, on which Safari can fail where several elements import one module (WebKit bug 242740).
_WIDGET = f"""{_PROMISE}
export default (component) => {{
  const mounted = globalThis.depthviz.then((mount) => mount(component));
  return () => mounted.then((cleanUp) => cleanUp());
}};"""


class Json(bytes):
    """A value that is encoded already, so that a large one is encoded once however often it is shown."""


def as_json(value: Any) -> Json:
    return value if isinstance(value, Json) else Json(json.dumps(value).encode())


def _served(name: str, folder: Path, version: str) -> str:
    """The URL of a folder. The version is in it so that no browser keeps an old file."""
    tag = hashlib.sha256(version.encode()).hexdigest()[:8]
    return f"component/{declare_component(f'{name}_{tag}', path=folder).name}"


@st.cache_resource(show_spinner=False)
def _code() -> Callable[..., Any]:
    folder = _served("plotly", Path(plotly.__file__).parent / "package_data", plotly.__version__)
    lines = [
        _PROMISE,
        f'globalThis.PLOTLY_URL = "{folder}/plotly.min.js";',
        f"globalThis.depthvizArrived({bundle.script('component.js')}.mount);",
        "export default () => {};",
    ]
    return st.components.v2.component("depthviz_code", js="\n".join(lines), isolate_styles=False)


@st.cache_resource(show_spinner=False)
def _component() -> Callable[..., Any]:
    return st.components.v2.component("depthviz", js=_WIDGET, isolate_styles=False)


def send_code() -> None:
    """All modules as one script, because fetching them one by one would delay the first screen."""
    _code()(key="code")


def show(widget: str, key: str, reports: Mapping[str, Callable[[], None]] | None = None, **data: Any) -> None:
    """Show one of the browser's widgets.

    `reports` names what the widget may report, each with a callback that runs before the page does.
    """
    callbacks = {f"on_{name}_change": callback for name, callback in (reports or {}).items()}
    # As bytes, because Streamlit would encode a dictionary twice: to send it, and to name it.
    parts = [b'{"widget":', as_json(widget)]
    for name, value in data.items():
        parts += [b",", as_json(name), b":", as_json(value)]
    _component()(key=key, data=b"".join([*parts, b"}"]), **callbacks)


def reported(key: str, name: str) -> Any:
    return (st.session_state.get(key) or {}).get(name)


def file_name(name: str) -> str:
    return "-".join("".join(letter if letter.isalnum() else " " for letter in name.lower()).split())


def figure_data(plot: "go.Figure", name: str, view: str, *, height: int, saves: bool = True) -> dict[str, Any]:
    """What the browser needs to draw a figure.

    `view` names what is shown: zoom and camera are kept until it changes.
    """
    file = file_name(name)
    return {"figure": plot.to_json(), "name": name, "file": file, "view": view, "height": height, "saves": saves}


def figure(plot: "go.Figure", name: str, view: str, *, height: int = 300, saves: bool = True) -> None:
    show("figure", f"figure {name}", **figure_data(plot, name, view, height=height, saves=saves))


def download_numbers(label: str, file: str, numbers: Callable[[], Mapping[str, Any]]) -> None:
    def content() -> bytes:
        from depthviz.io.writing.text_files import columns_to_csv

        return columns_to_csv(numbers()).encode("utf-8-sig")

    look: dict[str, Any] = {"type": "tertiary", "icon": ":material/download:"}
    st.download_button(label, content, f"{file}.csv", "text/csv", f"numbers {file}", on_click="ignore", **look)


def card(
    title: str,
    reading: str,
    plot: "go.Figure",
    numbers: Callable[[], Mapping[str, Any]],
    view: str,
    *,
    credit: str = "",
) -> None:
    """A figure with its one-sentence reading and its numbers. A saved picture of it carries the `credit`."""
    data = figure_data(plot, title, view, height=310)
    with st.container(border=True, height="stretch", key=f"card-{data['file']}"):
        st.markdown(f"**{title}**")
        with st.container(key=f"behind-{data['file']}"):
            download_numbers("Numbers", data["file"], numbers)
        show("figure", f"figure {title}", **data, hasNumbers=True, credit=credit)
        text.say(reading)
