"""The champion strategy: compare every point with the best one known. docs/method.md has the proof.

Values here are mean rewards times `_way`, so that higher is always better for the task.
"""

import math
from collections import Counter

import numpy as np

from depthviz.engine.base_task import as_base_task
from depthviz.engine.duels import have_lost
from depthviz.engine.estimators import Estimates, SampleMeans, Sampler
from depthviz.engine.intervals import kl_interval
from depthviz.engine.protocols import Schedule
from depthviz.engine.records import Contest, Setup
from depthviz.engine.standings import Standings
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Work

# Shares of δ: for the duels and the hopeful ends of the wanted points alone, and for the other ends of all points.
DUELS, HOPEFUL_ENDS, OTHER_ENDS = 0.7, 0.25, 0.05
_CROWNING = 0.5  # champions may cost this share of what the samples have
_ROUND_REMOVES = 0.35  # about this share of the survivors; and the last two are settled together
_DRAWING = 2  # in time, a draw costs this many times what the paper's switch allows for it


class Champion(SampleMeans):
    def __init__(self, sampler: Sampler, schedule: Schedule, setup: Setup, work: Work) -> None:
        super().__init__(sampler, schedule, setup, work)
        task = as_base_task(setup.task)
        self._wanted, self._way = task.places or 1, task.sign if sampler.rises else -task.sign
        self._wins, self._losses = np.zeros((2, sampler.n))
        self._known = np.full(sampler.n, np.nan)  # exact values
        self._opponent, self._step = -1, 1  # the schedule's round that comes next
        self._duels_against: Counter[int] = Counter()
        self._sampling_cost = self._crowning_cost = 0.0
        self._sampling_is_over = False

    def prefers_exact(self, number: int, active: Ints) -> bool:
        if number == 1:
            return super().prefers_exact(number, active)
        return self._sampling_is_over or not np.isnan(self._known[active]).any()

    def refine(self, number: int, active: Ints, accepted: int) -> Estimates:
        places, opponent = self._wanted - accepted, self._opponent
        mean, shown = self._sample(number, active)
        unbeaten = np.ones(len(active), bool)
        standings = Standings(
            self._way * mean, *self._ends(mean, number), self._known[active], unbeaten, places, self._sampler.rounding
        )
        self._judge_duels(active, standings)
        computed = self._crown(active, standings)
        wins, losses, beaten = self._wins[active], self._losses[active], ~standings.unbeaten
        self._opponent = int(active[choice]) if (choice := standings.next_opponent()) is not None else -1
        contest = Contest(active[computed], active[standings.champions()], opponent, wins, losses, active[beaten])
        return Estimates(*self._sampler.to_depths(*self._as_rewards(standings)), shown, contest)

    def _sample(self, number: int, active: Ints) -> tuple[Floats, Ints]:
        fresh, seed = self._total(self._step) - self.pulls, (self._seed, number)
        self._sampling_cost += fresh * len(active)
        rival = np.searchsorted(active, self._opponent)
        if rival == len(active) or active[rival] != self._opponent:
            rewards, shown = self._sampler.sample(active, fresh, seed, self._work)
            return self._add(active, rewards, fresh), shown
        rewards, above, shown = self._sampler.sample_duels(active, self._opponent, fresh, seed, self._work)
        below = np.maximum(above - (rewards - rewards[rival]), 0)
        wins, losses = (above, below) if self._way > 0 else (below, above)
        self._duels_against[self._opponent] += fresh
        self._wins[active] += wins
        self._losses[active] += losses
        return self._add(active, rewards, fresh), shown

    def _judge_duels(self, active: Ints, standings: Standings) -> None:
        """Duels against an opponent whom the champions have since passed count for more."""
        champions, handicap = standings.champions(), 0.0
        if len(champions) == standings.places:
            ahead = standings.known[champions[-1]] - self._known[list(self._duels_against)]
            handicap = float(np.fmax(ahead, 0) @ list(self._duels_against.values()))
        lost = have_lost(self._wins[active], self._losses[active], handicap, self._delta * DUELS / self._wanted)
        standings.unbeaten &= ~(lost & np.isnan(standings.known))

    def _ends(self, mean: Floats, number: int) -> tuple[Floats, Floats]:
        """The worse and the hopeful end of each interval."""
        level = math.log(number * (number + 1) / self._delta)
        hopeful = (level + math.log(self._wanted / HOPEFUL_ENDS)) / self.pulls
        other = (level + math.log(self._sampler.n / OTHER_ENDS)) / self.pulls
        if self._way > 0:
            return kl_interval(mean, (other, hopeful))
        lower, upper = kl_interval(mean, (hopeful, other))
        return -upper, -lower

    def _crown(self, active: Ints, standings: Standings) -> Ints:
        """Compute the leaders if that pays; or, once sampling no longer does, all who could still be wanted."""
        each, done = self._sampler.exact_cost, [np.zeros(0, np.int64)]
        leaders = standings.unknown_leaders()
        if self._crowning_cost + len(leaders) * each <= _CROWNING * self._sampling_cost and not self._sampler.shared:
            done.append(self._compute(active, leaders, standings))
        self._plan_next_round(len(standings.undecided()))
        size = 8
        while self._sampling_is_over and not self._sampler.shared and len(waiting := standings.undecided()):
            done.append(
                self._compute(active, waiting[np.argsort(-standings.mean[waiting], kind="stable")[:size]], standings)
            )
            size *= 4  # so that a better champion can still rule out the later ones
        return np.sort(np.concatenate(done))

    def _plan_next_round(self, undecided: int) -> None:
        self._step += 1
        # Early rounds cost little but their bookkeeping, so a few of the schedule's are taken at once.
        while undecided > 256 and self._total(self._step + 1) <= min(4 * self.pulls, self._budget / 50):
            self._step += 1
        total = self._total(self._step)
        cost = (total - self.pulls) * (_DRAWING * self._sampler.draw_cost + undecided)
        saved = (_ROUND_REMOVES * undecided + 2) * self._budget
        self._sampling_is_over = total > self._budget or (cost > saved and not self._sampler.shared)

    def _compute(self, active: Ints, chosen: Ints, standings: Standings) -> Ints:
        if len(chosen):
            values = self._way * self._sampler.exact_means(active[chosen], self._work)
            self._known[active[chosen]] = standings.known[chosen] = values
            self._crowning_cost += len(chosen) * self._sampler.exact_cost
            if np.isin(standings.champions(), chosen).any():
                self._judge_duels(active, standings)
        return chosen

    def _as_rewards(self, standings: Standings) -> tuple[Floats, Floats, Floats]:
        estimate, worse, hopeful = standings.values()
        return (estimate, worse, hopeful) if self._way > 0 else (-estimate, -hopeful, -worse)
