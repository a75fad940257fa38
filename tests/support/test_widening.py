from fractions import Fraction

import numpy as np
import pytest

from depthviz.support.widening import decimal_products, widened


def test_short_floats_become_the_decimals_that_they_print_as():
    values = np.random.default_rng(0).integers(0, 0x7F800000, 50_000, np.uint32).view(np.float32)
    for short in (values, np.float32([0.1, -513866.47, 0]), np.float16([0.1, 3.3])):
        assert widened(short).tolist() == [float(str(value)) for value in short]


@pytest.mark.parametrize("factor", [0.1, 1000.0, -2.54, 1 / 3, 1e-30])
def test_products_are_those_of_the_decimals(factor):
    rng = np.random.default_rng(0)
    values = np.array([float(f"{value:.{rng.integers(1, 18)}g}") for value in rng.lognormal(0, 9, 3000)] + [0.0])
    exact = [float(Fraction(repr(value)) * Fraction(repr(factor))) for value in values.tolist()]
    assert decimal_products(values, factor).tolist() == exact
