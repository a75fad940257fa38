"""The regions of halfspace depth in two or three columns."""

import bisect
from collections.abc import Sequence

import numpy as np

from depthviz.depths.geometry.subsets import sample_rows
from depthviz.depths.halfspace import Halfspace
from depthviz.summaries.plane_regions import PlaneRegions
from depthviz.summaries.solid_regions import SolidRegions
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Progress

SAMPLE_IN_3D = 1000  # rows, whose regions take a few seconds; pages, bagplots and centres sample a larger cloud


class FlatRegions:
    """The regions of a 3D cloud that lies in a plane. They are found in two of its columns, which give the third."""

    def __init__(self, points: Floats, spanning: list[int], progress: Progress | None) -> None:
        self._kept = [*spanning, *(axis for axis in range(3) if axis not in spanning)][:2]
        self._regions = PlaneRegions(points[:, self._kept], progress)
        self._origin = points[0]
        self._units = np.where(np.ptp(points, axis=0) > 0, np.ptp(points, axis=0), 1)
        offsets = (points - self._origin) / self._units
        self._linear = np.linalg.lstsq(offsets[:, self._kept], offsets, rcond=1e-12)[0]

    def at(self, count: int) -> Floats:
        return self._lifted(self._regions.at(count))

    def at_each(self, counts: Sequence[int]) -> list[Floats]:
        return [self.at(count) for count in counts]

    @property
    def greatest_count(self) -> int:
        return self._regions.greatest_count

    def median(self) -> Floats:
        return self._lifted(self._regions.median()[None])[0]

    def _lifted(self, places: Floats) -> Floats:
        lifted = (
            self._origin + (places - self._origin[self._kept]) / self._units[self._kept] @ self._linear * self._units
        )
        lifted[:, self._kept] = places
        return lifted


Regions = PlaneRegions | FlatRegions | SolidRegions


def regions_of(points: Floats, progress: Progress | None = None) -> Regions:
    if points.shape[1] == 2:
        return PlaneRegions(points, progress)
    depth = Halfspace(points)
    return (
        SolidRegions(points, depth, progress)
        if depth.rank == 3
        else FlatRegions(points, depth.frame.flat_axes, progress)
    )


def rows_for_regions(points: Floats, *, most_in_2d: int | None = None) -> Ints:
    """All rows, or a seeded sample where their regions would take too long."""
    n, d = points.shape
    most = SAMPLE_IN_3D if d == 3 else most_in_2d or n
    return np.arange(n) if n <= most else np.sort(sample_rows(n, most, 0))


def count_for(level: float, n: int) -> int:
    """The fewest of n rows whose share, rounded as `depth` rounds it, reaches a level."""
    return max(1, bisect.bisect_left(range(n + 1), level, key=lambda count: count / n))
