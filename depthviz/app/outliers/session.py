"""What the Outliers page remembers of one visitor, besides the steps that their tab keeps through a reload."""

import threading
from collections import defaultdict
from dataclasses import dataclass, field, replace

import streamlit as st

from depthviz.app.outliers.backup import Backup
from depthviz.app.outliers.judged_table import JudgedTable
from depthviz.app.outliers.review import Review
from depthviz.app.visitors import state
from depthviz.app.visitors.state import Loaded, Work
from depthviz.app.visitors.tab_memory import PASTED
from depthviz.cleaning.checksums import checksums_of
from depthviz.cleaning.cleaning import Cleaning
from depthviz.cleaning.file import Decisions
from depthviz.cleaning.merging import merged
from depthviz.io.tables.whole_table import table_of


@dataclass
class Session:
    review: Review | None = None
    steps: object = None  # the list that the review was last in step with
    revision: int = 0  # of its cleaning, at that time
    backups: defaultdict[str, Backup] = field(default_factory=lambda: defaultdict(Backup))  # by table
    refusal: str = ""  # why their decisions file was not opened
    refused: Decisions | None = None  # that file, if its steps could do without its settings
    remarks: list[str] = field(default_factory=list)  # on the file that was opened, or on what could not be restored
    remarks_on: str = ""  # the table that those are about
    # Streamlit starts a run while the last one is still ending, and makes downloads in yet another thread.
    lock: "threading.RLock" = field(default_factory=threading.RLock)

    def review_of(self, loaded: Loaded) -> Review:
        """The review of a table's steps. Other columns of the same table keep the view and the picked rows."""
        work, old = work_on(loaded.key), self.review
        if self.remarks_on != loaded.key:
            self.remarks, self.remarks_on = [], loaded.key
        if old and old.key != loaded.key and _is_edited_paste(old, loaded):
            work.steps, work.unreviewed = work_on(old.key).steps, work_on(old.key).unreviewed
        if work.to_open and self.backups[loaded.key].stage in ("judging", "ready"):
            work.steps, work.to_open = merged(work.steps, work.to_open, loaded.cloud), []
        if old and old.key == loaded.key and _is_of(old, loaded) and self.steps is work.steps:
            return old
        judged = JudgedTable(Cleaning(loaded.cloud, work.steps))
        if old and old.key == loaded.key and _has_same_rows(old.judged, judged):
            is_same_cloud = _is_of(old, loaded)
            plot = replace(old.plot, axes=[]) if old.plot.follows and not is_same_cloud else old.plot
            self.review = replace(old, judged=judged, plot=plot, overview=None)
        else:
            self.review = Review(loaded.key, judged)
        self.steps, self.revision = work.steps, judged.cleaning.revision
        return self.review

    def note_steps(self) -> None:
        """Hand the review's steps on to what the tab keeps, if they have changed."""
        if self.review and self.review.judged.cleaning.revision != self.revision:
            self.revision = self.review.judged.cleaning.revision
            self.steps = work_on(self.review.key).steps = self.review.judged.cleaning.steps


def _is_of(review: Review, loaded: Loaded) -> bool:
    """Whether a review is of the very cloud that is loaded. A drawing is a new object on each run."""
    cloud = review.judged.cleaning.as_read
    return cloud is loaded.cloud or (cloud.source is loaded.cloud.source and cloud.identity == loaded.cloud.identity)


def _is_edited_paste(review: Review, loaded: Loaded) -> bool:
    """Whether pasted text is the reviewed paste with changes: most rows of the shorter of them are in the other."""
    if not (review.key.startswith(PASTED) and loaded.key.startswith(PASTED)):
        return False
    old, new = (set(checksums_of(table.cells).tolist()) for table in (review.judged.table, table_of(loaded.cloud)))
    return 2 * len(old & new) > min(len(old), len(new))


def _has_same_rows(one: JudgedTable, other: JudgedTable) -> bool:
    if one.table is other.table:
        return True
    return one.table.names == other.table.names and one.table.cells[0].equals(other.table.cells[0])


def session() -> Session:
    if "outliers" not in st.session_state:
        st.session_state.outliers = Session()
    return st.session_state.outliers


def work_on(table: str) -> Work:
    return state.visitor().work.setdefault(table, Work())
