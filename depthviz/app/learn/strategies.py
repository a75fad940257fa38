"""The lessons on where to spend the pulls: elimination, gaps, and the champion."""

from typing import Any

import numpy as np

from depthviz.app.learn import demos, references
from depthviz.app.learn.lesson import Formula, Lesson, Question
from depthviz.bandit.engine.records import Round, Run
from depthviz.bandit.engine.schedules import confidence_level
from depthviz.depths import Simplicial
from depthviz.experiments.race import Lane, race
from depthviz.settings.table import Settings
from depthviz.support.parallel import Workers

# One close rival and six poor arms, so that dropping the poor ones saves much.
MEANS = [0.18, 0.5, 0.1, 0.4, 0.14, 0.08, 0.22, 0.12]
_DELTA = 0.05
_RUNS = 100


def elimination() -> Lesson:
    run = demos.solved(demos.GAUSSIAN).run
    return Lesson(
        title="Stop pulling the losers",
        introduction=[
            f"Each of {len(MEANS)} arms has an interval around its estimate. **Uniform sampling** pulls them all, "
            "until one interval lies above all the others.",
            "**Successive elimination** drops an arm as soon as its upper bound falls below the **highest lower "
            "bound**. That arm cannot be the best, and is never pulled again.",
        ],
        question=Question(
            "How many pulls does successive elimination need, against uniform sampling?",
            {"About as many": 1, "About a third": 1 / 3, "A thirtieth": 1 / 30},
            "ratio",
        ),
        task="Step until one arm is left. Drag a true mean to change the problem. Then run the Race.",
        explanation=[
            f"With the means as they first were, the median of {_RUNS} runs is @uniformPulls pulls for uniform "
            "sampling and @eliminationPulls for elimination. **LUCB** pulls only the leader and the rival with the "
            "highest upper bound, and needs @lucbPulls.",
            f"These three have **fixed confidence**: they go on until they are wrong with chance at most {_DELTA}. "
            "**Successive halving** has a **fixed budget**, and drops the worse half of the arms in each stage. With "
            f"@budget pulls it was wrong in @halvingErrors of the {_RUNS} runs, and it cannot tell when.",
            f"**Explore is the same thing with {run.n:,} arms**, one for each point. Open the picture's last tab to "
            "step through its real run.",
        ],
        maths=[
            Formula(
                "Anytime interval",
                "A union bound over the K arms and over every number of pulls t lets us look after each pull.",
                [
                    r"r = \sqrt{\frac{\ln(4 K t^2 / \delta)}{2t}}, \quad K = @arms",
                    rf"= \sqrt{{\frac{{\ln(4 \cdot {len(MEANS)} \cdot @t^2 / {_DELTA})}}{{2 \cdot @t}}}} = @radius",
                ],
            ),
            Formula(
                "Explore's interval",
                "It is depthviz's, and not the paper's: all means μ that are near the estimate in KL divergence, after "
                "t pulls in round r.",
                [
                    r"\text{kl}(\hat{\mu}, \mu) \le \frac{\ln(4 K r^2 / \delta)}{t}, \quad K = @manyArms",
                    rf"= \frac{{\ln(4 \cdot @manyArms \cdot @round^2 / {run.setup.delta})}}{{@pulls}} = @level",
                ],
            ),
            Formula(
                "The rule",
                "Drop arm i when its upper bound U is below the highest lower bound L.",
                [r"U_i < \max_j L_j = @line"],
            ),
        ],
        references=[references.EVEN_DAR, references.KALYANAKRISHNAN, references.KARNIN],
        figure={
            "means": MEANS,
            "delta": _DELTA,
            "runs": _RUNS,
            "budget": 400,
            "rounds": [_distinct_intervals(step) | {"level": _level(run, step)} for step in run.rounds],
        },
        demo=demos.GAUSSIAN,
    )


def _level(run: Run, step: Round) -> float:
    return confidence_level(step.number, run.n, run.setup.delta) / step.pulls


def _distinct_intervals(step: Round) -> dict[str, Any]:
    """Each with the number of arms that share it, the highest first."""
    is_dropped = np.isin(step.active, step.rejected)
    bars, counts = np.unique(np.c_[step.estimate, step.lower, step.upper, is_dropped], axis=0, return_counts=True)
    return {
        "bars": np.c_[bars.round(5), counts][::-1].tolist(),
        "line": step.lower.max(),
        "pulls": step.pulls,
        "entered": len(step.active),
        "dropped": len(step.rejected),
        "isExact": step.exact,
    }


def gaps() -> Lesson:
    easy, hard = (demos.solved(demo) for demo in (demos.GAUSSIAN, demos.RING))
    clouds = [_by_round("Gaussian", easy), _by_round("Ring", hard)]
    return Lesson(
        title="Easy and hard clouds",
        introduction=[
            "An arm's **gap** Δ is how far its mean lies below the best arm's. The arm drops out once the intervals "
            "are narrower than that, so half the gap takes four times the pulls.",
            "A depth can also be computed exactly, at a fixed price. The bandit **switches** to that for all arms "
            "that are left, once their pulls would cost more.",
        ],
        question=Question(
            "On a thin ring, what does the bandit cost, against computing every depth exactly?",
            {"About a tenth": 0.1, "About a third": 1 / 3, "As much, or more": 1},
            hard.cost,
        ),
        task="Slide through the rounds to the end, and see which gaps drop out first.",
        explanation=[
            f"It costs {hard.cost:.0%} of that on the ring, and {easy.cost:.0%} on the Gaussian. All points of the "
            f"ring are shallow alike: the median gap is {clouds[1]['medianGap']:.2g}, against "
            f"{clouds[0]['medianGap']:.2g}. So {hard.run.exact.sum():,} of them pay for pulls, and then for an exact "
            "depth too.",
            "The sum H of all 1/Δ² measures how **hard** a problem is for pulls alone. One near tie at the top can "
            "make H huge even on the Gaussian. The switch caps what each arm can cost, so what counts here is how "
            "many gaps are small.",
        ],
        maths=[
            Formula(
                "Gap and hardness",
                "Up to logarithms, elimination needs H pulls. The best arm is left out of the sum.",
                [
                    r"\Delta_i = \max_j \mu_j - \mu_i, \quad H = \sum_i \Delta_i^{-2}",
                    r"\text{Gaussian: } H = @easy",
                    r"\text{Ring: } H = @hard",
                ],
            ),
            Formula(
                "The switch",
                "An exact depth costs as much as E pulls, so no arm costs more than 2E. Up to logarithms, "
                "the cost is C.",
                [
                    r"C = \sum_i \min(\Delta_i^{-2}, E)",
                    r"\text{Gaussian: } C = @easyCapped",
                    r"\text{Ring: } C = @hardCapped",
                    rf"E = n \log_2 n = \text{{{easy.run.exact_cost:,.0f}}}",
                ],
            ),
        ],
        references=[references.BAHARAV_LAI],
        figure={"clouds": clouds},
        demo=demos.RING,
    )


def _by_round(name: str, solved: demos.Solved) -> dict[str, Any]:
    cloud, run, depths = solved
    each = depths.max() - depths
    return {
        "name": name,
        "points": cloud.points.round(2).tolist(),
        "gaps": [float(f"{gap:.3g}") for gap in each],
        "medianGap": np.median(each),
        "hardness": (each[each > 0] ** -2).sum(),
        "capped": np.minimum(each[each > 0] ** -2, run.exact_cost).sum(),
        "exits": run.last("number").tolist(),
        "isExact": [step.exact for step in run.rounds],
        "costs": [cost / run.every_depth_cost for cost in run.cost_by_round],
    }


def champion() -> Lesson:
    cloud, run, _ = demos.solved(demos.GAUSSIAN)
    result = race(run.setup)
    uniform, paper, ours = (lane.costs[-1] for lane in result.lanes)
    first, second, shared, apart = _nearest_rivals()
    return Lesson(
        title="A race of three",
        introduction=[
            "All arms are tested on the same triangles, and two points that lie close together are hit by nearly the "
            "same ones. Separate intervals make no use of these **shared samples**.",
            "The **champion** is the best point so far, with its depth computed exactly. Every other point duels "
            "with it. Only a triangle that holds just one of the two counts, and a clear loser drops out. This "
            "method is depthviz's own, and is **not in the paper**.",
            "The first lane, **uniform, then exact**, tests every point on every triangle. It stops at the round that "
            "is best in hindsight, and computes the points that are left exactly.",
        ],
        question=Question(
            "What does the champion strategy cost, against elimination?",
            {"About the same": 1, "About a third": 1 / 3, "A hundredth": 0.01},
            ours / paper,
        ),
        task="Raise the budget, which is the same for all three, until each has found the median.",
        explanation=[
            f"Here it is {paper / ours:.1f} times cheaper than elimination, and {uniform / ours:.1f} times cheaper "
            f"than the uniform lane. Of the triangles that hold either of the two deepest points, about "
            f"{1 - apart / shared:.0%} hold both, and a duel leaves out all that noise.",
            "The duels are not its only advantage. It has an exact depth to beat from early on, and intervals of its "
            "own, which share out δ differently. On large 2D clouds it also bounds depths from above without "
            "sampling. Without that bound, its lead stays about the same as a 2D cloud grows.",
        ],
        maths=[
            Formula(
                "Paired comparison",
                "X and Y are two arms' rewards on one triangle. The more often they agree, the less their difference "
                "varies. These are estimates for the two deepest points.",
                [
                    r"\text{Var}(X - Y) = P(X \ne Y) - \Delta^2",
                    rf"\text{{shared triangles: }} {apart - (first - second) ** 2:.3f}",
                    rf"\text{{separate ones: }} {first * (1 - first) + second * (1 - second):.3f}",
                ],
            )
        ],
        references=[references.BAHARAV_LAI],
        figure={"points": cloud.points.round(2).tolist(), "lanes": [_lane(lane, run.n) for lane in result.lanes]},
        demo=Settings(strategy="champion"),
    )


def _nearest_rivals() -> tuple[float, float, float, float]:
    """The two greatest depths, and the estimated shares of triangles that hold either point, and just one."""
    cloud, _, depths = demos.solved(demos.GAUSSIAN)
    rows = np.sort(np.argsort(depths)[-2:])
    throws = 100_000
    hits, wins, _ = Simplicial(cloud.points).sample_duels(rows, int(rows[0]), throws, (0, 1), Workers())
    either = hits[0] + wins[1]
    just_one = 2 * either - hits.sum()
    return depths[rows].max(), depths[rows].min(), either / throws, just_one / throws


def _lane(lane: Lane, n: int) -> dict[str, Any]:
    rounds_survived = np.bincount(np.concatenate(lane.alive), minlength=n)
    return {"name": lane.name, "costs": lane.costs, "left": lane.left, "survived": rounds_survived.tolist()}
