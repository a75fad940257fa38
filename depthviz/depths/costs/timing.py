"""Rough times on one core for a depth's tests and exact values, as measured for docs/performance.md.

They are formulas, and never readings of a clock, so that what is decided by them is the same on every machine.
"""

import math

from depthviz.depths import DEPTHS

_SORT_NS = 12.0  # a point in one angular sort, while the cloud fits in the processor's cache
_SORT_NS_LARGE = 18.0
_FITS_IN_CACHE = 60_000  # points
_SORT_NS_PAST_3D = 110.0
_BOUNDING_NS = 220.0  # a point in the search for one halfspace depth in 3D
_SIMPLEX_TEST_NS = 10.0  # for each dimension, outside 2D and 3D
_FORMULA_NS = 2000.0  # for each dimension
_LISTING_NS = 100.0  # to list one subset
_LISTING_NS_PAST_3D = 5000.0
_SWEEP_HALF_THE_PIVOTS = ("simplicial", "majority")


def sample_test_seconds(kind: str, d: int) -> float:
    """The forecast time for one test of a point against a sample."""
    depth = DEPTHS[kind]
    nanoseconds = depth.sample_kind.nanoseconds
    if d in (2, 3) or not depth.sampled:
        return 1e-9 * nanoseconds
    return 1e-9 * (_SIMPLEX_TEST_NS * d if depth.samples_grow_with_d() else nanoseconds + d)


def sample_seconds(kind: str, points: int, d: int) -> float:
    """The forecast time to draw one sample and test so many points against it."""
    is_quick_to_draw = d in (2, 3) or not DEPTHS[kind].samples_grow_with_d()
    drawing = _LISTING_NS if is_quick_to_draw else _LISTING_NS_PAST_3D * max(d / 4, 1) ** 2
    return 1e-9 * drawing + points * sample_test_seconds(kind, d)


def exact_seconds(kind: str, n: int, d: int, *, method: str = "sweep") -> float:
    """The forecast time for one of n points' exact depths."""
    depth = DEPTHS[kind]
    used = depth.method_for(d, method)
    if used == "formula":
        return 1e-9 * _FORMULA_NS * d
    if used == "sweep":
        return _sweep_seconds(kind, n, d)
    listing = 0.0
    if depth.samples_grow_with_d():
        listing = 1e-9 * (_LISTING_NS if d <= 3 else _LISTING_NS_PAST_3D) / n  # a subset is listed once for all points
    return depth.cost_of(n, d, method) * (sample_test_seconds(kind, d) + listing)


def _sweep_seconds(kind: str, n: int, d: int) -> float:
    if d > 3:
        return 1e-9 * _SORT_NS_PAST_3D * n * math.comb(n, d - 2)
    if d == 3 and kind == "halfspace":
        return 1e-9 * _BOUNDING_NS * n
    sorted_points = n ** (d - 1) / (2 if d == 3 and kind in _SWEEP_HALF_THE_PIVOTS else 1)
    return 1e-9 * sorted_points * (_SORT_NS if n < _FITS_IN_CACHE else _SORT_NS_LARGE)
