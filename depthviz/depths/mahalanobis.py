"""Mahalanobis depth (Liu, 1992): 1 / (1 + the squared distance), with the sample's mean and covariance."""

import numpy as np

from depthviz.depths.direct import DirectDepth
from depthviz.depths.whiten import whiten
from depthviz.support.arrays import Array, Ints
from depthviz.support.parallel import Work


class Mahalanobis(DirectDepth):
    title = "Mahalanobis"
    about = "High near the mean, in units of the covariance. Quick in any number of columns, but outliers move it."

    def totals(self, sites: Ints, work: Work) -> Array:
        """Measured within the flat that the points span; a query off it is infinitely far."""
        frame = self.frame
        whitened = whiten(frame.on_flat_axes(), thinnest=1e-6)[0] if frame.rank else np.zeros((len(frame.weights), 0))
        return np.where(frame.on_flat, (whitened**2).sum(axis=1), np.inf)[sites]
