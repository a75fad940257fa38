from pathlib import Path

import pytest

import depthviz as dv
from depthviz.cleaning.file import Decisions, read_steps, save_decisions
from depthviz.io.reader import Reading
from depthviz.report.snippet import python_for


@pytest.mark.parametrize("count", [0, 2, 40])
def test_the_python_snippet_repeats_the_steps_and_the_settings(count, examples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("it's.csv").write_bytes((examples / "hbk.csv").read_bytes())
    steps = [{"do": "drop", "rows": [20 + k], "note": 'a "b"\n'} for k in range(count)]
    columns = dv.read_points("it's.csv").columns[:2]
    decisions = Decisions(steps=read_steps(steps), unreviewed="drop", reading=Reading(columns=columns), strictness=3.0)
    Path("steps.json").write_bytes(save_decisions(decisions))
    names = {}
    exec(python_for(decisions, source="it's.csv", decisions_file="steps.json", kept_file="kept.csv"), names)
    assert names["done"].found.cutoff == 3 and names["done"].found.score([[1, 1]]).shape == (1,)
    assert len(dv.read_points("kept.csv").rows) == 75 - 14 - count
