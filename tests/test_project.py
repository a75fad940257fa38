"""Rules about the project's own layout."""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import depthviz as dv
from depthviz import links
from depthviz.data.generators import generate
from depthviz.player import bundle
from depthviz.settings import SETTINGS
from depthviz.theory import reproduce

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize(
    ("folder", "banned"),
    [
        ("geometry", "depths|engine|api|theory|outliers|data|plots|player|ui|cli"),
        ("engine", "geometry|depths|api|theory|outliers|data|plots|player|ui|cli"),
        ("depths", "engine|api|theory|outliers|data|plots|player|ui|cli"),
        *((folder, "plots|player|ui|cli") for folder in ("theory", "outliers", "data")),
        *((folder, "ui|cli") for folder in ("plots", "player")),
    ],
)
def test_imports_point_one_way(folder, banned):
    pattern = re.compile(rf"(from|import) (streamlit|depthviz(\.| import .*\b)({banned}))\b")
    sources = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "depthviz" / folder).glob("*.py")}
    assert sources and not [name for name, source in sources.items() if pattern.search(source)]


def test_the_library_loads_neither_streamlit_nor_plotly():
    program = "import sys, depthviz; print({'streamlit', 'plotly'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_both_ways_to_start_share_their_settings():
    assert (ROOT / ".streamlit/config.toml").read_bytes() == (ROOT / "depthviz/ui/config.toml").read_bytes()


def test_bundled_modules_have_distinct_top_level_names():
    names = Counter(re.findall(r"^(?:async )?(?:function|class|const|let) (\w+)", bundle.script("component.js"), re.M))
    assert names.most_common(1)[0][1] == 1


def test_the_docs_hold_the_stored_table_and_every_link_parameter():
    docs = {path.stem: path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md")}
    assert reproduce.markdown_table(reproduce.stored_results()) in docs["reproduced"]
    assert not [name for name in SETTINGS if f"`{name}`" not in docs["app"]]


def test_the_teachers_links_open_and_its_answers_are_right(real):
    guide = (ROOT / "docs/teaching.md").read_text(encoding="utf-8")
    queries = re.findall(r"localhost:8501/\w*\?([^)]+)\)", guide)
    assert queries and not [query for query in queries if links.from_query(dict(parse_qsl(query)))[2]]

    def share(shape, **options):
        run = dv.solve(generate(shape, 2000).points, **options)
        return f"{run.cost / run.n / run.exact_cost:.0%}"

    gaussian, hbk = dv.depth(generate("gaussian", 2000).points), dv.depth(real("hbk.csv"))
    assert f"{gaussian.min():g}. All {(gaussian == gaussian.min()).sum()} vertices" in guide
    assert f"from {share('gaussian')} to {share('gaussian', delta=1e-8)}" in guide
    assert f"{share('ring')} in all" in guide
    assert f"{(hbk == hbk.min()).sum()} hull vertices" in guide
    assert f"only {(hbk[:14] == hbk.min()).sum()} of them" in guide
