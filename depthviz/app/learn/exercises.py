"""The exercises. Their answers come from the library."""

import math

import numpy as np

from depthviz import api
from depthviz.app.learn import demos, inference
from depthviz.app.learn.lesson import Exercise
from depthviz.app.learn.strategies import MEANS
from depthviz.settings.table import Settings
from depthviz.summaries.public import centres

_SQUARE = np.array([[0, 0], [2, 0], [0, 2], [2, 2], [1, 1]], float)
_PLANTED = 14  # the first rows of the hbk data are its outliers


def exercises() -> list[Exercise]:
    first = [_by_hand(), _shallowest(), _shallow_or_far(), _hardness(), _smaller_delta(), _ring()]
    return [*first, _one_slip(), _premium(), _few_shuffles()]


def _by_hand() -> Exercise:
    n = len(_SQUARE)
    corner, *_, centre = api.simplicial_counts(_SQUARE)
    outer, *_, inner = np.rint(n * api.depth(_SQUARE, "halfspace")).astype(int)
    return Exercise(
        "depth",
        "Two depths by hand",
        "Take the four corners of a square, and its centre. Work out each point's simplicial and Tukey depths.",
        f"There are {math.comb(n, 3)} triangles. A corner is in the {corner} that it belongs to. The centre is in "
        f"{centre}, since triangles are closed and it lies on both diagonals. A line can cut off a corner alone, so "
        f"its Tukey depth is {outer}/{n}. Every line through the centre has two corners on or beyond each side, which "
        f"with the centre gives {inner}/{n}.",
        demos.drawn(_SQUARE),
    )


def _shallowest() -> Exercise:
    demo = Settings(question="shallowest", k=1)
    depths = demos.solved(demo).depths
    return Exercise(
        "depth",
        "The shallowest point",
        f"Find the shallowest of {demo.n:,} points. Why is there a tie, and could you have known its depth?",
        f"A corner of the convex hull is only in its own triangles, which are a share 3/n = {depths.min():g}. All "
        f"{(depths == depths.min()).sum()} corners tie.",
        demo,
    )


def _shallow_or_far() -> Exercise:
    demo = Settings(source="example", example="hbk", question="shallowest", k=_PLANTED)
    depths = demos.solved(demo).depths
    is_shallowest = depths == depths.min()
    return Exercise(
        "masking",
        "Shallow or far?",
        f"The first {_PLANTED} of the {len(depths)} points of Hawkins, Bradu and Kass (1984) lie far from the rest. "
        f"Are they the {_PLANTED} shallowest?",
        f"No. {is_shallowest.sum()} corners of the hull tie for shallowest, and only {is_shallowest[:_PLANTED].sum()} "
        "of them are outliers. Depth says outermost, and not far.",
        demo,
    )


def _hardness() -> Exercise:
    gaps = np.sort(max(MEANS) - np.array(MEANS))[1:]
    hardness = (gaps**-2).sum()
    return Exercise(
        "elimination",
        "Hardness by hand",
        f"Arms have the means {', '.join(f'{mean:g}' for mean in sorted(MEANS, reverse=True))}. Work out H = Σ 1/Δ². "
        "Uniform sampling pulls every arm as often as the closest rival needs. What takes the place of H for it?",
        f"H is {hardness:.0f}, of which the gap of {gaps[0]:.1f} gives {gaps[0] ** -2:.0f}. Uniform sampling pays "
        f"that for all {len(MEANS)} arms, which makes {len(MEANS) * gaps[0] ** -2:.0f}. Elimination also pulls the "
        f"best arm as often as its rival, so expect it to save a factor of about "
        f"{len(MEANS) * gaps[0] ** -2 / (hardness + gaps[0] ** -2):.0f}.",
    )


def _smaller_delta() -> Exercise:
    usual = demos.GAUSSIAN
    demo = Settings(delta=1e-8)
    return Exercise(
        "delta",
        "A far smaller δ",
        f"With δ = {usual.delta:g}, the median of {usual.n:,} points costs {demos.solved(usual).cost:.0%} of "
        f"computing every depth. Predict the cost for a δ that is {usual.delta / demo.delta:,.0f} times smaller.",
        f"It rises only to {demos.solved(demo).cost:.0%}, because the pulls needed grow with ln(1/δ).",
        demo,
    )


def _ring() -> Exercise:
    ring = demos.solved(demos.RING)
    first = next(step.number for step in ring.run.rounds if len(step.rejected))
    return Exercise(
        "gaps",
        "The ring",
        "In which round does the first point of the ring drop out? Can a bandit cost more than computing every depth?",
        f"In round {first}. The gaps are so small that {ring.run.exact.sum():,} points pay for pulls and then for an "
        f"exact depth too, which makes {ring.cost:.0%} in all. The switch keeps that under twice the cost of every "
        "depth.",
        demos.RING,
    )


def _one_slip() -> Exercise:
    slipped = np.vstack([_SQUARE, [100, 1]])
    places = centres(slipped)
    return Exercise(
        "influence",
        "One slip of the pen",
        "The corners of a square of side 2, and its centre (1, 1), get a sixth point. It should be (1.00, 1), but is "
        "typed as (100, 1). Where do the mean and the Tukey median go? What if it were (1000, 1)?",
        f"The mean goes to x = {places['Mean'][0]:g}, and on by a sixth of any further distance. The Tukey median is "
        f"at x = {places['Tukey median'][0]:g}, and stays there: a count of the points on one side of a line does "
        "not ask how far they are.",
        demos.drawn(slipped, kind="halfspace"),
    )


def _premium() -> Exercise:
    of_median = 2 / math.pi
    return Exercise(
        "efficiency",
        "The price in points",
        "In large Gaussian samples the median of one column has variance π/(2n), and the mean has 1/n. How many "
        f"points does the coordinate-wise median need, to match the mean of {inference.SAMPLE_SIZE}?",
        f"Its efficiency is 2/π = {of_median:.2f}, so it needs about {inference.SAMPLE_SIZE / of_median:.0f}. The "
        "lesson's piles give about the same ratio.",
    )


def _few_shuffles() -> Exercise:
    splits = math.comb(6, 3)
    return Exercise(
        "groups",
        "Too few to tell",
        "Two groups have three points each, and lie far apart. In how many ways can the labels be dealt? How small "
        "can the p-value be, if all ways are tried?",
        f"In {splits} ways. Swapping the two labels leaves L and S as they are, so at least 2 are as large as "
        f"the real one, and p is at least {2 / splits:g}. No distance makes so few points significant at 5%.",
    )
