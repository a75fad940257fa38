import re

import numpy as np
import pytest
from actions import FINISHED, axe_violations, go_to, narration, press, settled, source, to_end
from clouds import tied_grid
from playwright.sync_api import expect

import depthviz as dv
from depthviz.outliers.summary import centres
from depthviz.player import bundle
from depthviz.ui.lessons import scenes

MAIN = "[data-testid=stMain]"
RIGHT = [
    "None",
    "About half",
    "400",
    "About a third as many",
    "More",
    "Far fewer than half",
    "Hardly any",
    "About a third",
]
SIZES = [12, 40, 12, 2000, 2000, 2000, 75, 2000]


def answer(page, choice):
    settled(page)  # until then the last lesson's choices may still be on the page
    page.get_by_test_id("stRadio").get_by_text(choice, exact=True).click()
    expect(page.get_by_text("Yes.", exact=True)).to_be_visible()


def test_every_lesson_answers_its_question_passes_axe_and_opens_in_explore(visit):
    page = visit("learn")
    for number, (right, size) in enumerate(zip(RIGHT, SIZES, strict=True), 1):
        answer(page, right)
        expect(page.locator(f"{MAIN} .dv :is(svg, canvas)").first).to_be_visible()
        settled(page)
        assert not axe_violations(page, MAIN)
        press(page, "Open in Explore")
        expect(page.locator(".dv-introduction")).to_contain_text(f"of {size:,} points")
        go_to(page, "Learn")
        if number < len(RIGHT):
            press(page, "Next lesson")
            page.wait_for_url(re.compile(f"lesson={number + 1}"))
    page = visit("learn?lesson=7")
    source(page, "Where one bulk fails")
    answer(page, "None")
    expect(page.get_by_text("finds 3 of the 3 strays")).to_be_visible()
    source(page, "Where depths mislead")
    answer(page, "Likelihood")


@pytest.mark.parametrize(("query", "scheme"), [("n=200", "light"), ("n=60&d=3", "dark")])
def test_the_player_passes_axe(visit, query, scheme):
    page = visit(f"?{query}", color_scheme=scheme)
    expect(narration(page)).to_contain_text(FINISHED)
    page.get_by_label("Picked row").fill("3")
    to_end(page)
    assert not axe_violations(page, MAIN)


def test_the_hands_on_figures_follow_the_pointer_and_the_keys(visit):
    page = visit("learn")
    page.get_by_role("application", name="The probe").hover()
    page.mouse.down()
    page.locator(".dv-picture > svg > g > g > path").nth(11).hover(force=True)
    expect(page.locator(".dv-readout")).to_contain_text(f"{dv.simplicial_counts(scenes.DOZEN)[11]} of 220")
    page.mouse.up()
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".dv-readout")).to_contain_text(f"{dv.simplicial_counts(scenes.DOZEN, [5.0, 3.4])[0]} of 220")
    press(page, "Next lesson")
    page.get_by_label("Rotate").fill("45")
    slips = page.locator(".dv-readout td:last-child").all_inner_texts()
    assert slips[0] == slips[2] == "0.00" != slips[1]
    press(page, "Next lesson")
    press(page, "Throw 100")
    expect(page.locator(".dv-readout")).to_contain_text("of 100 hit")


def test_the_browsers_geometry_equals_the_librarys(browser):
    program = f"""(clouds) => {{
        const {{ trianglesHolding, meanOf, coordinateMedian, simplicialMedian }} =
            {bundle.script("lessons/geometry.js")};
        return clouds.map((points) => ({{
            counts: points.map((point) => trianglesHolding(points, point).length),
            centres: [meanOf(points), coordinateMedian(points), simplicialMedian(points)],
        }})); }}"""
    clouds = [(tied_grid(seed, 14, 2, 2 + seed % 5) / 10 + 0.3).round(1) for seed in range(30)]
    clouds += [scenes.DOZEN, scenes.spoiled(9), np.ones((5, 2)), np.c_[range(6), range(6)] / 10]
    with browser.new_page() as page:
        results = page.evaluate(program, [cloud.tolist() for cloud in clouds])
    for points, found in zip(clouds, results, strict=True):
        assert found["counts"] == dv.simplicial_counts(points).tolist()
        assert np.allclose(found["centres"], list(centres(points, dv.depth(points)).values())[:3])
