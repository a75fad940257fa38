"""Where the names of marks fit without covering one another. Places are shares of the axes."""

import html
from typing import NamedTuple

import numpy as np

from depthviz.support.arrays import Floats, Mask

ABOVE = "top center"
# Plotly's sides of a mark, each with its direction, the most readable first.
_SIDES = {
    ABOVE: (0, 1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
    "bottom center": (0, -1),
    "top right": (1, 1),
    "top left": (-1, 1),
    "bottom right": (1, -1),
    "bottom left": (-1, -1),
}
# Text of 12 pixels, where the marks span about 400 by 270: half of a laptop's page.
_LETTER, _LINE = 0.015, 0.06
_MARK = np.array([0.01, 0.015])  # half of a mark's width and height
_MARGIN = np.array([0, 0.03])  # a name may reach past the marks above and below; at the sides it would be cut
_MOST = 15  # names; judged by eye, as more crowd the figure


class Box(NamedTuple):
    centre: Floats
    half: Floats

    def meets(self, centres: Floats, halves: Floats) -> Mask:
        return np.all(np.abs(centres - self.centre) < halves + self.half, axis=-1)


def _text_box(place: Floats, text: str, side: str) -> Box:
    lines = [html.unescape(line) for line in text.split("<br>")]
    half = np.array([_LETTER * max(map(len, lines)), _LINE * len(lines)]) / 2
    return Box(place + np.array(_SIDES[side]) * (half + _MARK), half)


class NamePlacer:
    """Places names in a 2D figure."""

    def __init__(self, places: Floats) -> None:
        self._places = places
        self._low = places.min(axis=0, initial=0) - _MARGIN
        self._high = places.max(axis=0, initial=1) + _MARGIN
        self._taken: list[Box] = []

    def place(self, mark: int, text: str, *, may_cover: bool) -> str | None:
        """The best side for a mark's name, if any is free. Only with `may_cover` can it lie over other marks."""
        if len(self._taken) == _MOST:
            return None
        boxes = {side: _text_box(self._places[mark], text, side) for side in _SIDES}
        others = np.delete(self._places, mark, axis=0)
        covered = {side: box.meets(others, _MARK).sum() for side, box in boxes.items() if self._is_free(box)}
        side = min(covered, key=covered.__getitem__, default=None)
        if side is None or (covered[side] and not may_cover):
            return None
        self._taken.append(boxes[side])
        return side

    def _is_free(self, box: Box) -> bool:
        is_inside = (box.centre - box.half >= self._low).all() and (box.centre + box.half <= self._high).all()
        return bool(is_inside) and not any(box.meets(*other) for other in self._taken)
