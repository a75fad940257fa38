"""The Explore page: its data, settings and background work."""

import contextlib
import re
from pathlib import Path

import numpy as np
import pytest
from actions import (
    choose,
    enter,
    go_to,
    narration,
    play,
    press,
    sentence,
    settled,
    source,
    to_end,
    unfold,
    upload,
)
from playwright.sync_api import expect
from serving import idle_visitor

import depthviz as dv
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.settings.questions import QUESTIONS
from depthviz.settings.table import Settings


def test_first_screen_holds_a_run_and_steps_without_the_server(visit):
    page = visit()
    expect(narration(page)).to_contain_text("Round 1 of")
    expect(page.locator(".dv-cost-legend")).to_contain_text("theory's bound 47%")
    controls = page.locator(".dv-controls").bounding_box()
    assert controls["y"] + controls["height"] <= 768
    assert page.locator(".dv-cloud").bounding_box()["height"] >= 520  # the axes take 40 of them
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")
    settled(page)
    page.evaluate("() => { window.sent = 0; WebSocket.prototype.send = () => window.sent++; }")
    for action, number in (("Step", 1), ("Step", 2), ("Back", 1), ("ArrowRight", 2), ("ArrowLeft", 1), ("Reset", 1)):
        page.keyboard.press(action) if action.startswith("Arrow") else press(page, action)
        expect(narration(page)).to_contain_text(f"Round {number} of")
    narration(page).click()
    page.keyboard.press("Space")
    press(page, "Pause")
    assert page.evaluate("window.sent") == 0


def test_the_player_shows_when_a_setting_changes_before_its_script_has_loaded(visit, server):
    page = visit("about:blank")
    held = []
    page.route("**/api/scripts/depthviz*", lambda route: held.append(route))
    page.goto(server.url + "?n=200")
    expect(page.locator(".st-key-player")).to_be_attached()
    enter(page, "Points", 250)
    expect(page.get_by_role("spinbutton", name="Points")).to_have_value("250")
    page.wait_for_timeout(1000)
    held[0].continue_()
    expect(page.locator(".dv-introduction")).to_contain_text("250 points")
    page.wait_for_url(re.compile("n=250"))


@pytest.mark.parametrize(("file", "row"), [("faithful.csv", 214), ("hbk.csv", 50)])
def test_an_upload_plays_to_its_median(visit, examples, file, row):
    page = visit()
    upload(page, file, (examples / file).read_bytes())
    expect(page.locator(".dv-introduction")).not_to_contain_text("2,000")
    assert f"The median is row {row}" in play(page)
    assert page.locator(".dv-solid").count() == (file == "hbk.csv")


def test_switching_to_3d_picks_a_size_that_is_checked_at_once(visit):
    page = visit()
    choose(page, "Dimensions", "3D")
    page.wait_for_url(re.compile("n=500"))
    expect(page.locator(".dv-introduction")).to_contain_text("500 points")
    to_end(page)
    expect(page.locator(".dv-check")).to_contain_text("Checked against all 500 exact depths: the answer is right")


def test_a_slow_check_is_offered_and_the_bound_is_an_estimate_until_then(visit):
    page = visit("?v=2&d=3&n=900&epsilon=0.05")
    to_end(page)
    expect(page.locator(".dv-cost-legend")).to_contain_text("estimated bound")
    expect(page.locator(".dv-check")).to_contain_text("Not checked")
    page.locator(".dv-check button").click()
    expect(page.locator(".dv-check")).to_contain_text("all 900 exact depths: the answer is right to within ε")
    expect(page.locator(".dv-cost-legend")).to_contain_text("theory's bound")


def test_a_median_that_repeats_took_comes_with_a_warning(visit):
    page = visit("?v=2&n=50")
    upload(page, "fixes.csv", (Path(__file__).parents[1] / "files/cases/repeated-zero-fixes.csv").read_bytes())
    expect(page.get_by_role("alert").last).to_contain_text(re.compile("repeats.*halfspace median"))


@pytest.mark.parametrize(("d", "n"), [(2, 300), (3, 60)])
def test_every_question_and_depth_plays_to_the_exact_answer(visit, d, n):
    page = visit(f"?d={d}&n={n}&k=3")
    points = generate("gaussian", n, d).points
    depths = dv.depth(points)
    said = ""
    for name, question in QUESTIONS.items():
        choose(page, "Question", question.title)
        expect(page.locator(".dv-introduction")).not_to_have_text(said)
        said = page.locator(".dv-introduction").inner_text()
        exact = question.build(n, Settings(k=3)).decide_exactly(depths)
        rows = ", ".join(map(str, np.flatnonzero(exact.accept)[:6] + 1))
        assert re.search(
            f"mean depth is {exact.value[0]:.4g}" if name == "lstatistic" else rf"rows? {rows}\b", to_end(page)
        )
    choose(page, "Question", QUESTIONS["median"].title)
    unfold(page, "Depth, strategy and risk")
    for kind in list(DEPTHS)[1:]:
        choose(page, "Depth", DEPTHS[kind].title)
        page.wait_for_url(re.compile(f"kind={kind}"))
        depths = dv.depth(points, kind)
        assert re.search(rf"rows? {', '.join(map(str, np.flatnonzero(depths == depths.max()) + 1))}\b", to_end(page))


def test_bad_input_gets_a_sentence_and_changes_nothing(visit):
    page = visit("?source=example&seed=3")
    before = to_end(page)
    unfold(page, "Depth, strategy and risk")
    enter(page, "δ (risk)", 1.5)
    expect(page.get_by_role("alert")).to_contain_text("strictly between 0 and 1, not 1.5, so it stays 0.01")
    assert sentence(page).text_content() == before
    enter(page, "δ (risk)", 0.01)
    for data, message in (
        (b"", "The file is empty"),
        (b"a,b\n1,2\n3,4\n", "Too few points"),
    ):
        upload(page, "bad.csv", data)
        expect(page.get_by_role("alert")).to_contain_text(message)
    expect(sentence(page)).to_have_count(0)  # another cloud could be taken for the visitor's own
    assert "seed=3" in page.url


def test_degenerate_and_wide_data_are_explained(visit):
    page = visit()
    source(page, "Paste")
    for text, note in (("1 1\n" * 5, "All points are the same"), ("1 2\n2 4\n3 6\n4 8", "All points lie on one line")):
        page.get_by_role("textbox").fill(text)
        page.get_by_role("textbox").blur()
        expect(page.locator(".dv-notes")).to_contain_text(note)
        assert "points tie" in to_end(page)
    page = visit("?source=example&example=iris&columns=sepal_length,sepal_width,petal_length,petal_width&epsilon=0.2")
    expect(page.locator(".dv-notes")).to_contain_text("principal components")


def test_long_work_streams_warns_and_cancels(visit):
    page = visit("?d=3&n=100000&question=ranking&sort=1")
    expect(page.get_by_role("alert")).to_contain_text("This run may take about")
    expect(page.get_by_role("button", name="Use ε =")).to_be_visible()
    press(page, "Run it anyway")
    expect(narration(page)).to_contain_text("(more to come)")
    expect(page.locator(".dv-notes")).to_contain_text("subsample of 4,000 of the 100,000")
    press(page, "Cancel")
    expect(page.get_by_role("button", name="Start again")).to_be_visible()
    expect(narration(page)).not_to_contain_text("Getting the run ready")


def test_settings_outlive_a_visit_to_another_page(visit, examples):
    page = visit("?kind=oja")
    upload(page, "quakes.csv", (examples / "quakes.csv").read_bytes())
    expect(page.locator(".dv-introduction")).to_contain_text("1,000")
    page.get_by_test_id("stMultiSelect").get_by_role("combobox").press("Backspace")
    expect(page.locator(".dv-introduction")).to_contain_text("triangles")
    settled(page)
    before = to_end(page)
    go_to(page, "Paper")
    expect(page.get_by_text("Where we differ")).to_be_visible()
    page.wait_for_url(re.compile("paper.*kind=oja"))
    go_to(page, "Explore")
    expect(sentence(page)).to_have_text(before)


def test_a_busy_server_leaves_a_quick_check_until_the_last_screen(visit, server):
    with contextlib.ExitStack() as stack:
        for _ in range(8):
            stack.enter_context(idle_visitor(server))
        page = visit("?v=2&n=5000&cloud_seed=9")
        expect(page.locator(".dv-cost-legend")).to_contain_text("estimated bound")
        settled(page)
        expect(page.locator(".dv-check")).to_contain_text("Not checked")
        to_end(page)
        expect(page.locator(".dv-check")).to_contain_text("Checked against all 5,000 exact depths: the answer is right")
