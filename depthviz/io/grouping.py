"""Columns that sort a table's rows into a few groups."""

import numpy as np

from depthviz.io.cloud import Cloud
from depthviz.io.text.numbers import trimmed
from depthviz.support.arrays import Ints

MOST_GROUPS = 12


def group_columns(cloud: Cloud) -> list[str]:
    table, most = cloud.table, min(MOST_GROUPS, len(cloud.rows) // 2)
    others = [k for k, name in enumerate(table.names) if name not in cloud.columns]
    few = [k for k in others if len(trimmed(table.cells[k][:2000]).unique()) <= most]
    return [table.names[k] for k in few if 2 <= len(trimmed(table.cells[k]).take(cloud.rows - 1).unique()) <= most]


def groups_by(cloud: Cloud, column: str) -> dict[str, Ints]:
    """Each group's points, in order of first appearance."""
    coded = trimmed(cloud.table.cells[cloud.table.find(column)]).take(cloud.rows - 1).dictionary_encode()
    codes = coded.indices.to_numpy()
    return {name or "(empty)": np.flatnonzero(codes == k) for k, name in enumerate(coded.dictionary.to_pylist())}
