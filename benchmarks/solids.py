"""Halfspace depth and its regions in 3D, on one thread, against the last release and the peer."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import depthviz as dv
from benchmarks import peer
from benchmarks.measure import Row, in_new_process, seconds
from benchmarks.release import released
from benchmarks.speed import gaussian

MOST_MEGABYTES = 1000
QUERIES = 100  # from which the time of a slow method is scaled up
SETUP = """
import os; os.sched_setaffinity(0, [0])
from concurrent.futures import ThreadPoolExecutor
one = ThreadPoolExecutor(1)
cloud = lambda n: np.random.default_rng(0).standard_normal((n, 3))
dv.depth(cloud(100), 'halfspace')
"""


def depths_seconds(points: str, *, folder: Path | None = None, queries: int | None = None) -> float:
    """The time for the depths of some or all of the points that an expression gives."""
    work = f"dv.depth(points, 'halfspace', {f'points[:{queries}]' if queries else None}, executor=one)"
    return min(in_new_process(f"{SETUP}points = {points}", work, folder=folder)[0] for _ in range(2))


def rows() -> Iterator[Row]:
    before = {n: depths_seconds(f"cloud({n})", folder=released()) for n in (300, 1000)}
    before[5000] = depths_seconds("cloud(5000)", folder=released(), queries=QUERIES) * 5000 / QUERIES
    for n, least in ((1000, 10), (5000, 50)):
        now = depths_seconds(f"cloud({n})")
        measured = f"{before[n] / now:.0f}× ({now:.2f} s against {before[n]:.1f} s)"
        yield Row(f"All halfspace depths, 3D, n = {n:,}", f"{least}× the release", measured, before[n] >= least * now)
    for decimals in (0, 1, 2):
        points = f"cloud(1000).round({decimals})"
        ratio = depths_seconds(points, folder=released()) / depths_seconds(points)
        yield Row(f"The same of 1,000 points with {decimals} decimals", "no slower", f"{ratio:.1f}×", ratio >= 1)
    yield _beside_the_peer()
    for name, work, n, most in (
        ("The Tukey median of 300 points", "dv.tukey_median(cloud(300))", 300, 3),
        ("Five regions of 1,000 points", "regions_of(cloud(1000)).at_each([8, 40, 80, 140, 240])", 1000, 1),
    ):
        setup = f"{SETUP}from depthviz.summaries.regions import regions_of; dv.tukey_median(cloud(100))"
        spent, megabytes = in_new_process(setup, work)
        measured = f"{spent / before[n]:.2f} ({spent:.2f} s, {megabytes:.0f} MB)"
        is_met = spent <= most * before[n] and megabytes < MOST_MEGABYTES
        yield Row(f"{name}, against the release's depths", f"at most {most}, in 1 GB", measured, is_met)


def _beside_the_peer() -> Row:
    points = gaussian(1000, 3)
    theirs = partial(peer.in_python("halfspace"), points[:QUERIES], points, exact=True)
    differ = np.count_nonzero(np.rint(1000 * theirs()) != np.rint(1000 * dv.depth(points, "halfspace")[:QUERIES]))
    measured = f"{seconds(theirs, 1) * 1000 / QUERIES:.0f} s; {differ} of {QUERIES} counts differ"
    return Row("The peer's exact halfspace depths, 3D, n = 1,000", "", measured, None)
