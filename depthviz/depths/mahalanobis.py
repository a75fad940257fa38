"""Mahalanobis depth (Liu, 1992): 1 / (1 + the squared distance), with the sample's mean and covariance."""

import numpy as np

from depthviz.depths.direct import DirectDepth
from depthviz.depths.whiten import independent_axes, whiten
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers


class Mahalanobis(DirectDepth):
    title = "Mahalanobis"
    formula = "D(x) = 1 / (1 + (x − m)ᵀ S⁻¹ (x − m)), for the mean m and covariance S"
    reference = "Liu (1992), in L1-Statistical Analysis and Related Methods, 279–294"
    about = "High near the mean, in units of the covariance. Quick in any number of columns, but outliers move it."

    def __init__(self, points: Floats, at: Floats | None = None, *, method: str = "sweep") -> None:
        super().__init__(points, at, method=method)
        self.axes, self._on_flat = independent_axes(self.frame, points)

    @classmethod
    def without_own_row(cls, depths: Floats, n: int, d: int) -> Floats:
        """The depths without the row, by updating the mean and the inverse covariance (Sherman and Morrison)."""
        squares = 1 / depths - 1
        room = np.maximum((n - 1) ** 2 - n * squares, 0) * (n - 1)
        return room / (room + n**2 * (n - 2) * squares)

    def totals(self, sites: Ints, workers: Workers) -> Array:
        """Measured within the flat that the points span; a query off it is infinitely far."""
        squares = np.zeros(len(self.frame.weights))
        if self.axes:
            whitened, _ = whiten(self.frame.on_axes(self.axes), thinnest=1e-6)
            squares = (whitened**2).sum(axis=1)
        return np.where(self._on_flat, squares, np.inf)[sites]
