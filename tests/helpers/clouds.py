"""Seeded clouds that are hard on geometry."""

import numpy as np


def tied_grid(seed, n, d, side=3):
    return np.random.default_rng(seed).integers(0, side, (n, d)).astype(float)


def gaussian(seed, n, d):
    return np.random.default_rng(seed).normal(size=(n, d))


def typed(values, form):
    """The doubles that reading `form % value` gives."""
    return np.vectorize(lambda value: float(form % value))(values)


def far_outlier(seed, n, d):
    points = gaussian(seed, n, d)
    points[0] = points[0] * 1e300
    points[1, 0] = 1e-30
    return points


HARD = {
    "grid": tied_grid,
    "binary": lambda seed, n, d: tied_grid(seed, n, d, 2),
    "gaussian": gaussian,
    "decimals": lambda seed, n, d: typed(tied_grid(seed, n, d, 4) / 10, "%.1f"),
    "inexact grid": lambda seed, n, d: tied_grid(seed, n, d, 4) * np.pi,
    "ulps apart": lambda seed, n, d: np.pi + tied_grid(seed, n, d, 4) * 2.0**-51,
    "near a line": lambda seed, n, d: gaussian(seed, n, 1) * np.arange(1, d + 1) / 3,
    "line": lambda seed, n, d: tied_grid(seed, n, 1, 6) * np.arange(1, d + 1),
    "flat": lambda seed, n, d: tied_grid(seed, n, d) @ np.triu(np.ones((d, d)), 1),
    "equal": lambda seed, n, d: np.full((n, d), 0.7),
    "far outlier": far_outlier,
    "mixed sizes": lambda seed, n, d: np.array([0.1, 0.2, 0.3, 3e-30, 7e40])[tied_grid(seed, n, d, 5).astype(int)],
}
