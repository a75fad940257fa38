"""The ways to start the app other than an editable install's command."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from actions import narration, play, source, to_end
from clouds import gaussian
from playwright.sync_api import expect
from serving import serve, streamlit_run
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

import depthviz as dv
from depthviz.datasets.bundled import EXAMPLES

ROOT = Path(__file__).parent.parent.parent


def test_streamlit_run_in_a_clone(visit):
    with serve(streamlit_run("app.py"), cwd=ROOT) as server, visit(f"{server.url}?source=example") as page:
        assert "The median is row 214" in to_end(page)


def test_a_wheel_runs_from_any_folder_with_its_theme_examples_and_player(visit, tmp_path):
    clone = tmp_path / "clone"
    site = tmp_path / "site"
    shutil.copytree(ROOT / "depthviz", clone / "depthviz", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, clone)
    install = [
        "install",
        "--quiet",
        "--no-index",
        "--no-deps",
        "--no-compile",
        "--no-build-isolation",
        "--target",
        site,
        clone,
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    assert files_in(site) == files_in(clone)
    command = [site / "bin" / "depthviz", "--no-browser", "--port"]
    env = os.environ | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": ""}
    with serve(command, cwd=tmp_path, env=env) as server, visit(server.url) as page:
        expect(narration(page)).to_contain_text("Round 1")
        expect(page.get_by_test_id("stSidebar")).to_have_css("background-color", "rgb(241, 244, 248)")
        source(page, "Example")
        expect(page.get_by_test_id("stSidebar")).to_contain_text(EXAMPLES["faithful"].about)
    assert list(site.rglob("app.*.pyc"))  # the installed copy is the one that ran


def files_in(folder):
    return {path.relative_to(folder) for path in folder.glob("depthviz/**/*.*") if path.suffix != ".pyc"}


def test_a_run_plays_in_a_notebook_cell(visit, tmp_path):
    run = dv.solve(gaussian(0, 60, 2))
    (tmp_path / "cell.html").write_text(f'<meta charset="utf-8">{run._repr_html_()}', encoding="utf-8")
    cell = visit((tmp_path / "cell.html").as_uri(), offline=True).frame_locator("iframe")
    assert f"The median is row {run.selected[0] + 1}" in play(cell)


STUB = """
import sys
from streamlit import net_util
net_util._make_blocking_http_get = lambda *given, **options: print("LOOKED UP", flush=True)
net_util.get_internal_ip = lambda: print("LOOKED UP", flush=True)
from {module} import main
main(sys.argv[1:])
"""


@pytest.mark.parametrize(
    ("module", "flags"),
    [("depthviz.cli", ["--no-browser", "--port"]), ("streamlit.web.cli", streamlit_run("app.py")[3:])],
)
def test_a_handshake_from_another_origin_looks_up_no_address(module, flags):
    with serve([sys.executable, "-c", STUB.format(module=module), *flags], cwd=ROOT) as server:
        with pytest.raises(InvalidStatus):
            connect(f"ws{server.url[4:]}_stcore/stream", origin="http://elsewhere.invalid", proxy=None, open_timeout=60)
        assert "LOOKED UP" not in server.output()
        assert is_served_as("localhost", server) and not is_served_as("elsewhere.invalid", server)


def is_served_as(name, server):
    """Whether a page gets a session if another site has pointed its own name at the server."""
    port = urlsplit(server.url).port
    with socket.create_connection(("localhost", port)) as link:
        try:
            with connect(f"ws://{name}:{port}/_stcore/stream", origin=f"http://{name}:{port}", sock=link):
                return True
        except InvalidStatus:
            return False


def test_the_command_opens_a_browser_and_with_a_host_serves_any_name():
    stub = "import sys, webbrowser; webbrowser.open = lambda url: print('OPENED', url, flush=True)"
    command = [sys.executable, "-c", f"{stub}; from depthviz.cli import main; main(sys.argv[1:])"]
    with serve([*command, "--host", "0.0.0.0", "--port"], cwd=ROOT) as server:
        assert is_served_as("teacher.invalid", server)
        while "OPENED" not in server.output() and server.process.poll() is None:
            time.sleep(0.05)
        assert f"OPENED {server.url[:-1]}" in server.output()
