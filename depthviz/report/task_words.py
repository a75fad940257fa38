"""What is said of each task: its goal, what a round did, and its answer."""

from typing import Any

import numpy as np

from depthviz.bandit.engine.records import Round, Run
from depthviz.cloud import Cloud
from depthviz.support.wording import counted, listed


class TaskWords:
    """The words for a task. This base class serves a user's own."""

    algorithm = 3  # the paper's number for it
    settling_rule = "Settle each point whose interval decides its place."
    settling_formulas: tuple[str, ...] = (r"U < @below \text{ or } L > @above",)
    stopping_rule = "Stop when every point is settled."

    def __init__(self, run: Run) -> None:
        self.run = run
        self.task: Any = run.task

    def goal(self) -> str:
        return f"sifts {self.run.n:,} points"

    def statistic(self) -> str:
        """What the answer is, where it is a number."""
        return "value"

    def moved(self, step: Round) -> str:
        side = "shallow" if self.task.sign > 0 else "deep"
        return f"{counted(len(step.accepted), 'point')} accepted, {len(step.rejected):,} rejected as too {side}"

    def verdicts(self, step: Round) -> str:
        """The words of `moved`, but short and in the imperative."""
        if not len(step.accepted):
            return f"Drop {len(step.rejected):,}" if len(step.rejected) else "Drop none"
        return f"Accept {len(step.accepted):,}, drop {len(step.rejected):,}"

    def answer(self, cloud: Cloud) -> str:
        within = f", to within ε = {self.task.epsilon:g}" if self.task.epsilon and not self.run.rounds[-1].exact else ""
        has_mean = self.task.has_centre and len(self.run.selected) > 1
        mean = (
            f" Their {_mean_of(cloud)}, the trimmed mean, is {cloud.describe_place(self.run.location)}."
            if has_mean
            else ""
        )
        return f"{self.found(cloud.name_rows(self.run.selected))}{within}.{mean}{self._ties()}"

    def found(self, rows: str) -> str:
        return f"{counted(len(self.run.selected), 'point')} accepted"

    def _ties(self) -> str:
        ties = self.run.ties
        setup = self.run.setup
        if not ties:
            return ""
        if len(ties) > 1:
            points = sum(tie.size for tie in ties)
            return f" {len(ties):,} ties of {points:,} points in all cross boundaries; earlier rows go first."
        size, depth = ties[0]
        n, d = setup.points.shape
        floor = {"simplicial": (d + 1) / n, "halfspace": 1 / n}.get(setup.kind)
        why = " (as do all corners of the hull that are not repeated)" if depth == floor else ""
        return f" {size:,} points tie across the boundary at depth {depth:.3g}{why}; earlier rows go first."


class _Median(TaskWords):
    algorithm = 1
    settling_rule = "Drop each arm whose upper bound is below the highest lower bound."
    settling_formulas = (r"U < \max_j L_j = @below",)
    stopping_rule = "Stop when one point is left: it is the deepest."

    def goal(self) -> str:
        return f"looks for the deepest (most central) of {self.run.n:,} points"

    def moved(self, step: Round) -> str:
        return f"{counted(len(step.rejected), 'point')} dropped"

    def answer(self, cloud: Cloud) -> str:
        run = self.run
        task = self.task
        last = self.run.rounds[-1]
        first = int(self.run.selected[0])
        depth = last.estimate[np.searchsorted(last.active, first)]
        name = cloud.describe(first)
        if len(run.selected) > 1:
            tie = f"{len(run.selected):,} points tie at depth {depth:.4g}: {cloud.name_rows(run.selected)}."
            return f"{tie} The median is their {_mean_of(cloud)}, {cloud.describe_place(run.location)}."
        if last.exact or (run.exact[first] and not task.epsilon):
            return f"The median is {name}, with depth {depth:.4g}."
        if task.epsilon:
            within = f"{100 * task.epsilon:g}%" if task.relative else f"ε = {task.epsilon:g}"
            return f"The answer is {name}: its depth, about {depth:.3g}, is within {within} of the greatest."
        return f"The median is {name}, the last one left, with depth about {depth:.3g}."


class _Extreme(TaskWords):
    algorithm = 2
    settling_rule = "Accept or drop each point that clears the k-th place."
    stopping_rule = "Stop when k points are accepted."

    def goal(self) -> str:
        return f"looks for the {self._wanted()} of {self.run.n:,} points"

    def found(self, rows: str) -> str:
        return f"The {self._wanted()}: {rows}"

    def _wanted(self) -> str:
        return str(self.task.name) if self.task.k == 1 else f"{self.task.k:,} {self.task.name}"


class _Ranking(TaskWords):
    def goal(self) -> str:
        return f"sorts {self.run.n:,} points into {counted(len(self.task.sizes), 'group')} by depth"

    def moved(self, step: Round) -> str:
        return f"{counted(len(step.accepted) + len(step.rejected), 'point')} placed in a group"

    def verdicts(self, step: Round) -> str:
        return f"Place {len(step.active) - step.left:,} in their groups"

    def found(self, rows: str) -> str:
        sizes = listed([f"{size:,}" for size in self.task.sizes], 4)
        if max(self.task.sizes) == 1:
            return f"All points are sorted, and the deepest is {rows}"
        if len(self.task.sizes) == 1:
            return "All points are in the one group"
        order = ", in file order," if self.task.sizes[0] > 1 else ""
        return f"From the deepest, the groups hold {sizes} points. The deepest group{order} is {rows}"


class _Threshold(TaskWords):
    def goal(self) -> str:
        return f"finds which of {self.run.n:,} points are {self._level()}"

    def found(self, rows: str) -> str:
        count = len(self.run.selected)
        text = f"{counted(count, 'point')} {'is' if count == 1 else 'are'} {self._level()}"
        return f"{text}: {rows}" if count else text

    def _level(self) -> str:
        level = self.task.level
        return (
            f"at least {100 * level:g}% as deep as the median" if self.task.relative else f"of depth {level:g} or more"
        )


class _LStatistic(TaskWords):
    def goal(self) -> str:
        if self.statistic() == "weighted sum":
            return f"estimates a weighted sum of {self.run.n:,} sorted depths"
        ranks = np.flatnonzero(self.task.weights) + 1
        if len(ranks) == 1:
            return f"estimates the depth at rank {ranks[0]:,} of {self.run.n:,} points"
        return f"estimates the mean depth of ranks {ranks[0]:,} to {ranks[-1]:,} of {self.run.n:,} points"

    def statistic(self) -> str:
        ranks = np.flatnonzero(self.task.weights)
        if not len(ranks) or (np.diff(ranks) > 1).any() or not np.allclose(self.task.weights[ranks] * len(ranks), 1):
            return "weighted sum"
        return "mean depth" if len(ranks) > 1 else "depth"

    def moved(self, step: Round) -> str:
        return f"{counted(len(step.rejected), 'point')} dropped as having no weight"

    def answer(self, cloud: Cloud) -> str:
        low, high = self.run.rounds[-1].value or (0, 0)
        error = f" ± {(high - low) / 2:.2g}" if high > low else ""
        return f"The {self.statistic()} is {(low + high) / 2:.4g}{error}."


_WORDS = {
    "median": _Median,
    "deepest": _Extreme,
    "shallowest": _Extreme,
    "ranking": _Ranking,
    "threshold": _Threshold,
    "lstatistic": _LStatistic,
}


def _mean_of(cloud: Cloud) -> str:
    return "mean by their logs" if cloud.logs else "mean"


def words_for(run: Run) -> TaskWords:
    return _WORDS.get(run.task.name, TaskWords)(run)
