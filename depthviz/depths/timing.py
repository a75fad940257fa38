"""Rough times on one core for a depth's tests and exact values. No result depends on them."""

import math

from depthviz.depths import DEPTHS

_SORT_NS = 12.0  # a point in one angular sort, while the cloud fits in cache
_SORT_NS_LARGE = 18.0
_SORT_NS_PAST_3D = 110.0
_TEST_NS = {"simplex": 0.3, "hyperplane": 0.7, "volume": 0.7, "kernel": 6.0, "pair": 4.0, "none": 2000.0}
_ANY_DIMENSION_NS = 10.0  # a test outside 2D and 3D, for each dimension


def pull_seconds(kind: str, d: int) -> float:
    shape = DEPTHS[kind].shape
    if shape == "pair":
        return 1e-9 * (_TEST_NS[shape] + d)
    return 1e-9 * (_TEST_NS[shape] if d in (2, 3) or shape in ("kernel", "none") else _ANY_DIMENSION_NS * d)


def exact_seconds(kind: str, n: int, d: int, *, method: str = "sweep") -> float:
    """For one of n points' exact depths."""
    depth = DEPTHS[kind]
    if depth.method_for(d, method) == "formula":
        return 2e-6 * d
    if depth.method_for(d, method) == "sweep" and d > 3:
        return 1e-9 * _SORT_NS_PAST_3D * n * math.comb(n, d - 2)
    if depth.method_for(d, method) != "sweep":
        listing = (
            0 if depth.shape in ("kernel", "pair") else (1e-7 if d <= 3 else 5e-6) / n
        )  # a subset is listed once for all n points
        return depth.cost_of(n, d, method) * (pull_seconds(kind, d) + listing)
    sorted_points = n ** (d - 1) / (2 if d == 3 and kind in ("simplicial", "halfspace", "majority") else 1)
    return 1e-9 * sorted_points * (_SORT_NS if n < 60_000 else _SORT_NS_LARGE)
