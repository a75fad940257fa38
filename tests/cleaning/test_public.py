"""`dv.clean` on each kind of source, and what keeps an input from being overwritten."""

import os
import shutil
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from clouds import gaussian

import depthviz as dv
from depthviz.cleaning import cleaning
from depthviz.io.saved_runs import open_run


@pytest.fixture
def frame():
    values = (gaussian(0, 40, 2) * 10 + 100).round().astype(int)
    frame = pd.DataFrame(values, columns=["a", "b"], index=[f"p{k}" for k in range(40)])
    return frame.assign(site=pd.Categorical(list("ns") * 20), day=pd.date_range("2024-05-01", periods=40))


def test_a_dataframe_comes_back_with_its_index_its_types_and_its_edits(frame):
    before = frame.copy()
    steps = [{"do": "set", "row": 2, "column": "a", "value": 99}, {"do": "set", "row": 3, "column": "b", "value": 1.5}]
    done = dv.clean(frame, [*steps, {"do": "drop", "where": {"day": "2024-05-01"}}])
    wanted = frame.astype({"b": float})[1:].copy()
    wanted.loc["p1", "a"], wanted.loc["p2", "b"] = 99, 1.5
    pd.testing.assert_frame_equal(done.frame(), wanted)
    pd.testing.assert_frame_equal(frame, before)
    assert dv.clean(frame.to_parquet(), steps[:1]).frame().a[1:].equals(wanted.a)


def test_an_array_and_a_file_give_frames_too(cases):
    points = gaussian(0, 30, 2)
    points[4] = 50
    assert dv.clean(points).frame().equals(pd.DataFrame(points, columns=["x", "y"]).drop(4))
    pd.testing.assert_frame_equal(dv.clean(cases / "hash-id.csv").frame(), pd.read_csv(cases / "hash-id.csv").drop(8))


def test_the_result_has_the_names_that_the_manual_lists(frame):
    public = {name for name in dir(dv.clean(frame)) if not name.startswith("_")}
    assert public == {"found", "kept", "changes", "offers", "notes", "frame", "write"}


def test_steps_on_a_cloud_go_by_the_files_own_values(cases):
    in_logs = dv.read_points(cases / "plain.csv", log=["w"])
    assert 1070 in dv.clean(in_logs, [{"do": "scale", "where": {"w": "107"}, "column": "w", "by": 10}]).frame().w.values
    fill = [{"do": "set", "where": {"w": "empty"}, "column": "w", "value": 1}]
    assert not dv.clean(dv.read_points(cases / "gap.csv"), fill).changes


@pytest.mark.parametrize("inode", [None, 0])
def test_no_input_is_overwritten_and_no_other_file_is_mistaken_for_it(cases, tmp_path, monkeypatch, inode):
    if inode == 0:
        stat = os.stat
        monkeypatch.setattr(os, "stat", lambda *a, **k: os.stat_result(((own := stat(*a, **k))[0], 0, *own[2:])))
    path = shutil.copy(cases / "plain.csv", tmp_path)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.csv").write_text("old")
    with open("plain.csv", "rb") as file:
        results = [dv.clean(source, []) for source in ("plain.csv", file, dv.read_points("plain.csv"))]
    run = dv.solve(dv.read_points("plain.csv"))
    monkeypatch.chdir(cases)
    for write in [*(done.write for done in results), run.save]:
        with pytest.raises(dv.InputError, match="overwrite the input"):
            write(path)
    results[0].write(tmp_path / "old.csv")
    assert (tmp_path / "old.csv").read_bytes() == (tmp_path / "plain.csv").read_bytes()


def test_a_saved_run_keeps_the_clouds_names_and_a_failed_save_keeps_the_old_file(cases, tmp_path, monkeypatch):
    cloud = dv.read_points(cases / "gap.csv", log=["w"])
    dv.solve(cloud).save(path := tmp_path / "run.json")
    assert open_run(saved := path.read_bytes())[1].identity == cloud.identity

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(dv.InputError, match="no space"):
        dv.solve(cloud, seed=1).save(path)
    assert path.read_bytes() == saved


def test_memory_does_not_grow_with_steps_and_every_step_can_still_be_undone(monkeypatch):
    monkeypatch.setattr(cleaning, "_MOST_HELD", 5000)
    points = gaussian(0, 1000, 2)
    steps = [{"do": "set", "where": {"x": "!=empty"}, "column": "y", "value": k} for k in range(200)]
    dv.clean(points, steps[:1])
    tracemalloc.start()
    done = dv.clean(points, steps)._cleaning
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 8 * len(points) * len(steps)  # less than one double for each step and row
    for left in range(199, 180, -1):
        done.undo()
        assert (done.edited.column(1).values == left - 1).all()
    assert len(done.changes) == 181 * 1000


def test_work_past_the_limit_is_refused():
    with pytest.raises(dv.InputError, match="limit for a table of this length is 2,000"):
        dv.clean(np.zeros((100_000, 2)), [{"do": "drop", "where": {"x": "1"}}] * 2001)
