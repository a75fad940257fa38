import io
import json

import numpy as np
import pandas as pd
import pytest

import depthviz as dv


def test_medians_count_rows_from_one(run, real):
    answer = json.loads(run("median faithful.csv --json").out)
    assert (answer["rows"], answer["point"]) == ([214], real("faithful.csv").iloc[213].tolist())
    assert "The median is row 50" in run("median hbk.csv").out


@pytest.mark.parametrize("columns", ["1", "1,2", "1,2,3"])
def test_each_question_gives_the_exact_answer(run, real, columns):
    depths = dv.depth(real("hbk.csv").iloc[:, : len(columns.split(","))], "burr")
    order = np.argsort(-depths, kind="stable") + 1

    def ask(line):
        return json.loads(run(f"{line} hbk.csv --columns {columns} --kind burr --seed 2 --delta 0.001 --json").out)

    assert ask("deepest -k 4")["rows"] == sorted(order[:4])
    assert ask("shallowest -k 4")["rows"] == sorted(np.argsort(depths, kind="stable")[:4] + 1)
    assert ask("ranking --sizes 5,70")["groups"] == [sorted(order[:5]), sorted(order[5:])]
    assert ask("threshold --level 0.5 --relative")["rows"] == list(np.flatnonzero(depths >= depths.max() / 2) + 1)
    assert ask("lstatistic --preset mean --epsilon 0.01")["value"] == pytest.approx(depths.mean(), abs=0.01)


def test_depth_keeps_the_table(run, real):
    table = pd.read_csv(io.StringIO(run("depth animals.csv").out), converters={"depth": float})
    assert table.drop(columns="depth").equals(real("animals.csv"))
    assert table["depth"].tolist() == dv.depth(real("animals.csv").select_dtypes("number")).tolist()
    assert json.loads(run("depth animals.csv --json").out)["depths"] == table["depth"].tolist()


def test_a_saved_run_exports(run, folder):
    run("deepest stars.csv -k 3 --save run.json")
    run("export run.json -o run.html")
    assert "The 3 deepest" in (folder / "run.html").read_text(encoding="utf-8")


def test_four_dimensions_take_an_epsilon_and_experiment_warns(run):
    said = run("median iris.csv --epsilon 0.1 --schedule experiment --json")
    assert (len(json.loads(said.out)["point"]), json.loads(said.out)["guaranteed"]) == (4, False)
    assert "no guarantee" in said.err


def test_medians_by_group_and_by_champion(run, real):
    answer = json.loads(run("median iris.csv --columns 1,2 --group species --strategy champion --json").out)
    for name, rows in real("iris.csv").groupby("species"):
        depths = dv.depth(rows.iloc[:, :2])
        assert answer["by_group"][name]["rows"] == (rows.index[depths == depths.max()] + 1).tolist()
    assert "champion strategy finds the median" in run("threshold stars.csv --strategy champion", 2).err


@pytest.mark.slow
def test_a_median_that_repeats_took_is_kept_with_a_warning(run, cases):
    said = run(f"median {cases}/repeated-zero-fixes.csv")
    assert "(0, 0)" in said.out and "repeats: 6 rows" in said.err and "halfspace median is (48.1" in said.err
    assert "Using 44 rows" in run(f"median {cases}/repeated-zero-fixes.csv --missing -999,0").err
    said = run(f"median {cases}/likert-ten-items.csv --epsilon 0.05")
    assert "projection, spatial or Mahalanobis depth (--columns or --kind)" in said.err
    assert not any(
        "repeats" in run(f"median {file}").err
        for file in ("faithful.csv", "iris.csv --columns 1,2", cases / "likert.csv")
    )


def test_wide_tables_always_get_an_answer(run, cases, monkeypatch):
    monkeypatch.setattr("depthviz.planning.wide_tables.EXACT_SECONDS", 2)
    monkeypatch.setattr("depthviz.cli.depth.EXACT_SECONDS", 2)
    monkeypatch.setattr("depthviz.planning.wide_tables._SAMPLING_SECONDS", 10)
    monkeypatch.setattr("depthviz.planning.table_depths.EXACT_SECONDS", 1)
    for command in ("median", "depth"):
        answer = json.loads(run(f"{command} {cases}/four-columns.csv --json").out)
        assert answer["epsilon"] > 0 and "within" in answer["notes"][0]
    exact = json.loads(run(f"depth {cases}/constant-column-slow.csv --json").out)
    assert (
        exact["depths"]
        == dv.depth(pd.read_csv(cases / "constant-column-slow.csv"), exact_method="enumeration").tolist()
    )
    assert "Too few points" in run(f"median {cases}/fewer-rows-than-columns.csv", 2).err
    assert "would tie" in run(f"outliers {cases}/many-columns.csv --out out.csv").err
    assert pd.read_csv("out.csv")[["depth", "depth_rank"]].isna().all(axis=None)


def test_python_gives_the_shells_median_across_the_date_line(run, cases):
    rows = json.loads(run(f"median {cases / 'dateline.csv'} --json").out)["rows"]
    joined = dv.read_points(cases / "dateline.csv")
    assert joined.rows[dv.solve(joined).selected].tolist() == rows == [88]
    as_written = dv.read_points(cases / "dateline.csv", join_longitudes=False)
    assert as_written.points.min() < -170 < 170 < joined.points[:, 0].min()
    assert dv.find_outliers(joined).reasons == dv.find_outliers(as_written).reasons
