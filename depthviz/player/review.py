"""What the player sets a run against: the bound on its cost and, where they are at hand, the exact depths."""

from typing import Any

from depthviz.depths import BoundDepth
from depthviz.engine.records import Run
from depthviz.player.packing import packed
from depthviz.report import closing
from depthviz.support.arrays import Floats, Ints
from depthviz.theory.schedule_bound import schedule_bound
from depthviz.theory.verdict import is_right


def make_review(run: Run, drawn: Ints, depth: BoundDepth | None, depths: Floats | None) -> dict[str, Any]:
    """Of a finished run, whose payload holds the points `drawn`.

    Without exact `depths` the bound goes by the run's estimates, and nothing is checked.
    """
    is_estimate = depths is None
    bound = schedule_bound(run, run.last("estimate") if depths is None else depths, depth)
    review = {
        "bound": bound,
        "boundIsEstimate": is_estimate,
        "cost": closing.cost(run, bound, is_estimate=is_estimate),
    }
    if depths is None:
        return review | {"check": closing.unchecked(run), "right": None, "depths": None}
    right = is_right(run, depths)
    return review | {
        "check": closing.checked(run, right=right),
        "right": right,
        "depths": packed(depths[drawn]),
    }
