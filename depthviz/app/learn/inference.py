"""The second lecture on robust statistics: what one point can do, what robustness costs, and how to conclude."""

import numpy as np

from depthviz.app.learn import demos, references
from depthviz.app.learn.lesson import Formula, Lesson, Question
from depthviz.summaries.public import centres, two_sample_test
from depthviz.summaries.two_samples import TwoSampleTest
from depthviz.support.arrays import Floats

STEADY = demos.gaussian(24, seed=7).round(2)
TRACK = np.arange(-4, 16.25, 0.5)  # the places of the extra point along the x axis
PULLED = ("Mean", "Coordinate-wise median", "Geometric median", "Tukey median")
_NEAR, _FAR = 4, 16

SAMPLE_SIZE = 40
_SAMPLES = 300  # a ratio of squared errors is then good to about a tenth

FIRST, SECOND = np.split(demos.gaussian(60, seed=8).round(2), 2)
SHUFFLES = 199


def pulled_centres(x: float) -> Floats:
    """The four centres, with an extra point at (x, 0)."""
    places = centres(np.vstack([STEADY, [x, 0]]))
    return np.array([places[name] for name in PULLED])


def influence() -> Lesson:
    n = len(STEADY)
    before = np.array([centres(STEADY)[name] for name in PULLED])
    places = np.array([pulled_centres(x) for x in TRACK])
    near, far = (np.linalg.norm(places[TRACK.searchsorted(x)] - before, axis=1) for x in (_NEAR, _FAR))
    return Lesson(
        title="How far can one point pull?",
        introduction=[
            f"One extra point joins these {n}. Each centre then moves a little. Drawn against the extra point's "
            "place, that pull is the centre's **sensitivity curve**.",
            "The breakdown point asks how many bad points a centre survives. This curve asks what just one does.",
        ],
        question=Question(
            f"Move the extra point from x = {_NEAR} to x = {_FAR}. How far does it now pull the Tukey median?",
            {"About as far as before": 1, "Twice as far": 2, "Four times as far": _FAR / _NEAR},
            far[3] / near[3],
        ),
        task="Drag the extra point through the cloud, and then far to the right. The curves grow as you go.",
        explanation=[
            f"The pull on the mean grows from {near[0]:.2f} to {far[0]:.2f}, and would grow without end. That on the "
            f"Tukey median is {near[3]:.2f} and then {far[3]:.2f}.",
            "The three medians have **bounded influence**: once the point is outside the cloud, its direction counts "
            "and its distance hardly does. But they do feel it. A robust centre limits an outlier, and does not "
            "ignore it.",
        ],
        maths=[
            Formula(
                "Sensitivity curve",
                "T is the centre, X is the data and z is the extra point. The picture draws its length, without the "
                "factor n + 1. As n grows it tends to the influence function.",
                [
                    r"SC(z) = (n + 1)\,(T(X \cup z) - T(X))",
                    rf"\text{{Tukey median: }} {n + 1} \cdot @tukey",
                ],
            ),
            Formula(
                "The mean's curve",
                "It is the extra point's own offset, so it has no bound.",
                [r"SC(z) = z - \bar{x}", rf"\| z - \bar{{x}} \| = {n + 1} \cdot @mean"],
            ),
        ],
        references=[references.HAMPEL],
        figure={
            "points": STEADY.tolist(),
            "track": TRACK.tolist(),
            "before": before.tolist(),
            "places": places.tolist(),
        },
        demo=demos.drawn(STEADY),
    )


def efficiency() -> Lesson:
    return Lesson(
        title="What does robustness cost?",
        introduction=[
            f"Draw a sample of {SAMPLE_SIZE} points, and estimate the centre. Do it again and again, and each "
            "centre's estimates pile up around the truth. A tighter pile is a better estimator.",
            "A centre's **efficiency** is the mean's squared error divided by its own. Under 1, it wastes data.",
        ],
        question=Question(
            "On Gaussian data, how efficient is the Tukey median?",
            {"About a fifth": 0.2, "About three quarters": 0.75, "Twice the mean": 2},
            "gaussianTukey",
        ),
        task="Draw a few samples singly, and then hundreds. Then make the tails heavier, and watch the mean's pile.",
        explanation=[
            f"In {_SAMPLES} Gaussian samples the Tukey median's efficiency is about @gaussianTukey. That is the "
            "premium that robustness costs. The simplicial median has only @gaussianSimplicial, partly because it "
            "must be one of the points.",
            "With heavy tails the insurance pays. Under a t distribution with 3 degrees of freedom, the Tukey "
            "median's efficiency is about @heavyTukey, since a few far points toss the mean about.",
        ],
        maths=[
            Formula(
                "Relative efficiency",
                "The true centre is 0, and each mean squared error is estimated from the samples so far.",
                [
                    r"\text{MSE}(T) = E\, \| T \|^2",
                    r"\frac{\text{MSE(mean)}}{\text{MSE(Tukey)}} = \frac{@meanError}{@tukeyError} = @tukey",
                ],
            ),
            Formula(
                "Heavy tails",
                "A point of the t distribution is a Gaussian one, Z, divided by a random scale. Fewer degrees of "
                "freedom ν give heavier tails.",
                [r"X = Z / \sqrt{\chi^2_\nu / \nu}, \quad \nu = @freedom"],
            ),
        ],
        references=[references.TUKEY, references.DONOHO_GASKO],
        figure={"size": SAMPLE_SIZE, "samples": _SAMPLES},
        demo=demos.drawn(STEADY),
    )


def tested(*, shift: float = 0, width: float = 1) -> TwoSampleTest:
    return two_sample_test(FIRST, (SECOND * width + [shift, 0]).round(2), permutations=SHUFFLES)


def groups() -> Lesson:
    alike, shifted, wider = tested(), tested(shift=1), tested(width=2)
    return Lesson(
        title="Do two groups differ?",
        introduction=[
            "A **DD-plot** draws each point's Tukey depth in group A against its depth in group B, never counting "
            "the point itself. If the groups are alike, the points lie near the diagonal.",
            "Two rank statistics measure a difference: **L** in location, and **S** in spread. In like groups "
            "the labels mean nothing. So **shuffle the labels**, and see how large chance alone makes each.",
        ],
        question=Question(
            f"Shift B by 1. How many of {SHUFFLES} shuffles give as large an L as the real labels?",
            {"Hardly any": 2, "About a fifth": 40, "About half": 100},
            shifted.p_location * (SHUFFLES + 1),
        ),
        task=f"Shuffle once, and then {SHUFFLES} times. Then shift group B, or widen it, and shuffle again.",
        explanation=[
            "A shift splits the plot into two wings, since each group is deep only at home. A wider group bends all "
            "points to one side, since everything is deeper within it.",
            f"A **p-value** is the share of labellings whose statistic is at least as large. A shift by 1 takes that "
            f"of location from about {alike.p_location:.2g} to {shifted.p_location:.2g}, and twice the width takes "
            f"that of spread from about {alike.p_spread:.2g} to {wider.p_spread:.2g}. Other shuffles give slightly "
            "other values. A small one says that the groups differ. A large one does not show that they are alike.",
        ],
        maths=[
            Formula(
                "The two statistics",
                "A point's spatial rank R is the mean of the unit vectors that point to it from all others, and r is "
                "its rank by depth among all. Both are centred, and scaled so that L is about 2 and S about 1 for "
                "groups that are alike.",
                [r"L = \| \sum_{i \in A} R_i \|^2 = @location", r"S = (\sum_{i \in A} r_i)^2 = @spread"],
            ),
            Formula(
                "Permutation p-value",
                "Of m shuffles, k have an L at least as large as the real one, which counts as one more. Two tests "
                "give chance two tries, so the Depth page also judges the lesser p-value by the same shuffles.",
                [r"p = \frac{1 + k}{1 + m}", r"= \frac{1 + @asLarge}{1 + @shuffles} = @pLocation"],
            ),
        ],
        references=[references.LIU_SINGH, references.OJA],
        figure={"first": FIRST.tolist(), "second": SECOND.tolist(), "shuffles": SHUFFLES},
        demo=demos.drawn(np.r_[FIRST, SECOND], kind="halfspace"),
    )
