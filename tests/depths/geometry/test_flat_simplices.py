import naive
import numpy as np
import pytest

import depthviz as dv
from depthviz.depths.geometry.simplices import any_dimension


def table(seed, n, levels):
    rng = np.random.default_rng(seed)
    return np.column_stack([rng.integers(count, size=n) for count in levels]).astype(float)


@pytest.mark.parametrize("levels", [(4, 4, 3, 2), (3, 5, 2, 2), (3, 2, 2, 2), (4, 3, 3, 2, 2)])
@pytest.mark.parametrize("seed", range(3))
def test_columns_of_few_values_give_the_depths_of_the_definition(seed, levels):
    points = table(seed, 9, levels)
    at = np.r_[points, (points[:5] + points[4:]) / 2]
    assert dv.depth(points, "burr", at) == pytest.approx(naive.burr(points, at), rel=1e-12)


@pytest.mark.parametrize("levels", [(10**6, 10**6, 10**6, 2), (10**6, 10**6, 2, 2)])
def test_a_column_of_yes_and_no_needs_no_long_integers(monkeypatch, levels):
    monkeypatch.setattr(any_dimension, "_holds", lambda *_: pytest.fail("fell back to Python integers"))
    assert dv.depth(table(0, 14, levels), "burr").max() > 0
