"""A round's samples for the player: those that land as it plays, and the first few as single throws."""

import numpy as np

from depthviz.app.player.record import RoundSamples, RunSamples
from depthviz.app.player.shapes import Outlines
from depthviz.bandit.engine.records import Round, Run
from depthviz.depths import BoundDepth
from depthviz.report import narration
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.web.packing import packed

MOST_LANDING = {2: 48, 3: 12}  # by dimension; more would hide the points, and a solid hides more than a triangle


class Samples:
    """The samples that the player shows.

    `depth` is bound to the run's points, and `view` holds them as they are drawn.
    """

    def __init__(self, run: Run, depth: BoundDepth, view: Floats) -> None:
        self._run = run
        self._depth = depth
        self._view = view
        self._shape = depth.sample_kind.shape
        self._outlines = Outlines(view, depth.d)

    def of_run(self) -> RunSamples:
        ends = np.array([0.0, 1.0])
        return {
            "depthRange": np.sort(self._depth.from_mean(ends)).tolist() if self._depth.sampled else [0, 1],
            "kernelAxes": self._outlines.kernel_axes() if self._shape == "kernel" else [],
        }

    def of_round(self, step: Round, drawn: Ints) -> RoundSamples:
        """One round's shown samples.

        `drawn` holds the positions in `step.active` of the points that the player draws.
        """
        if not len(step.samples):
            return {}
        subsets = self._landing(step)
        landing: RoundSamples = {"landing": len(subsets), "corners": packed(self._view[subsets])}
        if self._shape == "hyperplane":
            landing["outlines"] = [self._outlines.hyperplane(subset) for subset in subsets]
        if self._shape == "simplex" and subsets.shape[1] == 4:
            landing |= self._solid(subsets, step.active[drawn])
        return landing | self._throws(step, drawn)

    def _solid(self, tetrahedra: Ints, points: Ints) -> RoundSamples:
        """The tetrahedron that comes nearest to holding half of the points, with those that it holds."""
        frame = self._depth.frame
        sites, site_of = frame.sites_of(points)
        holds = self._depth.score_each(frame.rows[tetrahedra], sites).take(site_of, axis=1) > 0
        chosen = int(np.abs(holds.sum(axis=1) - len(points) / 2).argmin())
        return {"solid": chosen, "held": packed(holds[chosen], "u1")}

    def _landing(self, step: Round) -> Ints:
        """The samples that are shown landing in a round.

        A round keeps only a few of its subsets, but its seed gives the others again.
        """
        seed = (self._run.setup.seed, step.number)
        most = MOST_LANDING[self._view.shape[1]]
        subsets = self._depth.first_subsets(step.active, self._run.fresh_samples(step), seed, most=most)
        is_the_same_draw = np.array_equal(subsets[: len(step.samples)], step.samples)
        return subsets if is_the_same_draw else step.samples

    def _throws(self, step: Round, drawn: Ints) -> RoundSamples:
        """Each throw is scored by the run's own exact tests, so that a point on an edge counts as it did there."""
        frame = self._depth.frame
        sites, site_of = frame.sites_of(step.active)
        scores = self._depth.score_each(frame.rows[step.samples], sites).take(site_of, axis=1)
        favoured = self._favoured(scores)
        counts = [int(np.count_nonzero(row)) for row in favoured]
        throws: RoundSamples = {"throws": [narration.throw(self._run, step, k, hits) for k, hits in enumerate(counts)]}
        if self._depth.sample_kind.has_hits:
            bits = np.arange(len(favoured), dtype=np.uint8)[:, None]  # a byte has one for each throw
            throws["hits"] = packed(np.bitwise_or.reduce(favoured << bits)[drawn], "u1")
        if step.number == 1:
            throws["throwEstimates"] = packed(self._running_estimates(scores[:, drawn]))
        return throws

    def _favoured(self, scores: Floats) -> Mask:
        if self._depth.sample_kind.has_hits:
            return scores > 0
        means = scores.mean(axis=1, keepdims=True)
        return scores > means if self._depth.rises else scores < means

    def _running_estimates(self, scores: Floats) -> Floats:
        counts = np.arange(1, len(scores) + 1)[:, None]
        means = np.cumsum(scores, axis=0) / counts / self._depth.top_score
        return self._depth.from_mean(means.clip(0, 1))
