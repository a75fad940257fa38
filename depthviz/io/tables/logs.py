"""Columns in logs, for measurements that span orders of magnitude."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from depthviz.cloud import Cloud
from depthviz.support.checks import InputError
from depthviz.support.wording import counted, joined, listed, number, shortened

_WIDE_SPAN = 100  # the greatest value over the least: two orders of magnitude


def wide_columns(cloud: Cloud) -> list[str]:
    """The positive columns that span orders of magnitude."""
    low, high = np.fmin.reduce(cloud.points, initial=np.inf), np.fmax.reduce(cloud.points, initial=-np.inf)
    is_wide = (low > 0) & (high / _WIDE_SPAN >= low)
    return [name for name, own in zip(cloud.columns, is_wide, strict=True) if own]


def in_logs(cloud: Cloud, names: Sequence[str]) -> Cloud:
    """The cloud with some columns as logarithms to base 10."""
    names = list(dict.fromkeys(names))
    if not names:
        return cloud
    points = cloud.points.copy()
    for name in names:
        if name not in cloud.columns:
            raise InputError(f"Logs of '{shortened(name)}' cannot be taken: the columns are {listed(cloud.columns)}.")
        values = points[:, cloud.columns.index(name)]
        if len(bad := np.flatnonzero(values <= 0)):
            others = f", and likewise {counted(len(bad) - 1, 'more row')}" if len(bad) > 1 else ""
            raise InputError(
                f"'{shortened(name)}' is {number(values[bad[0]])} in row {cloud.rows[bad[0]]}{others}. "
                "Only values above 0 have logs: leave this column as it is, or take such values as missing."
            )
        np.log10(values, out=values)
    note = f"Took logs of {joined(names)} to base 10, so coordinates in the results are logs too."
    return replace(cloud, points=points, logs=tuple(names), notes=[*cloud.notes, note])
