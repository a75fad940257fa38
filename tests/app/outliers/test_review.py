import base64
import io
import re

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree

import depthviz as dv
from depthviz.app.outliers import sent
from depthviz.app.outliers.camera import EDGE, is_inside
from depthviz.app.outliers.checklist import suggest
from depthviz.app.outliers.payload import payload_of
from depthviz.app.outliers.review import Review
from depthviz.app.outliers.scatter_plot import end_text
from depthviz.app.outliers.table_view import Status, TableView
from depthviz.cleaning.cleaning import Cleaning
from depthviz.cleaning.hints import repeated_rows
from depthviz.cloud import plain_cloud
from depthviz.datasets.generators import generate
from depthviz.web import bundle


def with_outliers(review):
    cleaning = review.view.cleaning
    review.take(cleaning.outliers)
    review.suggestions = suggest(cleaning.outliers, repeated_rows(cleaning.as_read))
    return review


def review_of(cloud):
    return with_outliers(Review("table", TableView(Cleaning(cloud))))


def shown(review):
    return payload_of(review)


def items(review):
    return {item["text"]: item for item in shown(review)["checklist"]}


def written(review):
    return [{"do": step.do, **step.written()} for step in review.view.cleaning.steps]


def review_of_frame(frame):
    return review_of(dv.read_points(frame.to_csv(index=False).encode(), keep_gaps=True))


def drawn(review):
    return np.frombuffer(base64.b64decode(shown(review)["plot"]["rows"]), "<i4")


@pytest.mark.parametrize("d", [2, 3])
def test_no_row_is_three_pixels_from_a_mark_of_its_kind_at_any_zoom(d):
    review = review_of(plain_cloud(np.random.default_rng(d).standard_t(5, (40_000, d))))
    review.run("axes", axes=list(range(d)))
    for zoom in (1, 0.1, 0.01):
        half = [length * zoom for length in review.plot.camera.half]
        review.run("look", axes=review.plot.axes, centre=[0] * d, half=half, yaw=zoom, pitch=0.4)
        pixels = review.plot.pixels(review.view).T
        marks = drawn(review)
        assert len(marks) < 30_000
        for status in (Status.ORDINARY, Status.FLAGGED):
            own = review.view.statuses == status
            assert KDTree(pixels[marks[own[marks]]]).query(pixels[own])[0].max() < 3


def test_a_far_row_and_a_row_without_a_value_are_drawn_at_the_edge():
    points = np.random.default_rng(0).normal(size=(5000, 2))
    points[7, 0] = 1e12
    points[8, 1] = np.nan
    review = review_of(plain_cloud(points))
    camera = review.plot.camera
    pixels = review.plot.pixels(review.view)
    assert camera.half[0] < 10 and {7, 8} <= set(drawn(review))
    assert (pixels[0, 7], pixels[1, 8]) == (camera.width - 5, camera.height - 5)


def test_the_lasso_agrees_with_a_naive_count_of_crossings():
    rng = np.random.default_rng(1)
    pixels, polygon = rng.uniform(0, 100, (2, 2000)), rng.uniform(0, 100, (9, 2))
    edges = list(zip(polygon, np.roll(polygon, 1, axis=0), strict=True))
    naive = [
        sum((a[1] > y) != (b[1] > y) and x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) for a, b in edges) % 2
        for x, y in pixels.T
    ]
    assert is_inside(pixels, polygon).tolist() == list(map(bool, naive))


@pytest.fixture
def readings():
    rng = np.random.default_rng(2)
    frame = pd.DataFrame(rng.normal(100, 10, (6000, 2)).round(1), columns=["level", "flow"])
    frame["day"] = pd.date_range("2001-01-01", periods=6000).strftime("%d/%m/%Y")
    frame["site"] = rng.choice(["north", "north-east", "south"], 6000)
    frame.loc[5000:5019, "flow"] = 0
    frame.loc[[10, 20], "level"] = [400, 300]
    return frame


@pytest.mark.parametrize(
    ("column", "typed", "wanted"),
    [
        (0, "<80", lambda frame: frame.level < 80),
        (0, "99,5..101", lambda frame: frame.level.between(99.5, 101)),
        (1, "0", lambda frame: frame.flow == 0),
        (2, ">=2017-06-01", lambda frame: pd.to_datetime(frame.day, dayfirst=True) >= "2017-06-01"),
        (3, "NORTH", lambda frame: frame.site != "south"),
        (3, "=north", lambda frame: frame.site == "north"),
    ],
)
def test_a_filter_covers_all_rows(readings, column, typed, wanted):
    review = review_of_frame(readings)
    review.run("filter", key=column, typed=typed)
    review.run("pickListed")
    assert sorted(review.picked) == readings.index[wanted(readings)].tolist()


def test_shift_picks_a_range_of_the_sorted_table_and_control_takes_a_row_out(readings):
    review = review_of_frame(readings)
    review.run("sort", key=2)
    review.run("pick", row=4500)
    review.run("pick", row=4497, how="range")
    review.run("pick", row=4499, how="toggle")
    assert sorted(review.picked) == [4497, 4498, 4500]


def test_a_code_is_asked_about_once_and_undo_returns_to_its_rows(readings):
    review = review_of_frame(readings)
    assert shown(review)["checklist"][0]["text"] == "flow is 0 in 20 rows"
    review.run("answer", item="zero 1")
    assert np.isnan(with_outliers(review).view.outliers.cloud.points[5000:5020, 1]).all()
    assert not any(item["histogram"] for item in shown(review)["checklist"])
    review.run("undo")
    assert review.message == "Undone: take 0 in flow as missing." and review.picked.tolist() == list(range(5000, 5020))


def test_picking_a_kind_of_flags_settles_them_in_one_step(readings):
    review = review_of_frame(readings)
    kind = next(item for item in shown(review)["checklist"] if item["text"].startswith("level"))
    review.run("pickItem", item=kind["name"])
    review.run("decide", do="drop")
    assert review.view.statuses[10] == Status.DROPPED and len(review.view.cleaning.steps) == 1
    assert kind["name"] not in [item["name"] for item in shown(review)["checklist"]]


@pytest.mark.parametrize(("column", "typed"), [(0, "1,234"), (0, "inf"), (0, "abc"), (3, "1"), (2, "1")])
def test_an_entry_that_could_be_misread_is_refused(readings, column, typed):
    review = review_of_frame(readings[:100])
    review.run("edit", column=column, typed=typed)
    assert review.is_problem and not review.view.cleaning.steps


def test_the_axes_follow_the_relation_that_a_row_breaks_unsqueezed_by_another_flag():
    points = np.random.default_rng(0).normal(size=(300, 6))
    points[:, 4] = points[:, 1] + 0.1 * points[:, 4]
    points[0] = [0, 1, 0, 0, -1, 0]
    points[1, [1, 4]] = -99
    review = review_of(plain_cloud(points))
    review.run("pick", row=0)
    assert sorted(review.plot.axes) == [1, 4] and max(review.plot.camera.half) < 5


def test_every_quantity_can_be_an_axis_or_the_colour_even_after_a_row_is_blanked(readings):
    review = review_of_frame(readings.assign(a=readings.level**2, b=1.5, nothing=None)[:300])
    for column in (0, 1, 4, 5):
        review.run("edit", column=column, typed="")
    with_outliers(review)
    for key in review.view.choices:
        review.run("axes", axes=[key, "row number", key])
        review.run("colour", key=key)
        review.run("sort", key=key)
        assert 10 in drawn(review)


def test_a_scan_stays_in_view_from_whichever_side_shows_its_flag():
    review = review_of(generate("surface", 5000, 3, 0, 0.01))
    for _ in range(10):
        review.run("walk", way=1)
        down = review.plot.pixels(review.view)[1]
        assert down.min() > EDGE and down.max() < review.plot.camera.height - EDGE


def test_python_and_javascript_declare_the_same_fields():
    source = (bundle.WEB / "outliers" / "types.js").read_text("utf-8")
    blocks = dict(re.findall(r"@typedef \{object\} (\w+)(.*?)(?=@typedef|\Z)", source, re.DOTALL))
    declared = {name: set(re.findall(r"@property \{.*?\} (\w+)", block)) for name, block in blocks.items()}
    assert len(declared) > 5 and declared == {name: set(getattr(sent, name).__annotations__) for name in declared}


def test_a_slip_and_a_swap_are_offered_with_before_and_after_and_are_one_step_each(cases):
    review = review_of(dv.read_points(cases / "slips-and-swaps.csv"))
    slips, swaps = items(review)["Divide lo by 10"], items(review)["Swap hi and lo"]
    assert (slips["count"], swaps["count"]) == (6, 4) and re.match(r"(\d+)0 → \1;", slips["examples"])
    for item in (slips, slips, swaps):
        review.run("answer", item=item["name"])
    assert [written(review)[1][key] for key in ("do", "columns", "rows")] == ["swap", ["hi", "lo"], [11, 12, 13, 14]]
    assert len(written(review)) == 2 and not len(with_outliers(review).view.outliers.flags)


def test_picking_all_keeps_the_condition_until_it_names_other_rows(readings):
    review = review_of_frame(readings)
    review.run("filter", key=0, typed=">250, <0")
    review.run("pickListed")
    review.run("edit", column=0, typed="/10")
    review.run("edit", column=0, typed="flow")
    assert written(review)[0] == {"do": "scale", "column": "level", "by": 0.1, "where": {"level": ">250, <0"}}
    assert written(review)[1]["rows"] == [11, 21] and review.view.quantity(1).values[[10, 20]].tolist() == [40, 30]


def test_one_code_in_several_columns_is_one_question_and_one_step(cases):
    review = review_of(dv.read_points(cases / "survey-8-9.csv"))
    assert [item["name"] for item in items(review).values() if item["kind"] == "code"] == ["code 8.0", "code 9.0"]
    for _ in range(2):
        review.run("answer", item="code 9.0")
    assert written(review) == [{"do": "missing", "columns": ["q1", "q2", "q3", "q4"], "value": 9}]


def test_a_step_that_changes_nothing_is_not_added(readings):
    review = review_of_frame(readings[:100])
    for _ in range(2):
        review.run("decide", do="drop")
        review.run("edit", column=0, typed="")
        review.run("edit", column=1, typed=str(readings.flow[review.picked[0]]))
    assert [step["do"] for step in written(review)] == ["drop", "set"] and not review.is_problem


def test_repeats_and_text_among_numbers_are_listed_and_can_be_picked(cases):
    table = pd.read_csv(cases / "duplicates.csv").astype(str)
    table.loc[40, "km"] = "ask Jo"
    review = review_of(dv.read_points(io.StringIO(table.to_csv(index=False)), keep_gaps=True))
    review.run("pickItem", item=items(review)["Repeats an earlier row"]["name"])
    assert sorted(review.picked) == table.index[table.duplicated()].tolist() and len(review.picked) >= 19
    review.run("pickItem", item=items(review)["km holds text"]["name"])
    review.run("edit", column=None, typed="")
    assert review.picked.tolist() == [40] and "km holds text" not in items(review)


@pytest.mark.parametrize(("mark", "typed", "other"), [(",", "1,250", "1.250"), (".", "1.250", "1,250")])
def test_a_typed_number_is_read_as_the_columns_own_are_and_never_guessed(readings, mark, typed, other):
    review = review_of(dv.read_points(readings[:50].to_csv(index=False, sep=";", decimal=mark).encode()))
    review.run("edit", column=0, typed=other)
    assert review.message.endswith(f"two ways: write 1{mark}25 or 1250.")
    review.run("edit", column=0, typed=typed)
    assert [step["value"] for step in written(review)] == [1.25]


def test_b_blanks_the_cell_that_the_reason_names_or_asks(readings):
    review = review_of_frame(readings[:100])
    review.run("edit", column=None, typed="")
    assert written(review)[0]["column"] == "level"
    review.run("pick", row=0)
    review.run("edit", column=None, typed="")
    assert "click the cell" in review.message and len(written(review)) == 1


def test_a_drop_knows_which_of_its_rows_are_repeats(cases):
    review = review_of(dv.read_points(cases / "with-repeats.csv"))
    review.run("pick", row=80)
    review.run("pick", row=3, how="toggle")
    review.run("decide", do="drop")
    assert (written(review)[0]["rows"], written(review)[0]["repeats"]) == ([4, 81], [81])


def test_an_axis_goes_to_logs_and_back(readings):
    review = review_of_frame(readings[:100])
    for is_log, kind in ((True, "log"), (False, "number")):
        review.run("scale", key=0, is_log=is_log)
        assert shown(review)["plot"]["axes"][0]["kind"] == kind


def test_the_end_of_a_scale_is_written_plainly_and_a_year_as_a_year():
    assert [end_text(value) for value in (2019.0, 10_000.0, 0.12345678)] == ["2019", "10000", "0.1235"]


@pytest.mark.parametrize("n", [400, 12_000])
def test_a_flag_that_no_two_columns_show_is_drawn_against_the_value_that_its_reason_expects(n):
    parts = np.random.default_rng(0).normal(50, 10, (n, 4))
    points = np.column_stack([parts, parts.sum(axis=1) + np.random.default_rng(1).normal(0, 0.3, n)])
    points[7] = [50, 50, 50, 50, 208]
    review = review_of(plain_cloud(points))
    review.run("pick", row=7)
    across, up = (review.plot.axis(review.view, key) for key in review.plot.axes)
    suspect = review.view.outliers.explain(7).suspect
    assert across.name == f"{suspect.column}, as the other columns predict it" and up.name == suspect.column
    assert across.values[7] == pytest.approx(suspect.expected, abs=1e-9 if n == 400 else 0.5)
    assert np.nanmedian(np.abs(across.values - up.values)) < 0.5
