"""Exact regions of halfspace depth in the plane, and Tukey's median. docs/method.md has the reasoning.

The region of depth k is what every closed halfplane with over n - k rows has in common. Start from a box, and cut off
each corner that is too shallow by lines through two sites, until none is.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depthviz.summaries.deepest_guess import guess_deepest
from depthviz.summaries.plane import ROUNDING, Corner, Crossing, Line, Plane, crossing
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Progress, Workers

Direction = tuple[int, int]

_MANY = 50  # sites between two edges, above which floats are tried first; chosen for time on benchmarks/speed.py


class _Edge(NamedTuple):
    line: Line  # the region lies on or below it
    sides: Array  # of all sites
    end: Crossing  # where it meets the next edge, going anticlockwise
    end_is_deep: bool = False  # whether that corner is known to be deep enough


class PlaneRegions:
    """The regions of one cloud. A depth is given as a count of rows."""

    def __init__(self, points: Floats, progress: Progress | None = None) -> None:
        self.n = len(points)
        self._plane = Plane(points)
        self._workers = Workers(progress=progress)
        self._found: dict[int, list[Corner]] = {}

    def at(self, count: int) -> Floats:
        """The corners, anticlockwise. There are two for a segment, one for a point, and none if it is empty."""
        return np.array(self._corners(count), float).reshape(-1, 2)

    def at_each(self, counts: Sequence[int]) -> list[Floats]:
        return [self.at(count) for count in counts]

    @cached_property
    def greatest_count(self) -> int:
        """The greatest depth of any place. It is at least n / 3, by the centrepoint theorem.

        The search steps outwards from a guess, and each region starts from the deepest that is known to hold it.
        """
        guess = guess_deepest(self._plane.rough_rows, self._workers)
        hints = [self._plane.direction(direction) for direction in guess.directions]
        low, high = -(-self.n // 3), self.n
        around = _box(self._plane)
        count, step = guess.rows, 1
        while low < high:
            count = count if low < count <= high else (low + high + 1) // 2
            if edges := self._settle(count, around, hints):
                low, around = count, edges
            else:
                high = count - 1
            count += step if edges else -step
            step *= 2
        return low

    def median(self) -> Floats:
        return np.array(_centroid(self._corners(self.greatest_count)), float)

    def _corners(self, count: int) -> list[Corner]:
        if count not in self._found:
            self._settle(count, _box(self._plane) if count <= self.n else [], [])
        return self._found[count]

    def _settle(self, count: int, around: list[_Edge], hints: list[Direction]) -> list[_Edge]:
        """Find a region within a polygon that holds it, cutting first in the directions of the `hints`."""
        plane = self._plane
        edges = [edge._replace(end_is_deep=False) for edge in around]
        for line in (line for direction in hints for line in _cuts(plane, direction, count)):
            edges = _clipped(plane, edges, line)
            if not edges:
                break
        while (k := next((k for k, edge in enumerate(edges) if not edge.end_is_deep), None)) is not None:
            self._workers.report("Cutting a region", sum(edge.end_is_deep for edge in edges) / len(edges))
            edges = _with_corner_settled(plane, edges, k, count)
        self._found[count] = list(dict.fromkeys(plane.corner(edge.end) for edge in edges))
        return edges


def _with_corner_settled(plane: Plane, edges: list[_Edge], k: int, count: int) -> list[_Edge]:
    """The polygon with the end of edge k cut off, or else marked as deep enough."""
    for direction in _suspect_directions(plane, edges[k], edges[(k + 1) % len(edges)], count):
        cuts = _cuts(plane, direction, count)
        if any(_are_above([edges[k]], line)[0] for line in cuts):
            for line in cuts:
                edges = _clipped(plane, edges, line)
            return edges
    return [*edges[:k], edges[k]._replace(end_is_deep=True), *edges[k + 1 :]]


def _box(plane: Plane) -> list[_Edge]:
    lines = [
        Line(1, 0, plane.x_ends[1]),
        Line(0, 1, plane.y_ends[1]),
        Line(-1, 0, -plane.x_ends[0]),
        Line(0, -1, -plane.y_ends[0]),
    ]
    return [_Edge(line, plane.sides(line), crossing(line, lines[(k + 1) % 4])) for k, line in enumerate(lines)]


def _suspect_directions(plane: Plane, first: _Edge, second: _Edge, count: int) -> Iterator[Direction]:
    """The directions in which a corner may be too shallow.

    If the corner of two edges is too shallow, it has under `count` rows beyond it in one of these directions.

    Only directions between the two edges' normals need a look, since in any other some corner lies further out.
    Those are first + t * second for t > 0, and as t grows only the sites between the two lines change sides.
    """
    between = np.flatnonzero(first.sides * second.sides < 0)
    if len(between) > _MANY:
        in_turn, fewest = _rough_turn(plane, first, second, between)
        if fewest >= count:
            return
        yield _mixed(first.line, second.line, _guessed_side(plane, first, second, in_turn))
    t, beyond = _emptiest_side(plane, first, second, between)
    if beyond < count:
        yield _mixed(first.line, second.line, t)


def _turns(plane: Plane, first: Line, second: Line, sites: Ints) -> tuple[Array, int]:
    """The t at which each site changes sides."""
    return _ratios(-plane.heights(first, sites), plane.heights(second, sites))


def _mixed(first: Line, second: Line, t: Fraction) -> Direction:
    return t.denominator * first.a + t.numerator * second.a, t.denominator * first.b + t.numerator * second.b


def _rough_turn(plane: Plane, first: _Edge, second: _Edge, between: Ints) -> tuple[Ints, int]:
    """The sites in about the order in which they change sides, and a sure lower bound on the rows beyond the corner.

    Where rounding leaves the order of some sites open, the bound lets all that leave go first.
    """
    from_first, from_second = (np.abs(plane.rough_heights(edge.line)[between]) for edge in (first, second))
    earliest = np.arctan2(from_first - 2 * ROUNDING, from_second + 2 * ROUNDING)
    latest = np.arctan2(from_first + 2 * ROUNDING, from_second - 2 * ROUNDING)
    order = np.argsort(earliest)
    in_turn = between[order]
    starts = np.flatnonzero(np.r_[True, earliest[order[1:]] > np.maximum.accumulate(latest[order])[:-1] + ROUNDING])
    leaving = np.add.reduceat(plane.weights[in_turn] * (second.sides[in_turn] < 0), starts)
    return in_turn, int((_rows_beyond(plane, first, second, in_turn)[starts] - leaving).min())


def _guessed_side(plane: Plane, first: _Edge, second: _Edge, in_turn: Ints) -> Fraction:
    """A t at which few rows are beyond the corner, going by rough heights. A wrong guess costs only time."""
    emptiest = _rows_beyond(plane, first, second, in_turn)[1:-1].argmin()
    turns, scale = _turns(plane, first.line, second.line, in_turn[emptiest : emptiest + 2])
    return Fraction(turns.sum(), 2 * scale)


def _rows_beyond(plane: Plane, first: _Edge, second: _Edge, in_turn: Ints) -> Ints:
    """How many rows are level with the corner or beyond it: at first, and after each site has changed sides."""
    enters = second.sides[in_turn] > 0
    weights = plane.weights[in_turn]
    at_first = plane.weights @ ((first.sides >= 0) & (second.sides >= 0)) + weights @ ~enters
    return at_first + np.append(0, np.cumsum(np.where(enters, weights, -weights)))


def _emptiest_side(plane: Plane, first: _Edge, second: _Edge, between: Ints) -> tuple[Fraction, int]:
    """The t at which the fewest rows are level with the corner or beyond it, and how many those are."""
    turns, scale = _turns(plane, first.line, second.line, between)
    order = np.array(sorted(range(len(between)), key=turns.tolist().__getitem__), np.int64)
    beyond = _rows_beyond(plane, first, second, between[order])
    stops = np.array([0, *turns[order], 2 * turns.max(initial=scale)], object)
    stretches = np.flatnonzero(stops[1:] != stops[:-1])  # sites that change sides together leave none between them
    emptiest = stretches[beyond[stretches].argmin()]
    return Fraction(stops[emptiest] + stops[emptiest + 1], 2 * scale), int(beyond[emptiest])


def _ratios(tops: Array, bottoms: Array) -> tuple[Array, int]:
    """Ratios as whole multiples of 1 / scale, which is so fine that unequal ones lie at least four apart."""
    scale = 4 * np.abs(bottoms).max(initial=1) ** 2
    return tops * scale // bottoms, scale


def _cuts(plane: Plane, direction: Direction, count: int) -> list[Line]:
    """Lines through two sites that bound the region, and together cut off all that is too far in a direction."""
    pivot = _furthest_but(plane, direction, count)
    level = plane.line_through(pivot, *direction)
    sides = plane.sides(level)
    if np.count_nonzero(sides == 0) > 1 or len(sides) == 1:
        return [level]
    # Turned about the pivot, the line keeps the same rows above it until it meets another site.
    one, other = _first_met(plane, pivot, level)
    cuts = [_turned(plane, level, pivot, one, way=1), _turned(plane, level, pivot, other, way=-1)]
    all_on_one_line = crossing(*cuts).w == 0
    return [*cuts, level] if all_on_one_line else cuts


def _turned(plane: Plane, level: Line, pivot: int, site: int, *, way: int) -> Line:
    """The level line, turned about the pivot until it meets a site. `way` is 1 for anticlockwise, or else -1."""
    a, b = plane.y[site] - plane.y[pivot], plane.x[pivot] - plane.x[site]
    sign = 1 if way * (level.a * b - level.b * a) > 0 else -1
    return plane.line_through(pivot, sign * a, sign * b)


def _furthest_but(plane: Plane, direction: Direction, count: int) -> int:
    """The site of the row that comes `count`-th, going in from outside against the direction."""
    line = Line(*direction, 0)
    rough = plane.rough_heights(line)
    lows, highs = (rough - 2 * ROUNDING) * plane.sizes, (rough + 2 * ROUNDING) * plane.sizes
    least, most = (np.partition(bounds[plane.site_of_row], -count)[-count] for bounds in (lows, highs))
    rivals = np.flatnonzero((highs >= least) & (lows <= most))
    rivals = rivals[np.argsort(-plane.heights(line, rivals))]
    passed = plane.weights @ (lows > most) + np.cumsum(plane.weights[rivals])
    return int(rivals[np.searchsorted(passed, count)])


def _first_met(plane: Plane, pivot: int, level: Line) -> tuple[int, int]:
    """The sites that a line meets first when it is turned about the pivot, anticlockwise and clockwise."""
    across = plane.line_through(pivot, -level.b, level.a)
    rivals = _may_be_extreme(plane.rough_heights(across), plane.rough_heights(level))
    rivals = rivals[rivals != pivot]
    cotangents, _ = _ratios(plane.heights(across, rivals), plane.heights(level, rivals))
    return int(rivals[cotangents.argmin()]), int(rivals[cotangents.argmax()])


def _may_be_extreme(tops: Floats, bottoms: Floats) -> Ints:
    """The sites that may have the least or the greatest ratio of two rough heights."""
    unsure = np.flatnonzero(np.abs(bottoms) <= 2 * ROUNDING)
    bottoms[unsure] = 1
    ratios = tops / bottoms
    slack = 4 * ROUNDING * (1 + np.abs(ratios)) / np.abs(bottoms)
    slack[unsure] = np.inf
    low, high = ratios - slack, ratios + slack
    return np.flatnonzero((low <= high.min()) | (high >= low.max()))


def _are_above(edges: list[_Edge], line: Line) -> list[bool]:
    """Whether the end of each edge is above a line."""
    a, b, c = line
    return [a * x + b * y > c * w for _, _, (x, y, w), _ in edges]


def _clipped(plane: Plane, edges: list[_Edge], line: Line) -> list[_Edge]:
    """What is left of a convex polygon on and below a line."""
    is_cut = _are_above(edges, line)
    if all(is_cut):
        return []
    if not any(is_cut):
        return edges
    entering = next(k for k in range(len(edges)) if is_cut[k - 1] and not is_cut[k])
    *whole, leaving = (edges[entering:] + edges[:entering])[: is_cut.count(False) + 1]
    return [
        *whole,
        _Edge(leaving.line, leaving.sides, crossing(leaving.line, line)),
        _Edge(line, plane.sides(line), crossing(line, whole[0].line)),
    ]


def _centroid(corners: list[Corner]) -> Array:
    """The centroid of a polygon's area; or the middle of a segment, or a point."""
    shape = np.array(corners, object)
    if len(shape) < 3:
        return shape.sum(axis=0) / len(shape)
    ahead = np.roll(shape, -1, axis=0)
    areas = shape[:, 0] * ahead[:, 1] - shape[:, 1] * ahead[:, 0]
    return areas @ (shape + ahead) / (3 * areas.sum())
