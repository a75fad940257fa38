import numpy as np
import pytest
from clouds import gaussian

import depthviz as dv
from depthviz.depths import DEPTHS


def rejections(pairs, kind):
    """How many pairs of samples are rejected at 5%. With 19 permutations a valid test has exactly that level."""
    return sum(dv.two_sample_test(*pair, kind, permutations=19, seed=k).p_value <= 0.05 for k, pair in enumerate(pairs))


@pytest.mark.parametrize(
    ("kind", "d", "decimals"), [("halfspace", 2, 0), ("simplicial", 2, 9), ("mahalanobis", 12, 9), ("spatial", 3, 0)]
)
def test_samples_of_one_distribution_are_seldom_rejected(kind, d, decimals):
    """5 or more of 30 has a chance of 1.6% at the right level."""
    pairs = [np.split((2 * gaussian(seed, 60, d)).round(decimals), [20]) for seed in range(30)]
    assert rejections(pairs, kind) <= 4


@pytest.mark.parametrize("kind", ["halfspace", "simplicial", "mahalanobis"])
def test_a_shift_and_a_wider_spread_are_found(kind):
    shifted = [(gaussian(seed, 50, 2), gaussian(seed + 9, 50, 2) + 1) for seed in range(5)]
    wider = [(gaussian(seed, 50, 2), gaussian(seed + 9, 50, 2) * 2.5) for seed in range(5)]
    assert rejections(shifted + wider, kind) == 10


@pytest.mark.parametrize("kind", DEPTHS)
def test_a_row_is_no_deeper_in_its_own_sample(kind):
    at_home = []
    for seed in range(6):
        depths = dv.two_sample_test(*np.split(gaussian(seed, 60, 2), 2), kind, permutations=1).depths
        at_home += [*(depths[:30, 0] - depths[:30, 1]), *(depths[30:, 1] - depths[30:, 0])]
    assert abs(np.sign(at_home).mean()) < 0.2


@pytest.mark.parametrize(
    "kind", [kind for kind in DEPTHS if DEPTHS[kind].without_own_row(np.ones(0), 9, 1) is not None]
)
def test_the_formula_for_leaving_a_row_out_equals_leaving_it_out(kind):
    first, second = gaussian(0, 14, 2).round(1), gaussian(1, 9, 2)
    first[3] = first[2]
    expected = [dv.depth(np.delete(first, k, axis=0), kind, first[[k]])[0] for k in range(len(first))]
    assert dv.two_sample_test(first, second, kind, permutations=1).depths[:14, 0] == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("kind", DEPTHS)
@pytest.mark.parametrize(("n", "d"), [(6, 2), (10, 3), (15, 12)])
def test_groups_that_lie_far_apart_differ_in_location(kind, n, d):
    test = dv.two_sample_test(gaussian(0, n, d), gaussian(1, n, d) + 50, kind)
    assert test.p_value < 0.02 and test.differs_in == "location"


def test_a_wider_group_differs_in_spread():
    test = dv.two_sample_test(gaussian(0, 40, 2), 3 * gaussian(1, 40, 2))
    assert test.differs_in == "spread" and test.p_spread == 0.001 and test.p_location > 0.05


def test_ties_count_towards_the_p_value():
    assert dv.two_sample_test([[1, 2]] * 9, [[1, 2]] * 9).p_value == 1
    # Two of the 20 ways to halve six rows part them as well as this one does.
    test = dv.two_sample_test([[0, 0]] * 3, [[1, 1]] * 3, permutations=9999)
    assert test.p_location == pytest.approx(0.1, abs=0.01)


def test_neither_units_nor_a_constant_column_change_the_p_value_for_location():
    first, second = gaussian(0, 25, 2), gaussian(1, 25, 2) + 0.4
    expected = dv.two_sample_test(first, second).p_location
    mixed = [np.c_[own @ [[1e6, 1], [3e6, -1]], np.ones(25)] for own in (first, second)]
    assert dv.two_sample_test(*mixed).p_location == pytest.approx(expected, abs=0.003)


def test_the_result_names_the_depth_that_stood_in():
    assert dv.two_sample_test(gaussian(0, 30, 12), gaussian(1, 30, 12)).kind == "spatial"
    assert dv.two_sample_test(gaussian(0, 30, 3), gaussian(1, 30, 3)).kind == "halfspace"


def test_a_sample_too_small_to_leave_a_row_out_has_no_depths():
    with pytest.raises(dv.InputError, match="needs 4 rows"):
        len(dv.two_sample_test(gaussian(0, 3, 2), gaussian(1, 30, 2), "simplicial").depths)
