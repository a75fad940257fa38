"""Columns that sort a table's rows into groups."""

import numpy as np

from depthviz.io.cloud import Cloud
from depthviz.io.text.numbers import is_missing, trimmed
from depthviz.support.arrays import Array
from depthviz.support.wording import counted

MOST_GROUPS = 50  # that a menu offers
NO_GROUP = "(empty)"


def group_columns(cloud: Cloud) -> list[str]:
    table = cloud.table
    most = min(MOST_GROUPS, len(cloud.rows) // 2)
    others = [k for k, name in enumerate(table.names[:200]) if name not in cloud.columns]
    few = [k for k in others if len(trimmed(table.cells[k][:2000]).unique()) <= most]
    return [table.names[k] for k in few if 2 <= len(trimmed(table.cells[k]).take(cloud.rows - 1).unique()) <= most]


def group_labels(cloud: Cloud, column: str) -> Array:
    """Each point's value in the column. Those without one make a group of their own."""
    coded = trimmed(cloud.table.cells[cloud.table.find(column)]).take(cloud.rows - 1).dictionary_encode()
    names = [NO_GROUP if is_missing(name) and name.lower() != "none" else name for name in coded.dictionary.to_pylist()]
    return np.array(names, object)[coded.indices.to_numpy()]


def ungrouped_note(labels: Array, column: str) -> str:
    count = int((labels == NO_GROUP).sum())
    return f"With '{column}' missing in {counted(count, 'row')}, they form the group '{NO_GROUP}'." if count else ""
