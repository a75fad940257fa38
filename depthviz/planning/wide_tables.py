"""The depth and the ε for a wide table, where its user has chosen none. Both come from counted work, never a clock."""

import math
from typing import NamedTuple

import numpy as np

from depthviz.bandit.engine.base_task import BaseTask
from depthviz.bandit.engine.intervals import kl_interval
from depthviz.depths import DEPTHS, BoundDepth
from depthviz.planning import table_depths
from depthviz.planning.table_depths import Depths, affordable_samples, all_exact_seconds, sampled_depths
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers

# Forecast seconds of one core.
EXACT_SECONDS = 60  # for all exact depths, of which a run computes a small part
_SAMPLING_SECONDS = 160  # to sample every row to the end; a median drops most rows early, and takes a few seconds
_MOST_DIFFICULTY = 4  # a harder question keeps more rows in play, and gets up to so many times fewer samples
_PILOT_SECONDS = 0.7

# Of the greatest depth. More than the last promises nothing.
SHARES = (*(float(f"{digit}e{power}") for power in range(-15, -1) for digit in (1, 2, 5)), 0.1, 0.15, 0.2, 0.25)
_FINEST = 0.001  # of the range of the depths; a finer ε is not worth its samples
_MOST_UNHELD = 0.9  # with fewer than a tenth of the rows inside any simplex, the deepest is a matter of chance
_FEWEST_HITS = 3  # a pilot that would see a central row held less often than this shows nothing
_MOST_PROJECTED_COLUMNS = 30  # past this, 2,000 directions are too few, and finding them is slow
_LEVEL = 4e5  # 4 r² / δ, for 30 rounds and δ = 0.01


class Tolerance(NamedTuple):
    share: float  # of the greatest depth, as a pilot sample estimates it
    epsilon: float


class Plan(NamedTuple):
    kind: str
    tolerance: Tolerance | None = None  # None for an exact answer
    why_replaced: str = ""  # "ties" or "cost", where another depth stands in


def plan_run(points: Floats, task: BaseTask, *, kind: str | None, method: str, wants_tolerance: bool) -> Plan:
    """Choose a depth and an ε.

    With no `kind`, simplicial depth is used where it can tell the rows apart at a bearable cost.
    """
    if points.shape[1] <= 3 or (kind and not wants_tolerance):
        return Plan(kind or "simplicial")
    name = kind or "simplicial"
    seconds = _SAMPLING_SECONDS / np.clip(task.difficulty, 1, _MOST_DIFFICULTY)
    bound = DEPTHS[name](points, method=method)
    is_quick = not bound.sampled or all_exact_seconds(bound, name) <= EXACT_SECONDS
    if kind and is_quick:
        return Plan(kind)
    if not kind and not is_quick and _central_hits(bound, seconds) < _FEWEST_HITS:
        return Plan(stand_in(points), why_replaced="cost")
    pilot = pilot_depths(bound, name)
    if not kind and _shows_ties(pilot, bound):
        return Plan(stand_in(points), why_replaced="ties")
    if is_quick or not wants_tolerance:
        return Plan(name)
    tolerance = _affordable_tolerance(bound, pilot, samples=affordable_samples(bound, name, seconds))
    if kind or (tolerance and _tells_rows_apart(tolerance, pilot)):
        return Plan(name, tolerance)
    return Plan(stand_in(points), why_replaced="cost")


def simplicial_depths_tie(points: Floats) -> bool:
    """Whether they cannot be had exactly, and hardly any row lies in a simplex of a pilot sample."""
    bound = DEPTHS["simplicial"](points)
    if all_exact_seconds(bound, "simplicial") <= table_depths.EXACT_SECONDS:
        return False
    if _central_hits(bound, table_depths.EXACT_SECONDS / 2) < _FEWEST_HITS:
        return True
    return (
        _central_hits(bound, _PILOT_SECONDS) >= _FEWEST_HITS and pilot_depths(bound, "simplicial").unheld > _MOST_UNHELD
    )


def _shows_ties(pilot: Depths, bound: BoundDepth) -> bool:
    """Whether hardly any row lies inside a simplex, and that is not for want of samples."""
    has_enough = pilot.samples >= bound.n and _central_hits(bound, _PILOT_SECONDS) >= _FEWEST_HITS
    return has_enough and pilot.unheld > _MOST_UNHELD


def _tells_rows_apart(tolerance: Tolerance, pilot: Depths) -> bool:
    """Every row has some depth as a corner of its own simplices. In many columns that is nearly all that any has."""
    return bool(tolerance.epsilon <= SHARES[-1] * (_greatest(pilot) - pilot.values.min()))


def _greatest(pilot: Depths) -> float:
    """An estimate of the greatest depth. A small pilot's deepest is so by luck, so a shallower row stands for it."""
    return float(np.quantile(pilot.values, 0.99))


def pilot_depths(bound: BoundDepth, kind: str) -> Depths:
    return sampled_depths(bound, Workers(), epsilon=None, most=affordable_samples(bound, kind, _PILOT_SECONDS))


def _central_hits(bound: BoundDepth, seconds: float) -> float:
    """How often the centre of a symmetric cloud would be held: by a share 2^-d of all simplices (Wendel, 1962)."""
    return math.ldexp(affordable_samples(bound, "simplicial", seconds), -bound.dimensions)


def stand_in(points: Floats) -> str:
    n, d = points.shape
    return "projection" if d <= _MOST_PROJECTED_COLUMNS and n > 2 * d else "spatial"


def _affordable_tolerance(bound: BoundDepth, pilot: Depths, *, samples: float) -> Tolerance | None:
    """The least of the shares that the deepest row's interval would reach. None if it reaches none."""
    greatest = _greatest(pilot)
    if greatest <= 0:
        return None
    mean = np.clip(bound.to_mean(np.array([greatest])), 0, 1)
    radius = math.log(_LEVEL * bound.n) / samples
    _, lower, upper = bound.to_depths(mean, *kl_interval(mean, radius))
    # Oja depths can all be near 1, and then even a small share of the greatest would span them all.
    needed = max(upper[0] - lower[0], _FINEST * (greatest - pilot.values.min()))
    share = next((share for share in SHARES if share * greatest >= needed), None)
    return Tolerance(share, float(f"{share * greatest:.2g}")) if share else None
