import contextlib
import io
import re
from pathlib import Path

import numpy as np
import pytest
from actions import (
    FINISHED,
    axe_violations,
    choose,
    download,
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
from PIL import Image
from playwright.sync_api import expect
from serving import idle_visitor

import depthviz as dv
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.options.questions import QUESTIONS
from depthviz.options.settings import Settings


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


HOLD_THE_CODE = """globalThis.depthviz = new Promise((resolve) => {
  globalThis.depthvizArrived = (code) => (globalThis.letTheCodeArrive = () => resolve(code));
})"""


def test_the_player_shows_when_a_setting_changes_before_its_script_has_loaded(visit, server):
    page = visit("about:blank")
    page.add_init_script(HOLD_THE_CODE)
    page.goto(server.url + "?n=200")
    expect(page.locator(".st-key-player")).to_be_attached()
    enter(page, "Points", 250)
    expect(page.get_by_role("spinbutton", name="Points")).to_have_value("250")
    page.wait_for_timeout(1000)
    page.evaluate("letTheCodeArrive()")
    expect(page.locator(".dv-introduction")).to_contain_text("250 points")
    page.wait_for_url(re.compile("n=250"))


@pytest.mark.parametrize(("file", "row"), [("faithful.csv", 214), ("hbk.csv", 50)])
def test_an_upload_plays_to_its_median(visit, examples, file, row):
    page = visit()
    upload(page, file, (examples / file).read_bytes())
    expect(page.locator(".dv-introduction")).not_to_contain_text("2,000")
    assert f"The median is row {row}" in play(page)
    assert page.locator(".dv-solid").count() == (file == "hbk.csv")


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
    expect(page.locator(".dv-intervals")).to_have_attribute("aria-label", re.compile(r"a selection: 3\d of the 500"))
    whole = view(page)[0]
    to_end(page)
    assert view(page)[0] == whole
    press(page, "Back")
    assert view(page)[0] < whole / 2
    page.get_by_label("Follow survivors").uncheck()
    assert view(page)[0] == whole


def test_a_round_plays_in_three_beats_that_light_the_algorithm(visit):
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
        expect(page.locator(".dv-beat[aria-current=step]")).to_contain_text(words)
        expect(page.locator(".dv-algorithm [aria-current]")).to_contain_text(line)
    expect(page.locator(".dv-cloud")).to_have_attribute("data-samples", "48")
    expect(page.locator(".dv-cloud-legend")).to_contain_text("48 of 122 triangles drawn")
    expect(sentence(page)).to_contain_text("Round 7 of 18: 365 triangles so far")


def test_switching_to_3d_picks_a_size_that_is_checked_at_once(visit):
    page = visit()
    choose(page, "Dimensions", "3D")
    page.wait_for_url(re.compile("n=500"))
    expect(page.locator(".dv-introduction")).to_contain_text("500 points")
    to_end(page)
    expect(page.locator(".dv-check")).to_contain_text("Checked against all 500 exact depths: the answer is right")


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
    expect(page.get_by_role("alert")).to_contain_text(re.compile("repeats.*halfspace median"))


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
        (b"a,b\n1,2\n3,inf\n5,1\n", "Row 2 of column 'b' is 'inf', which is infinite"),
    ):
        upload(page, "bad.csv", data)
        expect(page.get_by_role("alert")).to_contain_text(message)
    assert sentence(page).text_content() == before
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
