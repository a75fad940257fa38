import numpy as np
import pandas as pd
import pytest

import depthviz as dv
from depthviz import plots
from depthviz.cloud import plain_cloud
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.plots.on_screen import plain_view, view_of
from depthviz.plots.outliers import flagged_cloud


@pytest.mark.parametrize("d", [2, 3])
def test_the_public_figures_take_frames_and_keep_names_as_text(d):
    frame = pd.DataFrame(generate("gaussian", 60, d).points, columns=["<b>a", "b", "c"][:d])
    frame.iloc[7] = 12
    for figure in (plots.bagplot(frame), plots.depth_plot(frame), plots.outlier_plot(frame)):
        assert (figure.layout.scene if d == 3 else figure.layout).xaxis.title.text == "&lt;b&gt;a"
    assert 7 in plots.outlier_plot(frame).data[-1].customdata
    assert 7 in plots.bagplot(frame).data[-1].customdata
    assert plots.depth_plot(frame, kind="oja").data[0].marker.color.tolist() == sorted(dv.depth(frame, "oja"))
    second = plots.dd_plot(frame[:30], frame[30:].iloc[:, ::-1]).data[1]
    assert second.x.tolist() == dv.depth(frame[:30], at=frame[30:]).tolist()
    run = dv.solve(frame)
    assert plots.run_plot(run).data[-1].x.tolist() == frame.iloc[run.selected, 0].tolist()


def test_the_public_figures_name_the_cause_of_bad_input():
    points = generate("gaussian", 30).points
    for draw, cause in (
        (lambda: plots.bagplot(np.c_[points, points]), "two or three columns"),
        (lambda: plots.bagplot(points, factor=0.5), "factor must be at least 1"),
        (lambda: plots.bagplot(points, fence="no"), "True or False"),
        (lambda: plots.contour_plot(np.c_[points, points]), "two or three columns, not 4"),
        (lambda: plots.contour_plot(points, levels=[5]), "at most 1"),
        (lambda: plots.contour_plot(points, levels=[]), "at least one"),
        (lambda: plots.depth_plot(points, kind="deep"), "deep"),
        (lambda: plots.outlier_plot(points, found=dv.find_outliers(points[:20])), "20 rows"),
        (lambda: plots.run_plot(points), "solve"),
    ):
        with pytest.raises(dv.InputError, match=cause):
            draw()


@pytest.mark.parametrize(("far", "d"), [(99999999, 2), (1e10, 3), (1e10, 5)])
def test_a_minority_of_far_rows_sets_no_axis(far, d):
    points = np.random.default_rng(0).normal(size=(100, d))
    points[:12] = far
    view = view_of(plain_cloud(points))
    assert np.abs(view.at_edge(np.arange(100))).max() < 10
    assert "12 very far rows" in view.note


def test_a_skewed_column_gets_a_log_axis():
    rng = np.random.default_rng(0)
    layout = plots.outlier_plot(np.c_[rng.lognormal(0, 1.5, 500), rng.normal(size=500)]).layout
    assert (layout.xaxis.type, layout.yaxis.type) == ("log", None)


def test_axes_reach_a_far_row_unless_it_would_squeeze_the_others():
    heights = np.r_[np.linspace(0, 0.01, 90), np.linspace(0.1, 1, 9)]
    for highest, shown in ((5, 5), (500, 1)):
        view = plain_view(np.c_[np.arange(100.0), np.r_[heights, highest]], ["x", "height"])
        assert view.ranges[1, 1] == shown


def test_a_row_that_is_drawn_at_the_edge_says_so():
    points = generate("gaussian", 200).points.copy()
    points[5, 0] = 9e5
    points[9, 1] = -12
    cloud = plain_cloud(points)
    everyone = np.arange(200)
    view = view_of(cloud)
    marks = flagged_cloud(cloud, view, np.array([5, 9]), {"ordinary": everyone}, everyone).data[-1]
    assert ["900,000" in name for name in marks.text] == [True, False]
    assert marks.marker.symbol == ("triangle-right-open", "x")


@pytest.mark.parametrize("d", [2, 3])
def test_no_figure_draws_a_moved_row_among_the_others(d):
    points = generate("gaussian", 60, d).points.copy()
    points[5, 0] = 9e5
    figures = [plots.bagplot(points), plots.outlier_plot(points), plots.run_plot(dv.solve(points))]
    for figure in figures + ([plots.contour_plot(points)] if d == 2 else []):
        [own] = [trace for trace in figure.data if 5 in (trace.customdata if trace.customdata is not None else ())]
        place = list(own.customdata).index(5)
        names = own.text[place] if d == 2 else str(figure.layout.scene.annotations)
        assert own.marker.symbol[place].endswith("-open") and "900,000" in names
        axis = (figure.layout.scene if d == 3 else figure.layout).xaxis
        assert axis.type == "log" or axis.range[0] < own.x[place] < axis.range[1]


def test_the_band_of_all_rows_reaches_a_row_beyond_the_axes():
    points = generate("gaussian", 30).points.copy()
    points[5] = 9e5
    [band] = [trace for trace in plots.contour_plot(points, "simplicial").data if "100%" in (trace.name or "")]
    assert max(band.x) == 9e5


def test_the_dd_plot_leaves_each_row_out_of_its_own_group():
    one, other = np.split(generate("gaussian", 60).points, 2)
    first = next(trace for trace in plots.dd_plot(one, other, kind="simplicial").data if trace.mode == "markers")
    expected = [dv.depth(np.delete(one, k, axis=0), "simplicial", one[[k]])[0] for k in range(30)]
    assert list(first.x) == pytest.approx(expected)


def test_a_column_in_logs_has_ticks_in_its_own_unit():
    weights = 10 ** np.linspace(-1, 3, 30)
    table = "kg,age\n" + "".join(f"{kg:.4g},{k * 7 % 11}\n" for k, kg in enumerate(weights))
    axis = plots.bagplot(dv.read_points(table.encode(), log=["kg"])).layout.xaxis
    assert dict(zip(axis.ticktext, axis.tickvals, strict=True))["100"] == 2
    with pytest.raises(dv.InputError, match=r"'age' is 0 in row 1.*Only values above 0"):
        dv.read_points(table.encode(), log=["age"])


def test_the_fence_is_drawn_on_request_and_its_factor_decides_what_is_marked():
    stars = dv.example("stars")
    assert "fence" not in [trace.name for trace in plots.bagplot(stars).data]
    assert "fence" in [trace.name for trace in plots.bagplot(stars, fence=True).data]
    assert [len(plots.bagplot(stars, factor=factor).data[-1].x) for factor in (3, 50)] == [4, 0]


def test_contours_are_the_exact_regions_or_say_that_they_come_from_a_grid():
    points = generate("skewed", 200).points
    line = plots.contour_plot(points, levels=[0.2]).data[1]
    assert np.c_[line.x, line.y][:-1].tolist() == dv.depth_region(points, 0.2).tolist()
    figure = plots.contour_plot(points, kind="spatial", levels=[0.5])
    assert "on a grid" in figure.layout.legend.title.text
    assert figure.data[1].name.startswith(f"{np.mean(dv.depth(points, 'spatial') >= 0.5):.0%} of rows")
    assert all(len(plots.contour_plot(points, kind=kind).data) == 6 for kind in DEPTHS)
