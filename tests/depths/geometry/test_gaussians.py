from decimal import Decimal

import numpy as np

from depthviz.depths.geometry.distances.gaussians import sum_kernels


def kernels_at(distances):
    line = np.r_[0, distances][:, None]
    return sum_kernels(line, np.array([0]), np.arange(1, len(line)))


def test_a_kernel_is_right_to_the_last_digits_at_any_distance():
    distances = np.arange(37 * 64) / 64  # their squares are exact
    exact = [float((-(Decimal(distance) ** 2) / 2).exp()) for distance in distances]
    np.testing.assert_allclose(kernels_at(distances), exact, rtol=1e-15)
    assert kernels_at([39, 1e9, 1e200]).tolist() == [0, 0, 0]
