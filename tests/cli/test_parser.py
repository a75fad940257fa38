import json
import socket
import subprocess

import pytest
from serving import DEPTHVIZ

from depthviz.cli import main
from depthviz.settings.questions import QUESTIONS


@pytest.mark.parametrize("name", [*QUESTIONS, "depth", "outliers", "export"])
def test_the_example_in_each_help_runs(name, run, capsys):
    with pytest.raises(SystemExit):
        main([name, "--help"])
    example = capsys.readouterr().out.split("example:\n  depthviz ")[1]
    assert "Using 272 rows" in run(example.split(">")[0]).err


def test_standard_input_and_the_two_streams():
    table = "x;y\n0;0\nNA;1\n4;0\n0;4\n1,5;1\n"
    done = subprocess.run([*DEPTHVIZ, "median", "-", "--json"], input=table, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["rows"] == [5]
    assert "Skipped 1 row with a missing value: 2." in done.stderr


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
