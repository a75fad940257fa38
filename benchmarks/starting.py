"""How long the app and the commands take to start, against what no program on their libraries can beat."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.measure import Row, in_turns
from benchmarks.release import TODAY, compile_bytecode
from benchmarks.speed import gaussian
from tests.helpers.serving import chromium, serve, streamlit_run

TURNS = 5
FIRST_ROUND = "Round 1 of"
# Checked at every frame. Playwright's own waiting looks only twice a second, which is a third of the baseline.
_IS_SHOWN = "(text) => document.body.textContent.includes(text)"


def rows() -> Iterator[Row]:
    compile_bytecode(TODAY)
    with tempfile.TemporaryDirectory() as folder:
        yield from _commands(Path(folder))
        with chromium() as browser:
            yield from _app(browser, Path(folder))


def _commands(folder: Path) -> Iterator[Row]:
    np.savetxt(file := folder / "cloud.csv", gaussian(300), "%.4f", ",", header="x,y", comments="")
    command = Path(sys.executable).with_name("depthviz")
    for work, arguments, imports, most in (
        ("`depthviz --help`", ["--help"], "import numpy", 2),
        ("`depthviz median` on 300 rows", ["median", file], "import numba, pandas, scipy.linalg", 1.5),
    ):
        run = partial(subprocess.run, capture_output=True, check=True)
        ours, theirs = in_turns([partial(run, [command, *arguments]), partial(run, [sys.executable, "-c", imports])], 9)
        measured = f"{ours / theirs:.2f}× ({ours:.2f} s against {theirs:.2f} s)"
        yield Row(work, f"within {most}× `{imports}`", measured, ours <= most * theirs)


def _app(browser: Browser, folder: Path) -> Iterator[Row]:
    (empty_app := folder / "empty.py").write_text("import streamlit as st\nst.write('Here it is')\n")
    full = os.environ | {"NUMBA_CACHE_DIR": str(folder / "full")}
    yield from _while_compiling(browser, full, folder / "full")
    empty, first_ever, later = [], [], []
    for turn in range(TURNS):
        empty.append(_until_shown(browser, "Here it is", command=streamlit_run(str(empty_app))))
        cold = os.environ | {"NUMBA_CACHE_DIR": str(folder / f"cold {turn}")}
        first_ever.append(_until_shown(browser, FIRST_ROUND, env=cold))
        later.append(_until_shown(browser, FIRST_ROUND, env=full))
    baseline = statistics.median(empty)
    for name, times, most in (("first-ever", first_ever, 2), ("later", later, 1.5)):
        ours = statistics.median(times)
        measured = f"{ours / baseline:.2f}× ({ours:.1f} s against {baseline:.1f} s)"
        target = f"within {most}× an empty Streamlit app"
        yield Row(f"Round 1 on screen after a {name} start", target, measured, ours <= most * baseline)


def _page_showing(browser: Browser, url: str, text: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(url)
    page.wait_for_function(_IS_SHOWN, arg=text, timeout=120_000)
    return page


def _until_shown(browser: Browser, text: str, **options: object) -> float:
    began = time.perf_counter()
    with serve(**options) as server, _page_showing(browser, server.url, text):
        return time.perf_counter() - began


def _while_compiling(browser: Browser, environment: dict[str, str], cache: Path) -> Iterator[Row]:
    """Fills the cache on the way."""
    began = time.perf_counter()
    with serve(env=environment) as server, _page_showing(browser, server.url, FIRST_ROUND):
        with _page_showing(browser, f"{server.url}?v=2&cloud_seed=1", FIRST_ROUND):
            changed = time.perf_counter() - began
        while not any(cache.rglob("*.full")):
            time.sleep(0.5)
        filled = time.perf_counter() - began
    measured = f"another cloud at {changed:.0f} s, all usual kernels at {filled:.0f} s"
    yield Row("Compiling after a first-ever start", "", measured, None)
