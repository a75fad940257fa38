"""The cost bounds of Baharav and Lai, as pure functions. They are proved for the `paper` schedule.

A name that ends in `_shape` evaluates an O(.) statement with constant 1: it shows growth, and bounds nothing.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints

RequestCost = Callable[[float, float], float]  # the paper's aCost(epsilon, delta)


def median_gaps(depths: Floats) -> Floats:
    """Each point's distance from the greatest depth. The deepest point takes the runner-up's gap."""
    return boundary_gaps(depths, np.array([1]))


def boundary_gaps(depths: Floats, cuts: Ints, epsilon: float = 0) -> Floats:
    """Theorem 2's gaps: the distance to the nearest point across a boundary after rank `cut`, at least epsilon."""
    order = np.argsort(-depths, kind="stable")
    ranked = depths[order]
    cuts = cuts[(cuts > 0) & (cuts < len(depths))]
    group = np.searchsorted(cuts, np.arange(len(depths)), "right")
    above = np.r_[np.inf, ranked[cuts - 1]][group]
    below = np.r_[ranked[cuts], -np.inf][group]
    gaps = np.empty(len(depths))
    gaps[order] = np.minimum(above - ranked, ranked - below)
    return np.maximum(gaps, epsilon)


def point_cost_bounds(gaps: Floats, delta: float, exact_cost: float) -> Floats:
    """Theorem 1's term for each point, with its share of the leading n. A zero gap costs 2 eCost."""
    gaps = np.clip(gaps, 1e-150, 1)
    level = np.log(16 * len(gaps) * np.log2(2 / gaps) ** 2) - math.log(delta)
    return 1 + np.minimum(32 * level / gaps**2, 2 * exact_cost)


def median_cost_bound(depths: ArrayLike, delta: float, exact_cost: float) -> float:
    """Theorem 1: with probability 1 - delta, the `paper` schedule finds the median at no greater cost.

    Parameters
    ----------
    depths : array-like of shape (n,)
        Every exact depth, in units of the mean of one sample's reward in [0, 1]. Simplicial and Burr depths are in
        those units. Likelihood and Oja depths are not, and give no valid bound: divide a density by the peak of
        one kernel first. The app's Compare page converts both.
    delta : float
        The run's risk.
    exact_cost : float
        The cost of one exact depth, as in `Run.exact_cost`. The theorem is for the switch factor 1.

    Returns
    -------
    float
        The bound on `Run.cost`, in pulls.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, Theorem 1.

    Examples
    --------
    >>> round(median_cost_bound([0.25, 0.25, 0.0], delta=0.01, exact_cost=1000))
    6003
    """
    values = checks.as_points(depths, "depths").ravel()
    checks.enough_points(values[:, None], 1)
    delta = checks.probability(delta)
    exact_cost = checks.number(exact_cost, "exact_cost", 0)
    return float(point_cost_bounds(median_gaps(values), delta, exact_cost).sum())


def top_k_cost_bound(depths: Floats, k: int, epsilon: float, delta: float, exact_cost: float) -> float:
    """Theorem 2, with the constants that its proof gives."""
    return float(point_cost_bounds(boundary_gaps(depths, np.array([k]), epsilon), delta, exact_cost).sum())


def gap_cost_shape(gaps: Floats, delta: float, exact_cost: float) -> float:
    """Corollary 1.1, and Theorem 2 as stated. The inner logarithm is taken to be at least 1."""
    gaps = np.clip(gaps, 1e-150, 1)
    level = np.log(len(gaps) * np.maximum(np.log(1 / gaps), 1) ** 2) - math.log(delta)
    return float(np.minimum(level / gaps**2, exact_cost).sum())


def power_law_cost_shape(n: int, d: int, alpha: float, delta: float, exact_cost: float) -> float:
    """Corollary 1.2: the expected cost when the gaps have the distribution function gap ** alpha."""
    growth = 1.0
    if alpha < 2:
        growth = exact_cost ** (1 - alpha / 2)
    elif alpha == 2:
        growth = math.log(exact_cost)
    return n * (math.log(n * d) - math.log(delta)) * growth


def hoeffding_cost(epsilon: float, delta: float) -> float:
    """aCost for a mean of rewards in [0, 1]: the samples that give accuracy epsilon with risk delta."""
    return math.log(2 / max(delta, 1e-300)) / (2 * epsilon**2) if epsilon > 1e-150 else math.inf


def meta_cost_bound(
    gaps: Floats, epsilon: float, delta: float, exact_cost: float, cost: RequestCost = hoeffding_cost
) -> float:
    """Theorem 3: the cost of finding a point within epsilon of the median, for any approximation method."""
    return sum(earlier + min(last, exact_cost) for earlier, last in _meta_terms(gaps, epsilon, delta, exact_cost, cost))


def meta_corollary_bound(
    gaps: Floats, epsilon: float, delta: float, exact_cost: float, cost: RequestCost = hoeffding_cost
) -> float:
    """Corollary 3.1, for an approximation whose cost at least doubles when its error halves."""
    return sum(min(2 * last, 3 * exact_cost) for _, last in _meta_terms(gaps, epsilon, delta, exact_cost, cost))


def _meta_terms(
    gaps: Floats, epsilon: float, delta: float, exact_cost: float, cost: RequestCost
) -> list[tuple[float, float]]:
    """Each point's cost in the rounds before its last, r_i, and the bound on that last request."""
    n = len(gaps)
    spent = [0.0]
    while len(spent) < 500:
        price = cost(2.0 ** (-len(spent) - 1), delta / (2 * n * len(spent) ** 2))
        if price >= exact_cost:
            break
        spent.append(spent[-1] + price)
    last = np.clip(np.ceil(np.log2(2 / np.clip(np.maximum(gaps, epsilon), 1e-150, 1))), 1, len(spent)).astype(int)
    return [
        (spent[r - 1], cost(gap / 8, delta / (2 * n * r**2)) if gap else math.inf)
        for gap, r in zip(gaps.tolist(), last.tolist(), strict=True)
    ]
