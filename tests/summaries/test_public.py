"""What all the public summaries have in common."""

import numpy as np
import pytest
from clouds import gaussian

import depthviz as dv
from depthviz.cloud import Cloud
from depthviz.summaries.dependence import dependence_warning

ANGLES = np.linspace(0, 2 * np.pi, 3600, endpoint=False)
CALLS = {
    "median": dv.tukey_median,
    "centres": dv.centres,
    "mcd": dv.mcd,
    "bag": dv.bag,
    "test": lambda points, **options: dv.two_sample_test(points[::2], points[1::2], **options),
}


class StoppedError(Exception):
    pass


@pytest.mark.parametrize("name", CALLS)
def test_progress_is_reported_and_can_stop_the_work(name):
    calls = []

    def progress(stage, share):
        calls.append(stage)
        if len(calls) == 3:
            raise StoppedError

    with pytest.raises(StoppedError):
        CALLS[name](np.c_[np.cos(ANGLES), np.sin(ANGLES)], progress=progress)


@pytest.mark.parametrize("name", ["centres", "mcd", "bag", "test"])
def test_values_at_the_end_of_the_doubles_get_a_message(name):
    with pytest.raises(dv.InputError, match="too near the largest number"):
        CALLS[name](np.r_[gaussian(0, 40, 2), [[1.7e308, 0], [-1.7e308, 1]]])


def warning_for(*columns):
    return dependence_warning(Cloud(np.column_stack(columns), ["c", "f", "other"][: len(columns)], np.arange(300) + 1))


def test_a_column_that_follows_from_another_up_to_rounding_is_named():
    celsius, other = (15 + 8 * gaussian(0, 300, 2)).round(1).T
    assert "f follows from c" in warning_for(celsius, celsius * 1.8 + 32)
    assert "f follows from c" in warning_for(celsius, (celsius * 1.8 + 32).round(1), other)
    assert warning_for(celsius, other) == warning_for(celsius, (celsius + other / 20).round(1)) == ""
