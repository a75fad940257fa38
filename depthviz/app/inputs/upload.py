"""The visitor's own data, uploaded or pasted. It stays in their session's memory."""

import hashlib
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from depthviz.app import launch_facts
from depthviz.app.display import text, widgets
from depthviz.app.inputs import controls
from depthviz.app.runs.current_run import NothingYet
from depthviz.app.visitors import state
from depthviz.app.visitors.state import PASTED
from depthviz.app.visitors.visitor import File, Loaded
from depthviz.cloud import Cloud
from depthviz.io import limits, saved_runs
from depthviz.io.reader import Reading, read_table
from depthviz.io.tables.choosing import NO_LABEL, choose_points, default_label
from depthviz.io.tables.columns import DECIMALS
from depthviz.io.tables.longitudes import with_joined_longitudes
from depthviz.io.tables.table import Table
from depthviz.io.text.delimited import DELIMITERS
from depthviz.io.text.numbers import trimmed
from depthviz.support.checks import InputError
from depthviz.support.wording import joined, listed, shortened

T = TypeVar("T")
_ENCODINGS = ["utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "mac_roman"]
_UPLOADER = f"uploader {launch_facts.NAME}"  # so that after a restart it does not show a file that is gone
_PASTED_NAME = "pasted data"
_KEPT: dict[str, Any] = {"persist_state": "session"}  # through a visit to another page or source


def from_file(*, whole_table: bool) -> Loaded:
    visitor = state.visitor()
    formats = "a table (CSV, Excel, JSON, Parquet and more), a scan (PLY, PCD, OBJ, LAS), or a saved run."
    label = "A table, a scan or a saved run"
    shown = st.file_uploader(label, help=f"Choose {formats}", **widgets.keyed(_UPLOADER, _take_file))
    if not visitor.file:
        raise NothingYet(f"Choose a file in the sidebar: {formats}")
    name, data = visitor.file
    if shown is None:
        text.note(f"Using {name}.")
    if saved_runs.is_run_file(data):
        return _from_saved_run(data)
    return _from_table(whole_table=whole_table)


def _take_file(uploaded: Any) -> None:
    visitor = state.visitor()
    visitor.file = File(uploaded.name, uploaded.getvalue()) if uploaded else None
    visitor.link_notes = []


def _from_saved_run(data: bytes) -> Loaded:
    tag = _tag()
    run, cloud = _remembered("run", tag, lambda: saved_runs.open_run(data))
    about = "Turn off to ask anew of its data."
    key = f"replay {tag}"
    replay = st.toggle("Replay as stored", st.session_state.get(key, True), key=key, help=about, **_KEPT)
    if cloud.logs:
        text.note(f"This run was saved with log10 of {joined(cloud.logs)}.")
    return Loaded(cloud, run, tag, table_key=tag) if replay else Loaded(cloud, table_key=tag)


def from_paste(*, whole_table: bool) -> Loaded:
    pasted = st.text_area("Cells from a spreadsheet, or any table", key=PASTED, height=130, **_KEPT)
    if not pasted.strip():
        raise NothingYet("Paste a table into the box in the sidebar, then click outside it.")
    limits.check_bytes(len(_own_file().data), what="pasted text")
    return _from_table(whole_table=whole_table)


def _own_file() -> File:
    """The upload or the pasted text, whichever is the source."""
    visitor = state.visitor()
    if state.settings().source == "upload" and visitor.file:
        return visitor.file
    pasted = visitor.pasted
    data = visitor.memo.remembered("pasted", pasted, lambda: (pasted.rstrip("\r\n") + "\n").encode(errors="replace"))
    return File(_PASTED_NAME, data)


def _tag() -> str:
    """A name for the content of the visitor's file."""
    data = _own_file().data
    return state.visitor().memo.remembered("tag", (data,), lambda: hashlib.sha256(data).hexdigest()[:16])


def key_of(table: Table) -> str:
    """The name under which a table's steps are kept."""
    if state.settings().source == "paste":
        return f"{PASTED} {_tag()}"
    return f"{_tag()} sheet {table.used.sheet or _reading().options.sheet}"


def _reading() -> Reading:
    """The choices for the present file. Those made for one never apply to the next."""
    return state.visitor().readings.get(_tag(), Reading())


def adopt(reading: Reading) -> None:
    state.visitor().readings[_tag()] = reading


def _remembered(step: str, key: Hashable, work: Callable[[], T]) -> T:
    def under_a_spinner() -> T:
        with st.spinner("Reading the file"):
            return work()

    return state.visitor().memo.remembered(step, key, under_a_spinner)


def table_under(reading: Reading) -> Table:
    """The visitor's file, read with some options."""
    name, data = _own_file()
    work = partial(read_table, data, reading.options, name=name)
    return state.visitor().memo.remembered("table", (_tag(), reading.options, name), work)


def _from_table(*, whole_table: bool) -> Loaded:
    name = _own_file().name
    choices = st.container()
    with st.popover("Preview and reading options", width="stretch"):
        preview = st.container()
        _option_controls()
    with choices:
        table = _read_sheet()
        with preview:
            _preview(table)
        read = partial(choose_points, table, missing=_reading().missing, keep_missing=whole_table, name=name)
        key = (_tag(), _reading().options, _reading().missing, whole_table, name)
        usual = _remembered("usual", key, lambda: _usual_columns(read))
        columns, label = _choose(table, usual, whole_table=whole_table)
        cloud = _remembered("cloud", (*key, columns, label), lambda: _read_chosen(read, columns, usual, label))
        if not whole_table:  # the outlier rule joins them itself
            as_read = cloud
            cloud = _remembered("joined", as_read, lambda: with_joined_longitudes(as_read))
        text.notes([f"{len(cloud.rows):,} rows.", *cloud.notes])
    return Loaded(cloud, table_key=key_of(table), reading=_reading())


def _read_chosen(read: Callable[..., Cloud], columns: tuple[str, ...] | None, usual: list[str], label: str) -> Cloud:
    """Read the chosen columns. Asked for none, the reader says which it left out, and why."""
    if columns is None or (usual and list(columns) == usual):
        return read(label=label)
    # A column that the reader would take by itself is not held to the stricter rules for those asked for by name.
    return read(columns, label=label, lenient=usual)


def _bound(field: str, value: Any) -> dict[str, Any]:
    """The arguments that make a widget show one field of the reading, and change it."""
    tag = _tag()
    return controls.bound(f"{field} {tag}", value, partial(_change, tag, field))


def _change(tag: str, field: str, value: Any) -> None:
    readings = state.visitor().readings
    reading = readings.get(tag, Reading())
    if hasattr(reading.options, field):
        readings[tag] = replace(reading, options=replace(reading.options, **{field: value}))
    else:
        changed: dict[str, Any] = {field: (value or None) if field == "missing" else value}
        readings[tag] = replace(reading, **changed)


def _menu(label: str, field: str, values: list[Any], **more: Any) -> None:
    """A menu for one option. A decisions file may have named a value that it does not list."""
    value = getattr(_reading().options, field)
    values = values if value is None or value in values else [*values, value]
    index = None if value is None else values.index(value)
    st.selectbox(label, values, index, **{"placeholder": "Guess", **more}, **_bound(field, value))


def _option_controls() -> None:
    skip, missing = _reading().options.skip, _reading().missing or ""
    left, middle, right = st.columns(3)
    with left:
        _menu("Delimiter", "delimiter", list(DELIMITERS))
        _menu("Encoding", "encoding", _ENCODINGS, accept_new_options=True)
    with middle:
        _menu("Decimal mark", "decimal", list(DECIMALS))
        st.number_input("Lines above the table", 0, value=skip, placeholder="Guess", **_bound("skip", skip))
    with right:
        _menu("Header row", "header", [True, False], format_func=lambda has: "yes" if has else "no")
    about = "Such as -999, or glucose=0 for one column, separated by commas. A cell that holds one is missing."
    st.text_input("Codes for a missing value", str(missing), help=about, **_bound("missing", missing))


def _read_sheet() -> Table:
    """Read the table. A workbook's menu of sheets stays on the page even if the chosen one cannot be read."""
    known = state.visitor().sheets
    try:
        table = _remembered("sheet", (_tag(), _reading().options, _own_file().name), lambda: table_under(_reading()))
        known[_tag()] = list(table.sheets)
        return table
    finally:
        if len(sheets := known.get(_tag(), [])) > 1:
            _menu("Sheet", "sheet", sheets, placeholder="Automatic")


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


def _choose(table: Table, usual: list[str], *, whole_table: bool) -> tuple[tuple[str, ...] | None, str]:
    """The columns and the label. A choice that this sheet or these options do not have gives way to the usual one."""
    numeric = usual or table.named("number")
    if not numeric:
        return None, NO_LABEL  # the reader then names the first cell that is not a number
    reading = _reading()
    has_chosen = reading.columns is not None and set(reading.columns) <= set(table.names)
    columns = [str(name) for name in reading.columns or ()] if has_chosen else numeric[: None if whole_table else 3]
    about = "Two or three are drawn as they are. More are all used. Take a column off to exclude it."
    st.multiselect("Columns", table.names, columns, help=about, **_bound("columns", columns))
    if not has_chosen and len(columns) < len(numeric):
        text.note(f"Using the first 3 of {len(numeric):,} numeric columns.")
    labels = [NO_LABEL, *table.names]
    label = str(reading.label) if reading.label in labels else default_label(table)
    if reading.label is None and whole_table and label == state.settings().group:
        label = default_label(table, besides=label)
    st.selectbox("Label", labels, labels.index(label), lambda name: name or "(none)", **_bound("label", label))
    return tuple(columns), label
