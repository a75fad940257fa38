"""What all built-in depths share: each is a monotone function of a mean score over subsets of rows."""

import math
from collections.abc import Callable, Iterator
from typing import Any, ClassVar, TypeVar

import numpy as np

from depthviz.depths.costs.batching import Draws
from depthviz.depths.costs.counted import Costs
from depthviz.depths.geometry.frames.sites import make_frame
from depthviz.depths.geometry.subsets import list_subsets
from depthviz.depths.samples import SampleKind
from depthviz.support import checks
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers, spans

EXACT_METHODS = {
    "sweep": "An angular sweep around each point; enumeration where there is none.",
    "enumeration": "Test every subset, as the definition says.",
}
SHOWN = 8  # subsets of each round that are kept for drawing
EXACT_STAGE = "Computing exact depths"
SWEEP_JOB = 3e6  # sites that one job sorts: some 50 ms

B = TypeVar("B", bound="BoundDepth")
R = TypeVar("R")


class BoundDepth(Costs):
    """A notion of depth bound to one cloud. A subclass gives `score`, and `swept` if it has a sweep.

    This class says what the depth is, and `Costs` what it takes to compute.
    """

    title: ClassVar[str]
    about: ClassVar[str]  # in a sentence, for the pages
    formula: ClassVar[str] = ""  # of the depth D(x) among the rows X1 … Xn, in plain text
    reference: ClassVar[str] = ""
    sample_kind: ClassVar[SampleKind] = SampleKind(shape="corners")
    top_score: float = 1  # the greatest score of one subset
    rises: ClassVar[bool] = True  # whether the depth rises with the score
    is_exact: ClassVar[bool] = True  # False if even the full computation only approximates the definition

    def __init__(self, points: Floats, at: Floats | None = None, *, method: str = "sweep") -> None:
        checks.choice(EXACT_METHODS, method, "exact method")
        checks.enough_points(points, self.fewest_points(points.shape[1]))
        super().__init__(make_frame(points, at), method)
        self._computed: dict[int, Any] = {}  # the totals that `exact_means` has found, by site

    @staticmethod
    def fewest_points(d: int) -> int:
        return d + 1

    @property
    def rank(self) -> int:
        return self.frame.rank

    @staticmethod
    def subset_size(d: int) -> int:
        return d + 1

    @property
    def subsets(self) -> int:
        return math.comb(self.n, self.subset_size(self.d))

    def score(self, subsets: Ints, sites: Ints) -> Array:
        """Each site's total score over the subsets, which are rows of sites."""
        raise NotImplementedError

    def score_each(self, subsets: Ints, sites: Ints) -> Array:
        """Each site's score on each of a few subsets, with a row for each subset."""
        return np.array([self.score(subset[None], sites) for subset in subsets])

    def duel(self, subsets: Ints, sites: Ints, opponent: int) -> tuple[Array, Array]:
        """Each site's `score`, and the total by which its scores exceed the opponent's where they do."""
        raise NotImplementedError

    def corner_mean(self, sites: Ints) -> Floats:
        """The part of each site's mean reward that comes from the subsets in which it is itself a corner."""
        return np.zeros(len(sites))

    def corner_score(self, subsets: Ints, sites: Ints) -> Array:
        """That part of `score`."""
        return np.zeros(len(sites), np.int64)

    @classmethod
    def without_own_row(cls, depths: Floats, n: int, d: int) -> Floats | None:
        """Each of n rows' depth among the other n - 1, if that follows from its depth among all; otherwise None."""
        return None

    @classmethod
    def as_if_a_row(cls, depths: Floats, n: int, d: int) -> Floats:
        """Depths at other places, on the scale of the n rows' own. Those include any subsets that they are part of."""
        return depths

    def swept(self, sites: Ints, workers: Workers) -> Array:
        """Each site's total score over all subsets, without listing them."""
        raise NotImplementedError

    def from_mean(self, mean: Floats) -> Floats:
        """The depth that a mean reward (score over top_score) stands for."""
        return mean

    def to_mean(self, depths: Floats) -> Floats:
        """The inverse of from_mean. The theory's gaps are between mean rewards."""
        return depths

    def to_depths(self, mean: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats, Floats]:
        estimate = self.from_mean(mean)
        one = self.from_mean(lower)
        other = self.from_mean(upper)
        pad = 1 + 100 * self.rounding
        return estimate, np.minimum(one, other) / pad, np.maximum(one, other) * pad

    def sample(self, rows: Ints, count: int, seed: tuple[int, int], workers: Workers) -> tuple[Floats, Ints]:
        sites, inverse = self.frame.sites_of(rows)
        jobs = [(sites, draws) for draws in self.batching.jobs(count, len(sites), seed)]
        totals, shown = _add_up(workers.map(_score_drawn, self, jobs, f"Round {seed[1]}"))
        return totals[inverse] / self.top_score, shown

    def first_subsets(self, rows: Ints, count: int, seed: tuple[int, int], *, most: int) -> Ints:
        """The first of the subsets that `sample` draws for the same arguments."""
        sites, _ = self.frame.sites_of(rows)
        return self.batching.first_subsets(count, len(sites), seed, most=most)

    def sample_duels(
        self, rows: Ints, opponent: int, count: int, seed: tuple[int, int], workers: Workers
    ) -> tuple[Floats, Floats, Ints]:
        """Each row's total reward, its wins against the row `opponent`, and the first few subsets."""
        sites, inverse = self.frame.sites_of(rows)
        jobs = [(sites, draws, int(self.frame.rows[opponent])) for draws in self.batching.jobs(count, len(sites), seed)]
        totals, shown = _add_up(workers.map(_duel_drawn, self, jobs, f"Round {seed[1]}"))
        return totals[0, inverse] / self.top_score, totals[1, inverse] / self.top_score, shown

    def totals(self, sites: Ints, workers: Workers) -> Array:
        """Each site's total score over all subsets. Repeated sites are computed once."""
        distinct, inverse = np.unique(sites, return_inverse=True)
        if not len(distinct):
            return np.zeros(0, np.int64)
        if self.method == "sweep":
            return self.swept(distinct, workers)[inverse]
        jobs = [(distinct, span) for span in self.batching.batches(self.subsets, len(distinct))]
        return np.asarray(sum(workers.map(_score_listed, self, jobs, EXACT_STAGE)))[inverse]

    def from_totals(self, totals: Array) -> Floats:
        return self.from_mean(self._means(totals))

    def _means(self, totals: Array) -> Floats:
        # Python's division of integers rounds correctly, however large they are.
        return (totals.astype(object) / (self.top_score * self.subsets)).astype(np.float64)

    def exact(self, rows: Ints, workers: Workers) -> Floats:
        """Depths of rows, as doubles that are equal exactly where the depths are."""
        totals, inverse = self.distinct_totals(self.frame.rows[rows], workers)
        return _keep_apart(self.from_totals(totals), self.rises)[inverse]

    def at_queries(self, workers: Workers) -> Floats:
        return self.from_totals(self.totals(self.frame.queries, workers))

    def exact_means(self, rows: Ints, workers: Workers) -> Floats:
        """The mean rewards of rows over all subsets. Unlike depths, those of separate calls can be compared."""
        sites = self.frame.rows[rows]
        totals = self.totals_once(sites, workers)
        self._computed.update(zip(sites.tolist(), totals, strict=True))
        return self._means(totals)

    def upper_means(self, rows: Ints, workers: Workers, *, resolution: int) -> Floats:
        """Values that are certainly no less than `exact_means`, at `upper_bound_costs[resolution]` each."""
        raise NotImplementedError

    def totals_once(self, sites: Ints, workers: Workers) -> Array:
        """The `totals`, without computing again what `exact_means` has."""
        if not self._computed or not len(sites):
            return self.totals(sites, workers)
        known = dict(self._computed)
        fresh = [site for site in sites.tolist() if site not in known]
        known.update(zip(fresh, self.totals(np.array(fresh, np.int64), workers), strict=True))
        totals = [known[site] for site in sites.tolist()]
        return np.array(totals, object if isinstance(totals[0], int) else None)

    def distinct_totals(self, sites: Ints, workers: Workers) -> tuple[Array, Ints]:
        """The totals that differ, in rising order, and each site's index among them."""
        totals, inverse = np.unique(self.totals_once(sites, workers), return_inverse=True)
        if not self.rounding:
            return totals, inverse
        fresh = np.r_[True, np.diff(totals) > self.rounding * totals[1:]]
        return totals[fresh], (np.cumsum(fresh) - 1)[inverse]

    def sweep_jobs(
        self: B, job: Callable[[B, tuple[Ints, range]], R], sites: Ints, workers: Workers
    ) -> Iterator[tuple[slice, R]]:
        """Run a sweep in short jobs: some sites each or, for a large 3D cloud, some pivots of one site."""
        size = self.frame.sample_sites
        parts = spans(size, SWEEP_JOB / size) if self.d == 3 else [range(size)]
        # Even a few sites are split, so that they keep two cores busy.
        together = min(SWEEP_JOB, max(SWEEP_JOB / 50, len(sites) * size ** (self.d - 1) / 2))
        groups = [slice(span.start, span.stop) for span in spans(len(sites), together / size ** (self.d - 1))]
        jobs = [(sites[group], pivots) for group in groups for pivots in parts]
        for k, result in enumerate(workers.map(job, self, jobs, EXACT_STAGE)):
            yield groups[k // len(parts)], result

    def line_counts(self) -> tuple[Ints, Ints]:
        """The numbers of rows strictly below and strictly above each site, in 1D."""
        order = np.lexsort(self.frame.limbs[:, 0].T)
        below = np.empty_like(order)
        below[order] = np.cumsum(self.frame.weights[order]) - self.frame.weights[order]
        return below, self.n - below - self.frame.weights


def _score_drawn(depth: BoundDepth, job: tuple[Ints, Draws]) -> tuple[Array, Ints]:
    sites, draws = job
    subsets = depth.batching.subsets(draws)
    return depth.score(depth.frame.rows[subsets], sites), subsets[:SHOWN].copy()


def _duel_drawn(depth: BoundDepth, job: tuple[Ints, Draws, int]) -> tuple[Array, Ints]:
    sites, draws, opponent = job
    subsets = depth.batching.subsets(draws)
    return np.array(depth.duel(depth.frame.rows[subsets], sites, opponent)), subsets[:SHOWN].copy()


def _add_up(batches: Iterator[tuple[Array, Ints]]) -> tuple[Floats, Ints]:
    """The batches' total scores, and their first few subsets."""
    first, shown = next(batches)
    totals = first.astype(np.float64)
    for scores, subsets in batches:
        totals += scores
        if len(shown) < SHOWN:
            shown = np.concatenate([shown, subsets])[:SHOWN]
    return totals, shown


def _score_listed(depth: BoundDepth, job: tuple[Ints, range]) -> Array:
    sites, ranks = job
    return depth.score(depth.frame.rows[list_subsets(depth.n, depth.subset_size(depth.d), ranks)], sites)


def _keep_apart(depths: Floats, rising: bool) -> Floats:
    """Different depths can round to the same double. Move those to neighbouring doubles, so that they do not tie."""
    way = -1 if rising else 1
    steps = np.arange(len(depths))
    bits = np.minimum.accumulate(depths[::way].view(np.int64) + steps) - steps
    return np.maximum(bits, 0).view(np.float64)[::way]
