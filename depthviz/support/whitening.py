"""Whitening: the linear change of coordinates after which rows have the identity as their covariance."""

from typing import NamedTuple

import numpy as np

from depthviz.support.arrays import Floats


class PrincipalAxes(NamedTuple):
    widths: Floats  # the standard deviation along each axis
    directions: Floats  # one unit vector a column

    def whitening(self, *, flat_below: float) -> Floats:
        """W such that centred rows @ W are white. An axis no wider than `flat_below` is left as it is."""
        return self.directions / np.where(self.widths > flat_below, self.widths, 1.0)


def principal_axes(rows: Floats) -> PrincipalAxes:
    """The principal axes of the covariance rows.T @ rows, widest first.

    Working from the rows keeps twice the digits of a thin cloud.
    """
    d = rows.shape[1]
    padded = rows if len(rows) >= d else np.vstack([rows, np.zeros((d, d))])
    _, widths, directions = np.linalg.svd(padded, full_matrices=False)
    return PrincipalAxes(widths, directions.T)


def principal_axes_about_mean(rows: Floats) -> PrincipalAxes:
    return principal_axes((rows - rows.mean(axis=0)) / np.sqrt(len(rows)))


def whitening_matrix(covariance: Floats) -> Floats:
    """W for a given covariance, in which no column may be constant.

    It goes through the correlations, so that columns of very different sizes lose no digits.
    """
    deviations = np.sqrt(np.diag(covariance))
    variances, directions = np.linalg.eigh(covariance / np.outer(deviations, deviations))
    axes = PrincipalAxes(np.sqrt(np.maximum(variances, np.finfo(float).eps)), directions)
    return axes.whitening(flat_below=0) / deviations[:, None]


def typical_deviations(offsets: Floats) -> Floats:
    """Each column's median absolute offset. Zeros are left out, so that ties cannot make it 0; a constant gets 1."""
    return np.array([np.median(column[column > 0]) if column.any() else 1 for column in np.abs(offsets).T])
