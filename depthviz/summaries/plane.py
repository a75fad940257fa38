"""Points and lines of the plane in whole numbers. Floats give most signs, and integers give the rest."""

import math
from fractions import Fraction
from statistics import median_high
from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.exact.decimals import read_column
from depthviz.support.arrays import Array, Floats, Ints

ROUNDING = 2.0**-49  # sixteen times the error of one operation on doubles below 1; a rough height takes six
_WIDEST = 2**1000  # the most that a distance may be, in typical ones; doubles end at 2^1024

Corner = tuple[Fraction, Fraction]


class Line(NamedTuple):
    """The line a x + b y = c. A place's height is a x + b y - c, so (a, b) points to the side called "above"."""

    a: int
    b: int
    c: int


class Crossing(NamedTuple):
    """The place (x / w, y / w), with w > 0."""

    x: int
    y: int
    w: int


def crossing(first: Line, second: Line) -> Crossing:
    """The second's normal must be anticlockwise of the first's, by less than half a turn."""
    return Crossing(
        x=first.c * second.b - second.c * first.b,
        y=first.a * second.c - second.a * first.c,
        w=first.a * second.b - second.a * first.b,
    )


class _Axis:
    """A column as whole numbers of one unit, counted from its median. Typed decimals stay exact, as in `depth`."""

    def __init__(self, values: Floats) -> None:
        column = read_column(values, len(values))
        twos, fives = int(column.twos.min()), int(column.fives.min())
        whole = column.digits.astype(object) * 2 ** (column.twos - twos).astype(object)
        whole *= 5 ** (column.fives - fives).astype(object)
        self.unit = Fraction(2) ** twos * Fraction(5) ** fives
        self.origin = whole[np.argsort(values)[len(values) // 2]]
        self.whole = whole - self.origin
        # A typical distance: against the greatest, one huge value would make all other heights look like rounding.
        distances = np.abs(self.whole[self.whole != 0])
        self.reach = max(median_high(distances), distances.max() // _WIDEST) if len(distances) else 1
        self.floats = (self.whole / self.reach).astype(float)

    def value(self, whole: Fraction) -> Fraction:
        return (whole + self.origin) * self.unit


class Plane:
    """The sites of a 2D cloud."""

    def __init__(self, points: Floats) -> None:
        sites, site_of_row, self.weights = np.unique(points + 0.0, axis=0, return_inverse=True, return_counts=True)
        self.site_of_row = site_of_row.ravel()
        self._axes = [_Axis(column) for column in sites.T]
        self.x, self.y = (axis.whole for axis in self._axes)
        floats = np.array([self._axes[0].floats, self._axes[1].floats, np.ones(len(sites))])
        self.sizes = np.abs(floats).max(axis=0)  # a site's rounding errors are in proportion to this
        self._floats = floats / self.sizes

    def line_through(self, site: int, a: int, b: int) -> Line:
        common = math.gcd(a, b)
        return Line(a // common, b // common, (a * self.x[site] + b * self.y[site]) // common)

    def heights(self, line: Line, sites: Ints) -> Array:
        return line.a * self.x[sites] + line.b * self.y[sites] - line.c

    def rough_heights(self, line: Line) -> Floats:
        """Every site's height over its size, times one positive number, each to within ROUNDING."""
        terms = [line.a * self._axes[0].reach, line.b * self._axes[1].reach, -line.c]
        total = sum(map(abs, terms))
        return np.array([term / total for term in terms]) @ self._floats

    def sides(self, line: Line) -> Array:
        """1 for each site above the line, 0 on it, and -1 below."""
        heights = self.rough_heights(line)
        sides = (heights > ROUNDING).astype(np.int8) - (heights < -ROUNDING)
        unsure = np.flatnonzero(sides == 0)
        sides[unsure] = np.sign(self.heights(line, unsure))
        return sides

    def corner(self, place: Crossing) -> Corner:
        """A crossing in the data's own units."""
        return self._axes[0].value(Fraction(place.x, place.w)), self._axes[1].value(Fraction(place.y, place.w))
