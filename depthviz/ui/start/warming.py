"""Fill the cache of compiled kernels, the likeliest first. It runs as a process of its own, at the lowest priority."""

import os
import threading

from depthviz import api
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.outliers.finding import find_outliers


def _end_with_the_server() -> None:
    os.read(0, 1)
    os._exit(0)


def main() -> None:
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    flat, solid = (generate("gaussian", 100, d).points for d in (2, 3))
    api.solve(solid)
    api.depth(solid)
    for points in (flat, solid):
        api.solve(points, strategy="champion")
        find_outliers(points)
    for kind in DEPTHS:
        api.solve(flat, kind=kind)
        api.solve(solid[:30], kind=kind)
