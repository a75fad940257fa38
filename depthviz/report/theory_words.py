"""What the theory says of a run, or why it says nothing."""

from depthviz.bandit.engine.records import Run
from depthviz.bandit.theory.obstacles import Obstacle, schedule_bound_obstacle, theorem_obstacle
from depthviz.depths import DEPTHS

_NO_SCHEDULE_BOUND = {
    Obstacle.CUSTOM_DEPTH: "No cost bound is proved for your own depth.",
    Obstacle.NOT_SAMPLED: "No cost bound is needed, because this depth is never sampled.",
    Obstacle.CHAMPION: "No cost bound is proved for the champion.",
    Obstacle.SCHEDULE: "No cost bound is proved for the {setup.schedule} schedule.",
    Obstacle.QUESTION: "No cost bound is proved for this question.",
}
_NO_THEOREM = {
    Obstacle.NOT_SAMPLED: "The paper's theorems do not apply, because this depth is never sampled.",
    Obstacle.SHARED_SAMPLES: "The paper's theorems do not count the n tests that each majority sample needs.",
    Obstacle.CHAMPION: "The paper's theorems are for its own algorithm, and do not cover the champion.",
    Obstacle.EARLY_SWITCH: "The paper's theorems are for the switch factor c = 1, and this run has {setup.switch:g}.",
    Obstacle.QUESTION: "The paper states no bound for this question.",
}
_SMALL_EXACT_COST = 5000  # tests; so few samples cannot separate the points of a Gaussian cloud


def why_no_schedule_bound(run: Run) -> str:
    obstacle = schedule_bound_obstacle(run)
    return _NO_SCHEDULE_BOUND[obstacle].format(setup=run.setup) if obstacle else ""


def why_no_theorem(run: Run) -> str:
    obstacle = theorem_obstacle(run)
    return _NO_THEOREM[obstacle].format(setup=run.setup) if obstacle else ""


def why_not_cheaper(run: Run) -> str:
    """Why the run cost no less than computing every depth exactly; empty if it cost less."""
    if run.cost < run.every_depth_cost:
        return ""
    if not DEPTHS[run.setup.kind].sampled:
        return "this depth cannot be sampled, so the run is the exact computation"
    if run.setup.exact_is_shared:
        return "each majority sample tests all points, and the sweep then gives all depths at once anyway"
    if len(run.rounds) == 1:
        return "with so few points an exact depth costs less than the first round of samples"
    cause = "their depths are too close together"
    if run.exact_cost < _SMALL_EXACT_COST:
        cause = "the cloud is so small that the switch comes early"
    return f"{run.exact.mean():.0%} of the points paid for samples and then for an exact depth too, because {cause}"


def power_law_regime(alpha: float) -> str:
    """Which case of Corollary 1.2 an exponent falls in."""
    if round(alpha, 2) < 2:
        power = 1 - alpha / 2
        return f"α < 2, where a point's expected cost grows like that of an exact depth to the power {power:.2f}"
    if round(alpha, 2) == 2:
        return "α = 2, where a point's expected cost grows only like the log of an exact depth's"
    return "α > 2, where a point's expected cost does not grow with an exact depth's at all"
