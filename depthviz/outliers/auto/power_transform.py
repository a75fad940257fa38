"""The power transform of Yeo and Johnson (2000), fitted to a column's central quantiles."""

from statistics import NormalDist

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.columns import Column
from depthviz.support.arrays import Floats

_NORMAL = NormalDist()
_SCALE_SHARES = [1 - constants.SCALE_QUANTILE, constants.SCALE_QUANTILE]
_NORMAL_RANGE = 2 * _NORMAL.inv_cdf(constants.SCALE_QUANTILE)


def yeo_johnson(values: Floats, power: float | Floats) -> Floats:
    """((1 + x)^λ - 1) / λ above zero, and its mirror image with 2 - λ below."""
    exponent = np.where(values >= 0, power, 2 - power)
    exponent = np.where(exponent == 0, np.finfo(float).eps, exponent)  # the limit, a logarithm
    return np.sign(values) * np.expm1(exponent * np.log1p(np.abs(values))) / exponent


class PowerTransform:
    """Makes a column's ordinary values about standard normal. A `power` of 1 is no transform."""

    def __init__(self, column: Column) -> None:
        self._column = column = column.without_far_clumps()
        self._median = float(column.quantile(0.5))
        ends = column.quantile(_SCALE_SHARES)
        self._scale_before = float(np.ptp(ends)) / _NORMAL_RANGE
        self.power = self._mean_power()
        self._scale_after = (
            float(np.ptp(yeo_johnson((ends - self._median) / self._scale_before, self.power))) / _NORMAL_RANGE
        )
        self.step = column.step / self._scale_before

    def __call__(self, values: Floats) -> Floats:
        return yeo_johnson(self.standardised(values), self.power) / self._scale_after

    def standardised(self, values: Floats) -> Floats:
        """Centred and scaled, but not transformed."""
        return (self._column.without_point_mass(values) - self._median) / self._scale_before

    def _mean_power(self) -> float:
        """Each power is weighted by how straight it makes the normal Q-Q plot. The best alone would jump about."""
        size = self._column.size
        trimmed = np.clip(constants.TRIMMED_ROWS / size, *constants.TRIMMED_SHARE)
        shares = np.linspace(trimmed, 1 - trimmed, constants.QUANTILE_STEPS)
        normal = np.array([_NORMAL.inv_cdf(share) for share in shares])
        powers = np.linspace(*constants.POWERS, constants.POWER_STEPS)
        transformed = yeo_johnson((self._column.quantile(shares) - self._median) / self._scale_before, powers[:, None])
        misfits = _misfits(transformed, normal)
        log_weights = -constants.MISFIT_WEIGHT * size * misfits - constants.POWER_PRIOR * (powers - 1) ** 2
        return float(np.average(powers, weights=np.exp(log_weights - log_weights.max())))


def _misfits(quantiles: Floats, normal: Floats) -> Floats:
    """How far each row of quantiles is from a straight Q-Q plot. The loss is bounded, so errors in a tail cannot
    pass for skew (Raymaekers and Rousseeuw, 2021)."""
    central = np.abs(normal) <= _NORMAL_RANGE / 2
    centred = quantiles - quantiles[:, central].mean(axis=1, keepdims=True)
    slopes = centred[:, central] @ normal[central] / (normal[central] ** 2).sum()
    squares = (centred / slopes[:, None] - normal) ** 2
    return (squares / (1 + squares / constants.MISFIT_CAP**2)).mean(axis=1)
