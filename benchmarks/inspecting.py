"""The Outliers page at a million rows against a thousand, from a key or a choice to the next drawing."""

import io
import statistics
import time
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from playwright.sync_api import Page

from benchmarks.measure import Row
from tests.helpers.actions import settled, upload
from tests.helpers.serving import chromium, serve

REPEATS = 7


def rows() -> Iterator[Row]:
    with serve() as server, chromium() as browser:
        small, large = (
            _seconds(browser.new_page(viewport={"width": 1366, "height": 768}), server.url, n) for n in (1000, 10**6)
        )
    for work in small:
        ratio = large[work] / small[work]
        measured = f"{ratio:.1f} times ({large[work]:.2f} s against {small[work]:.2f} s)"
        yield Row(f"Outliers page: {work}, a million rows against a thousand", "at most 3 times", measured, ratio <= 3)


def _seconds(page: Page, url: str, n: int) -> dict[str, float]:
    table = io.BytesIO()
    pd.DataFrame(np.random.default_rng(0).normal(size=(n, 4)), columns=list("abcd")).to_parquet(table)
    page.set_default_timeout(300_000)
    page.goto(f"{url}outliers")
    upload(page, "rows.parquet", table.getvalue())
    page.get_by_text(f" {n:,} rows").and_(page.locator("strong")).wait_for()
    page.get_by_text("Sorting the flags").wait_for(state="detached")
    settled(page)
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
