"""From a file and its decisions to a cleaning. What the caller says wins over the file, and that over the defaults."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from typing import Any, TypeVar

from depthviz.cleaning.cleaning import Detector
from depthviz.cleaning.file import Decisions
from depthviz.cleaning.version_1 import present_name
from depthviz.cloud import Cloud
from depthviz.io.reader import chosen_cloud
from depthviz.io.tables.table import NoSuchName, Table
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.wording import shortened

T = TypeVar("T")


def _overridden(stored: Any, given: T) -> T:
    values = {field.name: getattr(given, field.name) for field in fields(stored)}
    return replace(stored, **{name: value for name, value in values.items() if value is not None})


def with_given(stored: Decisions, given: Decisions) -> Decisions:
    """The stored decisions, under any settings that are given."""
    options = _overridden(stored.reading.options, given.reading.options)
    reading = replace(_overridden(stored.reading, given.reading), options=options)
    return replace(_overridden(stored, given), steps=stored.steps, table=stored.table, reading=reading)


@contextmanager
def naming_the_way_on(stored: Decisions, given: Decisions) -> Iterator[None]:
    """Add advice to the error for a sheet or a column that only the decisions file asks for."""
    try:
        yield
    except NoSuchName as error:
        settings = [stored.reading.options.sheet, stored.reading.label, stored.group]
        asked = dict(zip(settings, ("sheet", "label", "group"), strict=True))
        asked |= dict.fromkeys(stored.reading.columns or (), "columns") if given.reading.columns is None else {}
        if not (setting := asked.get(error.name)):
            raise
        advice = f"The decisions file asks for it: name the {setting} yourself, and its steps are still taken."
        raise InputError(Note(f"{error} {advice}", **{setting: ""})) from None


def detector_of(decisions: Decisions, table: Table, **more: Any) -> Detector:
    decisions = with_present_names(decisions, table)
    settings: dict[str, Any] = {"rule": decisions.rule, "strictness": decisions.strictness, "group": decisions.group}
    return Detector(**{name: value for name, value in settings.items() if value is not None}, **more)


def cloud_to_judge(table: Table, decisions: Decisions, *, name: str, is_strict: bool) -> Cloud:
    """The rows with any value. Text in a named column is an error if `is_strict`, and otherwise a missing cell."""
    lenient = () if is_strict else table.names
    decisions = with_present_names(decisions, table)
    return chosen_cloud(table, decisions.reading, name=name, group=decisions.group, keep_missing=True, lenient=lenient)


def with_present_names(decisions: Decisions, table: Table) -> Decisions:
    """The decisions, with today's names for any columns that a file of version 1 called by their units."""
    if not table.units:
        return decisions

    def renamed(names: Any) -> Any:
        if isinstance(names, list | tuple):
            return list(map(renamed, names))
        return present_name(table, names) if names and isinstance(names, str) else names

    reading = replace(
        decisions.reading, columns=renamed(decisions.reading.columns), label=renamed(decisions.reading.label)
    )
    return replace(decisions, reading=reading, group=renamed(decisions.group))


def other_table_note(decisions: Decisions, name: str) -> str:
    """Say so if decisions were made on a file of another name."""
    is_other = decisions.table and name and decisions.table != name
    return f"These decisions were made on '{shortened(decisions.table)}', and this is '{name}'." if is_other else ""
