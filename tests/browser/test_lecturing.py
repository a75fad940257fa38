"""The course and the player on a projector, on paper and in the browser's history."""

import base64
import re

import numpy as np
from actions import choose, download, enter, go_to, press, settled, taken, unfold, upload
from clouds import gaussian
from lessons import LESSONS, keys, slide
from playwright.sync_api import expect
from scipy.spatial import Delaunay

import depthviz as dv
from depthviz.app.player.payload import make_payload
from depthviz.cloud import plain_cloud
from depthviz.datasets.generators import generate
from depthviz.depths import Simplicial

PROJECTOR = {"width": 1280, "height": 720}
CUT = """() => [...document.querySelectorAll(".dv-now .dv-formula, .dv-words")]
  .filter((node) => node.scrollWidth > node.clientWidth + 1 || node.scrollHeight > node.clientHeight + 9)
  .map((node) => node.innerText)"""


def test_a_remote_steps_through_every_lesson_and_nothing_is_cut(visit, course_file):
    page = visit(course_file.as_uri(), viewport=PROJECTOR)
    press(page, "Present")
    expect(page.locator(".dv-stepwise")).to_be_visible()
    box = page.locator(".dv-picture").bounding_box()
    assert box["width"] * box["height"] >= 1280 * 720 / 2
    page.set_viewport_size({"width": 1024, "height": 768})
    for name in LESSONS:
        expect(page.locator("article")).to_have_attribute("data-lesson", name)
        said = []
        while not page.locator(".dv-now .dv-reference").count():
            said += page.locator(".dv-step:visible").all_inner_texts()
            assert not page.evaluate(CUT)
            page.keyboard.press("PageDown")
        assert len(set(said)) == len(said) >= 6
        page.keyboard.press("PageDown")
    expect(page.get_by_role("heading", name="Exercises")).to_be_visible()


def test_no_slider_moves_while_it_is_dragged_and_the_menu_takes_one_line(visit, course_file):
    page = visit(f"{course_file.as_uri()}#breakdown")
    for width in (1366, 1024, 390):
        page.set_viewport_size({"width": width, "height": 768})
        page.wait_for_function(
            "() => (({ scrollWidth: all, clientWidth }) => all <= clientWidth)(document.querySelector('nav'))"
        )
        assert page.locator(".dv-menu").bounding_box()["height"] < 50
        slider = page.get_by_role("slider", name="Bad points")
        slider.focus()
        page.wait_for_timeout(400)  # the course lays itself out on a timer
        boxes = []
        for count in (1, 9, 10, 24):
            slide(page, "Bad points", count)
            boxes.append(slider.bounding_box())
        assert boxes == boxes[:1] * 4


def test_the_first_prediction_stands_and_formulas_follow_the_tab(visit, course_file):
    page = visit(f"{course_file.as_uri()}#elimination")
    page.get_by_label("A thirtieth").check()
    expect(page.get_by_label("About a third")).to_be_disabled()
    page.get_by_text("Show the maths").click()
    expect(page.locator(".dv-live").first).to_have_text("8")
    press(page, "2,000 arms")
    expect(page.locator(".dv-live").first).to_have_text("2,000")
    assert "8" not in page.locator(".dv-live").all_text_contents()
    assert download(page, page.get_by_role("button", name="Save the picture")).startswith(b"<svg")


def test_no_ellipse_or_fence_leaves_its_picture(visit, course_file):
    is_whole = """() => { const frame = document.querySelector(".dv-picture svg");
      const { x, y, width, height } = frame.getBBox();
      return x >= 0 && y >= 0 && x + width <= frame.clientWidth && y + height <= frame.clientHeight; }"""
    page = visit(f"{course_file.as_uri()}#masking")
    slide(page, "Points in the clump")
    for way in ({"right": 18}, {"up": 15}, {"down": 28}, {"left": 25}, {"up": 28}):
        keys(page, "The clump", **way)
        assert page.evaluate(is_whole)
    press(page, "Tukey depth")
    press(page, "Bagplot")
    assert page.evaluate(is_whole)


def test_the_file_prints_as_a_handout_and_reads_without_scripts(visit, course_file):
    page = visit(course_file.as_uri())
    page.emulate_media(media="print")
    expect(page.locator(".dv-still:visible")).to_have_count(len(LESSONS))
    assert page.locator("math:visible").count() > 2 * len(LESSONS) and not page.locator("button:visible").count()
    assert not re.search(r"@\w|NaN|undefined", page.locator("main").inner_text())
    words = visit(course_file.as_uri(), java_script_enabled=False).locator("main").inner_text()
    assert "breakdown point" in words and "Exercise 9" in words


def test_back_to_the_course_finds_the_exercise_after_a_reload(visit, course_file):
    page = visit(f"{course_file.as_uri()}#exercises")
    page.get_by_role("link", name="Play the run").nth(4).click()
    page.reload()
    page.keyboard.press("PageDown")
    expect(page.locator(".dv-phases")).to_contain_text("Round 1 of")
    press(page, "Back to the course")
    expect(page.locator("section:focus-within h2")).to_have_text("6. The ring")


def test_quick_presses_of_back_and_forward_leave_the_history_as_it_is(visit):
    page = visit("depth?v=2&n=50")
    expect(page.get_by_text("The rows are shaded")).to_be_visible()
    settled(page)
    go_to(page, "Learn")
    press(page, "For teachers")
    assert b"two_sample_test" in download(page, page.get_by_role("button", name="The notebook on depth"))
    page.keyboard.press("Escape")
    go_to(page, "Open in Explore")
    page.wait_for_url(re.compile("source=draw"))
    settled(page)
    tools = page.context.new_cdp_session(page)

    def addresses():
        return [entry["url"] for entry in tools.send("Page.getNavigationHistory")["entries"]]

    before = addresses()
    depth, learn, explore = [entry["id"] for entry in tools.send("Page.getNavigationHistory")["entries"][-3:]]
    for pause in (60, 120, 300):
        for end, sign in ((depth, "The rows are shaded"), (explore, "(most central) of 12 points")):
            for entry in (learn, end):
                tools.send("Page.navigateToHistoryEntry", {"entryId": entry})
                page.wait_for_timeout(pause)
            expect(page.get_by_text(sign).first).to_be_visible()
            settled(page)
            assert addresses() == before
    page.go_back()
    expect(page.locator("article")).to_be_visible()
    settled(page)
    page.go_forward()
    expect(page.locator(".dv-introduction")).to_contain_text("of 12 points")
    assert addresses() == before


def test_a_talk_gives_the_intervals_room_and_one_click_runs_the_published_algorithm(visit):
    page = visit("?v=2&present=1&round=2", viewport=PROJECTOR)
    expect(page.locator(".dv-credit")).to_contain_text("with depthviz's KL intervals")
    assert page.locator(".dv-intervals").bounding_box()["height"] > 360
    page.get_by_role("button", name="Run Algorithm 1 as published").press("Enter")
    expect(page.locator(".dv-credit span")).to_have_text("Algorithm 1 of Baharav and Lai, as published.")
    page.get_by_role("button", name="Stop presenting").focus()
    for key in ("PageDown", "PageDown", "PageDown", "PageUp"):
        page.keyboard.press(key)
    press(page, "Show the algorithm")
    expect(page.locator(".dv-phases")).to_contain_text(re.compile("Round 2 of.*±0.12,"))
    assert "0.12" in page.locator(".dv-live").all_text_contents()
    press(page, "Back to the run before")
    expect(page.locator(".dv-credit")).to_contain_text("with depthviz's KL intervals")


def test_a_remote_steps_wherever_the_focus_is(visit):
    page = visit("?v=2&present=1&round=2", viewport=PROJECTOR)
    for number, control in enumerate((page.get_by_label("Picked row"), page.get_by_label("Speed")), 3):
        control.focus()
        page.keyboard.press("PageDown")
        expect(page.locator(".dv-phases")).to_contain_text(f"Round {number} of")
    page.get_by_role("link", name="Compare", exact=True).press("Enter")
    expect(page.get_by_text("After Algorithm 1 of Baharav and Lai, but with")).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(4)
    for key, title in (("PageDown", "Was it right?"), ("PageDown", "What did it cost?"), ("PageUp", "Was it right?")):
        page.keyboard.press(key)
        assert 0 < page.get_by_text(title, exact=True).bounding_box()["y"] < 130
    page.get_by_role("link", name="Explore", exact=True).press("Enter")
    expect(page.locator(".dv-phases")).to_contain_text("Round 4 of")
    page.keyboard.press("PageUp")
    expect(page.locator(".dv-phases")).to_contain_text("Round 3 of")


def test_a_remote_steps_through_the_exercises_and_back_out_of_them(visit):
    page = visit("learn?v=2&present=1&lesson=exercises", viewport=PROJECTOR)
    expect(page.locator(".dv-exercises")).to_be_visible()
    for key in ("PageDown", "PageDown"):
        page.keyboard.press(key)
    expect(page.locator(".dv-exercises [aria-current=true] h2")).to_contain_text("2. ")
    for key in ("PageUp", "PageUp"):
        page.keyboard.press(key)
    expect(page.locator(".dv-lesson")).to_have_attribute("data-lesson", "champion")


def test_a_ticked_box_for_exact_depths_asks_again_for_a_larger_cloud(visit):
    page = visit("?v=2&d=3&n=60&epsilon=0.2")
    page.get_by_label("Exact depths").check()
    enter(page, "Points", 3000)
    expect(page.get_by_role("button", name=re.compile("Compute them"))).to_be_visible()


def test_a_round_in_3d_lights_just_the_points_that_its_tetrahedron_holds(visit):
    points = generate("gaussian", 500, 3).points
    run = dv.solve(points)
    sent = make_payload(run, plain_cloud(points), Simplicial(points)).record["rounds"][0]
    corners = np.frombuffer(base64.b64decode(sent["corners"])).reshape(-1, 4, 3)[sent["solid"]]
    inside = (Delaunay(corners).find_simplex(points, tol=1e-12) >= 0).tolist()
    assert list(base64.b64decode(sent["held"])) == inside
    page = visit("?v=2&d=3&n=500&round=1")
    expect(page.locator(".dv-cloud-legend")).to_contain_text(f"1 of 32 tetrahedra drawn{sum(inside)} in play inside it")


def test_a_run_in_logs_speaks_in_its_own_units_and_is_never_logged_twice(visit):
    page = visit("?v=2&n=50&log=mass")
    table = np.random.default_rng(0).lognormal(3, [2.5, 0.2], (80, 2)).round(2)
    upload(page, "animals.csv", "\n".join(["mass,ratio", *(f"{mass},{ratio}" for mass, ratio in table)]).encode())
    expect(page.locator(".dv-cloud")).to_have_attribute("aria-label", re.compile("mass .log scale"))
    page.get_by_label("Picked row").fill("3")
    place = f"at ({table[2, 0]:.4g}, {table[2, 1]:.4g})"
    expect(page.locator(".dv-story")).to_contain_text(place)
    upload(page, "run.json", taken(page, "Share and save", "Save the run (JSON)"))
    page.get_by_text("Replay as stored").click()
    settled(page)
    page.get_by_label("Picked row").fill("3")
    expect(page.locator(".dv-story")).to_contain_text(place)


def test_the_folded_settings_stay_open_when_the_question_changes(visit):
    page = visit("?v=2&n=50")
    unfold(page, "Depth, strategy and risk")
    choose(page, "Question", "The k deepest")
    expect(page.get_by_role("combobox", name="Schedule")).to_be_visible()


def test_the_box_for_exact_depths_asks_before_long_work_and_stops_it(visit):
    page = visit("?v=2&n=3000&d=3&epsilon=0.2")
    box = page.get_by_label("Exact depths")
    box.check()
    assert not page.get_by_role("button", name="Cancel").count()
    page.get_by_role("button", name="Compute them").click()
    expect(page.get_by_text("Exact depths of all points")).to_be_visible()
    box.uncheck()
    expect(page.get_by_text("Exact depths of all points")).to_have_count(0)


class Doubling:
    def samples(self, number, n, delta):
        return 50 * 2**number

    def interval(self, mean, samples, number, n, delta):
        half = np.sqrt(np.log(4 * n * number**2 / delta) / (2 * samples))
        return mean - half, mean + half


def test_a_run_with_ones_own_schedule_opens_on_explore_and_compare(visit, tmp_path):
    dv.solve(gaussian(0, 300, 2), schedule=Doubling()).save(tmp_path / "run.json")
    page = visit("?v=2&n=50")
    upload(page, "run.json", (tmp_path / "run.json").read_bytes())
    expect(page.locator(".dv-credit")).to_contain_text("with your own schedule")
    go_to(page, "Compare")
    expect(page.get_by_text("Right: the run chose")).to_be_visible()
    expect(page.get_by_text("All take the tight schedule's steps")).to_be_visible()


def test_quick_moves_among_the_pages_of_one_loading_leave_the_history_as_it_is(visit):
    page = visit("?v=2&n=50")
    expect(page.locator(".dv-introduction")).to_be_visible()
    for name in ("Compare", "Learn", "Outliers"):
        go_to(page, name)
        page.wait_for_url(re.compile(f"{name.lower()}.*n=50"))
        settled(page)
    before = page.evaluate("navigation.entries().map((entry) => entry.url)")
    for pause in (30, 120):
        for way in (-1, -1, 1, -1, -1, 1, 1, 1):
            page.evaluate(f"history.go({way})")
            page.wait_for_timeout(pause)
    expect(page.locator(".dv-reason")).to_be_visible()
    settled(page)
    assert page.evaluate("navigation.entries().map((entry) => entry.url)") == before
