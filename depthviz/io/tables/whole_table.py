"""The whole table behind a cloud, with the rows and columns that the cloud leaves out."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
import pyarrow as pa

from depthviz.cloud import Cloud
from depthviz.io.tables.table import Table
from depthviz.support.arrays import Array

_made: WeakKeyDictionary[Cloud, Table] = WeakKeyDictionary()


def table_of(cloud: Cloud) -> Table:
    """The table that a cloud was read from, or else one that is made of its points and labels."""
    if isinstance(cloud.source, Table):
        return cloud.source
    if cloud not in _made:
        columns = [*cloud.points.T, *([] if cloud.labels is None else [cloud.labels])]
        headers = [*cloud.columns, "label"][: len(columns)]
        declared = dict.fromkeys(range(len(cloud.columns)), "number")
        _made[cloud] = Table(headers, [by_row(cloud, values) for values in columns], declared=declared)
    return _made[cloud]


def by_row(cloud: Cloud, values: Array | list[str]) -> pa.Array:
    """Spread one value a point over the table's rows, leaving the skipped ones empty."""
    point_of_row = np.full(len(cloud.source) if isinstance(cloud.source, Table) else cloud.rows.max(), -1)
    point_of_row[cloud.rows - 1] = np.arange(len(cloud.rows))
    return pa.array(values, from_pandas=True).take(pa.array(point_of_row, mask=point_of_row < 0))


def without_column(cloud: Cloud, column: str) -> Cloud:
    """The cloud less one measurement, as when that names the groups. Any other name changes nothing."""
    if column not in cloud.columns:
        return cloud
    kept = [k for k, name in enumerate(cloud.columns) if name != column]
    columns = [cloud.columns[k] for k in kept]
    return replace(cloud, points=cloud.points[:, kept], columns=columns, source=table_of(cloud))
