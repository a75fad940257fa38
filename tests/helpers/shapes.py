"""Seeded clouds of ordinary rows, each with ten strays at the end."""

import numpy as np

STRAYS = 10


def _directions(rng, n, d):
    vectors = rng.normal(size=(n, d))
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def _tilted(rng, points):
    return points @ np.linalg.qr(rng.normal(size=(points.shape[1],) * 2))[0]


def gaussian(rng, n, d=2):
    return rng.normal(size=(n, d)), 8 * _directions(rng, STRAYS, d)


def heavy_tails(rng, n):
    return rng.normal(size=(n, 2)) / np.sqrt(rng.chisquare(3, (n, 1)) / 3), 80 * _directions(rng, STRAYS, 2)


def exponential(rng, n):
    return rng.exponential(size=(n, 3)), rng.uniform(15, 25, (STRAYS, 3))


def lognormal(rng, n):
    return rng.lognormal(size=(n, 2)), rng.uniform([-3, 0.5], [-2, 4], (STRAYS, 2))


def correlated_lognormal(rng, n):
    logs = rng.normal(size=(n, 1)) * 0.97 + 0.24 * rng.normal(size=(n, 2))
    return np.exp(logs), rng.uniform([0.1, 3], [0.25, 5], (STRAYS, 2))


def zero_inflated(rng, n):
    spend = rng.gamma(2, 20, n) * (rng.random(n) < 0.4)
    return np.c_[spend, rng.normal(50, 10, n)], rng.uniform([600, 35], [900, 65], (STRAYS, 2))


def likert(rng, n):
    answers = np.clip(
        np.rint(3.5 + 0.7 * rng.normal(size=(n + STRAYS, 1)) + 0.6 * rng.normal(size=(n + STRAYS, 3))), 1, 5
    )
    answers[n:, 0] = 44
    return answers[:n], answers[n:]


def counts(rng, n):
    return rng.poisson([0.5, 3], (n, 2)), np.c_[rng.integers(12, 20, STRAYS), rng.poisson(3, STRAYS)]


def clusters(rng, n, share=0.5):
    apart = np.array([30, 10])
    points = rng.normal(size=(n, 2)) + (np.arange(n) < max(share * n, 35))[:, None] * apart
    return points, rng.uniform(0.3, 0.7, (STRAYS, 1)) * apart + rng.normal(size=(STRAYS, 2))


def tight_and_loose(rng, n):
    points = np.vstack([0.2 * rng.normal(size=(n - n // 3, 3)), 2 * rng.normal(size=(n // 3, 3)) + [40, 0, 20]])
    return points, 2.5 * _directions(rng, STRAYS, 3)


def ring(rng, n):
    return _directions(rng, n, 2) * rng.normal(1, 0.04, (n, 1)), rng.uniform(-0.35, 0.35, (STRAYS, 2))


def banana(rng, n):
    x = rng.uniform(-2, 2, n)
    return np.c_[x, x**2] + 0.08 * rng.normal(size=(n, 2)), rng.uniform([-0.4, 1.8], [0.4, 3.5], (STRAYS, 2))


def sphere(rng, n):
    return _directions(rng, n, 3) * rng.normal(1, 0.01, (n, 1)), rng.uniform(-0.3, 0.3, (STRAYS, 3))


def thin(rng, n, d=2):
    points = rng.normal(size=(n + STRAYS, d))
    points[n:, -1] = rng.choice([-1, 1], STRAYS) * rng.uniform(8, 14, STRAYS)
    points = _tilted(rng, points * np.r_[np.ones(d - 1), 1e-3])
    return points[:n], points[n:]


def thin_and_skewed(rng, n):
    x = rng.lognormal(0, 0.8, n + STRAYS)
    y = 2 * x + 0.02 * np.r_[rng.normal(size=n), rng.choice([-1, 1], STRAYS) * rng.uniform(10, 20, STRAYS)]
    return np.c_[x, y][:n], np.c_[x, y][n:]


def waves(rng, n):
    x, y = rng.uniform(0, 6, (2, n + STRAYS))
    off = np.r_[0.01 * rng.normal(size=n), rng.choice([-1, 1], STRAYS) * rng.uniform(1.5, 2.5, STRAYS)]
    points = _tilted(rng, np.c_[x, y, 0.6 * np.sin(x) * np.cos(y) + off])
    return points[:n], points[n:]


def moons(rng, n):
    angle = rng.uniform(0, np.pi, n)
    lower = np.arange(n) % 2
    points = np.c_[np.cos(angle) + lower, np.sin(angle) * (1 - 2 * lower) + 0.5 * lower]
    strays = np.array([[-0.8, -0.6], [1.9, 1.1]])[np.arange(STRAYS) % 2] + rng.uniform(-0.15, 0.15, (STRAYS, 2))
    return points + 0.04 * rng.normal(size=(n, 2)), strays


def uniform(rng, n):
    return rng.uniform(-1, 1, (n, 2)), 4 * _directions(rng, STRAYS, 2)


def mixed_table(rng, n):
    m = n + STRAYS
    age = rng.integers(18, 80, m)
    member = rng.random(m) < 0.15
    table = np.c_[age, rng.lognormal(10, 0.6, m).round(-2), member, rng.poisson(1.2, m), rng.normal(170, 9, m).round()]
    table[n : n + 5, 0] = 999
    table[n + 5 :, 4] = 1.75
    return table[:n], table[n:]


SHAPES = {
    **{make.__name__.replace("_", " "): make for make in (gaussian, heavy_tails, exponential, lognormal)},
    **{make.__name__.replace("_", " "): make for make in (correlated_lognormal, zero_inflated, likert, counts)},
    **{make.__name__.replace("_", " "): make for make in (clusters, tight_and_loose, ring, banana, sphere, thin)},
    **{make.__name__.replace("_", " "): make for make in (thin_and_skewed, waves, moons, uniform, mixed_table)},
    "unequal clusters": lambda rng, n: clusters(rng, n, 0.15),
    "thin in 3D": lambda rng, n: thin(rng, n, 3),
    "gaussian in 6D": lambda rng, n: gaussian(rng, n, 6),
}


def planted(name, n, seed=0):
    return np.vstack(SHAPES[name](np.random.default_rng(seed), n)).astype(float)


def races(seed, n=36):
    """Lengths, ascents and times that follow both to 8%, with an hour added to the first race, which is a short one."""
    rng = np.random.default_rng(seed)
    km = rng.lognormal(2.2, 0.65, n)
    ascent = km * rng.lognormal(3.9, 0.35, n)
    minutes = (4.7 * km + 0.028 * ascent) * rng.lognormal(0, 0.08, n)
    table = np.c_[km.round(1), ascent.round(-1), minutes.round(1)]
    short = np.argsort(km)[rng.integers(n // 3)]
    table[[0, short]] = table[[short, 0]]
    table[0, 2] += 60
    return table


def with_scattered_strays(scan, seed=0, count=30):
    """Strays in a scan's box, each further from it than four times the 90th percentile of the 8th neighbour."""
    from scipy.spatial import cKDTree

    tree = cKDTree(scan)
    rng = np.random.default_rng(seed)
    least = 4 * np.quantile(tree.query(scan, 9)[0][:, -1], 0.9)
    tried = rng.uniform(scan.min(axis=0), scan.max(axis=0), (20_000, scan.shape[1]))
    return np.vstack([scan, tried[tree.query(tried)[0] > least][:count]])
