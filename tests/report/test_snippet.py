import re
from pathlib import Path

import numpy as np
import pytest

import depthviz as dv
from depthviz.io.writing import writer
from depthviz.report.snippet import python_for


@pytest.mark.parametrize("uploaded", [True, False])
def test_the_python_snippet_gives_the_same_rows(uploaded, examples, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text = (examples / "hbk.csv").read_text().replace(",", ";").replace(".", ",")
    Path("it's.csv").write_text("=" + text.replace("\n", "\nNA;1;1\n", 1))
    cloud = dv.read_points("it's.csv")
    Path("download.csv").write_bytes(writer.table_file(writer.with_results(cloud, {"depth": np.zeros(75)}), ".csv"))
    exec(python_for(cloud, options={"strictness": 2.576}, group="", download="download.csv", uploaded=uploaded))
    assert re.findall(r"\d+", capsys.readouterr().out) == list(map(str, range(2, 16)))
