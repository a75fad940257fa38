"""The control for each entry of the settings table."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from depthviz.app.display import text, widgets
from depthviz.app.visitors import state
from depthviz.settings.table import SETTINGS, with_value
from depthviz.support.checks import InputError


def control(name: str, widget: Callable[..., Any] | None = None, *, in_use: Any = None, **options: Any) -> None:
    """Show a setting's control. A bad entry stays in its box, with a message, and the setting stays as it was.

    `in_use` is shown in place of the setting, where the page has to use another value.
    """
    setting = SETTINGS[name]
    problems = state.visitor().problems
    value = getattr(state.settings(), name) if in_use is None else in_use
    if _key(name) not in st.session_state:
        problems.pop(name, None)
    entered = st.session_state[_key(name)] if name in problems else value
    given: dict[str, Any] = {"label": setting.label, "help": setting.help or None}
    given |= bound(name, entered, partial(_take, name))
    if setting.choices is not None:
        given |= {"options": list(setting.choices), "format_func": setting.choices.get}
        widget = widget or st.selectbox
    elif isinstance(setting.default, bool):
        widget = widget or st.checkbox
    elif widget is None:
        whole = isinstance(setting.default, int)
        given |= {
            "step": int(setting.step or 1) if whole else float(setting.step or 1),
            "format": "%d" if whole else "%g",
        }
        widget = st.number_input
    given |= options
    widget(**given, **_as_default(widget, value, given))


def _as_default(widget: Callable[..., Any], value: Any, given: dict[str, Any]) -> dict[str, Any]:
    """Pass the value as the widget's default too. Streamlit sends a session value only once, and loses it if a click
    interrupts the page."""
    if widget == st.selectbox:
        return {"index": given["options"].index(value)}
    return {"default" if widget in (st.pills, st.segmented_control) else "value": value}


def row(*names: str, widths: Sequence[int] = ()) -> None:
    if len(names) == 1:  # a column would cost the server two more messages
        control(names[0])
    else:
        for column, name in zip(st.columns(widths or len(names)), names, strict=True):
            with column:
                control(name)
    show_problems(*names)


def show_problems(*names: str) -> None:
    for name in names:
        if problem := state.visitor().problems.get(name):
            text.fail(f"{problem.rstrip('.')}, so it stays {getattr(state.settings(), name):,.10g}.")


def bound(name: str, value: Any, take: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show a value, and pass the visitor's changes to `take`.

    Every request has the values of all widgets, so one that crosses our answer still has the old value.
    Where we have changed the value, the widget is therefore a new one, and the old one is no longer heard.
    """
    if st.session_state.get(_key(name), value) != value:
        state.visitor().renewals[name] += 1
    key = _key(name)
    if key not in st.session_state:
        st.session_state[key] = value

    def take_unless_replaced(entered: Any) -> None:
        if key == _key(name):
            take(entered)

    return widgets.keyed(key, take_unless_replaced)


def _key(name: str) -> str:
    visitor = state.visitor()
    return f"set_{name}_{visitor.generation}_{visitor.renewals[name]}"


def _take(name: str, entered: Any) -> None:
    try:
        state.change(with_value(state.settings(), name, SETTINGS[name].check(entered)))
        state.visitor().problems.pop(name, None)
    except InputError as error:
        state.visitor().problems[name] = str(error)


def group_column(columns: Sequence[str], *, otherwise: str = "", **options: Any) -> str:
    """The chosen one of a table's group columns, or `otherwise`. One that this table lacks is let go."""
    if state.settings().group not in ("", *columns):
        if state.visitor().awaits_data:  # the table that it is meant for may yet come
            return ""
        state.visitor().settings = replace(state.settings(), group="")
    group = state.settings().group or otherwise
    if columns:
        menu = {"options": ["", *columns], "format_func": lambda name: name or "(none)"}
        control("group", st.selectbox, in_use=group, **menu, **options)
    return group
