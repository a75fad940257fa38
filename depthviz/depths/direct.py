"""What the depths share that are 1 / (1 + a distance from a fitted centre): all points take about linear time."""

import numpy as np

from depthviz.depths.base import BoundDepth
from depthviz.depths.samples import NO_SAMPLE
from depthviz.depths.whiten import ROUNDING
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers


class DirectDepth(BoundDepth):
    """A depth that is a formula of a distance, and has no samples. A subclass gives `totals`, each site's distance."""

    sample_kind = NO_SAMPLE
    sweeps = ()
    otherwise = "formula"
    sampled = False
    rounding = ROUNDING
    rises = False

    def totals(self, sites: Ints, workers: Workers) -> Array:
        raise NotImplementedError

    def from_totals(self, totals: Array) -> Floats:
        return 1 / (1 + np.asarray(totals, np.float64))
