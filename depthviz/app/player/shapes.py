"""What the browser needs, besides a sample's corners, to draw a kernel or a hyperplane."""

import numpy as np

from depthviz.app.player.record import Outline
from depthviz.depths.likelihood import bandwidth
from depthviz.support.arrays import Floats, Ints

_ON_THE_PLANE = 1e-12  # rounding in the unit cube; only the picture depends on it


class Outlines:
    """The outlines of samples.

    `view` holds the points as they are drawn, and `d` is the number of columns that the run used.
    """

    def __init__(self, view: Floats, d: int) -> None:
        self._d = d
        half_low = view.min(axis=0) / 2  # halved first, so that no sum overflows
        half_high = view.max(axis=0) / 2
        self._centre = half_low + half_high
        self._size = np.maximum(half_high - half_low, 1e-300)
        self._unit = (view - self._centre) / self._size  # the cloud within [-1, 1], where lengths look alike

    def kernel_axes(self) -> list[list[float]]:
        """The half-axes of every kernel's ellipse, at one standard deviation."""
        variances, axes = np.linalg.eigh(np.cov(self._unit.T))
        half_axes = (axes * np.sqrt(np.abs(variances)) * bandwidth(len(self._unit), self._d)).T
        return (half_axes * self._size).tolist()

    def hyperplane(self, subset: Ints) -> Outline:
        """A line with a band, or a patch of plane, and an arrow to each fuller side."""
        lines, faces = self._in_unit_cube(self._unit[subset]) if self._d in (2, 3) else ([], [])
        return {
            "lines": [(line * self._size + self._centre).tolist() for line in lines],
            "faces": [(face * self._size + self._centre).tolist() for face in faces],
        }

    def _in_unit_cube(self, corners: Floats) -> tuple[list[Floats], list[Floats]]:
        _, widths, axes = np.linalg.svd(corners[1:] - corners[0])
        if widths[-1] < _ON_THE_PLANE:
            return [], []
        normal = axes[-1]
        heights = (self._unit - corners[0]) @ normal
        fuller_sides = [way * normal for way in (1, -1) if (way * heights >= -_ON_THE_PLANE).mean() >= 0.5]
        foot = normal * (corners[0] @ normal)
        if self._d == 2:
            outline = foot + np.outer([-2, 2], axes[0])
            faces = [np.vstack([outline, outline[::-1] + 0.05 * side]) for side in fuller_sides]
        else:
            outline = foot + 0.7 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]) @ axes[:2]
            faces = [outline[:4]]
        tail = foot + 0.6 * axes[0]
        arrow = np.array([[0, 0], [0, 0.2], [-0.03, 0.14], [0, 0.2], [0.03, 0.14]])
        arrows = [tail + arrow @ np.array([axes[0], side]) for side in fuller_sides]
        return [outline, *arrows], faces
