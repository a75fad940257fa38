"""What the server keeps of tabs that were closed during, and after, a large run."""

import time
from collections.abc import Iterator

import psutil

from benchmarks.classroom import wait_until_idle
from benchmarks.measure import Row
from tests.helpers.serving import chromium, serve

TABS = 8
SECONDS = 180
MOST_MB = 300


def rows() -> Iterator[Row]:
    with serve() as server, chromium() as browser:
        process = psutil.Process(server.process.pid)
        wait_until_idle(process)
        before = process.memory_info().rss
        for seed in range(TABS):
            page = browser.new_page()
            page.goto(f"{server.url}?v=2&n=300000&cloud_seed={seed + 1}")
            page.locator(".dv-introduction").get_by_text("300,000").wait_for(timeout=120_000)
            page.wait_for_timeout(1000 + 500 * seed)
            page.close()
        at_once = (process.memory_info().rss - before) / 1e6
        began = time.monotonic()
        while (left := (process.memory_info().rss - before) / 1e6) > MOST_MB / 2 and time.monotonic() - began < SECONDS:
            time.sleep(5)
        measured = f"{left:.0f} MB after {time.monotonic() - began:.0f} s ({at_once:.0f} MB at once)"
    work = f"The server's growth from {TABS} closed tabs at n = 300,000"
    yield Row(work, f"under {MOST_MB} MB within {SECONDS} s", measured, left < MOST_MB)
