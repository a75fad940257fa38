"""The visitor's own data, uploaded or pasted. It stays in their session's memory."""

import hashlib
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from depthviz.app import launch_facts
from depthviz.app.display import text
from depthviz.app.runs.current_run import NothingYet
from depthviz.app.visitors import state
from depthviz.app.visitors.state import Loaded
from depthviz.app.visitors.tab_memory import CHOICE, PASTED
from depthviz.cleaning.file import Judging
from depthviz.cloud import Cloud
from depthviz.io import limits, saved_runs
from depthviz.io.reader import read_table
from depthviz.io.tables.choosing import NO_LABEL, choose_points, default_label
from depthviz.io.tables.columns import DECIMALS
from depthviz.io.tables.longitudes import with_joined_longitudes
from depthviz.io.tables.table import ReadOptions, Table
from depthviz.io.text.delimited import DELIMITERS
from depthviz.io.text.numbers import trimmed
from depthviz.support.checks import InputError
from depthviz.support.wording import listed, shortened

T = TypeVar("T")
_ENCODINGS = ["utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "mac_roman"]
_UPLOADER = f"uploader {launch_facts.NAME}"  # so that after a restart it does not show a file that is gone
_KEPT: dict[str, Any] = {"persist_state": "session"}  # through a visit to another page or source


def from_file(*, whole_table: bool) -> Loaded:
    visitor = state.visitor()
    formats = "a table (CSV, Excel, JSON, Parquet and more), a scan (PLY, PCD, OBJ, LAS), or a saved run."
    label = "A table, a scan or a saved run"
    shown = st.file_uploader(label, key=_UPLOADER, on_change=_take_file, help=f"Choose {formats}")
    if not visitor.file:
        raise NothingYet(f"Choose a file in the sidebar: {formats}")
    name, data = visitor.file
    if shown is None:
        text.note(f"Using {name}.")
    if saved_runs.is_run_file(data):
        return _from_saved_run(data)
    return _from_table(name, data, whole_table=whole_table)


def _take_file() -> None:
    visitor = state.visitor()
    uploaded = st.session_state[_UPLOADER]
    visitor.file = state.File(uploaded.name, uploaded.getvalue()) if uploaded else None
    visitor.link_notes = []
    visitor.asks_anew = False


def _from_saved_run(data: bytes) -> Loaded:
    visitor = state.visitor()
    tag = _tag(data)
    run, cloud = _remembered("run", tag, lambda: saved_runs.open_run(data))
    key = f"replay {tag}"
    if key not in st.session_state or visitor.asks_anew:
        st.session_state[key] = not visitor.asks_anew
        visitor.asks_anew = False
    about = "Turn off to ask anew of its data."
    replay = st.toggle("Replay as stored", st.session_state[key], key=key, help=about, **_KEPT)
    return Loaded(cloud, run, tag, table_key=tag) if replay else Loaded(cloud, table_key=tag)


def from_paste(*, whole_table: bool) -> Loaded:
    pasted = st.text_area("Cells from a spreadsheet, or any table", key=PASTED, height=130, **_KEPT)
    if not pasted.strip():
        raise NothingYet("Paste a table into the box in the sidebar, then click outside it.")
    data = pasted.encode(errors="replace")
    limits.check_bytes(len(data), what="pasted text")
    return _from_table("pasted data", data, whole_table=whole_table)


def _tag(data: bytes) -> str:
    """Names a file, so that choices made for one never apply to the next."""
    visitor = state.visitor()
    if visitor.tagged is None or visitor.tagged[0] is not data:
        visitor.tagged = (data, hashlib.sha256(data).hexdigest()[:16])
    return visitor.tagged[1]


def _remembered(step: str, key: Hashable, work: Callable[[], T]) -> T:
    def under_a_spinner() -> T:
        with st.spinner("Reading the file"):
            return work()

    return state.visitor().reading.remembered(step, key, under_a_spinner)


def _from_table(name: str, data: bytes, *, whole_table: bool) -> Loaded:
    tag = _tag(data)
    choices = st.container()
    with st.popover("Preview and reading options", width="stretch"):
        preview = st.container()
        options = _options(tag)
        about = "Such as -999, or glucose=0 for one column, separated by commas. A cell that holds one is missing."
        missing = st.text_input("Codes for a missing value", key=f"{CHOICE}missing {tag}", help=about, **_KEPT)
    with choices:
        options = replace(options, sheet=st.session_state.get(f"{CHOICE}sheet {tag}"))
        table = _read_sheet(name, data, tag, options)
        with preview:
            _preview(table)
        read = partial(choose_points, table, missing=missing or None, keep_missing=whole_table, name=name)
        key = (tag, options, missing, whole_table, name)
        usual = _remembered("usual", key, lambda: _usual_columns(read))
        columns, label = _choose(table, tag, usual, whole_table=whole_table)
        cloud = _remembered("cloud", (*key, columns, label), lambda: _read_chosen(read, columns, usual, label))
        if not whole_table:  # the outlier rule joins them itself
            as_read = cloud
            cloud = _remembered("joined", as_read, lambda: with_joined_longitudes(as_read))
        text.note(f"{len(cloud.rows):,} rows. {text.together(cloud.notes)}")
    return Loaded(cloud, table_key=f"{tag} {table.used.sheet}", reading=options, missing=missing)


def restore(judging: Judging) -> None:
    """Read the present table as a decisions file says that its own was read."""
    visitor = state.visitor()
    tag = visitor.tagged[1] if visitor.tagged else ""
    reading = judging.reading
    allowed = {"Delimiter": DELIMITERS, "Decimal mark": DECIMALS, "sheet": visitor.sheets.get(tag, [])}
    marks = {mark: name for name, mark in DECIMALS.items()}
    choices = {
        "Delimiter": reading.delimiter,
        "Encoding": reading.encoding,
        "Decimal mark": marks.get(reading.decimal or "", reading.decimal),
        "skip": reading.skip and max(reading.skip, 0),
        "Header row": reading.header,
        "sheet": reading.sheet,
        "missing": judging.missing,
    }
    for name, value in choices.items():
        if value is not None and value in allowed.get(name, [value]):
            st.session_state[f"{CHOICE}{name} {tag}"] = value
    visitor.restored_columns = judging.columns


def _read_chosen(read: Callable[..., Cloud], columns: tuple[str, ...] | None, usual: list[str], label: str) -> Cloud:
    """Asked for no columns, the reader says which it left out, and why."""
    if columns is None or (usual and list(columns) == usual):
        return read(label=label)
    # A column that the reader would take by itself is not held to the stricter rules for those asked for by name.
    return read(columns, label=label, lenient=usual)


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
    known = state.visitor().sheets
    try:
        table = _remembered("table", (tag, options, name), lambda: read_table(data, options, name=name))
        known[tag] = list(table.sheets)
        return table
    finally:
        if len(sheets := known.get(tag, [])) > 1:
            st.selectbox("Sheet", sheets, None, key=f"{CHOICE}sheet {tag}", placeholder="Automatic", **_KEPT)


def _preview(table: Table) -> None:
    used = table.used
    names = {mark: name for name, mark in DELIMITERS.items()}
    read_as = [
        used.sheet and f"sheet {used.sheet}",
        used.encoding and f"encoding {used.encoding}",
        used.delimiter and f"delimiter {names.get(used.delimiter, used.delimiter)}",
        used.skip and f"{used.skip} lines skipped",
        "with a header row" if any(table.headers) else "no header row",
    ]
    text.note(f"{len(table):,} rows and {len(table.names):,} columns: {listed([part for part in read_as if part])}.")
    shown = zip(table.names[:12], table.kinds, table.cells, strict=False)
    columns = {}
    for name, kind, cells in shown:
        columns[f"{name} ({kind})"] = [shortened(cell, most=30) for cell in trimmed(cells[:5]).to_pylist()]
    text.table(columns, "The first rows")


def _usual_columns(read: Callable[..., Cloud]) -> list[str]:
    """The columns that the reader would take by itself."""
    try:
        return read(label=NO_LABEL).columns
    except InputError:
        return []


def _choose(table: Table, tag: str, usual: list[str], *, whole_table: bool) -> tuple[tuple[str, ...] | None, str]:
    key = f"{tag} {hashlib.sha256(repr((table.names, table.kinds)).encode()).hexdigest()[:8]}"
    numeric = usual or table.named("number")
    if not numeric:
        return None, NO_LABEL  # the reader then names the first cell that is not a number
    chosen = state.visitor().chosen_columns
    restored, state.visitor().restored_columns = state.visitor().restored_columns, None
    if restored and set(restored) <= set(table.names):
        chosen[key] = restored
    columns = chosen.get(key, numeric if whole_table else numeric[:3])
    widget = f"columns {key} {whole_table}"
    if st.session_state.get(widget) != columns:
        st.session_state[widget] = columns
    about = "Two or three are drawn as they are. More are all used. Take a column off to exclude it."
    st.multiselect(
        "Columns",
        table.names,
        columns,
        key=widget,
        help=about,
        on_change=lambda: chosen.update({key: st.session_state[widget]}),
    )
    if key not in chosen and len(columns) < len(numeric):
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
