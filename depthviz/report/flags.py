"""The outlier figures in words. The results are plain text, never markup."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from depthviz.io.cloud import Cloud
from depthviz.io.tables.grouping import group_columns, group_labels
from depthviz.support.arrays import Ints
from depthviz.support.notes import Note
from depthviz.support.wording import listed, shortened

_FEWEST_GATHERED = 10  # flags; fewer can fall on one value by chance
_GATHERED_RATIO = 2  # times the value's share of all rows
_MOST_NAMED = 3


def headline(cloud: Cloud, flagged: Ints) -> str:
    """`flagged` is in order of outlyingness."""
    if not len(flagged):
        return f"None of the {len(cloud.rows):,} rows is flagged as an outlier."
    names = listed([cloud.describe(row) for row in flagged[:_MOST_NAMED]])
    unnamed = len(flagged) - _MOST_NAMED
    more = f" and {unnamed:,} more" if unnamed > 0 else ""
    verb = "is" if len(flagged) == 1 else "are"
    return f"{len(flagged):,} of {len(cloud.rows):,} rows {verb} flagged: {names}{more}."


class Gathering(NamedTuple):
    """A value of a text column that has most of the flags."""

    column: str
    value: str
    flags: int
    all_flags: int

    @property
    def fact(self) -> str:
        return f"{self.flags:,} of the {self.all_flags:,} flagged rows have {self.column} = {shortened(self.value)}."

    @property
    def note(self) -> Note:
        return Note(f"{self.fact} If those are a kind of their own, judge within that column.", group=self.column)


def gathering(cloud: Cloud, flagged: Ints) -> Gathering | None:
    if len(flagged) < _FEWEST_GATHERED or cloud.is_scan:
        return None
    found = []
    for column in (name for name in group_columns(cloud) if name not in cloud.columns):
        labels = group_labels(cloud, column)
        value, flags = Counter(labels[flagged].tolist()).most_common(1)[0]
        size = np.count_nonzero(labels == value)
        share = flags / len(flagged)
        if share >= max(0.5, _GATHERED_RATIO * size / len(labels)):
            found.append(Gathering(column, str(value), flags, len(flagged)))
    return max(found, key=lambda own: own.flags, default=None)
