import re
from pathlib import Path
from urllib.parse import parse_qsl

import depthviz as dv
from depthviz.datasets.generators import generate
from depthviz.experiments import reproduce
from depthviz.options import links
from depthviz.options.settings import SETTINGS

ROOT = Path(__file__).parents[2]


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

    gaussian = dv.depth(generate("gaussian", 2000).points)
    hbk = dv.depth(real("hbk.csv"))
    assert f"{gaussian.min():g}. All {(gaussian == gaussian.min()).sum()} vertices" in guide
    assert f"from {share('gaussian')} to {share('gaussian', delta=1e-8)}" in guide
    assert f"{share('ring')} in all" in guide
    assert f"{(hbk == hbk.min()).sum()} hull vertices" in guide
    assert f"only {(hbk[:14] == hbk.min()).sum()} of them" in guide
