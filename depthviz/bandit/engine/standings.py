"""How the active points stand after a round of the champion strategy. Higher values are better."""

from dataclasses import dataclass

import numpy as np

from depthviz.support.arrays import Floats, Ints, Mask

_ROUNDING_MARGIN = 10  # exact values within so many rounding errors of each other may be tied


@dataclass
class Standings:
    mean: Floats
    pessimistic: Floats  # the confidence bounds of each mean
    optimistic: Floats
    exact: Floats  # NaN where it has not been computed
    unbeaten: Mask  # False for a point that has lost its duel
    winners: int  # how many points are still wanted
    rounding: float  # the relative error of an exact value

    def values(self) -> tuple[Floats, Floats, Floats]:
        """Estimates, pessimistic bounds and optimistic bounds, with exact values in the place of sampled ones."""
        computed = np.flatnonzero(~np.isnan(self.exact))
        if not len(computed):
            return self.mean, self.pessimistic, self.optimistic
        margin = _ROUNDING_MARGIN * self.rounding * np.abs(self.exact[computed])
        values = np.array([self.mean, self.pessimistic, self.optimistic])
        values[:, computed] = self.exact[computed] + np.outer([0, -1, 1], margin)
        return values[0], values[1], values[2]

    def cap(self, points: Ints, bounds: Floats) -> None:
        """Take in certain upper bounds."""
        for values in (self.mean, self.pessimistic, self.optimistic):
            values[points] = np.minimum(values[points], bounds)

    def champions(self) -> Ints:
        """The best of the points that have an exact value, best first."""
        return best_of(np.flatnonzero(~np.isnan(self.exact)), self.exact, self.winners)

    def uncomputed_leaders(self) -> Ints:
        """The points whose samples put them among the winners, but which have no exact value yet."""
        leaders = _best(self.mean, self._contenders(), self.winners)
        return leaders[np.isnan(self.exact[leaders])]

    def undecided(self) -> Ints:
        """The points without an exact value that are neither ruled out nor sure to win."""
        _, pessimistic, optimistic = self.values()
        line = pessimistic[_best(pessimistic, self.unbeaten, self.winners)].min(initial=np.inf)
        rivals = optimistic[_best(optimistic, self.unbeaten, self.winners + 1)]
        best_loser = rivals[-1] if len(rivals) > self.winners else -np.inf
        is_open = (optimistic >= line) & (pessimistic <= best_loser)
        return np.flatnonzero(self.unbeaten & np.isnan(self.exact) & is_open)

    def next_opponent(self) -> int | None:
        """The point for the next duels. A duel is fair only against a point that no winner is worse than.

        With one winner, that is any point, so the leader is taken. With k, it is the k-th champion, once there is one.
        """
        best = _best(self.mean, self._contenders(), 1) if self.winners == 1 else self.champions()
        return int(best[-1]) if len(best) == self.winners else None

    def _contenders(self) -> Mask:
        contenders = self.unbeaten & np.isnan(self.exact)
        contenders[self.champions()] = True
        return contenders


def best_of(points: Ints, values: Floats, count: int) -> Ints:
    """The points with the highest values, best first. Ties go to the earlier."""
    return points[np.argsort(-values[points], kind="stable")[:count]]


def _best(values: Floats, among: Mask, count: int) -> Ints:
    """The result of `best_of`, found without sorting a large cloud."""
    if count == 1 and among.any():
        return np.array([np.where(among, values, -np.inf).argmax()])
    rows = np.flatnonzero(among)
    if len(rows) > count > 0:
        rows = rows[values[rows] >= np.partition(values[rows], -count)[-count]]
    return best_of(rows, values, count)
