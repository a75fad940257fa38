"""All that the server remembers of one loading of one tab. Pages and routes both work on it."""

import math
import secrets
import time
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from depthviz.bandit.engine.records import Run
from depthviz.cloud import Cloud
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
    displaced: tuple[str, str] | None = None  # their own drawing, while that of a link is shown unchanged


@dataclass(eq=False)
class Visitor:
    settings: Settings
    link_round: int  # the round that their link opens at, until a setting changes
    link_notes: list[str]
    name: str = field(default_factory=secrets.token_urlsafe)  # only their tab knows it, and it opens the routes
    left_at: float = math.inf  # when their connection closed; infinite while it is open
    heard: float | None = None  # names the last report of their address bar
    before_published: dict[str, Any] = field(default_factory=dict)  # the settings that the published run replaced
    problems: dict[str, str] = field(default_factory=dict)  # what is wrong with an entry, by setting
    renewals: Counter[str] = field(default_factory=Counter)  # how often each control has been replaced
    generation: int = 0  # how often all were, since the browser goes on sending the values that it has

    # What they entered, which outlasts a reload
    file: File | None = None
    pasted: str = ""
    readings: "dict[str, Reading]" = field(default_factory=dict)  # their choices, by a file's tag
    drawing: Drawing = field(default_factory=Drawing)
    steps: "dict[str, list[Step]]" = field(default_factory=dict)  # by table; a list is replaced and never changed
    unreviewed: dict[str, str | None] = field(default_factory=dict)  # "keep" or "drop", by table

    # What follows from that
    loaded: Loaded | None = None  # the last good cloud
    awaits_data: bool = False  # whether that is shown only because the chosen source has none
    memo: Memo = field(default_factory=Memo)
    sheets: dict[str, list[str]] = field(default_factory=dict)  # by a file's tag
    last_example: str | None = None
    downloads: dict[str, Callable[[], bytes | str]] = field(default_factory=dict)  # what makes each, by its name
    offered: set[str] = field(default_factory=set)  # the downloads of the page that is being made

    # Background work, by key
    wanted: set[Hashable] = field(default_factory=set)
    watched: dict[str, Hashable] = field(default_factory=dict)  # by the name under which the tab asks for progress
    cancelled: set[Hashable] = field(default_factory=set)
    asked_for: set[Hashable] = field(default_factory=set)
    reruns_paper: bool = False

    def change(self, new: Settings) -> None:
        """Take new settings, and let go of the messages that were about the old ones."""
        old = self.settings
        if new == old:  # after an interrupted page, Streamlit takes every control's value for a new one
            return
        self.problems = {name: text for name, text in self.problems.items() if getattr(new, name) == getattr(old, name)}
        self.settings = new
        self.link_round = 0
        self.link_notes = []

    def leave(self) -> None:
        self.left_at = time.monotonic()

    def forget_results(self) -> None:
        """Let go of all that can be computed again."""
        self.loaded = self.drawing.cloud_before = None
        self.memo = Memo()
        self.downloads = {}
