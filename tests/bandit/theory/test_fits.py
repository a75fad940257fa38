import numpy as np
import pytest
from clouds import gaussian
from scipy.stats import binomtest, linregress

from depthviz.bandit.theory import fits


@pytest.mark.parametrize("alpha", [0.5, 1.15, 2, 3])
def test_the_fit_finds_a_known_power_law(alpha):
    gaps = 0.25 * np.random.default_rng(0).uniform(size=20_000) ** (1 / alpha)
    assert fits.fit_power_law(np.r_[0, gaps]).slope == pytest.approx(alpha, rel=0.03)
    assert fits.fit_power_law(np.zeros(9)) is None


def test_line_and_rate_interval_equal_scipy():
    x, y = gaussian(0, 30, 2).T
    theirs = linregress(x, x + y)
    assert fits.fit_line(x, x + y) == pytest.approx((theirs.slope, theirs.intercept, theirs.rvalue**2))
    for errors in (0, 3, 20):
        assert fits.rate_interval(errors, 20) == pytest.approx(tuple(binomtest(errors, 20).proportion_ci()))
