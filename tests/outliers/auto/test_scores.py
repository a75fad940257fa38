"""Each stage has a case that it alone decides, so that switching any one off fails a test."""

import numpy as np
import pytest
import shapes
from clouds import gaussian
from hypothesis import given, settings
from hypothesis import strategies as st

import depthviz as dv
from depthviz.outliers.auto.neighbours import Neighbours
from depthviz.outliers.auto.whitening import Scatter
from depthviz.outliers.result import explain_new
from depthviz.support.parallel import Workers


def only_flags(table):
    found = dv.find_outliers(table)
    return dict(zip(found.flagged.tolist(), found.causes, strict=True))


def test_a_stray_inside_a_ring_is_isolated():
    angles = np.random.default_rng(0).uniform(0, 2 * np.pi, 600)
    assert only_flags(np.r_[[[0, 0]], np.c_[np.cos(angles), np.sin(angles)] + 0.02 * gaussian(0, 600, 2)]) == {
        0: "isolated"
    }


def test_a_clump_that_is_too_large_to_be_isolated_is_far():
    table = gaussian(0, 3000, 2) @ [[1, 0.95], [0, 0.3]]
    table[:85] = 0.15 * gaussian(1, 85, 2) + [1.6, -1.6]
    flags = only_flags(table)
    assert {flags.get(row) for row in range(85)} - {"isolated"} == {"far"}
    assert len(dv.find_outliers(table, method="local").flagged) < len(flags)


def test_a_table_with_more_columns_than_rows_is_searched_for_extreme_values():
    table = 50 + 3 * gaussian(0, 8, 200)
    table[5, 3] *= 100
    assert only_flags(table) == {5: "extreme"}


def test_a_wrong_total_is_off_a_relation(cases):
    assert only_flags(dv.read_points(cases / "one-wrong-total.csv")) == {30: "relation"}


def test_an_hour_added_to_a_short_race_is_found():
    assert np.mean([0 in dv.find_outliers(shapes.races(seed)).flagged for seed in range(1000, 1040)]) >= 0.8


def test_rows_of_a_small_cluster_rank_first_among_those_that_are_not_flagged():
    table = np.r_[gaussian(0, 60, 2) * 0.3 + 12, gaussian(1, 600, 2)]
    found = dv.find_outliers(table)
    assert found.outlyingness[:60].max() < found.cutoff
    assert found.outlyingness[:60].min() > np.quantile(found.outlyingness[60:], 0.97)


def test_a_row_is_judged_within_its_own_cluster():
    table = np.r_[[[20.6, 20]], 0.05 * gaussian(0, 200, 2) + 20, 2 * gaussian(1, 600, 2)]
    assert 0 in only_flags(table)


def test_a_near_miss_keeps_its_score():
    found = dv.find_outliers(np.linspace(0, 1, 9))
    half, whole = found.score([[2], [3]])
    assert half == pytest.approx(whole / 2) and whole < found.cutoff


@pytest.mark.parametrize("yeses", [1, 8, 40, 90])
@pytest.mark.parametrize("values", [(0, 1), (1, 0), (1, 2), (0, 250), (250, 300)])
def test_a_column_of_two_values_makes_no_flag_by_itself(yeses, values):
    table = np.c_[gaussian(0, 300, 2), np.where(np.arange(300) < yeses, values[1], values[0])]
    assert only_flags(table).keys() == only_flags(table[:, :2]).keys()


def test_a_slip_in_a_yes_or_no_column_is_flagged_without_the_yeses():
    table = gaussian(0, 300, 2)
    assert only_flags(np.c_[table, [11] + [1] * 8 + [0] * 291]) == only_flags(table) | {0: "extreme"}


def test_flags_of_a_large_balanced_design_do_not_depend_on_the_order_of_the_rows():
    rng = np.random.default_rng(0)
    half = np.c_[rng.integers(1, 6, 3000), rng.standard_t(5, 3000).round(0)]
    table = np.r_[half, half * [1, -1], half * [-1, 1], -half]
    order = rng.permutation(len(table))
    assert np.array_equal(dv.find_outliers(table[order]).outlyingness, dv.find_outliers(table).outlyingness[order])


def test_rows_with_rare_patterns_of_missing_cells_get_the_distances_of_their_own_columns():
    reference = gaussian(0, 200, 6) @ gaussian(1, 6, 6)
    scatter = Scatter(reference.mean(axis=0), np.cov(reference.T))
    rows = gaussian(2, 50, 6)
    rows[np.random.default_rng(0).random(rows.shape) < 0.3] = np.nan
    for row, found, from_centre in zip(
        rows, Neighbours(reference, scatter).distance(rows, 4, Workers()), scatter.distances(rows), strict=True
    ):
        has = ~np.isnan(row)
        inverse = np.linalg.inv(scatter.covariance[np.ix_(has, has)])
        offsets = (np.r_[[scatter.mean], reference] - row)[:, has]
        squares = ((offsets @ inverse) * offsets).sum(axis=1)
        assert [from_centre, found] == pytest.approx(np.sqrt([squares[0], np.sort(squares[1:])[:4].mean()]))


def scan(points):
    return dv.Cloud(points, list("xyz"), np.arange(1, len(points) + 1), made_as_scan=True)


@pytest.mark.parametrize("birds", [5, 16, 45])
def test_a_flock_is_flagged_and_trees_are_not(birds):
    rng = np.random.default_rng(birds)
    ground = np.c_[rng.uniform(0, 50, (8000, 2)), 0.03 * rng.normal(size=8000)]
    crowns = [rng.uniform(-1.5, 1.5, (60, 3)) + [*rng.uniform(5, 45, 2), 6] for _ in range(10)]
    found = dv.find_outliers(scan(np.vstack([rng.uniform(-1, 1, (birds, 3)) + [20, 20, 26], ground, *crowns])))
    assert found.flagged.tolist() == list(range(birds))
    assert f"a clump of {birds} points" in found.reasons[0]


def test_spacing_that_grows_with_range_makes_no_strays():
    turn, tilt = (
        angles.ravel() for angles in np.meshgrid(np.radians(np.arange(0, 360, 0.8)), np.radians(np.arange(-15, 16, 2)))
    )
    beams = np.c_[np.cos(turn) * np.cos(tilt), np.sin(turn) * np.cos(tilt), np.sin(tilt)] + 1e-9
    ranges = np.where(beams > 0, [25, 3, 2.5] / beams, [-2, -2, -1.2] / beams).min(axis=1)
    hall = beams * (ranges + 0.01 * np.random.default_rng(0).normal(size=len(beams)))[:, None]
    found = dv.find_outliers(scan(np.r_[[[0.5, 0.5, 2.4], [12, 9, 0]], hall]))
    assert {0, 1} <= set(found.flagged) and len(found.flagged) <= 7
    assert "Its nearest neighbour is" in found.reasons[0]


def test_a_progress_callback_can_stop_the_explaining():
    def stop(stage, done):
        raise KeyboardInterrupt(stage)

    found = dv.find_outliers(np.r_[gaussian(0, 100, 2), [[30, 0]]])
    with pytest.raises(KeyboardInterrupt, match="Explaining"):
        explain_new(found, np.array([[30.0, 0]]), {None: np.arange(1)}, progress=stop)


@settings(max_examples=12)
@given(st.integers(0, 10**6), st.integers(0, 3), st.floats(0.1, 0.95), st.booleans())
def test_blanking_a_block_of_one_column_adds_hardly_any_flags(seed, column, share, from_start):
    """The columns drift with the season, so the rows that stay complete are no sample of the table."""
    season = np.sin(np.linspace(0, 2 * np.pi, 800))[:, None]
    noise = gaussian(seed, 800, 4)
    table = noise + season * [0, 4, 0, 2]
    table[:, 2] = 3 * noise[:, 1] + 0.02 * noise[:, 2] + 5 * season[:, 0].round()
    before = len(dv.find_outliers(table).flagged)
    table[:: 1 if from_start else -1][: int(share * 800), column] = np.nan
    assert len(dv.find_outliers(table).flagged) <= before + 8


def test_a_sensor_that_worked_for_a_few_weeks_makes_no_flags(cases):
    assert len(dv.clean(cases / "early-sensor.csv", cases / "early-sensor-yes.json").found.flagged) <= 3


@pytest.mark.parametrize(("usual", "slip"), [(650, 65000), (650, 65), (650, 0), (650, -650), (1, 100), (0.5, 50)])
def test_a_lone_far_value_in_a_constant_column_is_flagged_in_a_group_too(usual, slip):
    table = np.c_[gaussian(0, 90, 2), np.r_[slip, [usual] * 29, 100 + 30 * gaussian(1, 60, 1)[:, 0]]]
    assert dv.find_outliers(table[:30]).flagged.tolist() == [0]
    assert dv.find_outliers(table, groups=np.arange(90) // 30).flagged.tolist() == [0]
