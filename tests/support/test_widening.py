import numpy as np

from depthviz.support.widening import widened


def test_short_floats_become_the_decimals_that_they_print_as():
    values = np.random.default_rng(0).integers(0, 0x7F800000, 50_000, np.uint32).view(np.float32)
    for short in (values, np.float32([0.1, -513866.47, 0]), np.float16([0.1, 3.3])):
        assert widened(short).tolist() == [float(str(value)) for value in short]
