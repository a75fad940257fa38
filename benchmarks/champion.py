"""The champion strategy against the paper's algorithm on the `tight` schedule."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import depthviz as dv
from benchmarks import peer
from benchmarks.measure import Row, in_new_process, in_turns
from benchmarks.speed import gaussian
from depthviz.datasets.generators import generate
from depthviz.support.arrays import Floats

STRATEGIES = ("elimination", "champion")


def clouds(shape: str, n: int, d: int = 2) -> list[Floats]:
    return [generate(shape, n, d, seed).points for seed in range(4)]


def gains(several: list[Floats], task: Any = None) -> tuple[float, float]:
    """How many times less the champion costs in all, and how many times less time it takes."""
    costs, times = np.zeros((2, 2))
    for points in several:
        runs = [partial(dv.solve, points, task or dv.Median(), strategy=strategy) for strategy in STRATEGIES]
        costs += [run().cost for run in runs]
        times += in_turns(runs, 3)
    return costs[0] / costs[1], times[0] / times[1]


def rows() -> Iterator[Row]:
    cost, _ = gains(clouds("gaussian", 2000))
    yield Row("Champion's cost, n = 2,000", "2.5× less", f"{cost:.1f}×", cost >= 2.5)
    cost, time = gains(clouds("gaussian", 20_000))
    yield Row("Champion's cost, n = 20,000", "4× less", f"{cost:.1f}×", cost >= 4)
    yield Row("Champion's time, n = 20,000", "2× less", f"{time:.1f}×", time >= 2)
    points = gaussian(20_000)
    runs = [partial(dv.solve, points, strategy="champion"), partial(peer.simplicial, points, points[:400])]
    ours, peers = in_turns(runs)
    ratio = peers * 50 / ours
    yield Row(
        "Champion's time, n = 20,000",
        "1,000× the peer's time for all depths",
        f"{ratio:,.0f}× ({ours:.3f} s)",
        ratio >= 1000,
    )
    for name, several in {
        "ring, n = 2,000": clouds("ring", 2000),
        "skewed, n = 20,000": clouds("skewed", 20_000),
        "rounded, n = 20,000": [cloud.round(2) for cloud in clouds("gaussian", 20_000)],
        "3D, n = 2,000": clouds("gaussian", 2000, 3),
    }.items():
        cost, time = gains(several)
        yield Row(
            f"Champion, {name}",
            "2× less cost, no slower",
            f"cost {cost:.1f}×, time {time:.1f}×",
            cost >= 2 and time >= 1,
        )
    cost, _ = gains(clouds("gaussian", 20_000)[:2], dv.Deepest(20))
    yield Row("Champion's cost, Deepest(20), n = 20,000", "2× less", f"{cost:.1f}×", cost >= 2)
    yield from _million()
    yield from _million()


def _million() -> Iterator[Row]:
    def measure(strategy: str) -> tuple[float, ...]:
        cloud = "np.random.default_rng(0).standard_normal"
        solve = f"dv.solve({{}}, strategy={strategy!r})".format
        setup = f"{solve(cloud + '((500, 2))')}; points = {cloud}((10**6, 2))"
        return in_new_process(setup, f"print({solve('points')}.cost)")

    (cost, time, memory), (own_cost, own_time, own_memory) = map(measure, STRATEGIES)
    yield Row("Champion's cost, n = 1,000,000", "5× less", f"{cost / own_cost:.1f}×", cost >= 5 * own_cost)
    yield Row("Champion's time, n = 1,000,000", "3× less", f"{time / own_time:.1f}×", time >= 3 * own_time)
    yield Row("Champion's time, n = 1,000,000", "aim: 5 s", f"{own_time:.1f} s", own_time <= 5)
    yield Row(
        "Champion's memory, n = 1,000,000", "no more", f"{own_memory:.0f} MB against {memory:.0f}", own_memory <= memory
    )


def _million() -> Iterator[Row]:
    """Time a million points, over three clouds of each kind, since a run's time depends on its luck."""
    warm = "dv.solve(generate('gaussian', 20_000).points.round(3), strategy='champion')"
    for name, points in {
        "Gaussian": "generate('gaussian', 10**6, 2, {}).points",
        "skewed": "generate('skewed', 10**6, 2, {}).points",
        "rounded": "generate('gaussian', 10**6, 2, {}).points.round(3)",
    }.items():
        measured = []
        for seed in range(3):
            setup = f"from depthviz.datasets.generators import generate; {warm}; points = {points.format(seed)}"
            measured.append(in_new_process(setup, "dv.solve(points, strategy='champion')"))
        times, memory = np.transpose(measured)
        yield Row(f"Champion's median of a million, {name}", "", f"{times.mean():.1f} s, {memory.max():.0f} MB", None)
