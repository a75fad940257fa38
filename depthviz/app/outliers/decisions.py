"""The visitor's list of steps: to read, to take away, and to bring back."""

import math
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from depthviz.app.display import downloads, text, widgets
from depthviz.app.inputs import upload
from depthviz.app.outliers.session import session
from depthviz.app.visitors import state
from depthviz.app.visitors.visitor import Loaded
from depthviz.cleaning import record
from depthviz.cleaning.base_step import check_work
from depthviz.cleaning.cleaning import Cleaning
from depthviz.cleaning.file import Decisions, open_decisions, save_decisions
from depthviz.cleaning.opening import other_table_note, with_present_names
from depthviz.io.reader import Reading, chosen_cloud
from depthviz.io.tables.grouping import group_columns
from depthviz.io.tables.table import Table
from depthviz.io.tables.whole_table import table_of
from depthviz.settings.table import SETTINGS, Settings, with_value
from depthviz.support.checks import InputError
from depthviz.support.wording import counted, shortened

_MOST_LISTED = 12  # of the latest steps
_PROBLEMS_A_PAGE = 100
_MOST_CHANGES = 200  # on the page; the download has all


def file_name(loaded: Loaded, ending: str) -> str:
    return f"{widgets.file_name(Path(loaded.cloud.name).stem)}{ending}"


def present_decisions(loaded: Loaded) -> Decisions:
    """The steps, with every setting that it takes to flag the same rows again."""
    settings, visitor, table = state.settings(), state.visitor(), table_of(loaded.cloud)
    reading = replace(loaded.reading or Reading(), columns=loaded.cloud.columns)
    if len(table.sheets) > 1:
        reading = replace(reading, options=replace(reading.options, sheet=reading.options.sheet or table.used.sheet))
    return Decisions(
        steps=visitor.steps[loaded.key],
        unreviewed=visitor.unreviewed.get(loaded.key),
        table=loaded.cloud.name,
        reading=reading,
        rule=settings.rule,
        strictness=settings.strictness,
        group=settings.group or None,
    )


def show(cleaning: Cleaning, loaded: Loaded, *, is_current: bool) -> None:
    decisions = present_decisions(loaded)
    with st.popover("Decisions", icon=":material/checklist:"):
        _list(cleaning)
        with st.container(horizontal=True):
            label, file = f"Download the {counted(len(decisions.steps), 'step')}", file_name(loaded, "-decisions.json")
            downloads.button(label, file, lambda: save_decisions(decisions))
            wants_changes = st.toggle("List the changes", key="lists changes")
        if wants_changes:
            _list_changes(cleaning, is_current=is_current)
        key = f"decisions file {loaded.key.partition(' sheet ')[0]}"  # it may lead to another sheet of the same file
        opened = st.file_uploader("Go on from a decisions file", **widgets.keyed(key, partial(_take_file, loaded)))
        if opened and session().refusal:
            text.fail(f"{session().refusal} Nothing was changed.")
            if refused := session().refused:
                about = (
                    "Keep the sheet, the columns and the rule that are chosen now. A step that does not fit is named."
                )
                st.button(
                    "Take its steps without its settings",
                    help=about,
                    on_click=_take_steps,
                    args=(refused, loaded, loaded.key),
                )


def _list(cleaning: Cleaning) -> None:
    lines = []
    for position in range(len(cleaning.effects))[-_MOST_LISTED:]:
        step = cleaning.effects[position].step
        words = text.literal(str(step) + (f" ({shortened(step.note)})" if step.note else ""))
        if position in cleaning.problems:
            struck = f"~~{words}~~" if position in cleaning.untaken else words
            words = f"{struck} :orange-badge[{_outcome(cleaning, position)}]"
        lines.append(f"{position + 1}. {words}")
    st.markdown("\n".join(lines) or "Each row that you keep or drop, and each cell that you edit, is a step.")


def _outcome(cleaning: Cleaning, position: int) -> str:
    return "not applied" if position in cleaning.untaken else "partly applied"


def _list_changes(cleaning: Cleaning, *, is_current: bool) -> None:
    if not is_current:
        text.note("The list follows when the rows have been judged.")
        return
    try:
        with st.spinner("Listing the changes"):
            changes = cleaning.changes
    except InputError as error:
        text.fail(error)
        return
    rest = f" These are the first {_MOST_CHANGES}, and Download has all." if len(changes) > _MOST_CHANGES else ""
    text.note(f"{counted(len(changes), 'change')}: one for each edited cell and each dropped row.{rest}")
    shown = changes[:_MOST_CHANGES]
    columns = {
        name.replace("_", " "): [_cell(change[k]) for change in shown] for k, name in enumerate(record.Change._fields)
    }
    with st.container(key="changes", height=300 if len(shown) > 4 else "content", border=False):
        text.table({name: cells for name, cells in columns.items() if any(cells)}, "The changes")


def _cell(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value or "")


def show_problems(cleaning: Cleaning) -> None:
    """Name the first step that does not fit, and list all of them on request."""
    if not cleaning.problems:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        text.warn(record.problem_summary(cleaning.effects, cleaning.problems, most=1))
        if len(cleaning.problems) > 1:
            with st.popover("List them"):
                _list_problems(cleaning)


def _list_problems(cleaning: Cleaning) -> None:
    pages = math.ceil(len(cleaning.problems) / _PROBLEMS_A_PAGE)
    page = st.number_input(f"Page of {pages:,}", 1, pages) if pages > 1 else 1
    shown = list(cleaning.problems)[(page - 1) * _PROBLEMS_A_PAGE : page * _PROBLEMS_A_PAGE]
    lines = [
        f"**Step {k + 1}**, {text.literal(str(cleaning.effects[k].step))} :orange-badge[{_outcome(cleaning, k)}]  \n"
        f":gray[{text.literal(cleaning.problems[k])}]"
        for k in shown
    ]
    with st.container(key="problems", height=380 if len(shown) > 4 else "content", border=False):
        st.markdown("\n\n".join(lines))


def _take_file(loaded: Loaded, file: Any) -> None:
    current = session()
    current.refusal, current.refused, current.remarks[loaded.key] = "", None, []
    if not file:
        return
    try:
        decisions = open_decisions(file.getvalue())
        check_work([*state.visitor().steps[loaded.key], *decisions.steps], len(table_of(loaded.cloud)))
    except InputError as error:
        current.refusal = str(error)
        return
    try:
        _take_steps(decisions, loaded, _adopt_settings(decisions, loaded))
    except InputError as error:
        current.refusal, current.refused = f"The settings of the decisions file do not fit. {error}", decisions


def _take_steps(decisions: Decisions, loaded: Loaded, table: str) -> None:
    current, unreviewed = session(), state.visitor().unreviewed
    current.to_open[table] = [*current.to_open.get(table, []), *decisions.steps]
    unreviewed[table] = decisions.unreviewed or unreviewed.get(table)
    current.refusal, current.refused = "", None
    current.remarks[table] = list(filter(None, [other_table_note(decisions, loaded.cloud.name)]))


def _adopt_settings(decisions: Decisions, loaded: Loaded) -> str:
    """Take on a file's settings if all of them fit, and name the table that they lead to.

    A hand-written file without settings leaves the page's as they are.
    """
    settings = state.settings()
    for name in ("rule", "strictness"):
        if (value := getattr(decisions, name)) is not None:
            settings = with_value(settings, name, SETTINGS[name].check(value))
    has_reading = decisions.reading != Reading()
    reading = decisions.reading if has_reading else replace(loaded.reading or Reading(), columns=loaded.cloud.columns)
    table = upload.table_under(reading) if loaded.reading else table_of(loaded.cloud)
    decisions = with_present_names(replace(decisions, reading=reading), table)
    reading = decisions.reading
    cloud = chosen_cloud(table, reading, name=loaded.cloud.name, keep_missing=True, lenient=table.names)
    if has_reading or decisions.group:
        settings = replace(settings, group=_group(decisions.group, table, group_columns(cloud)))
    if has_reading and loaded.reading:
        upload.adopt(replace(reading, columns=cloud.columns if reading.columns else None))
    elif has_reading:
        settings = _with_columns(settings, cloud.columns, loaded)
    state.change(settings)
    return upload.key_of(table) if loaded.reading else loaded.key


def _group(name: str | None, table: Table, possible: list[str]) -> str:
    group = table.names[table.find(name)] if name else ""
    if group and group not in possible:
        raise InputError(f"The column '{shortened(group)}' has too few or too many values to name groups.")
    return group


def _with_columns(settings: Settings, columns: list[str], loaded: Loaded) -> Settings:
    """The settings for other columns of a table that is not the visitor's own."""
    if columns == loaded.cloud.columns:
        return settings
    if settings.source != "example":
        raise InputError("They choose columns, which cannot be done for a generated or drawn cloud.")
    state.visitor().generation += 1
    return replace(settings, columns=",".join(columns))
