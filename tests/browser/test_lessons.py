import re

import pytest
from actions import axe_violations, download, go_to, press, settled, source, to_end
from lessons import LESSONS, faulty_labels, handle, slide
from other_browsers import FIREFOX, WEBKIT, firefox, webkit
from playwright.sync_api import expect

import depthviz as dv
from depthviz.app.learn import demos

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


def test_every_lesson_goes_predict_try_explain_from_the_file_offline(visit, course_file):
    assert course_file.stat().st_size < 4_000_000
    page = visit(course_file.as_uri(), offline=True)
    for name, (try_it, right) in LESSONS.items():
        expect(page.locator("article")).to_have_attribute("data-lesson", name)
        page.get_by_label(right, exact=True).check()
        assert not page.locator(".dv-explanation").inner_text()
        try_it(page)
        expect(page.locator(".dv-verdict")).to_have_text("Your prediction was right.")
        page.get_by_text("Show the maths").click()
        expect(page.locator("math").first).to_be_visible()
        assert not re.search(r"@\w|NaN|undefined|\\", page.locator("article").inner_text())
        assert "?" not in page.locator(".dv-live").all_text_contents()
        assert not axe_violations(page, "main")
        page.get_by_role("button", name="Next:").click()
    expect(page.locator(".dv-exercises")).to_be_visible()
    assert not page.get_by_text("corners tie").is_visible()
    for number in range(page.get_by_role("link", name="Play the run").count()):
        page.get_by_role("link", name="Play the run").nth(number).click()
        to_end(page)
        expect(page.locator(".dv-check")).to_contain_text("the answer is right")
        press(page, "Back to the course")
    assert number == 5


def test_the_explanation_can_be_asked_for_and_judges_a_wrong_guess(visit, course_file):
    page = visit(f"{course_file.as_uri()}#breakdown")
    page.get_by_label("About half").check()
    press(page, "Show the explanation")
    expect(page.locator(".dv-verdict")).to_have_text("Not quite. The answer is “About an eighth”.")


def test_rotation_keeps_every_point_in_the_picture_and_only_one_centre_slips(visit, course_file):
    page = visit(f"{course_file.as_uri()}#breakdown")
    press(page, "Ray")
    for label, value in (("Bad points", 12), ("Shear", 1), ("Rotate", 37), ("Rotate", 90)):
        slide(page, label, value)
        frame, bad = (page.locator(part).bounding_box() for part in (".dv-picture", "[data-mark^=bad]"))
        assert frame["y"] < bad["y"] and bad["x"] + bad["width"] < frame["x"] + frame["width"]
    slide(page, "Rotate", 37)
    slips = page.locator(".dv-readout tr:last-child td").all_inner_texts()
    assert [slip == "0.00" for slip in slips] == [True, False, True, True]


def touch_drag(page, box, shift):
    touch = page.context.new_cdp_session(page)
    start = [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]
    for step in range(7):
        x, y = (value + step / 6 * way for value, way in zip(start, shift, strict=True))
        kind = "touchMove" if step else "touchStart"
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    touch.detach()


def test_on_a_phone_the_picture_comes_first_and_a_finger_drags_every_handle(visit, course_file):
    page = visit(course_file.as_uri(), **PHONE)
    dragged = 0
    for name in LESSONS:
        page.get_by_label("Lesson", exact=True).select_option(name)
        expect(page.locator("article")).to_have_attribute("data-lesson", name)
        assert page.locator(".dv-picture").bounding_box()["y"] < page.locator("fieldset").bounding_box()["y"]
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert not faulty_labels(page, ".dv-picture")
        for node in reversed(page.locator(".dv-handle:visible").all()):
            before = node.bounding_box()
            way = 1 if before["y"] < page.locator(".dv-picture").bounding_box()["y"] + 110 else -1
            touch_drag(page, before, [14 * way, 18 * way])
            has_moved = (
                "([node, { x, y }]) => "
                "{ const at = node.getBoundingClientRect(); return Math.hypot(at.x - x, at.y - y) > 9; }"
            )
            page.wait_for_function(has_moved, arg=[node.element_handle(), before], timeout=5000)
            assert page.evaluate("scrollY") == 0
            dragged += 1
    assert dragged == 27


@pytest.mark.parametrize("size", [(1024, 768), (1920, 1080)])
def test_in_present_the_picture_its_controls_and_its_numbers_are_on_the_screen(visit, size):
    page = visit("learn?v=2&present=1", viewport=dict(zip(("width", "height"), size, strict=True)))
    for name, (try_it, _) in LESSONS.items():
        page.get_by_label("Lesson", exact=True).select_option(name)
        assert not faulty_labels(page, ".dv-picture")
        try_it(page)
        expect(page.locator(".dv-picture")).to_be_in_viewport(ratio=1)
        expect(page.locator(".dv-readout")).to_be_in_viewport(ratio=1)
        picture = page.locator(".dv-picture").bounding_box()
        assert picture["height"] > 0.7 * size[1]
        assert picture["y"] + picture["height"] <= page.locator(".dv-caption").bounding_box()["y"] + 1
        assert not faulty_labels(page, ".dv-picture")
    last_link = page.get_by_role("link", name="Paper").bounding_box()
    assert last_link["x"] + last_link["width"] <= page.locator(".st-key-toolbar").bounding_box()["x"]
    go_to(page, "Explore")
    expect(page.locator(".dv-player .dv-controls")).to_be_in_viewport(ratio=1)
    press(page, "Show the algorithm")
    expect(page.locator(".dv-player .dv-controls")).to_be_in_viewport(ratio=1)
    go_to(page, "Compare")
    expect(page.locator(".js-plotly-plot")).to_have_count(4)
    assert not faulty_labels(page, ".js-plotly-plot")


def test_open_in_explore_is_one_step_and_back_restores_the_visitors_drawing(visit):
    own = "source=draw&points=0%2C0%3B2%2C0%3B0%2C2%3B2%2C2%3B1%2C1"
    page = visit(f"learn?v=2&{own}&lesson=2")
    expect(page.locator("article")).to_have_attribute("data-lesson", "breakdown")
    page.locator("button[data-lesson=depth]").click()
    handle(page, "Point 12").press("ArrowUp")
    settled(page)
    steps = page.evaluate("history.length")
    go_to(page, "Open in Explore")
    expect(page.locator(".dv-introduction")).to_contain_text("of 12 points")
    page.wait_for_url(re.compile("5.2%2C3.54"))
    assert page.evaluate("history.length") == steps + 1
    page.go_back()
    expect(page.locator("article")).to_have_attribute("data-lesson", "depth")
    settled(page)
    assert own in page.url
    page.go_forward()
    expect(page.locator(".dv-introduction")).to_contain_text("of 12 points")
    page.go_back()
    assert b"<title>Data depth and bandits" in download(page, page.get_by_role("button", name="Download the course"))
    go_to(page, "Explore")
    expect(page.locator(".dv-introduction")).to_contain_text("of 5 points")


@pytest.mark.parametrize(
    "opened",
    [
        pytest.param(firefox, marks=pytest.mark.skipif(not FIREFOX, reason="There is no Firefox.")),
        pytest.param(webkit, marks=pytest.mark.skipif(not WEBKIT, reason="There is no WebKitWebDriver with Xvfb.")),
    ],
)
def test_in_other_browsers_the_probe_is_dragged_and_every_lesson_draws(opened, course_file, tmp_path):
    with opened(course_file.as_uri(), tmp_path) as tab:
        tab.run(marks_drawn("depth"))
        boxes = tab.run("[...document.querySelectorAll('.dv-handle')].map((node) => node.getBoundingClientRect())")
        probe, point = (
            {"type": "pointerMove", "x": round(box["x"] + box["width"] / 2), "y": round(box["y"] + box["height"] / 2)}
            for box in (boxes[0], boxes[-1])
        )
        tab.use_mouse([probe, {"type": "pointerDown", "button": 0}, point, {"type": "pointerUp", "button": 0}])
        readout = tab.run("document.querySelector('.dv-readout').innerText")
        assert f"{dv.simplicial_counts(demos.DOZEN)[-1]} of 220" in readout
        for name in LESSONS:
            assert tab.run(marks_drawn(name)) > 2


def marks_drawn(lesson):
    """A script that opens a lesson, and counts the marks of its picture once there are any."""
    return f"""new Promise((done) => {{
        location.hash = "{lesson}";
        const marks = () => document.querySelector("[data-lesson={lesson}] .dv-picture svg")?.childElementCount;
        setInterval(() => marks() && done(marks()), 50);
    }})"""


def test_a_lessons_link_keeps_the_prediction_and_a_drawing_that_is_not_in_the_address(visit):
    page = visit("?v=2&source=draw&points=0,0;2,0;0,2;2,2;1,1")
    source(page, "Generate")
    go_to(page, "Learn")
    page.locator("article input[type=radio]").nth(1).check()
    linked = page.get_by_role("link", name="Open in Explore").evaluate("link => link.href")
    expect(visit(linked).locator(".dv-introduction")).to_contain_text("of 12 points")
    go_to(page, "Open in Explore")
    expect(page.locator(".dv-introduction")).to_contain_text("of 12 points")
    settled(page)
    page.go_back()
    expect(page.locator("article input[type=radio]").nth(1)).to_be_checked()
    go_to(page, "Explore")
    source(page, "Draw")
    expect(page.locator(".dv-introduction")).to_contain_text("of 5 points")
