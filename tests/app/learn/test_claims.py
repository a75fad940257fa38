"""Claims in the lessons and in docs/method.md that their pages do not compute as they are shown."""

import numpy as np
import pytest
from clouds import gaussian
from scipy.spatial import ConvexHull

import depthviz as dv
from depthviz.app.learn import estimating, inference, robustness
from depthviz.app.learn.exercises import exercises
from depthviz.app.learn.one_file import course_html
from depthviz.covariance import mcd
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


@pytest.mark.parametrize("size", [1, 2])
def test_one_or_two_far_points_mask_nothing_and_are_not_the_only_shallow_ones(size):
    points = np.r_[robustness.CLUMP[:size] + [8, -2.5], robustness.ORDINARY]
    depths = dv.depth(points, "halfspace")
    assert (mcd.classical(points).distances(points[:size]) > mcd.classical_cutoff(2)).all()
    assert set(range(size)) <= set(dv.mcd(points).flagged) and len(dv.mcd(points).flagged) <= size + 1
    assert (depths[size:] <= depths[:size].max()).any()


def test_only_the_mean_follows_the_extra_point_any_distance():
    moved = np.linalg.norm(inference.pulled_centres(1e6) - inference.pulled_centres(16), axis=1)
    assert moved[0] > 1e4 and moved[1:].max() < 0.01
    square = [[0, 0], [2, 0], [0, 2], [2, 2], [1, 1]]
    assert np.allclose(dv.tukey_median([*square, [100, 1]]), dv.tukey_median([*square, [1000, 1]]), atol=0.01)


def test_a_teacher_chooses_lessons_and_leaves_out_the_answers():
    page = course_html(lessons=["groups", "depth"], answers=False)
    assert "Do two groups differ?" in page and "Too few to tell" in page
    assert "Outliers that hide" not in page and "Shallow or far?" not in page and "corners tie" not in page
    with pytest.raises(dv.InputError, match="no lesson grups"):
        course_html(lessons=["grups"])
