"""The app in a real browser: stepping, big clouds, and stopping work."""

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

_WELL_UNDER_WAY = 6  # CPU seconds: the file is read, and the depths are being computed


def rows() -> Iterator[Row]:
    with chromium() as browser, serve() as server:
        yield from _steps(browser, server)
        yield from _stops(browser, server)
        yield _million(browser, server)
    yield _interrupt()


def open_page(browser: Browser, url: str, selector: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(120_000)
    page.goto(url)
    page.wait_for_selector(selector, state="attached")
    return page


def _step_time(browser: Browser, url: str, selector: str) -> float:
    with open_page(browser, url, f"{selector} >> text=/Round 1 of/") as page:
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
    with open_page(browser, f"{server.url}?v=1", "text=/Round 1 of/") as page:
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
        with open_page(
            browser, f"{server.url}?n=70000&question=ranking&sort=1&seed={seed}", ".dv-cloud canvas"
        ) as page:
            page.wait_for_selector("text=Computing exact depths")
            page.wait_for_timeout(2000)
            spent = _until_idle(psutil.Process(server.process.pid), lambda action=action, page=page: action(page))
        yield Row(f"Work stops after {name}", "within 2 s", f"{spent:.1f} s", spent <= 2)


def _million(browser: Browser, server: Server) -> Row:
    began = time.perf_counter()
    with open_page(browser, f"{server.url}?n=1000000", "text=/Round 1 /") as page:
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
        with subprocess.Popen([*DEPTHVIZ, "depth", str(file)], stderr=subprocess.DEVNULL) as process:
            while psutil.Process(process.pid).cpu_times().user < _WELL_UNDER_WAY:
                time.sleep(0.1)
            began = time.perf_counter()
            process.send_signal(signal.SIGINT)
            process.wait()
            spent = time.perf_counter() - began
    return Row("The command stops after Ctrl-C", "within 2 s", f"{spent:.1f} s", spent <= 2)
