"""How many points a run that stopped by ε has not told apart."""

import numpy as np

from depthviz.bandit.engine.records import Run


def unseparated(run: Run) -> int:
    """The points of the last round whose intervals still reach across a boundary of the answer."""
    last = run.rounds[-1]
    if not run.finished or last.exact or last.value is not None:
        return 0
    lower, upper = (last.lower, last.upper) if run.task.sign > 0 else (-last.upper, -last.lower)
    if run.task.fixed_level(1) is not None:
        low, high = last.boundaries[0]
        return int(np.count_nonzero((lower < high) & (upper >= low)))
    group = run.group[last.active]
    # For each group: the least lower end in the groups before it, and the greatest upper end in those after it.
    least = np.full(group.max() + 2, np.inf)
    greatest = np.full(group.max() + 2, -np.inf)
    np.minimum.at(least, group + 1, lower)
    np.maximum.at(greatest, group, upper)
    before = np.minimum.accumulate(least)[group]
    after = np.maximum.accumulate(greatest[::-1])[::-1][group + 1]
    is_open = (upper > before) | (lower < after)
    return int(np.count_nonzero(is_open & ~np.isin(last.active, last.contest.beaten if last.contest else [])))
