"""Columns in logs, for measurements that span orders of magnitude."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from depthviz.cloud import Cloud
from depthviz.support.checks import InputError
from depthviz.support.wording import counted, joined, listed, number, shortened

_WIDE_SPAN = 100  # the greatest value over the least: two orders of magnitude
_LONG_TAIL = 10  # the greatest value over the median: the upper half of that span
_FEW_NEGATIVE = 0.1  # for each positive value; with more, nobody would think of logs


def wide_columns(cloud: Cloud) -> list[str]:
    """The positive columns that span orders of magnitude."""
    low, high = np.fmin.reduce(cloud.points, initial=np.inf), np.fmax.reduce(cloud.points, initial=-np.inf)
    is_wide = (low > 0) & (high / _WIDE_SPAN >= low)
    return [
        name
        for name, spans_orders in zip(cloud.columns, is_wide, strict=True)
        if spans_orders and name not in cloud.logs
    ]


def in_logs(cloud: Cloud, names: Sequence[str]) -> Cloud:
    """The cloud with some columns as logarithms to base 10."""
    names = [name for name in dict.fromkeys(names) if name not in cloud.logs]
    if not names:
        return cloud
    points = cloud.points.copy()
    for name in names:
        if name not in cloud.columns:
            raise InputError(f"Logs of '{shortened(name)}' cannot be taken: the columns are {listed(cloud.columns)}.")
        values = points[:, cloud.columns.index(name)]
        if (values <= 0).any():
            raise InputError(
                f"{_first_without_log(cloud, name)}. "
                "Only values above 0 have logs: leave this column as it is, or take such values as missing."
            )
        np.log10(values, out=values)
    note = f"Took logs of {joined(names)} to base 10. Sentences keep the columns' own units, and JSON has log10."
    return replace(cloud, points=points, logs=(*cloud.logs, *names), notes=[*cloud.notes, note])


def why_no_logs(cloud: Cloud) -> list[str]:
    """A note for each column that has a long upper tail, but values without a logarithm."""
    notes = []
    for name, values in zip(cloud.columns, cloud.points.T, strict=True):
        positive = values[values > 0]
        is_mostly_positive = np.count_nonzero(values < 0) < _FEW_NEGATIVE * len(positive)
        if (
            name not in cloud.logs
            and is_mostly_positive
            and (values <= 0).any()
            and positive.max() / _LONG_TAIL >= np.median(positive)
        ):
            notes.append(f"{_first_without_log(cloud, name)}, so it cannot be taken in logs.")
    return notes


def _first_without_log(cloud: Cloud, name: str) -> str:
    values = cloud.points[:, cloud.columns.index(name)]
    bad = np.flatnonzero(values <= 0)
    others = f", and likewise {counted(len(bad) - 1, 'more row')}" if len(bad) > 1 else ""
    return f"'{shortened(name)}' is {number(values[bad[0]])} in row {cloud.rows[bad[0]]}{others}"
