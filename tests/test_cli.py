import io
import json
import shlex
import shutil
import socket
import subprocess

import numpy as np
import pandas as pd
import pytest
from serving import DEPTHVIZ

import depthviz as dv
from depthviz.cli import main
from depthviz.options.questions import QUESTIONS


@pytest.fixture(autouse=True)
def folder(examples, tmp_path, monkeypatch):
    shutil.copytree(examples, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(capsys):
    def command(line, code=0):
        assert main(shlex.split(line)) == code
        return capsys.readouterr()

    return command


@pytest.mark.parametrize("name", [*QUESTIONS, "depth", "outliers", "export"])
def test_the_example_in_each_help_runs(name, run, capsys):
    with pytest.raises(SystemExit):
        main([name, "--help"])
    example = capsys.readouterr().out.split("example:\n  depthviz ")[1]
    assert "Using 272 rows" in run(example.split(">")[0]).err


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
    table = pd.read_csv(io.StringIO(run("depth animals.csv").out), float_precision="round_trip")
    assert table.drop(columns="depth").equals(real("animals.csv"))
    assert table["depth"].tolist() == dv.depth(real("animals.csv").select_dtypes("number")).tolist()
    assert json.loads(run("depth animals.csv --json").out)["depths"] == table["depth"].tolist()


def test_outliers_are_printed_and_written(run):
    assert json.loads(run("outliers animals.csv --json --out out.xlsx").out)["rows"] == [6, 16, 26]
    assert np.flatnonzero(pd.read_excel("out.xlsx", engine="openpyxl")["outlier"]).tolist() == [5, 15, 25]
    assert "row 26 (Brachiosaurus)" in run("outliers animals.csv").out


def test_a_saved_run_exports(run, folder):
    run("deepest stars.csv -k 3 --save run.json")
    run("export run.json -o run.html")
    assert "The 3 deepest" in (folder / "run.html").read_text(encoding="utf-8")


def test_standard_input_and_the_two_streams():
    table = "x;y\n0;0\nNA;1\n4;0\n0;4\n1,5;1\n"
    done = subprocess.run([*DEPTHVIZ, "median", "-", "--json"], input=table, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["rows"] == [5]
    assert "Skipped 1 row with a missing value: 2." in done.stderr


def test_four_dimensions_take_an_epsilon_and_experiment_warns(run):
    said = run("median iris.csv --epsilon 0.1 --schedule experiment --json")
    assert (len(json.loads(said.out)["point"]), json.loads(said.out)["guaranteed"]) == (4, False)
    assert "no guarantee" in said.err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("median nothing.csv", "Cannot open 'nothing.csv'"),
        ("median stars.csv --delta 1", "strictly between 0 and 1"),
        ("median stars.csv --columns a,b", "There is no column 'a'"),
        ("median stars.csv --kind deep", "choose from simplicial"),
        ("deepest stars.csv -k 48", "between 1 and 47"),
        ("ranking stars.csv --sizes 1,2", "sum to 3"),
        ("outliers stars.csv --out stars.csv", "overwrite the input"),
        ("export stars.csv -o nowhere/run.html", "folder does not exist"),
        ("--port 70000", "between 1 and 65,535"),
    ],
)
def test_bad_input_exits_2_with_one_sentence(run, line, message):
    said = run(line, 2)
    assert message in said.err.splitlines()[-1] and not said.out


def test_a_taken_port_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Cannot listen on localhost, port" in run(f"--port {taken.getsockname()[1]}", 2).err


def test_outliers_by_group_against_a_reference_and_the_kept_rows(run, folder, real):
    iris = real("iris.csv")
    iris.loc[0, "petal_length"] = 5.0  # ordinary for an iris, but not for a setosa
    iris.loc[[1, 2], "species"] = [None, "alone"]
    iris.to_csv("odd.csv", index=False)
    answer = json.loads(run("outliers odd.csv --group species --keep kept.csv --json").out)
    assert 1 in answer["rows"] and answer["reasons"][0].startswith("Far out: petal_length is 5, while")
    assert all(part in " ".join(answer["notes"]) for part in ("missing in 1 row", "'alone' (1)"))
    lines = (folder / "odd.csv").read_text().splitlines()
    assert (folder / "kept.csv").read_text().splitlines() == [
        own for k, own in enumerate(lines) if k not in answer["rows"]
    ]
    (folder / "new.csv").write_text("waiting,eruptions\n80,4.3\n80,43\n")
    assert (
        "row 2: " in (said := run("outliers new.csv --against faithful.csv --out out.csv").out) and "row 1" not in said
    )
    assert pd.read_csv("out.csv")["reason"][1].startswith("Far out: eruptions is 43")
    assert "this file lacks log_temperature" in run("outliers new.csv --against stars.csv", 2).err
    assert "cannot be written as '.ply'" in run("outliers stars.csv --keep a.ply", 2).err


def test_medians_by_group_and_by_champion(run, real):
    answer = json.loads(run("median iris.csv --columns 1,2 --group species --strategy champion --json").out)
    for name, rows in real("iris.csv").groupby("species"):
        depths = dv.depth(rows.iloc[:, :2])
        assert answer["by_group"][name]["rows"] == (rows.index[depths == depths.max()] + 1).tolist()
    assert "champion strategy finds the median" in run("threshold stars.csv --strategy champion", 2).err


def test_a_median_that_repeats_took_is_kept_with_a_warning(run, cases):
    said = run(f"median {cases}/repeated-zero-fixes.csv")
    assert "(0, 0)" in said.out and "repeats: 6 rows" in said.err and "halfspace median is (48.1" in said.err
    assert "Using 44 rows" in run(f"median {cases}/repeated-zero-fixes.csv --missing -999,0").err
    said = run(f"median {cases}/likert-ten-items.csv --epsilon 0.05")
    assert "--kind projection" in said.err
    assert not any(
        "repeats" in run(f"median {file}").err
        for file in ("faithful.csv", "iris.csv --columns 1,2", cases / "likert.csv")
    )


def test_wide_tables_always_get_an_answer(run, cases, monkeypatch):
    monkeypatch.setattr("depthviz.cli.asking._EXACT_SECONDS", 2)
    monkeypatch.setattr("depthviz.cli.asking._SAMPLING_SECONDS", 1)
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
    assert "cannot tell them apart" in run(f"outliers {cases}/many-columns.csv --out out.csv").err
    assert pd.read_csv("out.csv")["depth_rank"].isna().all() and pd.read_csv("out.csv")["depth"].nunique() == 1
