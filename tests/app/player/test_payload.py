import base64
import json
import re

import numpy as np
import pytest

import depthviz as dv
from depthviz.app.player import record
from depthviz.app.player.payload import make_payload
from depthviz.app.player.samples import MOST_LANDING
from depthviz.cloud import plain_cloud
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.web import bundle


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


@pytest.mark.parametrize("strategy", ["elimination", "champion"])
def test_every_point_is_sent_its_own_interval_in_every_round(strategy):
    cloud = generate("gaussian", 6000)  # enough for the upper bounds, which narrow single intervals
    run = dv.solve(cloud.points, strategy=strategy)
    rounds = make_payload(run, cloud, None).record["rounds"]
    for step, sent in zip(run.rounds, rounds, strict=True):
        interval_of = np.frombuffer(base64.b64decode(sent["intervalOf"]), "<u2")
        for name in ("estimate", "lower", "upper"):
            assert np.frombuffer(base64.b64decode(sent[name]))[interval_of].tolist() == getattr(step, name).tolist()


def test_python_and_javascript_declare_the_same_fields():
    source = (bundle.WEB / "player" / "types.js").read_text("utf-8")

    def declared(name):
        block = source.split(f"{{object}} {name}")[1].split("@typedef")[0]
        return set(re.findall(r"@property \{.*?\} \[?(\w+)\]?(?: |$)", block, re.MULTILINE))

    assert declared("SentCloud") | declared("Question") == set(record.Record.__annotations__)
    assert declared("Evaluation") == set(record.Evaluation.__annotations__)
    packed = set(re.findall(r'"(\w+)"', source.split("[contest]")[1]))
    assert declared("RoundFacts") | packed == set(record.SentRound.__annotations__)
