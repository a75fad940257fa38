"""Compile the usual kernels, or load them from the cache, the likeliest first."""

import os
import threading

from depthviz import api
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.summaries.regions import regions_of

_POINTS = 100  # enough for a few rounds of sampling


def first_change() -> None:
    """What the first change of a setting is likely to need. The server does this itself."""
    api.solve(generate("gaussian", _POINTS).points)


def _in_3d() -> None:
    points = generate("gaussian", _POINTS, 3).points
    api.solve(points)
    api.depth(points)
    api.solve(points, strategy="champion")
    for kind in DEPTHS:
        api.solve(points[:30], kind=kind)
    regions_of(points).median()  # large enough for the bounds of halfspace depth too


def _in_2d() -> None:
    points = generate("gaussian", _POINTS).points
    for kind in reversed(DEPTHS):  # the server is at work on the first
        api.solve(points, kind=kind)
    api.solve(generate("gaussian", 100 * _POINTS).points, strategy="champion")  # large enough for its upper bound


def _end_with_the_server(pipe: int) -> None:
    os.read(pipe, 1)
    os._exit(1)


def main(share: int) -> None:
    """One share of the work, in a process of its own."""
    # On Windows, loading OpenBLAS hangs while a thread waits on standard input (numpy issue 24290). So wait on a copy.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_end_with_the_server, args=(pipe,), daemon=True).start()
    (_in_3d, _in_2d)[share]()
