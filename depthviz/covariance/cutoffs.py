"""The MCD's cutoffs for Gaussian rows, which scripts/calibrate_mcd.py finds by simulation.

The MCD is affine equivariant, so they depend on its sizes alone. Each is a quantile of χ, which would hold for
endless rows, times a factor whose logarithm is a polynomial that was fitted to the simulations.
"""

import itertools
import json
import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from depthviz.covariance.ellipse import chi_quantile
from depthviz.support.arrays import Floats

COEFFICIENTS = Path(__file__).with_name("cutoffs.json")
REWEIGHTED = 0.9  # the share of Gaussian rows in the final fit; at the usual 97.5%, outliers come back in small samples
COVERAGE = 0.975  # the share of Gaussian rows that an ellipse holds, as is usual
BY_CHANCE = 0.01  # the share of Gaussian tables that have a row beyond the extreme cutoff
MOST_COLUMNS = 40  # wider fits are slow, their cutoffs less sure, and too few of their starts free of outliers


def fewest_rows(d: int) -> int:
    """The least size that was simulated. With fewer rows, some half of them is nearly flat by chance."""
    return max(10, 4 * d)


def least_support(n: int, d: int) -> int:
    """The size of the raw subset at which the MCD withstands the most outliers (Rousseeuw and Leroy, 1987)."""
    return (n + d + 1) // 2


class Sizes(NamedTuple):
    n: int
    d: int
    support: int

    def terms(self) -> Floats:
        """The polynomial's terms. All of them vanish as the rows grow."""
        smallness = math.sqrt((self.d + 3) / self.n)
        trimming = 2 * (self.n - self.support) / (self.n - self.d)  # from 0 to 1
        powers = itertools.product(range(1, 7), range(3), range(4))
        return np.array([smallness**i * self.d ** (-j / 2) * trimming**k for i, j, k in powers])

    def limit(self, name: str) -> float:
        """What a cutoff tends to as the rows grow."""
        share = {"raw": REWEIGHTED, "final": COVERAGE, "extreme": (1 - BY_CHANCE) ** (1 / self.n)}[name]
        return chi_quantile(self.d, share)

    def cutoff(self, name: str) -> float:
        """The "raw" cutoff for reweighting, the "final" one for flags, or the "extreme" one for the furthest row."""
        return self.limit(name) * math.exp(self.terms() @ _coefficients()[name])


@cache
def _coefficients() -> dict[str, list[float]]:
    return json.loads(COEFFICIENTS.read_text("utf-8"))
