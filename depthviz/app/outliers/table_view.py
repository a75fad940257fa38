"""A cleaning as the page shows it: each row's status, and each quantity that can be an axis, a colour or a sort key."""

from dataclasses import replace
from enum import IntEnum, StrEnum
from functools import partial

import numpy as np
import pyarrow as pa

from depthviz.cleaning.cleaning import Cleaning
from depthviz.cleaning.edited_table import Verdict
from depthviz.cleaning.table_outliers import TableOutliers
from depthviz.io.tables.values import Column
from depthviz.outliers.result import expected_values, named_clusters, right_skewed_columns
from depthviz.plots.on_screen import plain_view, rows_to_draw, view_of
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.memo import Memo


class Derived(StrEnum):
    """The quantities that are no columns of the table."""

    ROW = "row number"
    SCORE = "outlyingness"
    CLUSTER = "group found"
    EXPECTED = "expected"  # of a suspect column, by the others
    PC1 = "PC 1"
    PC2 = "PC 2"
    PC3 = "PC 3"


Key = int | str  # a column's index, or one of Derived
_COMPONENTS = (Derived.PC1, Derived.PC2, Derived.PC3)


class Status(IntEnum):
    UNJUDGED = 0
    ORDINARY = 1
    FLAGGED = 2
    KEPT = 3
    DROPPED = 4


class TableView:
    """The rows of a cleaning with their outliers, as quantities that are each worked out once."""

    def __init__(self, cleaning: Cleaning) -> None:
        self.cleaning = cleaning
        self.table = cleaning.table
        self.edited = cleaning.edited
        self.predicted: int | None = None  # the cloud's column whose expected values are on offer
        self.latest: TableOutliers | None = None  # while rows are judged again, these are the earlier outliers
        self.remembered = Memo().remembered

    @property
    def outliers(self) -> TableOutliers:
        assert self.latest is not None, "Nothing is shown before the rows have been judged once."
        return self.latest

    @property
    def statuses(self) -> Array:
        def work() -> Array:
            statuses = np.where(np.isnan(self.outliers.scores), np.uint8(Status.UNJUDGED), np.uint8(Status.ORDINARY))
            statuses[self.outliers.flags] = Status.FLAGGED
            statuses[self.edited.verdicts == Verdict.KEEP] = Status.KEPT
            statuses[self.edited.verdicts == Verdict.DROP] = Status.DROPPED
            return statuses

        return self.remembered("statuses", (self.outliers, self.cleaning.revision), work)

    @property
    def ordinary_sample(self) -> Ints:
        """Some of the cloud's unflagged points. They serve to choose a view, and never to draw one."""
        outliers = self.outliers
        drawn = partial(rows_to_draw, len(outliers.cloud.rows))
        return self.remembered("ordinary", outliers, lambda: np.setdiff1d(drawn(), outliers.flagged_points))

    def index_of(self, name: str) -> int:
        return self.table.find(name)

    @property
    def choices(self) -> dict[Key, str]:
        """The name of each quantity, by its key."""
        derived = [Derived.ROW, Derived.SCORE]
        derived += [Derived.CLUSTER] if len(self.quantity(Derived.CLUSTER).levels or ()) > 1 else []
        derived += _COMPONENTS if len(self.outliers.cloud.columns) > 3 else []
        choices: dict[Key, str] = {**dict(enumerate(self.table.names)), **{key: str(key) for key in derived}}
        if self.predicted is not None:
            name = self.outliers.cloud.columns[self.predicted]
            choices[Derived.EXPECTED] = f"{name}, as the other columns predict it"
        return choices

    def quantity(self, key: Key) -> Column:
        if isinstance(key, int):
            return self.edited.column(key)
        inputs = (self.outliers, self.predicted if key == Derived.EXPECTED else None)
        return self.remembered(key, inputs, lambda: self._derived(key))

    def logarithms(self, key: Key) -> Column | None:
        """A quantity on a log scale; None unless every value has a logarithm."""
        plain = self.quantity(key)

        def work() -> Column | None:
            if plain.kind != "number" or (plain.values <= 0).any():
                return None
            return replace(plain, values=np.log10(plain.values), kind="log")

        return self.remembered(("logarithms", key), plain, work)

    def is_skewed(self, key: Key) -> bool:
        names = self.outliers.cloud.columns
        return key in [self.index_of(names[column]) for column in right_skewed_columns(self.outliers.found)]

    def ends(self, quantity: Column) -> tuple[float, float]:
        return self.remembered(("ends", quantity.name, quantity.kind), quantity, lambda: ends_of(quantity.values))

    def _derived(self, key: str) -> Column:
        outliers = self.outliers
        if key == Derived.SCORE:
            return Column(key, outliers.scores)
        if key == Derived.EXPECTED and self.predicted is not None:
            return Column(self.choices[key], outliers.by_row(expected_values(outliers.found, self.predicted)))
        if key in _COMPONENTS:
            components = self.remembered("components", outliers, lambda: view_of(outliers.cloud).points)
            return Column(key, outliers.by_row(components[:, _COMPONENTS.index(Derived(key))]))
        if key == Derived.CLUSTER:
            groups = {} if outliers.group else named_clusters(outliers.found)
            numbers = np.full(len(outliers.cloud.rows), np.nan)
            for number, members in enumerate(groups.values()):
                numbers[members] = number
            return Column(key, outliers.by_row(numbers), "category", pa.array(list(groups), pa.string()))
        return Column(Derived.ROW, np.arange(1.0, len(self.table) + 1))


def ends_of(values: Floats) -> tuple[float, float]:
    """The range that is worth showing. A sample tells which values are very far, and all the others count."""
    values = values[np.isfinite(values)]
    if not len(values):
        return 0.0, 1.0
    sample = np.r_[values[rows_to_draw(len(values))], values.min(), values.max()]
    low, high = plain_view(sample[:, None], [""]).ranges[:, 0].tolist()
    if low > sample[-2] or high < sample[-1]:
        width = high - low
        values = values[(values >= low - width) & (values <= high + width)]
        low, high = float(values.min()), float(values.max())
    return low, high
