"""The public figures, the scales of all figures, and what the player is sent."""

import base64
import json
import re

import numpy as np
import pandas as pd
import pytest

import depthviz as dv
from depthviz import plots
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.experiments.race import race
from depthviz.io.cloud import plain_cloud
from depthviz.player.payload import make_payload
from depthviz.player.samples import MOST_LANDING
from depthviz.plots.on_screen import telling_columns, view_of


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
    assert np.abs(view.within(view.points)).max() < 10
    assert "12 very far rows" in view.note


def test_a_far_clump_stays_out_of_a_solid_bag():
    points = np.random.default_rng(0).normal(size=(100, 3))
    points[:12] = 99999999
    assert set(range(12)) <= set(plots.bagplot(points).data[-1].customdata)


def test_a_skewed_column_gets_a_log_axis():
    rng = np.random.default_rng(0)
    layout = plots.outlier_plot(np.c_[rng.lognormal(0, 1.5, 500), rng.normal(size=500)]).layout
    assert (layout.xaxis.type, layout.yaxis.type) == ("log", None)


def test_the_best_view_of_a_row_shows_the_relation_that_it_breaks():
    points = np.random.default_rng(0).normal(size=(300, 6))
    points[:, 4] = points[:, 1] + 0.1 * points[:, 4]
    points[0] = [2, 1, 0, 0, -1, 0]
    assert telling_columns(points, 0) == [1, 4]


@pytest.mark.parametrize("d", [2, 3])
def test_a_throw_counts_and_lights_the_points_that_its_simplex_holds(d):
    points = np.random.default_rng(d).integers(0, 5, (60, d)).astype(float)
    run = dv.solve(points, exact_method="enumeration")
    sent = make_payload(run, plain_cloud(points), DEPTHS["simplicial"](points, method="enumeration")).record["rounds"][
        0
    ]
    bits = np.frombuffer(base64.b64decode(sent["hits"]), np.uint8)
    for k, subset in enumerate(run.rounds[0].samples):
        inside = [count > 0 for count in dv.simplicial_counts(points[subset], points, exact_method="enumeration")]
        assert (bits >> k & 1).astype(bool).tolist() == inside
        assert int(re.search(r"holds (\d+) of the 60", sent["throws"][k])[1]) == sum(inside)


@pytest.mark.parametrize("kind", [kind for kind in DEPTHS if DEPTHS[kind].sampled])
def test_every_sampled_depth_sends_throws_and_duels_as_plain_json(kind):
    cloud = generate("gaussian", 400)
    run = dv.solve(cloud.points, kind=kind, strategy="champion")
    rounds = make_payload(run, cloud, DEPTHS[kind](cloud.points)).record["rounds"]
    assert "of the 400 points in play" in rounds[0]["throws"][0]
    assert "champion" in json.dumps(rounds, allow_nan=False)


@pytest.mark.parametrize("strategy", ["elimination", "champion"])
@pytest.mark.parametrize(("d", "n"), [(2, 300), (3, 80)])
@pytest.mark.parametrize("kind", [kind for kind in DEPTHS if DEPTHS[kind].sampled])
def test_every_sampling_round_lands_its_own_samples(kind, d, n, strategy):
    cloud = generate("gaussian", n, d)
    run = dv.solve(cloud.points, kind=kind, strategy=strategy)
    record = make_payload(run, cloud, DEPTHS[kind](cloud.points)).record
    for step, sent in zip(run.rounds, record["rounds"], strict=True):
        if not step.exact:
            corners = np.frombuffer(base64.b64decode(sent["corners"])).reshape(sent["landing"], -1, d)
            assert sent["landing"] == min(run.fresh_samples(step), MOST_LANDING[d])
            assert np.array_equal(corners[: len(step.samples)], cloud.points[step.samples])


def test_the_samples_that_land_in_a_small_round_give_its_estimates():
    cloud = generate("gaussian", 200)
    run = dv.solve(cloud.points)
    sent = make_payload(run, cloud, DEPTHS["simplicial"](cloud.points)).record["rounds"][0]
    triangles = np.frombuffer(base64.b64decode(sent["corners"])).reshape(32, 3, 2)
    hits = sum(dv.simplicial_counts(triangle, cloud.points) for triangle in triangles)
    assert (hits / 32).tolist() == run.rounds[0].estimate.tolist()


def test_the_race_charges_uniform_sampling_for_every_point_and_stops_it_at_its_best_round():
    run = dv.solve(generate("gaussian", 2000).points)
    uniform, elimination, champion = race(run.setup).lanes
    stopping_costs = [2000 * step.pulls + step.left * run.exact_cost for step in run.rounds if not step.exact]
    assert uniform.costs[-1] == pytest.approx(min(stopping_costs))
    assert champion.costs[-1] < elimination.costs[-1] == pytest.approx(run.cost)
    assert len(elimination.alive_at(elimination.costs[0] - 1, 2000)) == 2000
    assert champion.alive_at(run.cost, 2000).tolist() == run.selected.tolist()
