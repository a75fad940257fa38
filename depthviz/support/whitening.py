"""The one way in which a covariance becomes a change of coordinates."""

import numpy as np

from depthviz.support.arrays import Floats


def whitening_matrix(covariance: Floats) -> Floats:
    """W such that centred rows @ W have the identity as covariance. No column may be constant.

    It goes through the correlations, so that columns of very different sizes lose no digits.
    """
    deviations = np.sqrt(np.diag(covariance))
    variances, axes = np.linalg.eigh(covariance / np.outer(deviations, deviations))
    return axes / np.sqrt(np.maximum(variances, np.finfo(float).eps)) / deviations[:, None]
