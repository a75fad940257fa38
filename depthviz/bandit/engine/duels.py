"""The evidence that a point is worse than its opponents, from the samples on which they differed."""

import math

import numpy as np

from depthviz.support.arrays import Floats, Mask
from depthviz.support.jit import kernel

# The best stake is about the two points' relative gap, which is unknown, so the bet is spread over halving stakes.
STAKES = 0.8 * 0.5 ** np.arange(9)
_NEGLIGIBLE = -5  # leaving out bets whose logarithm is lower saves time, and errs on the safe side


def have_lost(wins: Floats, losses: Floats, handicap: float, risk: float) -> Mask:
    """Whether the mean over the stakes of (1 + s)**losses * (1 - s)**wins * exp(s * handicap) reaches 1 / risk.

    `handicap` is a lead in expected wins that a wanted point is known to have had over its opponents. By Ville's
    inequality, such a point ever loses with probability `risk` at most.
    """
    lost = np.empty(len(wins), bool)
    needed = math.log(len(STAKES) / risk)
    _sum_bets(wins, losses, np.array([np.log1p(STAKES), np.log1p(-STAKES), STAKES * handicap - needed]).T.copy(), lost)
    return lost


@kernel
def _sum_bets(wins: Floats, losses: Floats, terms: Floats, lost: Mask) -> None:
    for i in range(len(wins)):
        total = 0.0
        for stake in range(len(terms)):
            log = terms[stake, 0] * losses[i] + terms[stake, 1] * wins[i] + terms[stake, 2]
            if log >= 0:
                total = 1.0
                break
            if log > _NEGLIGIBLE:
                total += math.exp(log)
        lost[i] = total >= 1
