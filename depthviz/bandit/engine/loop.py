"""The one round loop: the paper's Algorithm 3."""

import itertools
from collections.abc import Iterator

import numpy as np

from depthviz.bandit.engine.base_task import BaseTask
from depthviz.bandit.engine.estimators import Estimates, Estimator
from depthviz.bandit.engine.protocols import ACTIVE, Decision, State
from depthviz.bandit.engine.records import Round, record_groups
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.checks import InputError


def play(n: int, estimator: Estimator, task: BaseTask) -> Iterator[Round]:
    active = np.arange(n)
    group = np.full(n, ACTIVE)
    accepted = 0
    for number in itertools.count(1):
        exact = estimator.prefers_exact(number, active)
        if exact:
            depths = estimator.exact(active)
            found = Estimates(depths, depths, depths)
        else:
            found = estimator.refine(number, active, accepted)
        decision = task.decide(State(active, *_as_judged(found, active, task), exact, group))
        accept, reject = _verdicts(decision, len(active), exact)
        step = Round(
            number=number,
            pulls=estimator.pulls,
            active=active,
            **found._asdict(),
            accepted=active[accept],
            rejected=active[reject],
            exact=exact,
            charged=estimator.charged,
            boundaries=np.reshape(decision.boundaries, (-1, 2)),
            group=decision.group,
            ties=decision.ties,
            value=decision.value,
        )
        record_groups(group, step)
        accepted += len(step.accepted)
        if accept.any() or reject.any():
            active = active[~(accept | reject)]
        yield step
        if not len(active):
            return


def _as_judged(found: Estimates, active: Ints, task: BaseTask) -> tuple[Floats, Floats, Floats]:
    """Tasks know only intervals, so a point that lost its duel is given one that is worse than all others."""
    if found.contest is None or not len(found.contest.beaten):
        return found.estimate, found.lower, found.upper
    values = np.array([found.estimate, found.lower, found.upper])
    values[:, np.searchsorted(active, found.contest.beaten)] = -task.sign * np.inf
    return values[0], values[1], values[2]


def _verdicts(decision: Decision, count: int, exact: bool) -> tuple[Mask, Mask]:
    if not isinstance(decision, Decision):
        raise InputError("A task's decide must return a depthviz.Decision.")
    accept = np.asarray(decision.accept)
    reject = np.asarray(decision.reject)
    if any(mask.shape != (count,) or mask.dtype != bool for mask in (accept, reject)):
        raise InputError("A task's accept and reject must each hold one True or False for every active point.")
    if (accept & reject).any():
        raise InputError("The task both accepted and rejected a point.")
    if exact and not (accept | reject).all():
        raise InputError("The task must accept or reject every point once the depths are exact.")
    return accept, reject
