"""The player on the Explore page: its throws, phases, views and panels."""

import io
import re

import numpy as np
import pytest
from actions import (
    FINISHED,
    axe_violations,
    choose,
    download,
    narration,
    press,
    sentence,
    to_end,
    unfold,
)
from PIL import Image
from playwright.sync_api import expect

import depthviz as dv
from depthviz.datasets.generators import generate


def view(page):
    """The size of the cloud panel's view, and its angle."""
    return [float(value) for value in page.locator(".dv-cloud").get_attribute("data-view").split(",")]


def picture(page, panel):
    return page.locator(f".dv-{panel} canvas").evaluate("canvas => canvas.toDataURL()")


def start_drag(page, x, y):
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 130, y + 70, steps=3)


@pytest.mark.parametrize("d", [2, 3])
def test_throws_are_the_runs_own_and_the_view_follows_the_survivors(visit, d):
    page = visit(f"?v=2&d={d}&n=500", reduced_motion="reduce")
    points = generate("gaussian", 500, d).points
    for k, subset in enumerate(next(dv.rounds(points)).samples[:3]):
        inside = dv.simplicial_counts(points[subset], points).sum()
        expect(narration(page)).to_contain_text(re.compile(f"throw {k + 1}. .* holds {inside} of the 500 points"))
        press(page, "Throw") if k else page.keyboard.press("t")
    expect(page.locator(".dv-intervals")).to_have_attribute(
        "aria-label", re.compile(r"a selection: 3\d of the round's 500")
    )
    whole = view(page)[0]
    to_end(page)
    assert view(page)[0] == whole
    press(page, "Back")
    assert view(page)[0] < whole / 2
    page.get_by_label("Follow survivors").uncheck()
    assert view(page)[0] == whole


def test_a_round_plays_in_three_phases_that_light_the_algorithm(visit):
    page = visit("?v=2&round=6")
    expect(narration(page)).to_contain_text("Round 6 of 18")
    press(page, "Show the algorithm")
    page.get_by_label("Speed").select_option("0.5")
    press(page, "Step")
    assert int(page.locator(".dv-cloud").get_attribute("data-samples")) < 48
    for words, line in (
        ("Sample 122 more triangles", "243+122=365"),
        ("Tighten intervals from ±0.12 to ±0.097", "KL interval"),
        ("Drop 274: 1,159 remain", "highest lower bound"),
    ):
        expect(page.locator(".dv-phase[aria-current=step]")).to_contain_text(words)
        expect(page.locator(".dv-algorithm [aria-current]")).to_contain_text(line)
    expect(page.locator(".dv-cloud")).to_have_attribute("data-samples", "48")
    expect(page.locator(".dv-cloud-legend")).to_contain_text("48 of 122 triangles drawn")
    expect(sentence(page)).to_contain_text("Round 7 of 18: 365 triangles so far")


def test_the_intervals_zoom_until_released(visit):
    page = visit("?v=2&n=200&round=3", reduced_motion="reduce")
    expect(narration(page)).to_contain_text("Round 3 of")
    panel = page.locator(".dv-intervals")
    whole = panel.get_attribute("data-range")
    panel.drag_to(panel, source_position={"x": 200, "y": 40}, target_position={"x": 200, "y": 80})
    assert panel.get_attribute("data-range") != whole
    press(page, "Release zoom")
    assert panel.get_attribute("data-range") == whole


def test_the_story_follows_the_leader_until_a_point_is_picked(visit):
    page = visit("?source=example&example=animals", reduced_motion="reduce")
    expect(page.locator(".dv-story")).to_contain_text("Still in play")
    before = picture(page, "cloud")
    last_bar = {"x": page.locator(".dv-intervals").bounding_box()["width"] - 15, "y": 80}
    page.locator(".dv-intervals").hover(position=last_bar)
    assert picture(page, "cloud") != before
    page.locator(".dv-intervals").click(position=last_bar)
    expect(page.locator(".dv-cloud-legend")).to_contain_text("picked")
    to_end(page)
    expect(page.locator(".dv-story")).to_contain_text(re.compile(r"Dropped in round \d+: its upper bound fell below"))
    page = visit("?v=2&source=draw&points=0,0;2,0;0,2;2,2;1,1")
    expect(narration(page)).to_contain_text(FINISHED)
    box = page.locator(".dv-cloud").bounding_box()
    page.locator(".dv-cloud").click(
        position={"x": 58 + 0.028 * (box["width"] - 66), "y": 6 + 0.028 * (box["height"] - 42)}
    )
    expect(page.locator(".dv-story")).to_contain_text("Row 3 at (0, 2)")


def test_a_zoom_wins_until_it_is_released_even_over_a_step_in_the_middle_of_it(visit):
    page = visit("?v=1", reduced_motion="reduce")
    expect(narration(page)).to_contain_text(FINISHED)
    start_drag(page, 450, 300)
    page.get_by_role("button", name="Step", exact=True).dispatch_event("click")
    page.mouse.up()
    zoomed = view(page)
    to_end(page)
    assert view(page) == zoomed
    press(page, "Release zoom")
    assert zoomed[0] < 0.4 < view(page)[0]


def test_the_camera_stays_through_steps_and_a_new_question(visit):
    page = visit("?d=3&n=100", reduced_motion="reduce")
    expect(narration(page)).to_contain_text(FINISHED)
    before = view(page)[1]
    start_drag(page, 450, 300)
    turned = view(page)[1]
    page.get_by_role("button", name="Step", exact=True).dispatch_event("click")
    page.mouse.up()
    choose(page, "Question", "The k deepest")
    expect(page.locator(".dv-introduction")).to_contain_text("10 deepest")
    assert view(page)[1] == turned != before
    page.get_by_label("Turn").check()
    expect(page.locator(".dv-cloud")).not_to_have_attribute("data-view", re.compile(f",{turned}0*$"))


def test_the_champion_is_marked_and_a_loser_tells_of_its_duel(visit):
    page = visit("?v=2&n=1000")
    run = dv.solve(generate("gaussian", 1000).points, strategy="champion")
    unfold(page, "Depth, strategy and risk")
    choose(page, "Strategy", "Champion")
    expect(page.locator(".dv-check")).to_contain_text("No cost bound is proved for the champion")
    step = [step for step in run.rounds[:-1] if step.contest and len(step.contest.beaten)][-1]
    place = np.searchsorted(step.active, step.contest.beaten[0])
    page.get_by_label("Round", exact=True).fill(str(step.number))
    page.get_by_label("Picked row").fill(str(step.active[place] + 1))
    score = f"lost {step.contest.losses[place]:,.0f} to {step.contest.wins[place]:,.0f}"
    expect(page.locator(".dv-story")).to_contain_text(score)
    expect(page.locator(".dv-intervals-legend")).to_contain_text("champion's exact depth")


@pytest.mark.parametrize(("query", "scheme"), [("n=200", "light"), ("n=60&d=3", "dark")])
def test_the_player_passes_axe(visit, query, scheme):
    page = visit(f"?{query}", color_scheme=scheme)
    expect(narration(page)).to_contain_text(FINISHED)
    page.get_by_label("Picked row").fill("3")
    to_end(page)
    assert not axe_violations(page, "[data-testid=stMain]")


def test_the_algorithm_has_the_rounds_numbers_and_hides_nothing(visit):
    page = visit("?v=2&n=300&schedule=experiment&round=3")
    press(page, "Show the algorithm")
    step = dv.solve(generate("gaussian", 300).points, schedule="experiment").rounds[2]
    expect(page.locator(".dv-algorithm math").filter(has_text=f"≈{step.pulls:,}")).to_be_visible()
    expect(page.locator(".dv-algorithm math").filter(has_text=f"={step.lower.max():.3g}")).to_be_visible()
    expect(page.locator(".dv-intervals-legend")).to_contain_text("highest lower bound")
    expect(page.locator(".dv-story")).to_be_in_viewport(ratio=1)
    expect(page.locator(".dv-notes")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("panel", ["cloud", "intervals", "cost"])
def test_a_panel_fills_the_screen_and_is_saved(visit, panel):
    page = visit("?v=2&round=5")
    press(page, f"Enlarge the {panel}")
    box = page.locator(f"[data-panel={panel}]").bounding_box()
    assert box["width"] > 1300 and box["height"] > 540
    picture = Image.open(io.BytesIO(download(page, page.get_by_role("button", name=f"Save the {panel}"))))
    assert picture.width > 2600 and len(picture.getcolors(10**6)) > 100
    page.keyboard.press("Escape")
    expect(page.locator("[data-panel]:visible")).to_have_count(3)


def test_a_depth_without_samples_shades_the_cloud_and_says_why(visit):
    page = visit("?v=2&n=200&kind=projection")
    expect(page.locator(".dv-introduction")).to_contain_text("no rounds, because this depth is not a mean")
    expect(page.locator(".dv-cloud-legend")).to_contain_text("shallowdeep")
    expect(page.locator("[data-panel]:visible")).to_have_count(1)
    assert "exact" not in page.locator(".dv-player").inner_text().lower()
