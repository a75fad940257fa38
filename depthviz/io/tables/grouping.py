"""Columns that sort a table's rows into groups."""

import numpy as np

from depthviz.cloud import Cloud
from depthviz.io.tables.values import composed
from depthviz.io.tables.whole_table import table_of
from depthviz.io.text.numbers import is_missing, trimmed
from depthviz.support.arrays import Array
from depthviz.support.wording import counted

MOST_GROUPS = 50  # that a menu offers
_MOST_COLUMNS = 200  # that are looked at
_GLANCE = 2000  # rows, which rule out most columns at once
NO_GROUP = "(empty)"


def group_columns(cloud: Cloud) -> list[str]:
    """The columns with few values, the fewest first. Measurements come last, and only if they are whole numbers."""
    table = table_of(cloud)
    most = min(MOST_GROUPS, len(cloud.rows) // 2)
    counts = {}
    for name, cells in zip(table.names[:_MOST_COLUMNS], table.cells, strict=False):
        if _may_name_groups(cloud, name) and len(trimmed(cells[:_GLANCE]).unique()) <= most:
            counts[name] = len(trimmed(cells).take(cloud.rows - 1).unique())
    few = [name for name, count in counts.items() if 2 <= count <= most]
    return sorted(few, key=lambda name: (name in cloud.columns, counts[name]))


def _may_name_groups(cloud: Cloud, name: str) -> bool:
    if name not in cloud.columns:
        return True
    values = cloud.points[:_GLANCE, cloud.columns.index(name)]
    return len(cloud.columns) > 1 and not (values % 1 > 0).any()


def group_labels(cloud: Cloud, column: str) -> Array:
    """Each point's value in the column. Those without one make a group of their own."""
    table = table_of(cloud)
    coded = composed(trimmed(table.cells[table.find(column)]).take(cloud.rows - 1)).dictionary_encode()
    values = coded.dictionary.to_pylist()
    names = [NO_GROUP if _stands_for_none(value, values) else value for value in values]
    return np.array(names, object)[coded.indices.to_numpy()]


def _stands_for_none(value: str, values: list[str]) -> bool:
    """Whether a value means that the group is unknown. NA may also be Namibia or North America."""
    if not is_missing(value) or value.lower() == "none":
        return False
    others = [other for other in values if not is_missing(other)]
    is_among_codes = bool(others) and all(other.isalpha() and other.isupper() and len(other) > 1 for other in others)
    return not (value.isalpha() and len(value) == 2 and ("" in values or is_among_codes))


def ungrouped_note(labels: Array, column: str) -> str:
    count = int((labels == NO_GROUP).sum())
    return f"With '{column}' missing in {counted(count, 'row')}, they form the group '{NO_GROUP}'." if count else ""
