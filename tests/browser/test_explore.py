import re

import numpy as np
import pytest
from actions import FINISHED, choose, enter, go_to, narration, play, press, settled, source, to_end, upload
from playwright.sync_api import expect

import depthviz as dv
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.options.questions import QUESTIONS
from depthviz.options.settings import defaults

CAMERA = "document.querySelector('.dv-cloud .js-plotly-plot')._fullLayout.scene._scene.getCamera().eye"


def test_first_screen_holds_a_run_and_steps_without_the_server(visit):
    page = visit()
    expect(narration(page)).to_contain_text("Round 1 of")
    expect(page.locator(".dv-meter")).to_contain_text("Theorem 1")
    assert page.locator(".dv-foot").bounding_box()["y"] + page.locator(".dv-foot").bounding_box()["height"] <= 768
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")
    page.evaluate("() => { window.sent = 0; WebSocket.prototype.send = () => window.sent++; }")
    for action, number in (("Step", 2), ("Step", 3), ("Back", 2), ("ArrowRight", 3), ("ArrowLeft", 2), ("Reset", 1)):
        page.keyboard.press(action) if action.startswith("Arrow") else press(page, action)
        expect(narration(page)).to_contain_text(f"Round {number} of")
    narration(page).click()
    page.keyboard.press("Space")
    press(page, "Pause")
    assert page.evaluate("window.sent") == 0


def test_the_player_shows_when_a_setting_changes_before_its_script_has_loaded(visit, server):
    page, held = visit("about:blank"), []
    page.route("**/component.js", lambda route: held.append(route))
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
    assert page.locator(".dv-cloud .gl-container canvas").count() == (file == "hbk.csv")


def test_a_click_in_either_panel_tells_a_story_and_zoom_stays(visit):
    page = visit("?source=example&example=animals")
    expect(narration(page)).to_contain_text(FINISHED)
    page.locator(".dv-intervals").click(position={"x": 460, "y": 150})
    expect(page.locator(".dv-story")).to_contain_text(re.compile(r"Row \d+ \(\w.*Held by \d of the 8 triangles"))
    to_end(page)
    expect(page.locator(".dv-story")).to_contain_text(re.compile(r"Dropped in round \d+: its upper end fell below"))
    plot = page.locator(".dv-cloud .js-plotly-plot")
    box, (x, y) = (
        plot.bounding_box(),
        plot.evaluate(
            "({_fullLayout: {xaxis, yaxis}}) => [xaxis._offset + xaxis.l2p(4.94), yaxis._offset + yaxis.l2p(2.189)]"
        ),
    )
    page.mouse.click(box["x"] + x, box["y"] + y)
    expect(page.locator(".dv-story")).to_contain_text("Row 26 (Brachiosaurus)")
    before = plot.evaluate("plot => plot.layout.xaxis.range")
    drag(page, box["x"] + 150, box["y"] + 80)
    zoomed = plot.evaluate("plot => plot.layout.xaxis.range")
    press(page, "Reset")
    assert before != zoomed == plot.evaluate("plot => plot.layout.xaxis.range")


def start_drag(page, x, y):
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 130, y + 70, steps=5)


def drag(page, x, y):
    start_drag(page, x, y)
    page.mouse.up()
    page.wait_for_timeout(500)


def camera_at_rest(page):
    """The camera glides on for a frame after the pointer stops, however long that frame takes."""
    for _ in range(3):
        page.evaluate("new Promise(requestAnimationFrame)")
        page.wait_for_timeout(50)
    return page.evaluate(CAMERA)


def test_the_camera_stays_through_steps_and_a_new_question(visit):
    page = visit("?d=3&n=100")
    expect(page.locator(".dv-cloud .gl-container canvas")).to_be_visible()
    before = page.evaluate(CAMERA)
    drag(page, 450, 300)
    turned = camera_at_rest(page)
    press(page, "Step")
    choose(page, "Question", "The k deepest")
    expect(page.locator(".dv-introduction")).to_contain_text("10 deepest")
    assert camera_at_rest(page) == pytest.approx(turned, abs=1e-3) != before
    page.locator(".dv-cloud [data-title='Reset camera to default']").dispatch_event("click")
    home = camera_at_rest(page)
    press(page, "Step")
    assert camera_at_rest(page) == pytest.approx(home, abs=1e-3) != turned


def step_with_the_mouse_held(page):
    page.get_by_role("button", name="Step", exact=True).dispatch_event("click")
    expect(narration(page)).to_contain_text("Round 2 of")


def test_a_step_in_the_middle_of_a_drag_leaves_the_camera(visit):
    page = visit("?d=3&n=100")
    expect(page.locator(".dv-cloud .gl-container canvas")).to_be_visible()
    press(page, "Reset")
    before = camera_at_rest(page)
    start_drag(page, 450, 300)
    turned = camera_at_rest(page)
    step_with_the_mouse_held(page)
    assert camera_at_rest(page) == pytest.approx(turned, abs=1e-3) != before


@pytest.mark.parametrize("panel", ["cloud", "intervals"])
def test_a_step_in_the_middle_of_a_zoom_leaves_the_zoom(visit, panel):
    page = visit()
    plot = page.locator(f".dv-{panel} .js-plotly-plot")
    box, span = plot.locator(".nsewdrag").bounding_box(), "({layout: {xaxis: {range}}}) => range[1] - range[0]"
    start_drag(page, box["x"] + 100, box["y"] + 80)
    step_with_the_mouse_held(page)
    whole = plot.evaluate(span)
    page.mouse.up()
    page.wait_for_timeout(500)
    press(page, "Step")
    assert plot.evaluate(span) == pytest.approx(whole * 130 / box["width"], rel=0.05)


@pytest.mark.parametrize(("d", "n"), [(2, 300), (3, 60)])
def test_every_question_and_depth_plays_to_the_exact_answer(visit, d, n):
    page, points = visit(f"?d={d}&n={n}&k=3"), generate("gaussian", n, d).points
    depths, said = dv.depth(points), ""
    for name, question in QUESTIONS.items():
        choose(page, "Question", question.title)
        expect(page.locator(".dv-introduction")).not_to_have_text(said)
        said, exact = (
            page.locator(".dv-introduction").inner_text(),
            question.build(n, defaults() | {"k": 3}).decide_exactly(depths),
        )
        rows = ", ".join(map(str, np.flatnonzero(exact.accept)[:6] + 1))
        assert re.search(f"sum is {exact.value[0]:.4g}" if name == "lstatistic" else rf"rows? {rows}\b", to_end(page))
    choose(page, "Question", QUESTIONS["median"].title)
    for kind in list(DEPTHS)[1:]:
        press(page, "Reset")
        choose(page, "Depth", DEPTHS[kind].title)
        page.wait_for_url(re.compile(f"kind={kind}"))
        depths = dv.depth(points, kind)
        assert re.search(rf"rows? {', '.join(map(str, np.flatnonzero(depths == depths.max()) + 1))}\b", to_end(page))


def test_bad_input_gets_a_sentence_and_changes_nothing(visit):
    page = visit("?source=example&seed=3")
    before = to_end(page)
    page.get_by_text("δ, schedule, seed").click()
    enter(page, "δ (risk)", 1.5)
    expect(page.get_by_role("alert")).to_contain_text("strictly between 0 and 1, not 1.5, so it stays 0.01")
    assert narration(page).inner_text() == before
    enter(page, "δ (risk)", 0.01)
    for data, message in (
        (b"", "The file is empty"),
        (b"a,b\n1,2\n3,4\n", "Too few points"),
        (b"a,b\n1,2\n3,inf\n5,1\n", "Row 2 of column 'b' is 'inf', which is infinite"),
        (b"a,b\n1,2\n3,four\n5,1\n", "Row 2 of column 'b' is 'four', which is not a number"),
    ):
        upload(page, "bad.csv", data)
        expect(page.get_by_role("alert")).to_contain_text(message)
    assert narration(page).inner_text() == before
    assert "seed=3" in page.url


def test_degenerate_and_wide_data_are_explained(visit):
    page = visit()
    source(page, "Paste")
    for text, note in (("1 1\n" * 5, "All points are the same"), ("1 2\n2 4\n3 6\n4 8", "All points lie on one line")):
        page.get_by_role("textbox").fill(text)
        page.get_by_role("textbox").blur()
        expect(page.locator(".dv-notes")).to_contain_text(note)
        assert "points tie" in to_end(page)
    page = visit("?source=example&example=iris&columns=sepal_length,sepal_width,petal_length,petal_width")
    expect(page.get_by_role("alert")).to_contain_text("set ε")
    enter(page, "ε (tolerance)", 0.2)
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
    expect(narration(page)).to_have_text(before)
