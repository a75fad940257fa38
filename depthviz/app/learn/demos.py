"""The clouds of the lessons, and the runs that the engine makes on them."""

from functools import cache
from typing import NamedTuple

import numpy as np

from depthviz import api
from depthviz.bandit.engine.records import Run
from depthviz.cloud import Cloud, plain_cloud
from depthviz.datasets.bundled import load_example
from depthviz.datasets.generators import generate
from depthviz.settings import links
from depthviz.settings.questions import QUESTIONS
from depthviz.settings.table import Settings, run_arguments
from depthviz.support.arrays import Floats

DOZEN = np.array(
    [[1.1, 1.2], [4.2, 0.6], [8.1, 0.9], [9.3, 3.9], [7.4, 6.3], [3.3, 6.2]]
    + [[0.7, 4.3], [3.1, 2.7], [6.6, 2.2], [6.9, 4.6], [3.9, 4.5], [5.2, 3.4]]
)
BOX = [0, 0, 10, 7]  # left, bottom, right and top of the pictures of small clouds
GAUSSIAN = Settings()  # Explore's first run
RING = Settings(shape="ring")


def gaussian(n: int, *, seed: int) -> Floats:
    return generate("gaussian", n, seed=seed).points


def drawn(points: Floats, *, kind: str = "simplicial") -> Settings:
    return Settings(source="draw", points=links.write_drawing(points), kind=kind)


class Solved(NamedTuple):
    cloud: Cloud
    run: Run
    depths: Floats

    @property
    def cost(self) -> float:
        """A run's cost, as a share of computing every depth."""
        return self.run.cost / self.run.every_depth_cost


@cache
def solved(demo: Settings) -> Solved:
    """What Explore would show."""
    cloud = _cloud(demo)
    n, d = cloud.points.shape
    run = api.solve(cloud.points, QUESTIONS[demo.question].build(n, demo), **run_arguments(demo, n, d))
    return Solved(cloud, run, api.depth(cloud.points, demo.kind))


def _cloud(demo: Settings) -> Cloud:
    if demo.source == "draw":
        return plain_cloud(links.read_drawing(demo.points))
    if demo.source == "example":
        return load_example(demo.example)
    return generate(demo.shape, demo.n, demo.d, demo.cloud_seed)
