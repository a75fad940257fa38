"""What a drawn sample looks like: polylines and filled polygons in the coordinates of the view."""

from itertools import combinations
from typing import Any

import numpy as np

from depthviz.depths.likelihood import bandwidth
from depthviz.support.arrays import Floats, Ints


class Painter:
    def __init__(self, shape: str, view: Floats, d: int) -> None:
        self._shape, self._view, self._d = shape, view, d
        self._centre = view.min(axis=0) / 2 + view.max(axis=0) / 2
        self._size = np.maximum(view.max(axis=0) / 2 - view.min(axis=0) / 2, 1e-300)
        self._unit = (view - self._centre) / self._size  # the cloud within [-1, 1], where lengths look alike
        if shape == "kernel":
            variances, axes = np.linalg.eigh(np.cov(self._unit.T))
            self._kernel_axes = (axes * np.sqrt(np.abs(variances)) * bandwidth(len(view), d)).T

    def paint(self, subset: Ints) -> dict[str, Any]:
        """Simplices, and volumes once they have their apex, are drawn from `corners` alone."""
        lines: list[Floats] = []
        fills: list[Floats] = []
        if self._shape == "kernel":
            lines = self._rings(self._unit[subset[0]])
            fills = lines if len(lines) == 1 else []
        elif self._shape == "hyperplane" and self._d in (2, 3):
            lines, fills = self._hyperplane(self._unit[subset])
        return {
            "corners": self._view[subset].tolist(),
            "lines": [(line * self._size + self._centre).tolist() for line in lines],
            "fills": [(fill * self._size + self._centre).tolist() for fill in fills],
        }

    def _rings(self, centre: Floats) -> list[Floats]:
        angles = np.linspace(0, 2 * np.pi, 33)[:, None]
        return [centre + np.cos(angles) * a + np.sin(angles) * b for a, b in combinations(self._kernel_axes, 2)]

    def _hyperplane(self, corners: Floats) -> tuple[list[Floats], list[Floats]]:
        """A line with a band, or a patch of plane, and an arrow to each major side."""
        _, widths, axes = np.linalg.svd(corners[1:] - corners[0])
        if widths[-1] < 1e-12:
            return [], []
        heights, normal = (self._unit - corners[0]) @ axes[-1], axes[-1]
        majors = [way * normal for way in (1, -1) if 2 * (way * heights >= -1e-12).sum() >= len(heights)]
        foot = normal * (corners[0] @ normal)
        if self._d == 2:
            ends = foot + np.outer([-2, 2], axes[0])
            lines, fills = [ends], [np.vstack([ends, ends[::-1] + 0.05 * major]) for major in majors]
        else:
            patch = foot + 0.7 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]) @ axes[:2]
            lines, fills = [patch], [patch[:4]]
        tail = foot + 0.6 * axes[0]
        arrow = np.array([[0, 0], [0, 0.2], [-0.03, 0.14], [0, 0.2], [0.03, 0.14]])
        return lines + [tail + arrow @ np.array([axes[0], major]) for major in majors], fills
