"""How a depth's subsets are cut into batches, each with its own seed, and how batches are grouped into jobs.

Seeded runs depend on the batches. They depend on the jobs only where scores are floats, whose sums have an order.
"""

import math
from dataclasses import dataclass

import numpy as np

from depthviz.depths.geometry.subsets import draw_subsets
from depthviz.support.arrays import Ints
from depthviz.support.parallel import spans

# The measured ratio of the time to set up one simplex to the time of one test. Seeded runs depend on it.
TESTS_TO_DRAW = 50.0
_DEARER = 100  # about how many times dearer a test against a simplex is outside 2D and 3D
_FEW_TESTS = 3e6  # about a millisecond's worth, which a second thread would not shorten

Draws = list[tuple[int, tuple[int, ...]]]  # for each batch of subsets, its size and its seed


@dataclass(frozen=True, kw_only=True)
class Batching:
    n: int
    subset_size: int
    tests_per_job: float
    in_2d_or_3d: bool
    samples_grow_with_d: bool
    is_shared: bool  # every subset is tested against all n points
    scores_are_counts: bool

    def batches(self, count: int, sites: int) -> list[range]:
        tests = self.tests_per_job if self.in_2d_or_3d else self.tests_per_job / _DEARER
        most = 1 << 13 if self.in_2d_or_3d else 1 << 12
        most = min(most, max(256, (count + 1) // 2))  # so that a short round still keeps two cores busy
        return spans(count, min(most, tests / self._tested(sites)))

    def jobs(self, count: int, sites: int, seed: tuple[int, ...]) -> list[Draws]:
        draws = self._draws(count, sites, seed)
        together = 1.0
        if self.in_2d_or_3d:
            if self.scores_are_counts and count * (self._tested(sites) + TESTS_TO_DRAW) < _FEW_TESTS:
                together = len(draws)
        elif not self.samples_grow_with_d:  # more columns hardly make such a test dearer
            together = min(_DEARER, len(draws) / 2)
        return [draws[span.start : span.stop] for span in spans(len(draws), together)]

    def subsets(self, draws: Draws) -> Ints:
        return np.concatenate([draw_subsets(self.n, self.subset_size, *draw) for draw in draws])

    def first_subsets(self, count: int, sites: int, seed: tuple[int, ...], *, most: int) -> Ints:
        draws = self._draws(count, sites, seed)
        smallest = min(size for size, _ in draws)
        return self.subsets(draws[: math.ceil(most / smallest)])[:most]

    def _draws(self, count: int, sites: int, seed: tuple[int, ...]) -> Draws:
        return [(len(span), (*seed, k)) for k, span in enumerate(self.batches(count, sites))]

    def _tested(self, sites: int) -> int:
        return self.n if self.is_shared else sites
