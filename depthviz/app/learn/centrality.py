"""The lessons on what a depth is: simplicial depth, and Tukey's."""

import math

import numpy as np

from depthviz import api
from depthviz.app.learn import demos, references
from depthviz.app.learn.lesson import Formula, Lesson, Question
from depthviz.summaries.bagplot import FACTOR, bagplot
from depthviz.summaries.plane_regions import PlaneRegions


def depth() -> Lesson:
    points = demos.DOZEN
    n = len(points)
    triangles = math.comb(n, 3)
    outside, middle = api.simplicial_counts(points, [[9.5, 6.5], points.mean(axis=0)]).tolist()
    deepest = int(api.simplicial_counts(points).max())
    return Lesson(
        title="What is depth?",
        introduction=[
            "Numbers on a line can be sorted, and the median is in the middle. Points in a plane have no such order. "
            "A **depth** gives them one, from the centre outwards.",
            f"Any three of these {n} points make a triangle, which gives {triangles} in all. The **simplicial depth** "
            "of a place is the share of the triangles that hold it.",
        ],
        question=Question(
            "What share of the triangles holds the very middle of the cloud?",
            {"About a third": 1 / 3, "About two thirds": 2 / 3, "Nearly all": 1},
            middle / triangles,
        ),
        task="Drag the ringed probe from outside the cloud to its middle. You can drag any point too.",
        explanation=[
            f"At the mean of the points as they first lay, {middle} of the {triangles} triangles hold the probe. "
            f"Outside their outline {outside} do, however near or far the probe is.",
            f"The deepest data point is the **simplicial median**. It is in {deepest} triangles, since a triangle "
            "holds its own corners too. In 3D, tetrahedra take the place of triangles; both are simplices.",
        ],
        maths=[
            Formula(
                "Simplicial depth",
                "Count the closed triangles on the data that hold x, and divide by the number of all triangles.",
                [
                    r"D(x) = \frac{\text{triangles that hold } x}{\binom{n}{3}}",
                    r"= \frac{@holding}{@triangles} = @depth",
                ],
            )
        ],
        references=[references.LIU],
        figure={"points": points.tolist(), "box": demos.BOX, "probe": [1.8, 5.9], "middle": middle},
        demo=demos.drawn(points),
    )


def halfspace() -> Lesson:
    points = np.vstack([demos.gaussian(29, seed=8) @ [[1.2, 0.35], [0, 0.85]] + [4.8, 3.4], [9.3, 0.7]]).round(2)
    n = len(points)
    regions = PlaneRegions(points)
    greatest = regions.greatest_count
    plot = bagplot(points)
    return Lesson(
        title="Tukey depth",
        introduction=[
            "Draw a line through a place, and count the points on one side of it, with those on the line. Turn the "
            "line until that side is as empty as it can be.",
            "The share of the points that is left there is the place's **Tukey depth**, or halfspace depth. A deep "
            "place has many points beyond it in every direction.",
        ],
        question=Question(
            "What Tukey depth has the deepest place of all?",
            {"Under a half": 0.45, "About three quarters": 0.75, "Nearly 1": 1},
            greatest / n,
        ),
        task="Turn the line by its knob to find the emptiest side, and try that elsewhere. Then open Regions, and "
        "slide inwards.",
        explanation=[
            f"The deepest place has {greatest} of the {n} points on its emptiest side. A line has two sides, so one of "
            "them holds about half at most. In the plane some place always reaches a third.",
            "All places of at least a given depth form a convex **depth region**. The centroid of the deepest region "
            "is the **Tukey median**, which need not be a data point.",
            f"The **bagplot** is the boxplot of the plane. Its bag holds the deeper half of the points, and its fence "
            f"is the bag made {FACTOR} times as large.",
        ],
        maths=[
            Formula(
                "Tukey (halfspace) depth",
                "Each direction u gives a closed halfplane through x. Take the one with the fewest points.",
                [
                    r"D(x) = \min_u \frac{\#\{i : u \cdot x_i \ge u \cdot x\}}{n}",
                    r"= \frac{@fewest}{@n} = @depth",
                ],
            ),
            Formula(
                "Depth region",
                "The regions are nested, like the contours of a hill.",
                [r"R_{@level} = \{x : D(x) \ge \frac{@level}{@n}\}"],
            ),
        ],
        references=[references.DONOHO_GASKO, references.ROUSSEEUW_RUTS_TUKEY],
        figure={
            "points": points.tolist(),
            "box": demos.BOX,
            "probe": [3.6, 3.9],
            "regions": [regions.at(count).tolist() for count in range(1, greatest + 1)],
            "median": plot.median.tolist(),
            "bag": plot.bag.tolist(),
            "fence": plot.fence.tolist(),
            "outside": plot.flagged.tolist(),
        },
        demo=demos.drawn(points, kind="halfspace"),
    )
