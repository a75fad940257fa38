from math import log, log2

import numpy as np
import pytest
from clouds import gaussian

import depthviz as dv
from depthviz.bandit.theory import bounds, comparison
from depthviz.report.theory_words import power_law_regime, why_no_theorem

DEPTHS = np.array([0.1, 0.5, 0.25, 0.375])


GAPS = np.array([0.4, 0.125, 0.25, 0.125])


def term(gap, n=4, delta=0.1):
    return 32 / gap**2 * log(16 * n * log2(2 / gap) ** 2 / delta)


def test_theorem_1():
    assert bounds.median_gaps(DEPTHS) == pytest.approx(GAPS)
    # 200 ln 3450.5 + 512 ln 5760 + 2 * 2048 ln 10240
    assert dv.median_cost_bound(DEPTHS, 0.1, 1e9) == pytest.approx(4 + 1629.25 + 4433.25 + 37822.70, abs=0.05)
    assert dv.median_cost_bound(DEPTHS, 0.1, 1000) == pytest.approx(4 + 1629.25 + 3 * 2000, abs=0.01)
    assert dv.median_cost_bound([0.2, 0.2, 0.2], 0.1, 50) == 3 + 3 * 100


def test_theorem_2():
    assert bounds.boundary_gaps(DEPTHS, np.array([2])) == pytest.approx([0.275, 0.25, 0.125, 0.125])
    expected = 4 + term(0.275) + term(0.25) + 2 * term(0.2)
    assert bounds.top_k_cost_bound(DEPTHS, 2, 0.2, 0.1, 1e9) == pytest.approx(expected)


def test_theorem_3_and_its_corollary():
    """With aCost = 1 / ε, round r costs 2^(r + 1), the last request 8 / gap, and the last rounds are 3, 4, 3, 4."""

    def cost(epsilon, delta):
        return 1 / epsilon

    assert bounds.meta_cost_bound(GAPS, 0, 0.1, 1e9, cost) == pytest.approx((12 + 20) + (12 + 32) + 2 * (28 + 64))
    assert bounds.meta_cost_bound(GAPS, 0.5, 0.1, 1e9, cost) == pytest.approx(4 * 4 + 20 + 32 + 2 * 64)
    assert bounds.meta_cost_bound(np.zeros(2), 0, 0.1, 10, cost) == 2 * (4 + 8 + 10)
    assert bounds.meta_corollary_bound(GAPS, 0, 0.1, 30, cost) == pytest.approx(40 + 64 + 2 * 90)
    assert bounds.hoeffding_cost(0.1, 0.05) == pytest.approx(184.44, abs=0.01)


def test_the_shapes():
    expected = log(2 * log(10) ** 2 / 0.1) * 100 + 5000
    assert bounds.gap_cost_shape(np.array([0.1, 0]), 0.1, 5000) == pytest.approx(expected)
    for alpha, growth, regime in ((1, 100, "α < 2"), (2, log(1e4), "α = 2"), (3, 1, "α > 2")):
        assert bounds.power_law_cost_shape(50, 2, alpha, 0.1, 1e4) == pytest.approx(50 * log(1000) * growth)
        assert power_law_regime(alpha).startswith(regime)


@pytest.mark.parametrize("task", [dv.Median(), dv.Median(0.05), dv.Deepest(5), dv.Shallowest(5, 0.05)])
def test_the_paper_schedule_stays_under_every_bound(task):
    points = gaussian(0, 400, 2)
    run = dv.solve(points, task, schedule="paper", exact_method="enumeration")
    found = comparison.theorems(run, comparison.gaps_of(run, dv.depth(points)))
    assert run.cost <= min(total.cost for total in found) < run.n * run.exact_cost


def test_no_bound_is_claimed_for_an_early_switch():
    points = gaussian(0, 400, 2)
    run = dv.solve(points, schedule="paper", exact_method="enumeration", switch=0.01)
    assert comparison.theorems(run, comparison.gaps_of(run, dv.depth(points))) == []
    assert "c = 1" in why_no_theorem(run)
