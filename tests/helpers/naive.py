"""Every depth straight from its definition, in exact arithmetic. Shares no code with the package."""

from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import comb, factorial, fsum, hypot


def _is_short(value):
    return float(f"{value:.14e}") == value


def exact_points(points, at=None):
    """Sample and queries as fractions: typed decimals where the sample's whole column is short."""
    sample = [[float(v) for v in row] for row in points]
    queries = sample if at is None else [[float(v) for v in row] for row in at]
    decimal = [all(map(_is_short, column)) for column in zip(*sample, strict=True)]

    def convert(row):
        return [Fraction(repr(v) if typed and _is_short(v) else v) for v, typed in zip(row, decimal, strict=True)]

    return [convert(row) for row in sample], [convert(row) for row in queries]


def det(rows):
    if not rows:
        return 1
    return sum((-1) ** i * v * det([r[:i] + r[i + 1 :] for r in rows[1:]]) for i, v in enumerate(rows[0]) if v)


def minus(a, b):
    return [x - y for x, y in zip(a, b, strict=True)]


def _weights(vertices, q):
    """The unique barycentric weights of q, or None."""
    rows = [[v[k] for v in vertices] + [q[k]] for k in range(len(q))] + [[Fraction(1)] * (len(vertices) + 1)]
    for col in range(len(vertices)):
        pivot = next((r for r in range(col, len(rows)) if rows[r][col]), None)
        if pivot is None:
            return None
        rows[col], rows[pivot] = rows[pivot], rows[col]
        lead = [v / rows[col][col] for v in rows[col]]
        rows = [lead if r == col else minus(row, [row[col] * v for v in lead]) for r, row in enumerate(rows)]
    return None if any(row[-1] for row in rows[len(vertices) :]) else [row[-1] for row in rows[: len(vertices)]]


def in_hull(vertices, q):
    return _in_hull(tuple(sorted(set(map(tuple, vertices)))), tuple(q))


@lru_cache(maxsize=100_000)  # flat simplices share most of their faces
def _in_hull(vertices, q):
    weights = _weights(vertices, q)
    if weights is not None:
        return min(weights) >= 0
    return len(vertices) > 1 and any(_in_hull(fewer, q) for fewer in combinations(vertices, len(vertices) - 1))


def strictly_inside(vertices, q):
    weights = _weights(vertices, q)
    return weights is not None and min(weights) > 0


def simplicial_counts(points, at=None, holds=in_hull):
    sample, queries = exact_points(points, at)
    return [sum(holds(s, q) for s in combinations(sample, len(q) + 1)) for q in queries]


def simplicial(points, at=None):
    return [Fraction(c, comb(len(points), len(points[0]) + 1)) for c in simplicial_counts(points, at)]


def burr(points, at=None):
    total = 2 * comb(len(points), len(points[0]) + 1)
    both = zip(simplicial_counts(points, at), simplicial_counts(points, at, strictly_inside), strict=True)
    return [Fraction(closed + strict, total) for closed, strict in both]


def majority(points, at=None):
    sample, queries = exact_points(points, at)
    counts = [0] * len(queries)
    subsets = list(combinations(sample, len(sample[0])))
    for subset in subsets:
        sides = [det([minus(v, p) for v in subset]) for p in sample + queries]
        major = [way for way in (1, -1) if 2 * sum(way * s >= 0 for s in sides[: len(sample)]) >= len(sample)]
        for i, side in enumerate(sides[len(sample) :]):
            counts[i] += any(way * side >= 0 for way in major)
    return [Fraction(c, len(subsets)) for c in counts]


def oja(points, at=None):
    sample, queries = exact_points(points, at)
    d = len(sample[0])
    volumes = [sum(abs(det([minus(v, q) for v in s])) for s in combinations(sample, d)) for q in queries]
    return [1 / (1 + Fraction(v) / factorial(d) / comb(len(sample), d)) for v in volumes]


def halfspace(points, at=None):
    """Rows fit in an open halfspace through q if no simplex on them holds q: remove the fewest to get there."""
    sample, queries = exact_points(points, at)
    n = len(sample)
    depths = []
    for q in queries:
        small = (s for size in range(1, len(q) + 2) for s in combinations(range(n), size))
        holding = [sum(1 << i for i in s) for s in small if in_hull([sample[i] for i in s], q)]
        depths.append(Fraction(min(gone.bit_count() for gone in range(1 << n) if all(gone & h for h in holding)), n))
    return depths


def spatial(points, at):
    def length(query):
        units = [[v / hypot(*vector) for v in vector] for point in points if any(vector := minus(point, query))]
        return hypot(*(fsum(column) for column in zip(*units, strict=True))) / len(points)

    return [1 - length(query) for query in at]
