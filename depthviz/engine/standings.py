"""How the active points stand after a round of the champion strategy. Higher values are better."""

from dataclasses import dataclass

import numpy as np

from depthviz.support.arrays import Floats, Ints, Mask


@dataclass
class Standings:
    mean: Floats
    worse: Floats  # the ends of each interval
    hopeful: Floats
    known: Floats  # exact values; NaN where there is none
    unbeaten: Mask
    places: int  # still to be filled
    rounding: float  # the relative error of an exact value

    def values(self) -> tuple[Floats, Floats, Floats]:
        """Estimates and ends, with exact values in the place of sampled ones."""
        values, rows = np.array([self.mean, self.worse, self.hopeful]), np.flatnonzero(~np.isnan(self.known))
        values[:, rows] = self.known[rows] + np.outer([0, -10, 10], self.rounding * np.abs(self.known[rows]))
        return values[0], values[1], values[2]

    def champions(self) -> Ints:
        return _best(self.known, ~np.isnan(self.known), self.places)

    def unknown_leaders(self) -> Ints:
        """Those without an exact value whose samples put them among the best, or above the last champion."""
        leaders = _best(self.mean, self._contenders(), self.places)
        return leaders[np.isnan(self.known[leaders])]

    def undecided(self) -> Ints:
        """Those without an exact value who are neither ruled out nor sure of a place."""
        _, worse, hopeful = self.values()
        line = worse[_best(worse, self.unbeaten, self.places)].min(initial=np.inf)
        rivals = hopeful[_best(hopeful, self.unbeaten, self.places + 1)]
        bar = rivals[-1] if len(rivals) > self.places else -np.inf
        return np.flatnonzero(self.unbeaten & np.isnan(self.known) & (hopeful >= line) & (worse <= bar))

    def next_opponent(self) -> int | None:
        """Someone whom every wanted point is as good as: anyone for one place, else the last of enough champions."""
        best = _best(self.mean, self._contenders(), 1) if self.places == 1 else self.champions()
        return int(best[-1]) if len(best) == self.places else None

    def _contenders(self) -> Mask:
        contenders = self.unbeaten & np.isnan(self.known)
        contenders[self.champions()] = True
        return contenders


def _best(values: Floats, among: Mask, count: int) -> Ints:
    """The indices of the highest values, best first. Ties go to the earlier."""
    if count == 1 and among.any():
        return np.array([np.where(among, values, -np.inf).argmax()])
    rows = np.flatnonzero(among)
    if len(rows) > count > 0:
        rows = rows[values[rows] >= np.partition(values[rows], -count)[-count]]
    return rows[np.argsort(-values[rows], kind="stable")[:count]]
