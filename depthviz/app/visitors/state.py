"""All that the app remembers of one visitor. Streamlit's own session state holds this and the widgets' values."""

import secrets
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import streamlit as st

from depthviz.app import launch_facts
from depthviz.bandit.engine.records import Run
from depthviz.cloud import Cloud
from depthviz.settings import links
from depthviz.settings.table import Settings
from depthviz.support.memo import Memo

if TYPE_CHECKING:  # these bring Arrow, which the first screen does not wait for
    from depthviz.cleaning.base_step import Step
    from depthviz.io.reader import Reading


class Loaded(NamedTuple):
    cloud: Cloud
    stored: Run | None = None  # a saved run, which is replayed and never computed again
    stored_key: str = ""
    table_key: str = ""  # names the table, whichever of its columns are chosen
    reading: "Reading | None" = None  # their choices, if the table is their own

    @property
    def key(self) -> str:
        return self.table_key or self.cloud.digest


class File(NamedTuple):
    name: str
    data: bytes


@dataclass
class Drawing:
    is_editing: bool | None = None  # None until the visitor has first met the editor
    undo: list[tuple[str, str]] = field(default_factory=list)  # earlier points and axes, as the settings hold them
    revision: int = 0  # counts the changes that did not come from the pad, which must then be redrawn
    edits: int = 0  # counts all changes
    dimensions_if_empty: int = 2
    cloud_before: Cloud | None = None


@dataclass
class Work:
    """A visitor's decisions on one table. The lists are replaced and never changed, so tabs can share them."""

    steps: "list[Step]" = field(default_factory=list)
    to_open: "list[Step]" = field(default_factory=list)  # from a file, until the tab's own steps are known
    unreviewed: str | None = None


@dataclass
class Visitor:
    settings: Settings
    link_round: int  # the round that their link opens at, until a setting changes
    link_notes: list[str]
    pages: dict[str, Any] = field(default_factory=dict)
    before_published: dict[str, Any] = field(default_factory=dict)  # the settings that the published run replaced
    problems: dict[str, str] = field(default_factory=dict)  # what is wrong with an entry, by setting
    renewals: Counter[str] = field(default_factory=Counter)  # how often each control has been replaced
    tab: str | None = None  # the random name of their browser tab
    entry: str = field(default_factory=lambda: secrets.token_hex(8))  # names their place in the browser's history
    other_entries: dict[str, Settings] = field(default_factory=dict)  # as they were left
    last_page: set[str] = field(default_factory=set)  # the hashes of its elements, which their browser still has

    # Their data
    loaded: Loaded | None = None  # the last good cloud
    awaits_data: bool = False  # whether that is shown only because the chosen source has none
    file: File | None = None
    tagged: tuple[bytes, str] | None = None  # the last data that was hashed, and its tag
    loading: Memo = field(default_factory=Memo)  # the steps from an upload to its cloud
    sheets: dict[str, list[str]] = field(default_factory=dict)  # by tag
    readings: "dict[str, Reading]" = field(default_factory=dict)  # their choices, by tag
    last_example: str | None = None
    drawing: Drawing = field(default_factory=Drawing)
    work: dict[str, Work] = field(default_factory=dict)  # on outliers, by table

    # Background work, by key
    wanted: set[Hashable] = field(default_factory=set)
    cancelled: set[Hashable] = field(default_factory=set)
    asked_for: set[Hashable] = field(default_factory=set)
    reruns_paper: bool = False


def begin(pages: dict[str, Any]) -> None:
    if "visitor" not in st.session_state:
        st.session_state.visitor = _new_visitor(st.query_params.to_dict())
    visitor().pages = pages


def _new_visitor(query: dict[str, str]) -> Visitor:
    """A visitor with the settings of their link.

    After `depthviz FILE`, every visitor starts with that file, unless their link names other data.
    """
    opens_file = bool(launch_facts.files) and (not query or query.get("source") == "upload")
    if opens_file:
        query.pop("source", None)
    new = Visitor(*links.from_query(query))
    if launch_facts.files:
        new.file = File(*launch_facts.files[0])
    if opens_file:
        new.settings = replace(new.settings, source="upload")
    return new


def visitor() -> Visitor:
    return st.session_state.visitor


def settings() -> Settings:
    return visitor().settings


def change(new: Settings) -> None:
    own = visitor()
    if new == own.settings:  # after an interrupted page, Streamlit takes every control's value for a new one
        return
    own.problems = {
        name: text for name, text in own.problems.items() if getattr(new, name) == getattr(own.settings, name)
    }
    own.settings = new
    own.link_round = 0
    own.link_notes = []
