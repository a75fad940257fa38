"""The app in a real browser: starting, stepping, big clouds, and stopping work."""

import os
import signal
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Browser, Page

from benchmarks.measure import Row
from benchmarks.speed import gaussian
from tests.serving import DEPTHVIZ, Server, chromium, serve, streamlit_run

# From the click until the frame after each of the selected nodes shows the new round.
_STEP = """async ([selector, number]) => {
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const step = [...document.querySelectorAll("button")].find((button) => button.innerText === "Step");
  const began = performance.now();
  step.click();
  const shown = (node) => node.textContent.includes(`Round ${number} of`);
  while (![...document.querySelectorAll(selector)].every(shown)) {
    if (performance.now() - began > 30000) throw new Error(`Round ${number} never showed.`);
    await frame();
  }
  await frame();
  return performance.now() - began;
}"""


def rows() -> Iterator[Row]:
    with chromium() as browser:
        yield from _starts(browser)
        with serve() as server:
            yield from _steps(browser, server)
            yield from _stops(browser, server)
            yield _million(browser, server)
    yield _interrupt()


def _open(browser: Browser, url: str, selector: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(120_000)
    page.goto(url)
    page.wait_for_selector(selector)
    return page


def _starts(browser: Browser) -> Iterator[Row]:
    def start(cache: str) -> tuple[float, float]:
        began = time.perf_counter()
        with (
            serve(env=os.environ | {"NUMBA_CACHE_DIR": cache}) as server,
            _open(browser, server.url, ".dv-cloud canvas") as page,
        ):
            plot = time.perf_counter() - began
            page.wait_for_selector(".dv-cloud .xtitle")
            axes = time.perf_counter() - began
            page.wait_for_selector("text=Theorem 1 bound")  # by now all that the first screen needs is compiled
            return plot, axes

    with tempfile.TemporaryDirectory() as cache:
        times = {"first-ever": (start(cache), 15), "later": (min(start(cache) for _ in range(3)), 5)}
    for name, ((plot, axes), most) in times.items():
        yield Row(
            f"First plot after a {name} start",
            f"within {most} s",
            f"{plot:.1f} s (its axes at {axes:.1f} s)",
            plot <= most,
        )


def _step_time(browser: Browser, url: str, selector: str) -> float:
    with _open(browser, url, f"{selector} >> text=/Round 1 of/") as page:
        times = []
        for number in range(2, 13):
            page.wait_for_timeout(3000 if number == 2 else 700)
            times.append(page.evaluate(_STEP, [selector, number]))
    return statistics.median(times)


def _steps(browser: Browser, server: Server) -> Iterator[Row]:
    ours = _step_time(browser, server.url, ".dv-narration")
    app = str(Path(__file__).parent / "plotly_chart_app.py")
    with serve(streamlit_run(app)) as baseline:
        theirs = _step_time(browser, baseline.url, ".gtitle")
    measured = f"{ours / theirs:.2f} ({ours:.0f} ms against {theirs:.0f} ms)"
    yield Row("A step at 2,000 points, against `st.plotly_chart`", "at most 0.25", measured, ours <= theirs / 4)
    for d, more in ((2, ""), (3, "&epsilon=0.02")):
        step = _step_time(browser, f"{server.url}?n=100000&d={d}{more}", ".dv-narration")
        yield Row(f"A step at 100,000 points in {d}D", "", f"{step:.0f} ms", None)


def _until_idle(process: psutil.Process, action: Callable[[], object]) -> float:
    while process.cpu_percent(0.25) < 80:
        pass
    began = time.perf_counter()
    action()
    while process.cpu_percent(0.25) > 20:
        pass
    return time.perf_counter() - began - 0.25


def _stops(browser: Browser, server: Server) -> Iterator[Row]:
    actions: dict[str, Callable[[Page], object]] = {
        "Cancel": lambda page: page.get_by_role("button", name="Cancel").click(),
        "a changed setting": lambda page: page.get_by_role("radio", name="Example").click(),
        "a closed tab": lambda page: page.close(),
    }
    for seed, (name, action) in enumerate(actions.items()):
        with _open(browser, f"{server.url}?n=70000&question=ranking&sort=1&seed={seed}", ".dv-cloud .xtitle") as page:
            page.wait_for_selector("text=Computing exact depths")
            page.wait_for_timeout(2000)
            spent = _until_idle(psutil.Process(server.process.pid), lambda action=action, page=page: action(page))
        yield Row(f"Work stops after {name}", "within 2 s", f"{spent:.1f} s", spent <= 2)


def _million(browser: Browser, server: Server) -> Row:
    began = time.perf_counter()
    with _open(browser, f"{server.url}?n=1000000", ".dv-cloud canvas") as page:
        first = time.perf_counter() - began
        page.wait_for_selector("text=/Round 1 of \\d+/")
    return Row(
        "A million points in the app",
        "",
        f"first round at {first:.0f} s, all at {time.perf_counter() - began:.0f} s",
        None,
    )


def _interrupt() -> Row:
    with tempfile.TemporaryDirectory() as folder:
        np.save(file := Path(folder) / "cloud.npy", gaussian(300_000))
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job would pass on ignoring it
        with subprocess.Popen([*DEPTHVIZ, "depth", str(file)], stderr=subprocess.PIPE, text=True) as process:
            next(line for line in process.stderr or () if "Computing" in line)
            began = time.perf_counter()
            process.send_signal(signal.SIGINT)
            process.wait()
            spent = time.perf_counter() - began
    return Row("The command stops after Ctrl-C", "within 2 s", f"{spent:.1f} s", spent <= 2)
