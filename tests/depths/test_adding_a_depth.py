"""docs/development.md promises that a new depth is one file and one line."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
USE = """
import json, depthviz as dv
from depthviz.cli import main
from streamlit.testing.v1 import AppTest

assert dv.depth([[0, 0], [1, 0], [0, 2], [9, 9]], "nearness")[0] > 0
assert main(["median", "faithful.csv", "--kind", "nearness", "--strategy", "champion"]) == 0
assert main(["export", "faithful.csv", "--kind", "nearness", "-o", "run.html"]) == 0
for page in ("explore", "compare"):
    app = AppTest.from_string(PAGE.format(page), default_timeout=100)
    app.query_params.update(v="2", kind="nearness", n="200")
    app.run()
    assert not app.exception and not app.error and not app.warning, (app.exception, app.error, app.warning)
"""
PAGE = """
from depthviz.app.background import waiting
from depthviz.app.{0} import page
from depthviz.app.visitors import state
state.begin()
try:
    page.show()
except waiting.NotReady:
    pass
"""


@pytest.mark.slow
def test_the_depth_of_the_developers_guide_works_in_the_library_the_commands_and_the_pages(tmp_path, examples):
    guide = (ROOT / "docs/development.md").read_text(encoding="utf-8")
    module, line = re.findall(r"```python\n(.*?)```", guide, re.DOTALL)
    shutil.copytree(ROOT / "depthviz", tmp_path / "depthviz")
    shutil.copy(examples / "faithful.csv", tmp_path)
    (tmp_path / "depthviz/depths/nearness.py").write_text(module, encoding="utf-8")
    table = tmp_path / "depthviz/depths/__init__.py"
    source = table.read_text().replace("\nDEPTHS", "from depthviz.depths.nearness import Nearness\n\nDEPTHS")
    table.write_text(source.replace("\n}", f"\n{line}}}"))
    program = f"PAGE = {PAGE!r}\n{USE}"
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, env=os.environ | {"PYTHONPATH": "."}, check=True)
    assert "Checked against all 272 exact depths: the answer is right" in (tmp_path / "run.html").read_text("utf-8")
