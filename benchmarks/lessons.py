"""Dragging in the lessons, from the course file."""

import math
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.measure import Row
from depthviz.app.learn.one_file import course_html
from tests.helpers.serving import chromium

HANDLES = {
    "depth": "The probe",
    "halfspace": "The probe",
    "breakdown": "The bad points",
    "masking": "The clump",
    "sampling": "The target",
    "elimination": "The true mean of D",
}
# The dearest state of a lesson: the sliders to set, and the buttons to press.
SLIDERS = {"breakdown": {"Bad points": "20", "Rotate": "30"}, "masking": {"Points in the clump": "20"}}
BUTTONS = {"sampling": ["Throw 100"] * 10}
MOVES = 90


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        file = Path(folder) / "course.html"
        size = file.write_bytes(course_html().encode())
        yield Row("The course file", "under 4 MB", f"{size / 1e6:.1f} MB", size < 4e6)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        for lesson, handle in HANDLES.items():
            page.goto(f"{file.as_uri()}#{lesson}")
            for label, value in SLIDERS.get(lesson, {}).items():
                page.get_by_role("slider", name=label).fill(value)
            for name in BUTTONS.get(lesson, []):
                page.get_by_role("button", name=name, exact=True).click()
            rate = _frame_rate(page, handle)
            yield Row(f"Dragging in the lesson `{lesson}`", "30 frames a second", f"{rate:.0f}", rate >= 30)


def _frame_rate(page: Page, handle: str) -> float:
    """The browser takes one move of the mouse in each frame, and answers once it has been handled."""
    box = page.get_by_role("application", name=handle).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    began = time.perf_counter()
    for move in range(MOVES):
        page.mouse.move(x + 60 * math.sin(move / 7), y + 60 * math.sin(move / 5))
    spent = time.perf_counter() - began
    page.mouse.up()
    return MOVES / spent
