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
