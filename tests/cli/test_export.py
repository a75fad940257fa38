"""What the commands write keeps all that it can, and never harms a file that is already there."""

import csv
import json
import os

import laspy
import numpy as np
import pandas as pd
import pyarrow.parquet
import pytest

import depthviz as dv


@pytest.mark.parametrize("file", ["nested.parquet", "periods.parquet"])
def test_kept_parquet_has_the_same_schema_metadata_and_cells(run, cases, file):
    run(f"outliers {cases / file} --keep kept.parquet")
    before, after = map(pyarrow.parquet.read_table, (cases / file, "kept.parquet"))
    assert after.schema.equals(before.schema, check_metadata=True)
    assert after.to_pylist() == before.to_pylist()[:5] + before.to_pylist()[6:]


def test_a_kept_mesh_has_its_faces_renumbered(run, folder):
    vertices = [f"{x} {y} {z}" for x, y, z in np.random.default_rng(0).uniform(size=(40, 3)).round(3)]
    vertices[1] = "50 50 50"
    header = ["ply", "format ascii 1.0", "element vertex 40", *(f"property float {axis}" for axis in "xyz")]
    header += ["element face 2", "property list uchar int vertex_indices", "element camera 1", "property float zoom"]
    (folder / "mesh.ply").write_text("\n".join([*header, "end_header", *vertices, "3 0 1 2", "3 0 2 39", "2.5", ""]))
    run("outliers mesh.ply --keep kept.ply")
    lines = (folder / "kept.ply").read_text().splitlines()
    assert lines[-2:] == ["3 0 1 38", "2.5"] and {"element vertex 39", "element face 1"} <= set(lines)
    assert "face" in run("outliers mesh.ply --keep kept.csv").err


def test_a_cloud_optimised_scan_is_kept_as_plain_laz(run, cases):
    assert "COPC" in run(f"outliers {cases}/tiny.copc.laz --keep kept.laz").err
    assert np.array_equal(laspy.read("kept.laz").xyz, laspy.read(cases / "tiny.copc.laz").xyz)


def test_text_from_a_workbook_stays_text_and_a_csv_stays_as_it_was(run, cases, folder):
    run(f"outliers {cases}/formula-text.xlsx --keep kept.csv")
    with open("kept.csv") as file:
        assert "'=1+0" in list(csv.reader(file))[1]
    text = (folder / "kept.csv").read_text().replace("'", "")
    (folder / "plain.csv").write_text(text)
    run("outliers plain.csv --keep again.csv")
    assert (folder / "again.csv").read_text() == text


def test_the_format_follows_the_name_and_numbers_stay_numbers(run, cases, real, monkeypatch):
    monkeypatch.setattr("depthviz.planning.table_depths.EXACT_SECONDS", 0.5)  # the column of depths is not looked at
    run("outliers iris.csv --keep kept.parquet")
    assert pd.read_parquet("kept.parquet").equals(real("iris.csv"))
    answer = json.loads(run(f"outliers {cases}/iris-two-typos.csv --out all.parquet --json").out)
    written = pd.read_parquet("all.parquet").query("outlier")[["suspect_column", "suspect_value", "suspect_expected"]]
    assert written.to_numpy().tolist() == [list(suspect.values())[:3] for suspect in answer["suspects"]]
    for line in ("outliers iris.csv --out a.ods", "median faithful.csv --save a.csv", "export faithful.csv -o a.pdf"):
        run(line, 2)


def test_a_failed_write_leaves_the_old_file_whole(run, folder, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    (folder / "out.csv").write_text("old")
    before = set(folder.iterdir())
    monkeypatch.setattr(os, "fsync", fail)
    assert "no space left" in run("outliers stars.csv --keep out.csv", 2).err
    assert (folder / "out.csv").read_text() == "old" and set(folder.iterdir()) == before


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_the_input_is_not_overwritten_under_another_name(run, link):
    link("stars.csv", "other.csv")
    assert "overwrite the input" in run("outliers stars.csv --keep other.csv", 2).err
    assert len(dv.read_points("stars.csv").rows) == 47


def test_a_pipe_gets_no_escape_from_a_file_and_no_progress(run, folder, monkeypatch):
    monkeypatch.setattr("depthviz.cli.terminal._PATIENCE", 0)
    (folder / "a.csv").write_text("a,b\n1.5,2\n3,\x1b[2J\n5,6\n")
    assert "\x1b" not in run("median a.csv --columns a,b", 2).err
    assert "Round" not in run("median faithful.csv").err
