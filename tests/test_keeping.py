"""What a user takes away: tables, saved runs, links and exports."""

import csv
import html
import io
import json
import re
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import openpyxl
import pytest
from clouds import tied_grid

import depthviz as dv
from depthviz.datasets.generators import GENERATORS, generate
from depthviz.io.cloud import plain_cloud
from depthviz.io.saved_runs import open_run, save_run
from depthviz.io.writing import writer
from depthviz.options import links
from depthviz.options.questions import QUESTIONS
from depthviz.options.settings import defaults
from depthviz.player.export import page_html
from depthviz.report import narration
from depthviz.report.snippet import python_for

FILES = Path(__file__).parent / "files"
STORED = json.loads((FILES / "stored.json").read_text())
RISKY = b"=x,-y,name,id,depth\n-1.5,2,=1+1,007,5\n3,NA,@sum,008,6\n4,-5e-1,+a,009,7\n6,7,-b,010,8\n"


def results():
    cloud = dv.read_points(RISKY, [0, 1])
    return writer.with_results(cloud, {"depth": np.array([0.25, 0.5, 1])})


def test_csv_keeps_every_row_and_defuses_formulas():
    assert list(csv.reader(io.StringIO(writer.to_csv(results())))) == [
        ["'=x", "'-y", "name", "id", "depth", "depth_depthviz"],
        ["-1.5", "2", "'=1+1", "007", "5", "0.25"],
        ["3", "NA", "'@sum", "008", "6", ""],
        ["4", "-5e-1", "'+a", "009", "7", "0.5"],
        ["6", "7", "'-b", "010", "8", "1.0"],
    ]


def test_excel_holds_text_as_typed_and_numbers_as_numbers():
    rows = list(openpyxl.load_workbook(io.BytesIO(writer.to_excel(results()))).active)
    assert [[cell.value for cell in row] for row in rows[:3]] == [
        ["=x", "-y", "name", "id", "depth", "depth_depthviz"],
        [-1.5, 2, "=1+1", "007", 5, 0.25],
        [3, "NA", "@sum", "008", 6, None],
    ]
    assert {cell.data_type for row in rows for cell in row} == {"s", "n"}


@pytest.mark.parametrize("uploaded", [True, False])
def test_the_python_snippet_gives_the_same_rows(uploaded, examples, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text = (examples / "hbk.csv").read_text().replace(",", ";").replace(".", ",")
    Path("it's.csv").write_text("=" + text.replace("\n", "\nNA;1;1\n", 1))
    cloud = dv.read_points("it's.csv")
    Path("download.csv").write_bytes(writer.csv_file(writer.with_results(cloud, {"depth": np.zeros(75)})))
    exec(python_for(cloud, options={"strictness": 2.576}, group="", download="download.csv", uploaded=uploaded))
    assert re.findall(r"\d+", capsys.readouterr().out) == list(map(str, range(2, 16)))


@pytest.mark.parametrize(
    ("question", "strategy"), [*((name, "elimination") for name in QUESTIONS), ("deepest", "champion")]
)
def test_a_saved_run_opens_whole(question, strategy):
    cloud = plain_cloud(tied_grid(1, 200, 2, 9), "名前", [f"<{k}>" for k in range(200)])
    run = dv.solve(cloud.points, QUESTIONS[question].build(200, defaults()), strategy=strategy)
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


def test_links_round_trip():
    drawn = {"source": "draw", "points": links.write_drawing([[0.1, -2], [1e-9, 3]]), "axes": '["a&b", "é"]'}
    for changes in ({}, drawn, {"delta": 1e-7, "relative": True, "d": 3, "question": "ranking", "top": 12.5}):
        settings = defaults() | changes
        assert links.from_query(links.to_query(settings)) == (settings, 0, [])
    assert links.read_drawing(drawn["points"]).tolist() == [[0.1, -2], [1e-9, 3]]


@pytest.mark.parametrize(
    "query", ["n=2", "n=1e99", "k=1.5", "delta=nan", "d=4", "kind=", "round=-1", "points=1,2;3", "axes=[1]", "what=1"]
)
def test_a_bad_parameter_falls_back_with_a_note(query):
    settings, number, notes = links.from_query(dict(parse_qsl(f"{query}&v=2&seed=4", keep_blank_values=True)))
    assert (settings, number) == (defaults() | {"seed": 4}, 0)
    assert len(notes) == 1 and f"'{query.split('=')[0]}'" in notes[0]


def test_what_links_leave_unsaid_never_changes():
    """A link omits defaults and names its cloud by a seed."""
    for query in ({"v": "1"}, {"seed": "0"}):
        settings, number, _ = links.from_query(query)
        assert STORED["defaults-v1"].items() <= settings.items()
        assert (number, settings["rule"], settings["strategy"]) == (1, "projection", "elimination")
    assert STORED["defaults-v1"] | STORED["defaults-v2"] == links.from_query({"v": "2"})[0]
    for shape, sums in STORED["clouds-v1"].items():
        assert [generate(shape, 50, d, 3, 0.1).points.sum() for d in (2, 3)] == pytest.approx(sums, rel=1e-12)
    assert set(STORED["clouds-v1"]) <= set(GENERATORS)


def test_an_export_keeps_text_out_of_its_markup():
    nasty = "</script><img src=x>"
    cloud = plain_cloud(tied_grid(0, 9, 2), nasty, [nasty] * 9)
    run = dv.solve(cloud.points)
    page = page_html(run, cloud)
    assert nasty not in page and html.escape(nasty) in page
    assert nasty in json.dumps(json.loads(re.search(r'id="run">(.*?)</script>', page)[1]))
