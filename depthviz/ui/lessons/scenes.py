"""The scenes and numbers behind the lessons."""

import math

import numpy as np

from depthviz.api import depth
from depthviz.datasets.generators import generate
from depthviz.depths import Simplicial
from depthviz.outliers.summary import centres
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers

DOZEN = np.array(
    [[1.1, 1.2], [4.2, 0.6], [8.1, 0.9], [9.3, 3.9], [7.4, 6.3], [3.3, 6.2]]
    + [[0.7, 4.3], [3.1, 2.7], [6.6, 2.2], [6.9, 4.6], [3.9, 4.5], [5.2, 3.4]]
)
CLEAN = (1.5 * generate("gaussian", 40, seed=3).points).round(5)
SCATTER = np.vstack([[0, 0], 0.45 * generate("gaussian", 39, seed=4).points]).round(5)
FAR = np.array([9.0, 4.0])


def spoiled(count: int) -> Floats:
    """The clean cloud with its first points moved to a clump far away."""
    return np.vstack([(FAR + SCATTER[:count]).round(5), CLEAN[count:]])


# Where to put bad points that are very far away.
IN_A_CLUMP = (1000 * FAR + SCATTER).round(5)
ON_A_RAY = (1000 + np.arange(len(CLEAN)))[:, None] * FAR
ALL_EQUAL = np.tile(1000 * FAR, (len(CLEAN), 1))


def breakdown_counts(bad: Floats) -> dict[str, int]:
    """For each centre, the fewest of these bad points that carry it off the clean cloud."""
    found: dict[str, int] = {}
    for count in range(1, len(CLEAN)):
        points = np.vstack([bad[:count], CLEAN[count:]])
        for name, centre in centres(points, depth(points)).items():
            if np.abs(centre).max() > np.abs(CLEAN).max():
                found.setdefault(name, count)
    return found


def hoeffding_half_width(samples: int, delta: float) -> float:
    return math.sqrt(math.log(2 / delta) / (2 * samples))


def repeated_estimates(points: Floats, row: int, samples: int, repeats: int) -> Floats:
    bound = Simplicial(points)
    return (
        np.array([bound.sample(np.array([row]), samples, (seed, 1), Workers())[0][0] for seed in range(repeats)])
        / samples
    )


def rank_of_middle(points: Floats, kind: str) -> float:
    """The share of two clusters' points that are shallower than the place halfway between the clusters."""
    return float((depth(points, kind) < depth(points, kind, np.zeros((1, 2)))[0]).mean())
