import base64

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree

import depthviz as dv
from depthviz.app.outliers.camera import EDGE, is_inside
from depthviz.app.outliers.findings import Findings, overview
from depthviz.app.outliers.judged_table import DROPPED, FLAGGED, ORDINARY, Sheet
from depthviz.app.outliers.payload import screen_of
from depthviz.app.outliers.review import Desk
from depthviz.cloud import plain_cloud
from depthviz.datasets.generators import generate


def judged(desk):
    cloud = desk.sheet.to_judge("")
    findings = Findings(cloud, dv.find_outliers(cloud))
    desk.take(findings)
    desk.overview = overview(findings)
    return desk


def desk_of(cloud):
    return judged(Desk("table", Sheet(cloud, [])))


def desk_of_frame(frame):
    return desk_of(dv.read_points(frame.to_csv(index=False).encode(), keep_gaps=True))


def drawn(desk):
    return np.frombuffer(base64.b64decode(screen_of(desk)["scatter"]["rows"]), "<i4")


@pytest.mark.parametrize("d", [2, 3])
def test_no_row_is_three_pixels_from_a_mark_of_its_kind_at_any_zoom(d):
    desk = desk_of(plain_cloud(np.random.default_rng(d).standard_t(5, (40_000, d))))
    desk.obey("axes", axes=list("012"[:d]))
    for zoom in (1, 0.1, 0.01):
        half = [length * zoom for length in desk.scatter.camera.half]
        desk.obey("look", axes=desk.scatter.axes, centre=[0] * d, half=half, yaw=zoom, pitch=0.4)
        pixels = desk.scatter.pixels(desk.sheet).T
        marks = drawn(desk)
        assert len(marks) < 30_000
        for fate in (ORDINARY, FLAGGED):
            own = desk.sheet.fates == fate
            assert KDTree(pixels[marks[own[marks]]]).query(pixels[own])[0].max() < 3


def test_a_far_row_and_a_row_without_a_value_are_drawn_at_the_edge():
    points = np.random.default_rng(0).normal(size=(5000, 2))
    points[7, 0] = 1e12
    points[8, 1] = np.nan
    desk = desk_of(plain_cloud(points))
    camera = desk.scatter.camera
    pixels = desk.scatter.pixels(desk.sheet)
    assert camera.half[0] < 10 and {7, 8} <= set(drawn(desk))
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
        ("0", "<80", lambda frame: frame.level < 80),
        ("0", "99,5..101", lambda frame: frame.level.between(99.5, 101)),
        ("1", "0", lambda frame: frame.flow == 0),
        ("2", ">=2017-06-01", lambda frame: pd.to_datetime(frame.day, dayfirst=True) >= "2017-06-01"),
        ("3", "NORTH", lambda frame: frame.site != "south"),
        ("3", "=north", lambda frame: frame.site == "north"),
    ],
)
def test_a_filter_covers_all_rows(readings, column, typed, wanted):
    desk = desk_of_frame(readings)
    desk.obey("filter", key=column, typed=typed)
    desk.obey("pickListed")
    assert sorted(desk.picked) == readings.index[wanted(readings)].tolist()


def test_shift_picks_a_range_of_the_sorted_table_and_control_takes_a_row_out(readings):
    desk = desk_of_frame(readings)
    desk.obey("sort", key="2")
    desk.obey("pick", row=4500)
    desk.obey("pick", row=4497, how="range")
    desk.obey("pick", row=4499, how="toggle")
    assert sorted(desk.picked) == [4497, 4498, 4500]


def test_a_code_is_asked_about_once_and_undo_returns_to_its_rows(readings):
    desk = desk_of_frame(readings)
    assert screen_of(desk)["concerns"][0]["text"] == "flow is 0 in 20 rows"
    desk.obey("declare", column="1", typed="0", is_code=True)
    assert np.isnan(judged(desk).sheet.findings.cloud.points[5000:5020, 1]).all()
    assert not any("histogram" in concern for concern in screen_of(desk)["concerns"])
    desk.obey("undo")
    assert desk.message == "Undone: take 0 in flow as missing." and desk.picked.tolist() == list(range(5000, 5020))


def test_picking_a_kind_of_flags_settles_them_in_one_step(readings):
    desk = desk_of_frame(readings)
    kind = next(concern for concern in screen_of(desk)["concerns"] if concern["text"].startswith("level"))
    desk.obey("pickConcern", concern=kind["name"])
    desk.obey("decide", do="drop")
    assert desk.sheet.fates[10] == DROPPED and len(desk.sheet.steps) == 1
    assert kind["name"] not in [concern["name"] for concern in screen_of(desk)["concerns"]]


@pytest.mark.parametrize(("column", "typed"), [("0", "1,234"), ("0", "inf"), ("0", "abc"), ("3", "1"), ("", "1")])
def test_an_entry_that_could_be_misread_is_refused(readings, column, typed):
    desk = desk_of_frame(readings[:100])
    desk.obey("edit", column=column, typed=typed)
    assert desk.is_problem and not desk.sheet.steps


def test_the_axes_follow_the_relation_that_a_row_breaks_unsqueezed_by_another_flag():
    points = np.random.default_rng(0).normal(size=(300, 6))
    points[:, 4] = points[:, 1] + 0.1 * points[:, 4]
    points[0] = [0, 1, 0, 0, -1, 0]
    points[1, [1, 4]] = -99
    desk = desk_of(plain_cloud(points))
    desk.obey("pick", row=0)
    assert sorted(desk.scatter.axes) == ["1", "4"] and max(desk.scatter.camera.half) < 5


def test_every_quantity_can_be_an_axis_or_the_colour_even_after_a_row_is_blanked(readings):
    desk = desk_of_frame(readings.assign(a=readings.level**2, b=1.5, nothing=None)[:300])
    for column in "0145":
        desk.obey("edit", column=column, typed="")
    judged(desk)
    for key in desk.sheet.choices:
        desk.obey("axes", axes=[key, "row", key])
        desk.obey("colour", key=key)
        desk.obey("sort", key=key)
        assert 10 in drawn(desk)


def test_a_scan_stays_in_view_from_whichever_side_shows_its_flag():
    desk = desk_of(generate("surface", 5000, 3, 0, 0.01))
    for _ in range(10):
        desk.obey("walk", way=1)
        down = desk.scatter.pixels(desk.sheet)[1]
        assert down.min() > EDGE and down.max() < desk.scatter.camera.height - EDGE
