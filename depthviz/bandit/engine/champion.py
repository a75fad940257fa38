"""The champion strategy: compare every point with the best one known. docs/method.md has the proof.

It has three stages: samples, then a certain upper bound where the depth has one, then exact depths.
Values here are mean rewards times `_sign`, so that higher is always better for the task.
"""

import math
from collections import Counter

import numpy as np

from depthviz.bandit.engine.base_task import as_base_task
from depthviz.bandit.engine.duels import have_lost
from depthviz.bandit.engine.estimators import Estimates, SampleMeans, Sampler
from depthviz.bandit.engine.intervals import kl_interval
from depthviz.bandit.engine.protocols import Schedule
from depthviz.bandit.engine.records import Contest, Setup
from depthviz.bandit.engine.standings import Standings, best_of
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Workers

# How the risk δ is shared out. The first two concern only the wanted points, and the third all n.
DUELS = 0.7
OPTIMISTIC_BOUNDS = 0.25
PESSIMISTIC_BOUNDS = 0.05

# These change only the cost, never the guarantee. They were chosen on benchmarks/champion.py.
# A link names a round of a seeded run, so a change here changes what stored links show.
_LEADERS_SHARE = 0.5  # the exact depths of leaders may cost this share of what the samples have
_ROUND_REMOVES = 0.35  # a round drops about this share of the undecided points ...
_SETTLED_TOGETHER = 2  # ... and the last two points are settled at once
_DRAW_FACTOR = 2  # in time, drawing a sample costs this many times what the paper's switch allows for it
_BOUND_FACTOR = 3  # a test that is charged for an upper bound takes as long as this many sampled ones
_MERGE_ABOVE = 256  # with more undecided points than this, a round's bookkeeping outweighs its few samples ...
_MERGED_GROWTH = 4  # ... so steps of the schedule are merged, up to this many times the samples so far ...
_MERGED_BUDGET = 1 / 50  # ... while the samples cost under this share of an exact depth ...
_MERGED_SAMPLES = 50_000  # ... or, on a cloud that is large enough for bounds, are no more than this
_FIRST_SAMPLES = 400  # the most in such a cloud's first round, where a handful of samples would drop few points
_FIRST_BATCH = 8  # of the last points, so many are computed first: a better champion may rule out the others
_FIRST_BOUNDED = 2  # likewise, of points that have a bound
_BATCH_GROWTH = 4
_BOUNDS_TRIED = 16  # so many bounds show whether more will pay, which they do not on a ring of near ties


class Champion(SampleMeans):
    def __init__(self, sampler: Sampler, schedule: Schedule, setup: Setup, workers: Workers) -> None:
        super().__init__(sampler, schedule, setup, workers)
        task = as_base_task(setup.task)
        self._wanted = task.winners or 1
        self._sign = task.sign if sampler.rises else -task.sign
        self._wins = np.zeros(sampler.n)
        self._losses = np.zeros(sampler.n)
        self._exact = np.full(sampler.n, np.nan)
        self._opponent = -1  # none yet
        self._duels_against: Counter[int] = Counter()
        self._schedule_step = 1  # the one that comes next; a round may skip some
        self._sampling_cost = 0.0
        self._leaders_cost = 0.0
        self._sampling_is_over = False
        self._bound_costs = sampler.upper_bound_costs if self._sign > 0 else ()
        self._switch = setup.switch
        if self._bound_costs:
            self._merge_steps(most=min(_FIRST_SAMPLES, _MERGED_BUDGET * self._budget))

    def prefers_exact(self, number: int, active: Ints) -> bool:
        if number == 1:
            return super().prefers_exact(number, active)
        return self._sampling_is_over or not np.isnan(self._exact[active]).any()

    def refine(self, number: int, active: Ints, accepted: int) -> Estimates:
        opponent = self._opponent
        mean, shown = self._sample(number, active)
        pessimistic, optimistic = self._confidence_bounds(mean)
        standings = Standings(
            mean=self._sign * mean,
            pessimistic=pessimistic,
            optimistic=optimistic,
            exact=self._exact[active],
            unbeaten=np.ones(len(active), bool),
            winners=self._wanted - accepted,
            rounding=self._sampler.rounding,
        )
        was_computed = ~np.isnan(standings.exact)
        self._judge_duels(active, standings)
        self._compute_leaders(active, standings)
        self._plan_next_round(len(standings.undecided()))
        if self._sampling_is_over and self._bound_costs:
            self._apply_bounds(active, standings)
        if self._sampling_is_over and not self._sampler.shared:
            self._finish(active, standings)
        chosen = standings.next_opponent()
        self._opponent = -1 if chosen is None else int(active[chosen])
        contest = Contest(
            computed=active[~np.isnan(standings.exact) & ~was_computed],
            champions=active[standings.champions()],
            opponent=opponent,
            wins=self._wins[active],
            losses=self._losses[active],
            beaten=active[~standings.unbeaten],
        )
        return Estimates(*self._sampler.to_depths(*self._as_rewards(standings)), shown, contest)

    def _sample(self, number: int, active: Ints) -> tuple[Floats, Ints]:
        """The active points' means after this round's samples, and the first few of those."""
        fresh = self._total(self._schedule_step) - self.pulls
        seed = (self._seed, number)
        self._sampling_cost += fresh * len(active)
        position = np.searchsorted(active, self._opponent)
        if position == len(active) or active[position] != self._opponent:
            rewards, shown = self._sampler.sample(active, fresh, seed, self._workers)
            return self._add(active, rewards, fresh), shown
        rewards, above, shown = self._sampler.sample_duels(active, self._opponent, fresh, seed, self._workers)
        below = np.maximum(above - (rewards - rewards[position]), 0)
        self._duels_against[self._opponent] += fresh
        self._wins[active] += above if self._sign > 0 else below
        self._losses[active] += below if self._sign > 0 else above
        return self._add(active, rewards, fresh), shown

    def _confidence_bounds(self, mean: Floats) -> tuple[Floats, Floats]:
        """The pessimistic and the optimistic bound of each mean.

        The risk is spread over the schedule's steps, whose sizes are fixed in advance. Spreading it over the rounds
        would not do, because which steps make a round depends on the samples.
        """
        level = math.log(self._schedule_step * (self._schedule_step + 1) / self._delta)
        optimistic = (level + math.log(self._wanted / OPTIMISTIC_BOUNDS)) / self.pulls
        pessimistic = (level + math.log(self._sampler.n / PESSIMISTIC_BOUNDS)) / self.pulls
        if self._sign > 0:
            return kl_interval(mean, (pessimistic, optimistic))
        lower, upper = kl_interval(mean, (optimistic, pessimistic))
        return -upper, -lower

    def _judge_duels(self, active: Ints, standings: Standings) -> None:
        """Drop the points that have lost their duels.

        A wanted point is known to lead any opponent that the champions have since passed, so losing to such an opponent
        is stronger evidence.
        """
        if not self._duels_against:
            return
        champions = standings.champions()
        handicap = 0.0
        if len(champions) == standings.winners:
            leads = standings.exact[champions[-1]] - self._exact[list(self._duels_against)]
            handicap = float(np.fmax(leads, 0) @ list(self._duels_against.values()))
        lost = have_lost(self._wins[active], self._losses[active], handicap, self._delta * DUELS / self._wanted)
        standings.unbeaten &= ~(lost & np.isnan(standings.exact))

    def _compute_leaders(self, active: Ints, standings: Standings) -> None:
        leaders = standings.uncomputed_leaders()
        cost = self._leaders_cost + len(leaders) * self._sampler.exact_cost
        if cost <= _LEADERS_SHARE * self._sampling_cost and not self._sampler.shared:
            self._leaders_cost = cost
            self._compute(active, leaders, standings)

    def _plan_next_round(self, undecided: int) -> None:
        self._schedule_step += 1
        few = max(_MERGED_BUDGET * self._budget, _MERGED_SAMPLES if self._bound_costs else 0)
        if undecided > _MERGE_ABOVE:
            self._merge_steps(most=min(_MERGED_GROWTH * self.pulls, few))
        self._sampling_is_over = not self._next_round_pays(undecided)

    def _next_round_pays(self, undecided: int) -> bool:
        """Whether it costs less than settling the points that it would drop. A bound settles nearly all of those."""
        total = self._total(self._schedule_step)
        cost = (total - self.pulls) * (_DRAW_FACTOR * self._sampler.draw_cost + undecided)
        settling = _BOUND_FACTOR * self._bound_costs[0] if self._bound_costs else self._sampler.exact_work
        saved = (_ROUND_REMOVES * undecided + _SETTLED_TOGETHER) * (self._switch * settling)
        return total <= self._budget and (cost <= saved or self._sampler.shared)

    def _merge_steps(self, *, most: float) -> None:
        """Extend the next round to the last step of the schedule that has at most so many samples."""
        while self._total(self._schedule_step) < self._total(self._schedule_step + 1) <= most:
            self._schedule_step += 1

    def _apply_bounds(self, active: Ints, standings: Standings) -> None:
        """Go through the resolutions of upper bound. If even the finest does not pay, more samples may."""
        for resolution in range(len(self._bound_costs)):
            paid = self._bound(active, standings, resolution)
            if paid:
                best = best_of(standings.undecided(), standings.optimistic, _FIRST_BOUNDED)
                self._compute(active, best, standings)
        if not paid:
            self._bound_costs = ()
            self._sampling_is_over = not self._next_round_pays(len(standings.undecided()))

    def _finish(self, active: Ints, standings: Standings) -> None:
        """Compute all undecided points, the most promising first. A bound tells that far better than samples do."""
        promise = standings.optimistic if self._bound_costs else standings.mean
        size = _FIRST_BOUNDED if self._bound_costs else _FIRST_BATCH
        while len(waiting := standings.undecided()):
            self._compute(active, best_of(waiting, promise, size), standings)
            size *= _BATCH_GROWTH

    def _bound(self, active: Ints, standings: Standings, resolution: int) -> bool:
        """Cap the undecided points by their certain upper bounds. False if a trial shows that this does not pay."""
        if len(standings.champions()) < standings.winners:
            self._compute(active, standings.uncomputed_leaders(), standings)
        waiting = standings.undecided()
        tried = waiting[:: max(1, len(waiting) // _BOUNDS_TRIED)]
        self._cap(active, tried, standings, resolution)
        waiting = standings.undecided()
        ruled_out = len(np.setdiff1d(tried, waiting, assume_unique=True))
        costs = (*self._bound_costs, self._sampler.exact_work)
        if ruled_out * costs[resolution + 1] < len(tried) * costs[resolution]:
            return False
        self._cap(active, np.setdiff1d(waiting, tried, assume_unique=True), standings, resolution)
        return True

    def _cap(self, active: Ints, chosen: Ints, standings: Standings, resolution: int) -> None:
        if len(chosen):
            standings.cap(chosen, self._sampler.upper_means(active[chosen], self._workers, resolution=resolution))
            self.charged += math.ceil(len(chosen) * self._bound_costs[resolution] / len(active))

    def _compute(self, active: Ints, chosen: Ints, standings: Standings) -> None:
        if not len(chosen):
            return
        standings.exact[chosen] = self._sign * self._sampler.exact_means(active[chosen], self._workers)
        self._exact[active[chosen]] = standings.exact[chosen]
        if set(standings.champions().tolist()) & set(chosen.tolist()):
            self._judge_duels(active, standings)

    def _as_rewards(self, standings: Standings) -> tuple[Floats, Floats, Floats]:
        """Estimates, lower bounds and upper bounds of the mean rewards."""
        estimate, pessimistic, optimistic = standings.values()
        if self._sign > 0:
            return estimate, pessimistic, optimistic
        return -estimate, -optimistic, -pessimistic
