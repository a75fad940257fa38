"""The Outliers page at a million rows against a thousand, from a key or a choice to the next drawing."""

import io
import json
import statistics
import time
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from playwright.sync_api import Page

from benchmarks.measure import Row
from tests.helpers.actions import open_decisions, settled, upload
from tests.helpers.serving import chromium, serve

REPEATS = 7
EDITS = 30_000
WINDOW = {"width": 1366, "height": 768}


def rows() -> Iterator[Row]:
    with serve() as server, chromium() as browser:
        small, large = (_seconds(browser.new_page(viewport=WINDOW), server.url, n) for n in (1000, 10**6))
        before, after = _around_edits(browser.new_page(viewport=WINDOW), server.url)
    measured = f"{after / before:.1f} times ({after:.2f} s against {before:.2f} s)"
    yield Row(
        f"Outliers page: a key after {EDITS:,} edits, against none", "at most 3 times", measured, after <= 3 * before
    )
    for work in small:
        ratio = large[work] / small[work]
        measured = f"{ratio:.1f} times ({large[work]:.2f} s against {small[work]:.2f} s)"
        yield Row(f"Outliers page: {work}, a million rows against a thousand", "at most 3 times", measured, ratio <= 3)


def _open(page: Page, url: str, n: int) -> None:
    table = io.BytesIO()
    pd.DataFrame(np.random.default_rng(0).normal(size=(n, 4)), columns=list("abcd")).to_parquet(table)
    page.set_default_timeout(300_000)
    page.goto(f"{url}outliers")
    upload(page, "rows.parquet", table.getvalue())
    page.get_by_text(f" {n:,} rows").and_(page.locator("strong")).wait_for()
    page.get_by_text("Sorting the flags").wait_for(state="detached")
    settled(page)


def _around_edits(page: Page, url: str) -> tuple[float, float]:
    """The time of a decision, before and after many steps that each set one cell."""
    _open(page, url, 100_000)
    before = _median(page, lambda k: page.keyboard.press("dk"[k % 2]))
    steps = [{"do": "set", "row": row + 1, "column": "a", "value": row % 200 / 100 - 1} for row in range(EDITS)]
    open_decisions(page, json.dumps({"format": "depthviz-decisions", "version": 2, "steps": steps}).encode())
    page.get_by_text(f"corrected {EDITS:,} rows").first.wait_for()
    page.keyboard.press("Escape")
    settled(page)
    page.locator(".dv-table tbody button").first.click()
    return before, _median(page, lambda k: page.keyboard.press("dk"[k % 2]))


def _seconds(page: Page, url: str, n: int) -> dict[str, float]:
    _open(page, url, n)
    across = page.get_by_label("Across")
    return {
        "a decision": _median(page, lambda k: page.keyboard.press("dk"[k % 2])),
        "a change of axes": _median(page, lambda k: across.select_option(str(k % 4))),
    }


def _median(page: Page, act: Callable[[int], object]) -> float:
    times = []
    for k in range(REPEATS):
        began = time.perf_counter()
        act(k)
        page.wait_for_function("document.querySelector('.dv-inspector').ariaBusy === 'false'")
        times.append(time.perf_counter() - began)
        settled(page)
    return statistics.median(times)
