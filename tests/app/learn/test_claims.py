"""Claims in the lessons and in docs/method.md that their pages do not compute as they are shown."""

import numpy as np
import pytest
from clouds import gaussian
from scipy.spatial import ConvexHull

import depthviz as dv
from depthviz.app.learn import estimating, robustness
from depthviz.app.learn.exercises import exercises
from depthviz.settings import links


def test_the_counts_of_the_picture_carry_a_median_any_distance():
    for scale in (1, 1000):
        counts = [robustness.breakdown_counts(bad) for bad in robustness.arrangements(scale * robustness.FAR).values()]
        assert [(found["simplicial"], found["tukey"]) for found in counts] == [(21, 14), (12, 14), (5, 14)]
    assert counts[0]["mean"] == 1


def test_the_chance_of_naming_the_best_arm_is_that_of_a_simulation():
    means = dv.depth(estimating.ARMS)
    rng = np.random.default_rng(0)
    named = (rng.binomial(10, means, (200_000, 8)) + rng.uniform(0, 0.5, (200_000, 8))).argmax(axis=1)
    assert abs(estimating.chance_of_naming_best(means, 10) - np.mean(named == means.argmax())) < 0.005


@pytest.mark.parametrize(
    ("number", "name"),
    list(enumerate(["depth", "breakdown", "sampling", "elimination", "gaps", "delta", "masking", "champion"], 1)),
)
def test_released_links_open_their_topics(number, name):
    settings, _, notes = links.from_query({"lesson": str(number)})
    assert (settings.lesson, notes) == (name, [])


def test_the_exercises_have_the_answers_worked_out_by_hand():
    answers = " ".join(task.answer for task in exercises())
    for known in (
        "is in the 6",
        "centre is in 10",
        "depth is 1/5",
        "gives 3/5",
        "3/n = 0.0015",
        "H is 149",
        "103% in all",
    ):
        assert known in answers


def test_a_third_of_the_rows_at_one_point_can_take_the_halfspace_median():
    depths = dv.depth(np.r_[np.tile([50, 20], (35, 1)), gaussian(0, 70, 2)], "halfspace")
    assert depths[0] == depths.max() == 35 / 105


def test_a_repeated_corner_of_the_hull_is_deeper_than_the_others():
    points = gaussian(0, 50, 2)
    first, *others = ConvexHull(points).vertices
    depths = dv.depth(np.r_[points, points[[first]]])
    assert set(depths[others]) == {3 / 51} and depths[first] > 3 / 51
