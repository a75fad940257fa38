import json
from pathlib import Path

import numpy as np
import pytest
from clouds import tied_grid

import depthviz as dv
from depthviz.cloud import plain_cloud
from depthviz.io.saved_runs import open_run, save_run
from depthviz.report import narration
from depthviz.settings.questions import QUESTIONS
from depthviz.settings.table import Settings

FILES = Path(__file__).parents[1] / "files"


STORED = json.loads((FILES / "stored.json").read_text())


@pytest.mark.parametrize(
    ("question", "strategy"), [*((name, "elimination") for name in QUESTIONS), ("deepest", "champion")]
)
def test_a_saved_run_opens_whole(question, strategy):
    cloud = plain_cloud(tied_grid(1, 200, 2, 9), "名前", [f"<{k}>" for k in range(200)])
    run = dv.solve(cloud.points, QUESTIONS[question].build(200, Settings()), strategy=strategy)
    again, same = open_run(save_run(run, cloud))
    np.testing.assert_equal([vars(step) for step in again.rounds], [vars(step) for step in run.rounds])
    assert (same.identity, again.cost) == (cloud.identity, run.cost)
    assert narration.answer(again, same) == narration.answer(run, cloud)


@pytest.mark.parametrize("name", ["run-v1", "run-v2"])
def test_the_stored_run_of_each_version_opens_as_it_did(name):
    run, cloud = open_run((FILES / f"{name}.json").read_bytes())
    assert narration.answer(run, cloud).startswith(STORED[name]["says"])
    assert (len(run.rounds), run.cost) == (STORED[name]["rounds"], STORED[name]["cost"])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[:-9], "cut short"),
        (lambda data: data.replace(b'"pulls": 32', b'"pulls": 33'), "checksum"),
        (lambda data: data.replace(b'"version": 1', b'"version": 3'), "newer depthviz"),
        (lambda data: b"[1, 2]", "not a saved depthviz run"),
    ],
)
def test_a_spoiled_run_says_so(spoil, message):
    with pytest.raises(ValueError, match=message):
        open_run(spoil((FILES / "run-v1.json").read_bytes()))
