"""Points and lines of the plane in whole numbers. Floats give most signs, and integers give the rest."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from depthviz.depths.geometry.exact.decimals import Decimals, read_column
from depthviz.depths.geometry.frames.sites import distinct_rows
from depthviz.support.arrays import Array, Floats, Ints

ROUNDING = 2.0**-49  # sixteen times the error of one operation on doubles below 1; a rough height takes ten
_MODERATE = 1e100  # between this and its inverse, a difference of doubles neither overflows nor loses digits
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
    """Where two lines cross. The second's normal must be anticlockwise of the first's, by less than half a turn."""
    return Crossing(
        x=first.c * second.b - second.c * first.b,
        y=first.a * second.c - second.a * first.c,
        w=first.a * second.b - second.a * first.b,
    )


class _WholeNumbers:
    """A column as whole numbers of one unit. They are made only when asked for, since most never are."""

    def __init__(self, column: Decimals) -> None:
        self._column = column
        self._twos, self._fives = int(column.twos.min()), int(column.fives.min())
        self.unit = Fraction(2) ** self._twos * Fraction(5) ** self._fives
        self.origin = 0

    def __getitem__(self, sites: Any) -> Any:
        digits, twos, fives, _ = (np.asarray(part[sites]).astype(object) for part in self._column)
        return digits * 2 ** (twos - self._twos) * 5 ** (fives - self._fives) - self.origin


class Axis:
    """A column in whole numbers and in floats, counted from its median. Typed decimals stay exact, as in `depth`."""

    def __init__(self, values: Floats) -> None:
        column = read_column(values, len(values))
        middle = np.argpartition(values, len(values) // 2)[len(values) // 2]
        self.whole = _WholeNumbers(column)
        self.origin = self.whole.origin = self.whole[middle]
        self.unit = self.whole.unit
        self.ends = self.whole[values.argmin()], self.whole[values.argmax()]
        # A typical distance: against the greatest, one huge value would make all other heights look like rounding.
        distances = np.abs(values / 2 - values[middle] / 2)
        apart = np.flatnonzero(distances)
        typical = apart[np.argpartition(distances[apart], len(apart) // 2)[len(apart) // 2]] if len(apart) else middle
        self.reach = max(abs(self.whole[typical]), max(map(abs, self.ends)) // _WIDEST, 1)
        sizes = np.abs(values[values != 0])
        if len(sizes) and sizes.min() > 1 / _MODERATE and sizes.max() < _MODERATE:
            lost = values * column.excess
            self.floats = ((values - values[middle]) + (lost - lost[middle])) / float(self.reach * self.unit)
        else:
            self.floats = (self.whole[:] / self.reach).astype(float)

    def value(self, whole: Fraction) -> Fraction:
        return (whole + self.origin) * self.unit


class Plane:
    """The sites of a 2D cloud."""

    def __init__(self, points: Floats) -> None:
        sites, self.site_of_row = distinct_rows(points + 0.0)
        self.weights = np.bincount(self.site_of_row)
        self._axes = [Axis(column) for column in sites.T]
        self.x, self.y = (axis.whole for axis in self._axes)
        self.x_ends, self.y_ends = (axis.ends for axis in self._axes)
        floats = np.array([self._axes[0].floats, self._axes[1].floats, np.ones(len(sites))])
        self.sizes = np.abs(floats).max(axis=0)  # a site's rounding errors are in proportion to this
        self._floats = floats / self.sizes

    @property
    def rough_rows(self) -> Floats:
        """Every row in floats, with a row of the array for each axis."""
        return np.array([axis.floats[self.site_of_row] for axis in self._axes])

    def direction(self, rough: Floats) -> tuple[int, int]:
        """A direction among the rough rows, in whole numbers."""
        a, b = (round(part * 2**52) for part in rough.tolist())
        return a * self._axes[1].reach, b * self._axes[0].reach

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
