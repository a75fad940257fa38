import numpy as np
import pytest
import shapes
from clouds import gaussian

import depthviz as dv
from depthviz.datasets.generators import generate

SIZES = [(name, 1000) for name in shapes.SHAPES]


SIZES += [(name, 100) for name in ("lognormal", "likert", "counts", "thin", "thin in 3D", "uniform", "mixed table")]


SIZES += [(name, 100_000) for name in ("ring", "waves", "heavy tails")]


@pytest.mark.parametrize(("name", "n"), SIZES)
def test_strays_are_found_and_ordinary_rows_are_not(name, n):
    flagged = dv.find_outliers(shapes.planted(name, n, seed=11)).flagged
    assert (flagged >= n).sum() >= 8 and (flagged < n).sum() <= n / 100


@pytest.mark.parametrize("name", ["zero inflated", "unequal clusters", "ring", "counts"])
def test_flags_do_not_depend_on_units(name):
    points = shapes.planted(name, 600)
    assert (
        dv.find_outliers(points * [1e-6, 2540] + [3, -1e7]).flagged.tolist()
        == dv.find_outliers(points).flagged.tolist()
    )


def test_scattered_noise_is_no_group():
    noise = np.random.default_rng(0).uniform(-12, 12, (150, 2))
    found = dv.find_outliers(np.vstack([gaussian(0, 2000, 2), noise]))
    assert set(2000 + np.flatnonzero(np.hypot(*noise.T) > 7)) <= set(found.flagged)


@pytest.mark.parametrize(
    ("file", "rows", "more", "note"),
    [
        ("zero-rows-and-typo", [1], 0, "48 rows are the same point"),
        ("mostly-dry-days", [], 2, "rain is often 0"),
        ("two-outliers-one-column", [47, 48], 0, ""),
        ("one-hot", [], 2, "one group"),
        ("likert", [], 2, "one group"),
        ("skewed", [1], 5, "v1 and v2 are skewed"),
        ("two-clusters", [201], 0, "two groups, of 140 and 60 rows"),
        ("gps-spike", [101], 0, "a map"),
        ("dateline", [], 0, "seem to wrap"),
        ("mostly-zero-fixes", [], 0, "140 rows are the same point, (0, 0), and"),
    ],
)
def test_small_awkward_files(cases, file, rows, more, note):
    found = dv.find_outliers(dv.read_points(cases / f"{file}.csv"))
    assert set(rows) <= set(found.flagged + 1) and len(found.flagged) <= len(rows) + more
    assert note in " ".join(found.notes)


@pytest.mark.parametrize("method", ["auto", "projection"])
@pytest.mark.parametrize("usual", [[20] * 46, [20] * 30 + [19, 21] * 8])
def test_no_zero_spread_hides_a_typo_and_no_typo_another(usual, method):
    assert dv.find_outliers([*usual, 200, 99999], method=method).flagged.tolist() == [46, 47]


def test_the_earthquakes_are_patchy_and_not_odd(real):
    found = dv.find_outliers(real("quakes.csv"))
    assert len(found.flagged) <= 10
    assert not len(dv.find_outliers(real("quakes.csv")[["longitude", "latitude"]]).flagged)
    assert "may not fit" in dv.find_outliers(real("quakes.csv"), method="projection").notes[-1]


def test_a_far_clump_does_not_turn_the_bulks_own_tail_into_outliers():
    found = dv.find_outliers(generate("gaussian", 2000, 2, 0, 0.02).points)
    assert found.flagged[-40:].tolist() == list(range(1960, 2000))
    assert len(found.flagged) <= 42


@pytest.mark.parametrize(
    ("file", "rows", "more"),
    [
        ("typo-in-row-with-gap.csv", [17], 0),
        ("scattered-gaps.csv", [4], 0),
        ("orchard-one-bird.xyz", [1], 45),
        ("float-noise-constant.csv", [], 0),
        ("value-and-its-log.csv", [], 2),
        ("one-wrong-total.csv", [31], 0),
        ("iris-two-typos.csv", [21, 121], 0),
        ("below-detection-limit.csv", [41], 0),
    ],
)
def test_gaps_noise_derived_columns_and_small_parts(cases, file, rows, more):
    cloud = dv.read_points(cases / file, keep_gaps=True)
    flagged = cloud.rows[dv.find_outliers(cloud).flagged]
    assert len(cloud.rows) == cloud.rows[-1]
    assert set(rows) <= set(flagged) and len(flagged) <= len(rows) + more


@pytest.mark.parametrize("absurd", [-99, 40_000, 1e8])
def test_a_long_tail_hides_no_absurd_value(absurd):
    length = np.random.default_rng(0).uniform(1, 10, 60)
    table = np.c_[length**3 / 25, length * np.random.default_rng(1).normal(1, 0.05, 60)]
    clean = dv.find_outliers(table)
    assert clean.score([absurd, 9])[0] > clean.cutoff
    table[7, 0] = absurd
    assert 7 in dv.find_outliers(table).flagged


def test_a_few_rows_are_too_few_to_judge():
    found = dv.find_outliers(gaussian(0, 5, 4))
    assert not len(found.flagged) and "too few rows" in found.notes[0]


@pytest.mark.parametrize("method", ["auto", "projection", "local"])
def test_gaps_make_no_row_odd_and_hide_no_error(method):
    table = gaussian(0, 300, 1) + 0.3 * gaussian(1, 300, 5)
    table[np.random.default_rng(2).random(table.shape) < 0.2] = np.nan
    table[0] = [40, np.nan, 0, np.nan, 0]
    flagged = dv.find_outliers(table, method=method).flagged
    assert flagged[0] == 0 and len(flagged) <= 5
