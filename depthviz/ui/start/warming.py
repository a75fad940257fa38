"""Fill the cache of compiled kernels, the likeliest first. It runs as a process of its own, at the lowest priority."""

import os

from depthviz import api
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.outliers.finding import find_outliers


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(19)
    flat, solid = (generate("gaussian", 100, d).points for d in (2, 3))
    for points in (solid, flat):
        api.solve(points)
        api.depth(points)
    for points in (flat, solid):
        api.solve(points, strategy="champion")
        find_outliers(points)
    for kind in DEPTHS:
        api.solve(flat, kind=kind)
        api.solve(solid[:30], kind=kind)


if __name__ == "__main__":
    main()
