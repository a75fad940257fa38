"""The lessons on arms, their estimates, and what an interval promises."""

import itertools
import math

import numpy as np

from depthviz import api
from depthviz.app.learn import demos, references
from depthviz.app.learn.lesson import Formula, Lesson, Question
from depthviz.bandit.engine.intervals import kl_interval
from depthviz.depths import Simplicial
from depthviz.settings.table import Settings
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers

ARMS = np.array([[0.6, 0.7], [6.6, 1.6], [5.4, 6.5], [5.3, 3.4], [9.2, 1.0], [7.5, 3.4], [4.2, 2.4], [2.4, 2.3]])
_PULLS_EACH = 10
_DELTA = 0.05
_RUNS = 100
_SAMPLES = 200


def chance_of_naming_best(means: Floats, pulls: int) -> float:
    """The chance of naming the best arm if every arm is pulled equally often, and one of those with the most hits is
    named at random.
    """
    hits = np.arange(pulls + 1)
    ways = np.array([math.comb(pulls, count) for count in hits])
    exactly = ways * means[:, None] ** hits * (1 - means[:, None]) ** (pulls - hits)
    fewer = exactly.cumsum(axis=1) - exactly
    chance = 0.0
    for is_ahead in map(np.array, itertools.product([False, True], repeat=len(means))):
        if is_ahead.any():
            these_lead = np.where(is_ahead[:, None], exactly, fewer).prod(axis=0).sum()
            chance += these_lead * (means[is_ahead] == means.max()).mean()
    return chance


def hoeffding_radius(samples: int, delta: float) -> float:
    return math.sqrt(math.log(2 / delta) / (2 * samples))


def arms() -> Lesson:
    depths = api.depth(ARMS)
    budget = _PULLS_EACH * len(ARMS)
    chance = chance_of_naming_best(depths, _PULLS_EACH)
    second, first = np.sort(depths)[-2:]
    return Lesson(
        title="Arms and pulls",
        introduction=[
            "A **multi-armed bandit** is a row of slot machines. Each **arm** pays a random **reward** when you "
            "**pull** it. You want the arm with the highest mean reward, and every pull costs.",
            "Here an arm is a point. A pull throws a random triangle on three of the points, and pays 1 if it holds "
            "that point, or else 0.",
        ],
        question=Question(
            f"Pull each arm {_PULLS_EACH} times, and name the one that paid most. How often is that the best arm?",
            {"Less than half of the time": 0.35, "Three times in four": 0.75, "Nearly always": 1},
            chance,
        ),
        task=f"Spend your {budget} pulls as you like, and then name the best arm.",
        explanation=[
            f"Such an even split names the best arm {chance:.0%} of the time. The two best means are {first:.2f} and "
            f"{second:.2f}, and {_PULLS_EACH} pulls cannot tell them apart. Pulls spent on arms that are plainly poor "
            "are wasted.",
            "An arm's **mean reward** is the share of triangles that hold its point, which is its simplicial depth. "
            "So the best arm is the deepest point, and a bandit algorithm can find a median.",
        ],
        maths=[
            Formula(
                "Mean reward",
                "The mean of arm i is its depth. The share of its pulls that paid is an estimate of it.",
                [
                    r"\mu_i = P(\text{a random triangle holds } x_i)",
                    r"\hat{\mu}_{@arm} = \frac{@hits}{@pulls} = @estimate",
                ],
            )
        ],
        references=[references.BAHARAV_LAI],
        figure={"points": ARMS.tolist(), "box": demos.BOX, "depths": depths.tolist(), "budget": budget},
        demo=demos.drawn(ARMS),
    )


def sampling() -> Lesson:
    points = demos.DOZEN
    depths = api.depth(points)
    few = 100
    wide = hoeffding_radius(few, _DELTA)
    needed = next(throws for throws in itertools.count(few) if hoeffding_radius(throws, _DELTA) <= wide / 2 + 1e-12)
    rare = 0.02
    low, high = (end[0] for end in kl_interval(np.array([rare]), math.log(2 / _DELTA) / few))
    return Lesson(
        title="How sure is an estimate?",
        introduction=[
            f"These {len(points)} points span {math.comb(len(points), 3)} triangles, and a hundred times as many "
            f"span {math.comb(100 * len(points), 3):,}. Rather than count them all, throw random ones. Each throw is "
            "a pull of one arm.",
            f"The band is **Hoeffding's interval**. After any fixed number of throws, it holds the true depth at "
            f"least {1 - _DELTA:.0%} of the time.",
        ],
        question=Question(
            f"After {few} throws, how many in all make the interval half as wide?",
            {f"{factor * few:,}": factor * few for factor in (2, 4, 10)},
            needed,
        ),
        task=f"Throw singly at first. Note the width at {few} throws, and go on. Then drag the target to the edge.",
        explanation=[
            f"It shrinks with the square root of the throws: ±{wide:.3f} at {few}, and half of that at {needed}. "
            "Precision is dear, so buy it only where it matters.",
            "Explore uses the **KL interval**, which keeps the same promise and is never wider. It gains most where "
            f"hits are rare. With {rare * few:.0f} hits in {few} it reaches from {low:.3f} to {high:.3f}, and "
            f"Hoeffding's up to {rare + wide:.3f}.",
        ],
        maths=[
            Formula(
                "Hoeffding's interval",
                "After t throws, the estimate is within r of the truth, except with chance δ.",
                [
                    r"r = \sqrt{\frac{\ln(2 / \delta)}{2t}}",
                    rf"= \sqrt{{\frac{{\ln(2 / {_DELTA})}}{{2 \cdot @throws}}}} = @radius",
                ],
            ),
            Formula(
                "KL interval",
                "It holds every q that is near the estimate p in Kullback–Leibler divergence.",
                [
                    r"p \ln \frac{p}{q} + (1 - p) \ln \frac{1 - p}{1 - q} \le \frac{\ln(2 / \delta)}{t}",
                    r"p = @estimate, \quad @lower \le q \le @upper",
                ],
            ),
        ],
        references=[references.HOEFFDING, references.GARIVIER_CAPPE],
        figure={
            "points": points.tolist(),
            "box": demos.BOX,
            "target": points[depths.argmax()].tolist(),
            "delta": _DELTA,
            "enough": needed,
        },
        demo=demos.drawn(points),
    )


def delta() -> Lesson:
    cloud, _, depths = demos.solved(demos.GAUSSIAN)
    row = np.array([depths.argmax()])
    bound = Simplicial(cloud.points)
    estimates = np.array([bound.sample(row, _SAMPLES, (seed, 1), Workers())[0][0] for seed in range(_RUNS)]) / _SAMPLES
    risk = 0.5
    misses = int((np.abs(estimates - depths.max()) > hoeffding_radius(_SAMPLES, risk)).sum())
    widening = hoeffding_radius(_SAMPLES, risk / _RUNS) / hoeffding_radius(_SAMPLES, risk)
    return Lesson(
        title="What δ promises",
        introduction=[
            f"Here are {_RUNS} runs. Each estimates the same arm's mean from {_SAMPLES} pulls, and draws Hoeffding's "
            "interval around its estimate.",
            "**δ** (delta) is the chance of a miss that you accept. A smaller δ buys safety with width.",
        ],
        question=Question(
            f"With δ = {risk}, how many of the {_RUNS} intervals miss the true mean?",
            {"Far fewer than half": 0.2, "About half": 0.5, "More than half": 0.75},
            max(misses, 1) / _RUNS,
        ),
        task=f"Raise δ to {risk} and beyond. Then share δ among all the intervals.",
        explanation=[
            f"Only {misses} of the {_RUNS} miss. δ is a ceiling that holds in the worst case, and most cases are far "
            "better.",
            "A bandit needs all of its intervals to hold at once. By the **union bound**, the chance that any one "
            f"misses is at most the sum of their chances, so each gets δ/{_RUNS}. That is cheap: at δ = {risk} they "
            f"grow only {widening:.1f} times as wide.",
        ],
        maths=[
            Formula(
                "Union bound",
                "It needs no independence. Explore shares δ among all arms and all rounds in this way.",
                [
                    r"P(\text{any of } m \text{ misses}) \le m \cdot \frac{\delta}{m} = \delta",
                    r"r = \sqrt{\frac{\ln(2m / \delta)}{2t}}",
                    rf"= \sqrt{{\frac{{\ln(2 \cdot @shared / @delta)}}{{2 \cdot {_SAMPLES}}}}} = @radius",
                ],
            )
        ],
        references=[references.HOEFFDING],
        figure={"estimates": estimates.tolist(), "truth": depths.max(), "pulls": _SAMPLES, "asked": risk},
        demo=Settings(delta=risk),
    )
