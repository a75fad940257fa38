"""The visitor's list of steps: to read, to take away, and to bring back."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from depthviz.app.display import text, widgets
from depthviz.app.inputs import upload
from depthviz.app.outliers.judged_table import Sheet
from depthviz.app.visitors import state
from depthviz.app.visitors.state import Loaded
from depthviz.app.visitors.tab_memory import CHOICE
from depthviz.cleaning.file import Decisions, Judging, merged, open_decisions, save_decisions
from depthviz.io.tables.whole_table import table_of
from depthviz.settings.table import SETTINGS, with_value
from depthviz.support.checks import InputError
from depthviz.support.wording import counted, shortened

_MOST_LISTED = 12  # of the latest steps


def unreviewed_key(loaded: Loaded) -> str:
    return f"{CHOICE}unreviewed {loaded.key}"


def show(sheet: Sheet, loaded: Loaded) -> None:
    steps = list(sheet.steps)
    decisions = Decisions(steps, st.session_state.get(unreviewed_key(loaded)), _judging(loaded))
    file = f"{widgets.file_name(Path(loaded.cloud.name).stem)}-decisions.json"
    with st.popover("Decisions", icon=":material/checklist:"):
        _list(sheet)
        label = f"Download the {counted(len(steps), 'step')}"
        st.download_button(label, lambda: save_decisions(decisions), file, "application/json", on_click="ignore")
        key = f"decisions file {loaded.key}"
        st.file_uploader("Go on from a decisions file", key=key, on_change=_take_file, args=(key, sheet, loaded))
        if st.session_state[key] and state.visitor().refusal:
            text.fail(f"{state.visitor().refusal} Nothing was changed.")


def _list(sheet: Sheet) -> None:
    lines = [
        f"{number}. {text.literal(str(step) + (f' ({shortened(step.note)})' if step.note else ''))}"
        for number, step in list(enumerate(sheet.steps, 1))[-_MOST_LISTED:]
    ]
    st.markdown("\n".join(lines) or "Each row that you keep or drop, and each cell that you edit, is a step.")
    for misfit in sheet.outcome.misfits[:100]:
        text.note(misfit)


def _judging(loaded: Loaded) -> Judging:
    settings = state.settings()
    return Judging(
        columns=loaded.cloud.columns,
        missing=loaded.missing or None,
        rule=settings.rule,
        strictness=settings.strictness,
        group=settings.group or None,
        reading=loaded.reading or Judging().reading,
    )


def _take_file(key: str, sheet: Sheet, loaded: Loaded) -> None:
    state.visitor().refusal = ""
    if not (file := st.session_state[key]):
        return
    try:
        decisions = open_decisions(file.getvalue())
        _restore(decisions.judging, loaded)
    except InputError as error:
        state.visitor().refusal = str(error)
        return
    sheet.steps[:] = merged(sheet.steps, decisions.steps)
    if decisions.unreviewed:
        st.session_state[unreviewed_key(loaded)] = decisions.unreviewed


def _restore(judging: Judging, loaded: Loaded) -> None:
    """A hand-written file without settings leaves the page's as they are."""
    settings = state.settings()
    for name in ("rule", "strictness"):
        if (value := getattr(judging, name)) is not None:
            settings = with_value(settings, name, SETTINGS[name].check(value))
    if judging.columns is not None:
        settings = replace(settings, group=judging.group or "")
        if settings.source == "example" and set(judging.columns) <= set(table_of(loaded.cloud).named("number")):
            settings = replace(settings, columns=",".join(judging.columns))
            st.session_state.pop(f"columns of {settings.example}", None)
        elif loaded.reading is not None:
            upload.restore(judging)
    state.change(settings)
