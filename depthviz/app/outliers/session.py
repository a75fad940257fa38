"""What the Outliers page and its route remember of one visitor."""

import threading
from dataclasses import dataclass, field, replace

from depthviz.app.outliers.review import Review
from depthviz.app.outliers.stored_steps import StoredSteps
from depthviz.app.outliers.table_view import TableView
from depthviz.app.visitors import state
from depthviz.app.visitors.state import PASTED
from depthviz.app.visitors.visitor import Loaded, Visitor
from depthviz.cleaning.base_step import Step
from depthviz.cleaning.checksums import checksums_of
from depthviz.cleaning.cleaning import Cleaning
from depthviz.cleaning.file import Decisions
from depthviz.cleaning.merging import merged
from depthviz.io.tables.whole_table import table_of


@dataclass
class Session:
    visitor: Visitor
    review: Review | None = None
    stored: dict[str, StoredSteps] = field(default_factory=dict)  # for each table whose steps the tab has posted
    to_open: dict[str, list[Step]] = field(default_factory=dict)  # a file's steps, until the tab's are known
    refusal: str = ""  # why their decisions file was not opened
    refused: Decisions | None = None  # that file, if its steps could do without its settings
    remarks: dict[str, list[str]] = field(default_factory=dict)  # on steps that were opened or lost, by table
    # Pages, commands and downloads each have a thread of their own.
    lock: "threading.RLock" = field(default_factory=threading.RLock)

    def review_of(self, loaded: Loaded) -> Review:
        """The review of a table's steps. Other columns of the same table keep the view and the picked rows."""
        key, old = loaded.key, self.review
        self.remarks = {key: self.remarks.get(key, [])}
        review = old if old and old.key == key and _is_of(old, loaded) else self._next_review(old, loaded)
        self.review = review
        if key in self.stored and key in self.to_open:
            self.replace_steps(review, merged(self.visitor.steps[key], self.to_open.pop(key), loaded.cloud))
        return review

    def _next_review(self, old: Review | None, loaded: Loaded) -> Review:
        key, steps, unreviewed = loaded.key, self.visitor.steps, self.visitor.unreviewed
        is_edited_paste = old is not None and old.key != key and _is_edited_paste(old, loaded)
        if old and is_edited_paste:
            steps[key], unreviewed[key] = steps[old.key], unreviewed.get(old.key)
        view = TableView(Cleaning(loaded.cloud, steps.setdefault(key, [])))
        if old and old.key == key and _has_same_rows(old.view, view):
            plot = replace(old.plot, axes=[]) if old.plot.follows else old.plot
            return replace(old, view=view, plot=plot, suggestions=None)
        if not is_edited_paste:
            self.stored.pop(key, None)  # a command that waits in the tab is for the rows that were picked there
        return Review(key, view)

    def replace_steps(self, review: Review, steps: list[Step]) -> None:
        """Go on from other steps. The page must then have the rows judged again."""
        review.view = TableView(Cleaning(review.view.cleaning.as_read, steps))
        review.suggestions = None
        self.visitor.steps[review.key] = steps


def _is_of(review: Review, loaded: Loaded) -> bool:
    """Whether a review is of the very cloud that is loaded. A drawing is a new object on each run."""
    cloud = review.view.cleaning.as_read
    return cloud is loaded.cloud or (cloud.source is loaded.cloud.source and cloud.identity == loaded.cloud.identity)


def _is_edited_paste(review: Review, loaded: Loaded) -> bool:
    """Whether pasted text is the reviewed paste with changes: most rows of the shorter of them are in the other."""
    if not (review.key.startswith(PASTED) and loaded.key.startswith(PASTED)):
        return False
    old, new = (set(checksums_of(table.cells).tolist()) for table in (review.view.table, table_of(loaded.cloud)))
    return 2 * len(old & new) > min(len(old), len(new))


def _has_same_rows(one: TableView, other: TableView) -> bool:
    if one.table is other.table:
        return True
    return one.table.names == other.table.names and one.table.cells[0].equals(other.table.cells[0])


def session_of(visitor: Visitor) -> Session:
    return visitor.memo.remembered("outliers", None, lambda: Session(visitor))


def session() -> Session:
    return session_of(state.visitor())
