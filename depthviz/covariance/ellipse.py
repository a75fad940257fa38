"""The ellipse, or ellipsoid, of a mean and a covariance."""

import math
from typing import NamedTuple

import numpy as np

from depthviz.support.arrays import Floats

FLAT = 1e-12  # a correlation matrix with an eigenvalue under this is singular but for rounding
_ANGLES = np.linspace(0, 2 * np.pi, 120, endpoint=False)


class Ellipse(NamedTuple):
    centre: Floats
    root: Floats  # the covariance is root @ root.T

    def distances(self, points: Floats) -> Floats:
        """The Mahalanobis distance of each point."""
        whitened = np.linalg.solve(self.root, (points - self.centre).T)
        return np.hypot.reduce(np.abs(whitened), axis=0)

    def outline(self, distance: float) -> Floats:
        """The places at a distance, in 2D."""
        return self.at(distance * np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]))

    def at(self, whitened: Floats) -> Floats:
        """The places that have these whitened coordinates."""
        return self.centre + whitened @ self.root.T


def fit_ellipse(rows: Floats, *, ridge: Floats | float = 0) -> Ellipse | None:
    """The ellipse of some rows' mean and covariance; None if that is singular. `ridge` is added to the variances."""
    centre = rows[0] + ((rows - rows[0]) / len(rows)).sum(axis=0)
    units = np.maximum(np.abs(rows - centre).max(axis=0), np.sqrt(ridge))
    if not units.all():
        return None
    offsets = (rows - centre) / units
    covariance = offsets.T @ offsets / (len(rows) - 1) + np.diag(ridge / units / units)
    if np.linalg.eigvalsh(covariance)[0] < FLAT * covariance.trace():
        return None
    return Ellipse(centre, units[:, None] * np.linalg.cholesky(covariance))


def correct_consistency(ellipse: Ellipse, *, support_fraction: float) -> Ellipse:
    """Widen the ellipse of the central share of Gaussian rows to that of all (Croux and Haesbroeck, 1999)."""
    from scipy.special import chdtr, chdtri

    d = len(ellipse.centre)
    factor = support_fraction / chdtr(d + 2, chdtri(d, 1 - support_fraction))
    return Ellipse(ellipse.centre, ellipse.root * math.sqrt(factor))


def chi_quantile(d: int, share: float) -> float:
    """The distance within which a share of Gaussian rows lie, if their mean and covariance are known."""
    from scipy.special import chdtri

    return math.sqrt(chdtri(d, 1 - share))
