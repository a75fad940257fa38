"""Synthetic clouds. They draw from RandomState, whose streams NumPy has frozen, so that share links last."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.random import RandomState

from depthviz.cloud import Cloud, plain_cloud
from depthviz.support import checks
from depthviz.support.arrays import Floats


class Generator(NamedTuple):
    title: str
    draw: Callable[[RandomState, int, int], Floats]
    is_scan: bool = False


def _gaussian(rng: RandomState, n: int, d: int) -> Floats:
    return rng.standard_normal((n, d))


def _correlated(rng: RandomState, n: int, d: int) -> Floats:
    return 0.9 * rng.standard_normal((n, 1)) + 0.4 * rng.standard_normal((n, d))


def _heavy_tailed(rng: RandomState, n: int, d: int) -> Floats:
    """Student's t with 3 degrees of freedom."""
    return rng.standard_normal((n, d)) / np.sqrt(rng.chisquare(3, (n, 1)) / 3)


def _skewed(rng: RandomState, n: int, d: int) -> Floats:
    return rng.lognormal(0, 0.7, (n, d))


def _clusters(rng: RandomState, n: int, d: int) -> Floats:
    return 0.6 * rng.standard_normal((n, d)) + np.where(rng.random_sample((n, 1)) < 0.5, -1, 1) * [2, 1, 1][:d]


def _uniform(rng: RandomState, n: int, d: int) -> Floats:
    return rng.uniform(-2, 2, (n, d))


def _ring(rng: RandomState, n: int, d: int) -> Floats:
    """A ring so thin that all depths nearly tie: the hard case for a bandit."""
    directions = rng.standard_normal((n, d))
    return directions / np.sqrt((directions**2).sum(axis=1, keepdims=True)) * rng.uniform(1.995, 2.005, (n, 1))


def _grid(rng: RandomState, n: int, d: int) -> Floats:
    return np.round(2 * rng.standard_normal((n, d))) / 2


def _surface(rng: RandomState, n: int, d: int) -> Floats:
    """A doughnut, or in 2D a flower's outline, as a scanner would give it: thin, and with 1% of strays."""
    around, across = rng.uniform(0, 2 * np.pi, (2, n))
    radius = 2 + 0.7 * np.cos(5 * around if d == 2 else across)
    points = np.column_stack([radius * np.cos(around), radius * np.sin(around), 0.7 * np.sin(across)])[:, :d]
    points += 0.01 * rng.standard_normal((n, d))
    points[n - n // 100 :] = rng.uniform(-1, 1, (n // 100, d)) * [3, 3, 2][:d]
    return points


GENERATORS = {
    "gaussian": Generator("Gaussian", _gaussian),
    "correlated": Generator("Correlated", _correlated),
    "heavy": Generator("Heavy-tailed", _heavy_tailed),
    "skewed": Generator("Skewed", _skewed),
    "clusters": Generator("Two clusters", _clusters),
    "uniform": Generator("Uniform", _uniform),
    "ring": Generator("Ring or shell (hard)", _ring),
    "grid": Generator("Rounded grid", _grid),
    "surface": Generator("Scanned surface with strays", _surface, is_scan=True),
}


def generate(shape: str, n: int, d: int = 2, seed: int = 0, outliers: float = 0) -> Cloud:
    """A cloud whose last rows, a share `outliers` of them, are planted in a clump far to one side."""
    generator = checks.choice(GENERATORS, shape, "generator")
    rng = RandomState(seed)
    points = generator.draw(rng, n, d)
    planted = round(n * checks.number(outliers, "The share of outliers", 0, 0.5))
    if not planted:
        return replace(plain_cloud(points, generator.title), made_as_scan=generator.is_scan)
    points[-planted:] = np.round(0.5 * rng.standard_normal((planted, d)) + [8, -6, 6][:d], 1)
    labels = [""] * (n - planted) + ["planted"] * planted
    return replace(plain_cloud(points, generator.title, labels), made_as_scan=generator.is_scan)
