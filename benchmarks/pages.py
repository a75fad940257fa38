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
from tests.helpers.serving import DEPTHVIZ, Server, chromium, serve, streamlit_run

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

_FRAME_RATE = """async () => {
  [...document.querySelectorAll("button")].find((button) => button.innerText === "Step").click();
  const began = performance.now();
  let frames = 0;
  for (; performance.now() - began < 2600; frames++) await new Promise(requestAnimationFrame);
  return (1000 * frames) / (performance.now() - began);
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
    page.wait_for_selector(selector, state="attached")
    return page


def _starts(browser: Browser) -> Iterator[Row]:
    def start(cache: str, *, idle: float = 0) -> tuple[float, float]:
        began = time.perf_counter()
        with (
            serve(env=os.environ | {"NUMBA_CACHE_DIR": cache}) as server,
            _open(browser, server.url, "text=/Round 1 of/"),
        ):
            first = time.perf_counter() - began
            time.sleep(max(0, idle - first))
            began = time.perf_counter()
            with _open(browser, f"{server.url}?v=2&d=3", "text=/Round 1 of/"):
                return first, time.perf_counter() - began

    with tempfile.TemporaryDirectory() as cache:
        cold = start(cache, idle=30)
        warm = start(cache, idle=30)
    for name, (plot, _), most in (("first-ever", cold, 15), ("later", warm, 5)):
        yield Row(f"First run on screen after a {name} start", f"within {most} s", f"{plot:.1f} s", plot <= most)
    measured = f"{cold[1]:.1f} s against {warm[1]:.1f} s"
    yield Row(
        "A 3D run, 30 s after a first-ever start",
        "as fast as a warm one, to a fifth",
        measured,
        cold[1] <= 1.2 * warm[1],
    )


def _step_time(browser: Browser, url: str, selector: str) -> float:
    with _open(browser, url, f"{selector} >> text=/Round 1 of/") as page:
        times = []
        for number in range(2, 13):
            page.wait_for_timeout(3000 if number == 2 else 1000)
            times.append(page.evaluate(_STEP, [selector, number]))
    return statistics.median(times)


def _steps(browser: Browser, server: Server) -> Iterator[Row]:
    ours = _step_time(browser, f"{server.url}?v=1", ".dv-sentence")
    app = str(Path(__file__).parent / "plotly_chart_app.py")
    with serve(streamlit_run(app)) as baseline:
        theirs = _step_time(browser, baseline.url, ".gtitle")
    measured = f"{ours / theirs:.2f} ({ours:.0f} ms against {theirs:.0f} ms)"
    yield Row("A step at 2,000 points, against `st.plotly_chart`", "at most 0.25", measured, ours <= theirs / 4)
    for d, more in ((2, ""), (3, "&epsilon=0.02")):
        step = _step_time(browser, f"{server.url}?n=100000&d={d}{more}", ".dv-sentence")
        yield Row(f"A step at 100,000 points in {d}D", "under 100 ms", f"{step:.0f} ms", step < 100)
    with _open(browser, f"{server.url}?v=1", "text=theory's bound") as page:
        rate = statistics.median(page.evaluate(_FRAME_RATE) for _ in range(12))
    yield Row("Motion at 2,000 points in 2D", "30 frames a second", f"{rate:.0f}", rate >= 30)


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
        with _open(browser, f"{server.url}?n=70000&question=ranking&sort=1&seed={seed}", ".dv-cloud canvas") as page:
            page.wait_for_selector("text=Computing exact depths")
            page.wait_for_timeout(2000)
            spent = _until_idle(psutil.Process(server.process.pid), lambda action=action, page=page: action(page))
        yield Row(f"Work stops after {name}", "within 2 s", f"{spent:.1f} s", spent <= 2)


def _million(browser: Browser, server: Server) -> Row:
    began = time.perf_counter()
    with _open(browser, f"{server.url}?n=1000000", "text=/Round 1 /") as page:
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
