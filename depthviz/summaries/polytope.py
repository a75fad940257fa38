"""A convex polytope in whole numbers, which is cut down by planes. It may become flat, a segment, a point or empty."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from depthviz.support.arrays import Array, Floats

Vector = tuple[int, int, int, int]  # a place (x, y, z) / w with w > 0, or a plane a x + b y + c z + d w = 0
ROUNDING = 2.0**-45  # of a rough height: about a hundred operations on doubles below 1


def plane_through(p: Sequence[int], q: Sequence[int], r: Sequence[int]) -> Vector:
    """The plane above which three points are seen anticlockwise, in lowest terms."""
    a, b, c = _cross([q[0] - p[0], q[1] - p[1], q[2] - p[2]], [r[0] - p[0], r[1] - p[1], r[2] - p[2]])
    common = math.gcd(a, b, c)
    return a // common, b // common, c // common, -(a * p[0] + b * p[1] + c * p[2]) // common


def _cross(u: Sequence[int], v: Sequence[int]) -> tuple[int, int, int]:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def _meeting(p: Vector, q: Vector, r: Vector) -> Vector:
    """The place that three planes share, by Cramer's rule."""
    qr, rp, pq = _cross(q, r), _cross(r, p), _cross(p, q)
    x, y, z = (-p[3] * qr[k] - q[3] * rp[k] - r[3] * pq[k] for k in range(3))
    w = p[0] * qr[0] + p[1] * qr[1] + p[2] * qr[2]
    return (x, y, z, w) if w > 0 else (-x, -y, -z, -w)


def _unsigned(plane: Vector) -> Vector:
    """One name for a plane, whichever of its sides is above."""
    return max(plane, (-plane[0], -plane[1], -plane[2], -plane[3]))


class Polytope:
    """A convex polytope, as its corners with their planes. Two corners on two of the same planes end an edge."""

    def __init__(self, low: Sequence[int], high: Sequence[int], units: Sequence[int]) -> None:
        """Start as a box. Rough coordinates are in `units` along each axis."""
        self._units = (*units, 1)
        self._places: dict[int, Vector] = {}
        self._planes_at: dict[int, set[Vector]] = {}
        self._corners_on: defaultdict[Vector, set[int]] = defaultdict(set)
        self._rough = np.full((8, 4), np.nan)  # a row for each corner, and NaN for none
        self._free = list(range(8))
        if all(lower <= upper for lower, upper in zip(low, high, strict=True)):
            for x, y, z in dict.fromkeys(itertools.product(*zip(low, high, strict=True))):
                self._add((x, y, z, 1), {(1, 0, 0, -x), (0, 1, 0, -y), (0, 0, 1, -z)})

    def __bool__(self) -> bool:
        return bool(self._places)

    @property
    def rough_corners(self) -> Floats:
        """The corners as (x, y, z, w), with no entry above 1."""
        return self._rough[list(self._places)]

    @property
    def corners(self) -> Array:
        """The corners as fractions, with a row for each."""
        return np.array([self._exact(corner) for corner in self._places], object).reshape(-1, 3)

    def cut(self, plane: Vector) -> None:
        """Keep what lies on and below a plane."""
        terms = [part * unit for part, unit in zip(plane, self._units, strict=True)]
        largest = max(map(abs, terms))
        heights = self._rough @ [term / largest for term in terms]
        signs = {
            corner: 1 if heights[corner] > ROUNDING else sum(map(int.__mul__, plane, self._places[corner]))
            for corner in np.flatnonzero(heights >= -ROUNDING).tolist()
        }
        above = [corner for corner, sign in signs.items() if sign > 0]
        if not above:
            return
        name = _unsigned(plane)
        crossings = [
            (_meeting(*pair, plane), self._planes_at[corner] & self._planes_at[other] | {name})
            for corner in above
            for other, pair in self._neighbours(corner).items()
            if signs.get(other, -1) < 0
        ]
        for corner in above:
            self._remove(corner)
        for corner in (corner for corner, sign in signs.items() if sign == 0):
            self._planes_at[corner].add(name)
            self._corners_on[name].add(corner)
        for place, planes in crossings:
            self._add(place, planes)

    def centroid(self) -> Array:
        """The centroid of its volume or, if it is flat, of its area or its length."""
        if len(self._places) < 3:
            return self.corners.sum(axis=0) / len(self._places)
        simplices = [np.array([self._exact(corner) for corner in simplex], object) for simplex in self._simplices()]
        sizes = np.array([_size(simplex[1:] - simplex[0]) for simplex in simplices], object)
        return sizes @ np.array([simplex.sum(axis=0) / len(simplex) for simplex in simplices]) / sizes.sum()

    def _simplices(self) -> Iterator[tuple[int, ...]]:
        """Fans from one corner of each face to its edges, and from one corner of all to those triangles."""
        apex = min(self._places)
        is_flat = any(len(face) == len(self._places) for face in self._corners_on.values())
        for face in self._corners_on.values():
            if len(face) > 2 and (is_flat or apex not in face):
                edges = ((one, other) for one in face for other in face & self._neighbours(one).keys() if one < other)
                yield from ((min(face), *edge) if is_flat else (apex, min(face), *edge) for edge in edges)

    def _exact(self, corner: int) -> list[Fraction]:
        *coordinates, weight = self._places[corner]
        return [Fraction(part, weight) for part in coordinates]

    def _neighbours(self, corner: int) -> dict[int, tuple[Vector, Vector]]:
        """The other end of each edge, with two planes that meet in it."""
        pairs = itertools.combinations(self._planes_at[corner], 2)
        return {end: (p, q) for p, q in pairs for end in self._corners_on[p] & self._corners_on[q] if end != corner}

    def _add(self, place: Vector, planes: set[Vector]) -> None:
        if not self._free:
            self._free = list(range(len(self._rough), 2 * len(self._rough)))
            self._rough = np.vstack([self._rough, np.full_like(self._rough, np.nan)])
        corner = self._free.pop()
        self._places[corner] = place
        self._planes_at[corner] = planes
        for plane in planes:
            self._corners_on[plane].add(corner)
        (x, y, z, w), (p, q, r, _) = place, self._units
        terms = (x * q * r, y * p * r, z * p * q, w * p * q * r)
        largest = max(map(abs, terms))
        self._rough[corner] = [term / largest for term in terms]

    def _remove(self, corner: int) -> None:
        del self._places[corner]
        for plane in self._planes_at.pop(corner):
            self._corners_on[plane].remove(corner)
        self._rough[corner] = np.nan
        self._free.append(corner)


def _size(edges: Array) -> Fraction:
    """A tetrahedron's volume, or a triangle's area, up to a factor that all triangles of one plane share."""
    normal = np.array(_cross(edges[0], edges[1]), object)
    return abs(normal @ edges[2]) if len(edges) == 3 else np.abs(normal).sum()
