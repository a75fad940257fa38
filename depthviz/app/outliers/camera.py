"""Where rows fall on the screen, and which of them need a mark. web/outliers/camera.js projects in the same way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from depthviz.support.arrays import Array, Floats, Ints, Mask

CELL = 2  # pixels; no two places in such a square are three pixels apart
EDGE = 5  # pixels inside the frame, at which the rows beyond it are drawn
_MARGIN = 1.08  # times the range of the values, so that the outermost marks clear the frame
_MISSING = {2: -1e6, 3: -1.15}  # the place of a missing value: at the edge of a flat plot, and outside a box
_FURTHEST = 1e6  # places, so that all fit single precision
_WIDTH_TO_HEIGHT = 1.5  # of a usual view
_BOX_REACH = 1.6  # about how far the corners of a turned box are from its centre


@dataclass(frozen=True)
class Camera:
    """A view of the rows. A place is a value less `centre`, over `half`, so the frame runs from -1 to 1."""

    centre: tuple[float, ...] = (0, 0)
    half: tuple[float, ...] = (1, 1)
    yaw: float = -0.6
    pitch: float = 0.35
    width: int = 620  # pixels, until the browser has told them
    height: int = 360

    def around(self, ends: Sequence[tuple[float, float]], *, same_unit: bool) -> "Camera":
        """A camera that frames these ends of the axes. With `same_unit` a scan looks like its object."""
        centre = tuple(low / 2 + high / 2 for low, high in ends)
        half = tuple(min(_MARGIN * (high / 2 - low / 2), 1e308) or abs(high) or 1.0 for low, high in ends)
        if same_unit:  # a flat scan may then be wider than the view is high
            across = math.hypot(half[0], half[1])
            upright = half[2] * math.cos(self.pitch) + across * abs(math.sin(self.pitch))
            half = (max(across / _WIDTH_TO_HEIGHT, upright) / _BOX_REACH,) * 3
        return replace(self, centre=centre, half=half)

    def places(self, columns: Sequence[Floats]) -> Array:
        """The places of values, with a row for each axis. NaN stays NaN."""
        places = np.empty((len(columns), len(columns[0])), np.float32)
        with np.errstate(over="ignore"):
            for axis, values, centre, half in zip(places, columns, self.centre, self.half, strict=True):
                np.divide(values - centre, half, out=axis, casting="same_kind")
        return places.clip(-_FURTHEST, _FURTHEST, out=places)

    def pixels(self, places: Array) -> Array:
        """The pixels across and down from the frame's corner. What is beyond the frame is put at its edge."""
        places = np.where(np.isnan(places), np.float32(_MISSING[len(places)]), places)
        pixels = np.einsum("pa,an->pn", np.array(self._matrix(), np.float32), places)
        for axis, size in zip(pixels, (self.width, self.height), strict=True):
            axis += size / 2
            axis.clip(EDGE, size - EDGE, out=axis)
        return pixels

    def _matrix(self) -> list[list[float]]:
        if len(self.centre) == 2:
            return [[self.width / 2, 0], [0, -self.height / 2]]
        scale = min(self.width, self.height) / 2 / _BOX_REACH
        across = [math.cos(self.yaw), -math.sin(self.yaw), 0]
        up = [
            math.sin(self.yaw) * math.sin(self.pitch),
            math.cos(self.yaw) * math.sin(self.pitch),
            math.cos(self.pitch),
        ]
        return [[scale * part for part in across], [-scale * part for part in up]]

    def cells(self, pixels: Array) -> Array:
        across, down = (pixels / CELL).astype(np.int32)
        return down * (self.width // CELL + 1) + across


def thinned(cells: Array, layers: Array) -> Ints:
    """One row of each layer from each occupied cell, so a lone row is always among them. Low layers come first."""
    size = int(cells.max()) + 1
    keys = layers.astype(np.int32) * size + cells
    chosen = np.full(int(keys.max()) + 1, -1, np.int32)
    order = _shuffled(len(cells))  # or the last rows of a sorted file would lend every cell their colour
    chosen[keys[order]] = order
    return chosen[chosen >= 0].astype(np.int64)


@lru_cache(maxsize=2)
def _shuffled(count: int) -> Array:
    return np.random.default_rng(0).permutation(count).astype(np.int32)


def is_inside(pixels: Array, polygon: Floats) -> Mask:
    """Whether each pixel is inside a polygon, by the even-odd rule."""
    low, high = polygon.min(axis=0), polygon.max(axis=0)
    near = np.flatnonzero(((pixels >= low[:, None]) & (pixels <= high[:, None])).all(axis=0))
    near = near[np.argsort(pixels[1, near])]
    x, y = pixels[:, near]
    crossings = np.zeros(len(near), bool)
    for (x0, y0), (x1, y1) in zip(polygon, np.roll(polygon, 1, axis=0), strict=True):
        if y0 != y1:
            beside = slice(*np.searchsorted(y, np.array(sorted([y0, y1]), y.dtype)))
            crossings[beside] ^= x[beside] < x0 + (y[beside] - y0) * (x1 - x0) / (y1 - y0)
    inside = np.zeros(pixels.shape[1], bool)
    inside[near[crossings]] = True
    return inside
