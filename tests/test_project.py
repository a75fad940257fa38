"""Rules about the project's own layout."""

import graphlib
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qsl

import grimp

import depthviz as dv
from depthviz.datasets.generators import generate
from depthviz.experiments import reproduce
from depthviz.options import links
from depthviz.options.settings import SETTINGS
from depthviz.player import bundle

ROOT = Path(__file__).parent.parent


def test_the_library_loads_no_streamlit_plotly_or_pyarrow():
    program = "import sys, depthviz; print({'streamlit', 'plotly', 'pyarrow'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_both_ways_to_start_share_their_settings():
    assert (ROOT / ".streamlit/config.toml").read_bytes() == (ROOT / "depthviz/ui/start/config.toml").read_bytes()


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


def test_bundled_modules_may_share_top_level_names(tmp_path, monkeypatch):
    (tmp_path / "a").mkdir()
    (tmp_path / "a/one.js").write_text("const own = 1;\nexport function value() { return own; }\n")
    (tmp_path / "two.js").write_text(
        'import { value as other } from "./a/one.js";\nconst own = 20;\nexport const value = own + other();\n'
    )
    monkeypatch.setattr(bundle, "WEB", tmp_path)
    assert subprocess.check_output(["node", "-p", f"{bundle.script('two.js')}.value"], text=True).strip() == "21"


def test_no_modules_import_each_other_in_a_circle():
    """The ranking of the folders is import-linter's to check; this looks within them too."""
    graph = grimp.build_graph("depthviz", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "depthviz.api" in graphlib.TopologicalSorter(imports).static_order()
