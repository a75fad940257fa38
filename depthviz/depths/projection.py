"""Projection depth (Zuo and Serfling, 2000): 1 / (1 + the projection outlyingness)."""

import numpy as np

from depthviz.depths.direct import DirectDepth
from depthviz.depths.geometry.distances.outlyingness import Outlyingness
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers


class Projection(DirectDepth):
    title = "Projection"
    formula = "D(x) = 1 / (1 + max over u of |u·x − med(u·X)| / MAD(u·X))"
    reference = "Zuo and Serfling (2000), Annals of Statistics 28, 461–482"
    about = (
        "High where a point sticks out in no direction. Robust, in any number of columns and any units. Approximate."
    )
    is_exact = False  # the worst of 2,000 directions is not the worst of all: in 10D a depth is about a fifth too high

    def __init__(self, points: Floats, at: Floats | None = None, *, method: str = "sweep") -> None:
        super().__init__(points, at, method=method)
        self._points = points
        self._at = at

    def totals(self, sites: Ints, workers: Workers) -> Array:
        fitted = Outlyingness(self._points, 0, workers)
        by_site = np.zeros(len(self.frame.weights))
        if self._at is not None:
            by_site[self.frame.queries] = fitted.of(self._at, workers)
        by_site[self.frame.rows] = fitted.of_fitted_rows(workers)
        return by_site[sites]
