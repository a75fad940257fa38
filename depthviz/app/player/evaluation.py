"""What the player sets a run against: the bound on its cost and, where they are at hand, the exact depths."""

from depthviz.app.player.record import Evaluation
from depthviz.bandit.engine.records import Run
from depthviz.bandit.theory.schedule_bound import schedule_bound
from depthviz.bandit.theory.verdict import is_right
from depthviz.depths import BoundDepth
from depthviz.report import closing
from depthviz.support.arrays import Floats, Ints
from depthviz.web.packing import packed


def make_evaluation(run: Run, drawn: Ints, depth: BoundDepth | None, depths: Floats | None) -> Evaluation:
    """The check and the bound of a finished run, whose payload holds the points `drawn`.

    Without exact `depths` the bound goes by the run's estimates, and nothing is checked.
    """
    is_estimate = depths is None
    bound = schedule_bound(run, run.last("estimate") if depths is None else depths, depth)
    right = None if depths is None else is_right(run, depths)
    return {
        "bound": bound,
        "boundIsEstimate": is_estimate,
        "cost": closing.cost(run, bound, is_estimate=is_estimate),
        "check": closing.unchecked(run) if right is None else closing.checked(run, right=right),
        "right": right,
        "depths": None if depths is None else packed(depths[drawn]),
    }
