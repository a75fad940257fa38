"""The visitor's own data, uploaded or pasted. It stays in their session's memory."""

import hashlib
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from depthviz.io import saved_runs
from depthviz.io.choosing import NO_LABEL, choose_points, default_label
from depthviz.io.columns import DECIMALS
from depthviz.io.reader import read_table
from depthviz.io.table import ReadOptions, Table
from depthviz.io.text.delimited import DELIMITERS
from depthviz.io.text.numbers import trimmed
from depthviz.support.checks import InputError
from depthviz.support.wording import listed
from depthviz.ui import text
from depthviz.ui.current_run import Loaded
from depthviz.ui.tab_memory import CHOICE

T = TypeVar("T")
_ENCODINGS = ["utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "mac_roman"]
_KEPT: dict[str, Any] = {"persist_state": "session"}  # through a visit to another page or source


class NothingYet(InputError):
    pass


def from_file() -> Loaded:
    session = st.session_state

    def take() -> None:
        session.link_notes, session.ask_anew = [], False
        session.file = session.uploader and (session.uploader.name, session.uploader.getvalue())

    formats = "a table (CSV, Excel, JSON, Parquet and more), a scan (PLY, PCD, OBJ, LAS), or a saved run."
    shown = st.file_uploader("A table, a scan or a saved run", key="uploader", on_change=take, help=f"Choose {formats}")
    if not session.get("file"):
        raise NothingYet(f"Choose a file in the sidebar: {formats}")
    name, data = session.file
    if shown is None:
        text.note(f"Using {name}.")
    if not saved_runs.is_run_file(data):
        return _from_table(name, data)
    tag = _tag(data)
    run, cloud = _remembered("run", tag, lambda: saved_runs.open_run(data))
    if f"replay {tag}" not in session or session.get("ask_anew"):
        session[f"replay {tag}"] = not session.pop("ask_anew", False)
    shown = session[f"replay {tag}"]
    replay = st.toggle(
        "Replay as stored", shown, key=f"replay {tag}", help="Turn off to ask anew of its data.", **_KEPT
    )
    return Loaded(cloud, run, tag) if replay else Loaded(cloud)


def from_paste() -> Loaded:
    pasted = st.text_area("Cells from a spreadsheet, or any table", key="pasted", height=130, **_KEPT)
    if not pasted.strip():
        raise NothingYet("Paste a table into the box in the sidebar, then click outside it.")
    return _from_table("pasted data", pasted.encode(errors="replace"))


def _tag(data: bytes) -> str:
    """Names a file, so that choices made for one never apply to the next."""
    known = st.session_state.get("tagged")
    if known is None or known[0] is not data:
        st.session_state.tagged = known = (data, hashlib.sha256(data).hexdigest()[:16])
    return str(known[1])


def _remembered(slot: str, key: Hashable, work: Callable[[], T]) -> T:
    memory = st.session_state.setdefault("remembered", {})
    if slot not in memory or memory[slot][0] != key:
        with st.spinner("Reading the file"):
            memory[slot] = (key, work())
    return memory[slot][1]


def _from_table(name: str, data: bytes) -> Loaded:
    tag, choices = _tag(data), st.container()
    details = st.popover("Preview and reading options", width="stretch")
    with details:
        preview = st.container()
        options = _options(tag)
        about = "Such as -999, separated by commas. Rows that have one in a chosen column are skipped."
        missing = st.text_input("Codes for a missing value", key=f"{CHOICE}missing {tag}", help=about, **_KEPT)
        st.session_state.missing = missing
    with choices:
        options = replace(options, sheet=st.session_state.get(f"{CHOICE}sheet {tag}"))
        table = _read_sheet(name, data, tag, options)
        with preview:
            _preview(table)
        usual = _remembered("usual", (tag, options, missing), lambda: _usual(table, missing))
        columns, label = _choose(table, tag, usual)
        # Asked for nothing, the reader says which columns it left out, and why.
        asked = None if usual and list(columns or ()) == usual else columns
        cloud = _remembered(
            "cloud",
            (tag, options, columns, label, name, missing),
            lambda: choose_points(table, asked, missing=missing or None, label=label, name=name),
        )
        notes = " ".join(cloud.notes).replace("in --columns", "under Columns")
        text.note(f"{len(cloud.rows):,} rows. {notes}")
    return Loaded(cloud)


def _options(tag: str) -> ReadOptions:
    def pick(label: str, values: list[Any], **more: Any) -> Any:
        return st.selectbox(label, values, None, key=f"{CHOICE}{label} {tag}", placeholder="Guess", **more, **_KEPT)

    left, middle, right = st.columns(3)
    with left:
        delimiter = pick("Delimiter", list(DELIMITERS))
        encoding = pick("Encoding", _ENCODINGS, accept_new_options=True)
    with middle:
        decimal = pick("Decimal mark", list(DECIMALS))
        skip = st.number_input(
            "Lines above the table", 0, value=None, key=f"{CHOICE}skip {tag}", placeholder="Guess", **_KEPT
        )
    with right:
        header = pick("Header row", [True, False], format_func=lambda has: "yes" if has else "no")
    return ReadOptions(encoding=encoding, delimiter=delimiter, decimal=decimal, header=header, skip=skip)


def _read_sheet(name: str, data: bytes, tag: str, options: ReadOptions) -> Table:
    """A workbook's menu of sheets stays on the page even if the chosen one cannot be read."""
    session = st.session_state
    try:
        table = _remembered("table", (tag, options, name), lambda: read_table(data, options, name=name))
        session[f"sheets {tag}"] = table.sheets
        return table
    finally:
        if len(sheets := session.get(f"sheets {tag}", ())) > 1:
            st.selectbox("Sheet", sheets, None, key=f"{CHOICE}sheet {tag}", placeholder="The first with data", **_KEPT)


def _preview(table: Table) -> None:
    used, names = table.used, {mark: name for name, mark in DELIMITERS.items()}
    read_as = [
        used.sheet and f"sheet {used.sheet}",
        used.encoding and f"encoding {used.encoding}",
        used.delimiter and f"delimiter {names.get(used.delimiter, used.delimiter)}",
        used.skip and f"{used.skip} lines skipped",
        "with a header row" if any(table.headers) else "no header row",
    ]
    text.note(f"{len(table):,} rows and {len(table.names):,} columns: {listed([part for part in read_as if part])}.")
    shown = zip(table.names[:12], table.kinds, table.cells, strict=False)
    text.table(
        {f"{name} ({kind})": [cell[:30] for cell in trimmed(cells[:5]).to_pylist()] for name, kind, cells in shown},
        "The first rows",
    )


def _usual(table: Table, missing: str) -> list[str]:
    """The columns that the reader would take by itself."""
    try:
        return choose_points(table, missing=missing or None, label=NO_LABEL).columns
    except InputError:
        return []


def _choose(table: Table, tag: str, usual: list[str]) -> tuple[tuple[str, ...] | None, str]:
    key = f"{tag} {hashlib.sha256(repr((table.names, table.kinds)).encode()).hexdigest()[:8]}"
    numeric = usual or table.named("number")
    if not numeric:
        return None, NO_LABEL  # the reader then names the first cell that is not a number
    about = "Two or three are drawn as they are. More are all used. Take a column off to exclude it."
    columns = st.multiselect("Columns", table.names, numeric[:3], key=f"{CHOICE}columns {key}", help=about, **_KEPT)
    if len(numeric) > 3 and columns == numeric[:3]:
        text.note(f"Using the first 3 of {len(numeric):,} numeric columns.")
    labels = [NO_LABEL, *table.names]
    label = st.selectbox(
        "Label",
        labels,
        labels.index(default_label(table)),
        lambda name: name or "(none)",
        key=f"{CHOICE}label {key}",
        **_KEPT,
    )
    return tuple(columns), label
