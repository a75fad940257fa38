import numpy as np
import pytest
from clouds import gaussian

import depthviz as dv


def with_clump(seed, n, d, count):
    """Correlated columns, whose first rows lie 8 standard deviations away."""
    points = gaussian(seed, n, d)
    direction = gaussian(seed + 99, 1, d)
    points[:count] += 8 * direction / np.linalg.norm(direction)
    return points @ np.linalg.cholesky(0.7 + 0.3 * np.eye(d)).T


@pytest.mark.parametrize(("n", "d", "count"), [(30, 2, 4), (40, 3, 6), (100, 4, 15), (190, 6, 28)])
def test_a_clump_does_not_mask_itself(n, d, count):
    flags = [dv.find_outliers(with_clump(seed, n, d, count)).flagged for seed in range(12)]
    assert np.mean([np.sum(own < count) / count for own in flags]) >= 0.85
    assert np.mean([np.sum(own >= count) / n for own in flags]) <= 0.015


@pytest.mark.parametrize(("n", "d"), [(20, 2), (40, 3), (100, 6)])
@pytest.mark.parametrize("shape", [np.positive, lambda values: np.exp(values / 2)])
def test_no_clump_is_found_in_noise(n, d, shape):
    notes = [" ".join(dv.find_outliers(shape(gaussian(seed, n, d))).notes) for seed in range(40)]
    assert sum("A gap parts" in own or "two groups" in own for own in notes) <= 2


@pytest.mark.parametrize(("n", "count"), [(200, 45), (40, 16)])
def test_a_larger_clump_is_a_group(n, count):
    found = dv.find_outliers(with_clump(0, n, 2, count))
    assert len(found.flagged) <= 2 and "two groups" in found.notes[0]


def test_one_group_is_said_only_where_it_was_checked():
    assert "The rows form one group." in dv.find_outliers(gaussian(0, 100, 3)).notes
    assert "one group" not in str(dv.find_outliers(with_clump(0, 100, 3, 15)).notes)


def test_the_textbooks_rows_are_flagged():
    assert set(range(32, 38)) <= set(dv.find_outliers(dv.example("bushfire")).flagged)
    assert len(set(dv.find_outliers(dv.example("notes")).flagged) & set(dv.mcd(dv.example("notes")).flagged)) >= 13


def test_errors_in_a_small_group_are_flagged(cases):
    flagged = set(dv.clean(cases / "dirty-small-group.csv", [], group="kind").found.flagged + 1)
    assert set(range(251, 257)) <= flagged <= set(range(251, 266))


def test_the_mcd_rule_gives_the_textbooks_answer():
    points = dv.example("bushfire")
    assert dv.find_outliers(points, method="mcd").flagged.tolist() == dv.mcd(points).flagged.tolist()


@pytest.mark.parametrize("file", ["heaped-column.csv", "sparse-counts.csv"])
def test_a_heap_makes_no_mass_flags_and_hides_no_absurd_value(cases, file):
    points = dv.read_points(cases / file).points.copy()
    found = dv.find_outliers(points)
    assert len(found.flagged) <= 0.02 * len(points) and found.outlyingness.max() < 100
    points[7, -1] = 5000
    assert 7 in dv.find_outliers(points).flagged
