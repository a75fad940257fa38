"""One point that fills much of a table, such as the (0, 0) that a GPS writes when it has no fix."""

from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.distances.outlyingness import are_few
from depthviz.support.arrays import Floats
from depthviz.support.notes import Note
from depthviz.support.wording import coordinates, exact

_NOTED_SHARE = 0.1
_RATIO = 5  # times the next most common point, which the mode of a small grid is not
_FEWEST_POINTS = 8  # among fewer distinct points, any may be common
_SET_ASIDE_SHARE = 0.4  # near a half, it would shrink every median absolute deviation to nothing


class RepeatedPoint(NamedTuple):
    point: Floats
    rows: int
    is_set_aside: bool

    @property
    def note(self) -> Note:
        """What to say of it. Other rows may well have one of its values, so those are no codes."""
        text = f"{self.rows:,} rows are the same point, {coordinates(self.point)}"
        text += ", and the others are judged without them." if self.is_set_aside else "."
        return Note(f"{text} If it stands for no value, drop those rows.", drop_point=",".join(map(exact, self.point)))


def find_repeated_point(rows: Floats) -> RepeatedPoint | None:
    n, d = rows.shape
    if np.unique(rows[:, 0], return_counts=True)[1].max() < _NOTED_SHARE * n:
        return None
    complete = np.ascontiguousarray(rows[~np.isnan(rows).any(axis=1)] + 0.0)  # adding 0 makes -0.0 the same as 0.0
    as_bytes = complete.view(f"V{8 * d}")[:, 0]
    _, firsts, counts = np.unique(as_bytes, return_index=True, return_counts=True)
    if len(counts) < _FEWEST_POINTS or counts.max() < max(_NOTED_SHARE * n, _RATIO * np.sort(counts)[-2]):
        return None
    count = int(counts.max())
    is_set_aside = count > _SET_ASIDE_SHARE * n and n - count > d + 1 and not are_few(n - count, n)
    return RepeatedPoint(complete[firsts[counts.argmax()]], count, is_set_aside)
