import json
import re
from pathlib import Path
from urllib.parse import parse_qsl

import plotly.graph_objects as go
import pytest

from depthviz.experiments import reproduce
from depthviz.settings import links
from depthviz.settings.table import LESSONS, SETTINGS

ROOT = Path(__file__).parents[2]


def test_the_docs_hold_the_stored_table_and_every_link_parameter():
    docs = {path.stem: path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md")}
    assert reproduce.markdown_table(reproduce.stored_results()) in docs["reproduced"]
    assert not [name for name in SETTINGS if f"`{name}`" not in docs["app"]]


def test_the_teachers_links_open():
    guide = (ROOT / "docs/teaching.md").read_text(encoding="utf-8")
    queries = re.findall(r"localhost:8501/\w*\?([^)]+)\)", guide)
    assert queries and not [query for query in queries if links.from_query(dict(parse_qsl(query)))[2]]
    assert set(re.findall(r"course.html#(\w+)", guide)) == set(LESSONS)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["depth", "bandits"])
def test_a_notebook_runs_and_the_guide_links_it(name, monkeypatch):
    shown = []
    monkeypatch.setattr(go.Figure, "show", lambda figure: shown.append(figure))
    cells = json.loads((ROOT / f"depthviz/app/learn/notebooks/{name}.ipynb").read_text(encoding="utf-8"))["cells"]
    exec("\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"), {})
    assert len(shown) >= 2
    assert f"notebooks/{name}.ipynb)" in (ROOT / "docs/teaching.md").read_text(encoding="utf-8")
