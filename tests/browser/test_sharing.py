import json
import re
from pathlib import Path

from actions import (
    FINISHED,
    axe_violations,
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
from playwright.sync_api import expect
from serving import DEPTHVIZ, serve

import depthviz as dv
from depthviz.datasets.generators import generate

FILES = Path(__file__).parent.parent / "files"
STORED = json.loads((FILES / "stored.json").read_text())


def test_a_link_holds_the_settings_and_the_round(visit):
    page = visit("?shape=ring&n=300")
    unfold(page, "More about the cloud")
    enter(page, "Cloud seed", 7)
    page.wait_for_url(re.compile("cloud_seed=7"))
    expect(narration(page)).to_contain_text(FINISHED)
    for _ in range(4):
        press(page, "Step")
    said = sentence(page).text_content()
    press(page, "Share and save")
    expect(page.get_by_label("Link to this run")).to_have_value(page.url)
    expect(sentence(visit(page.url))).to_have_text(said)
    page.reload()
    expect(sentence(page)).to_have_text(said)
    assert said.startswith("Round 4 ")


def test_the_stored_link_of_version_1_opens_as_it_did(visit):
    expect(sentence(visit(STORED["link-v1"]["query"]))).to_contain_text(STORED["link-v1"]["says"])


def test_the_stored_link_of_version_2_opens_at_its_round_and_keeps_its_answer(visit):
    """It is a champion run. The corrected proof made its intervals wider, so how many points remain may differ."""
    page = visit(STORED["link-v2"]["query"])
    round_and_samples, _ = STORED["link-v2"]["says"].split(". ")
    expect(sentence(page)).to_contain_text(round_and_samples)
    assert f"The median is row {dv.depth(generate('skewed', 600, 2, 2).points).argmax() + 1}," in to_end(page)


def test_a_reload_keeps_a_tabs_own_data_and_shows_it_to_no_other_tab(visit, examples):
    page = visit("?v=2&n=100")
    introduction = ".dv-introduction"
    upload(page, "stars.csv", (examples / "stars.csv").read_bytes())
    expect(page.locator(introduction)).to_contain_text("47 points")
    source(page, "Paste")
    page.get_by_role("textbox").fill("0 0\n4 0\n0 4\n1 1\n9 9")
    page.get_by_role("textbox").blur()
    expect(page.locator(introduction)).to_contain_text("of 5 points")
    settled(page)
    page.reload()
    expect(page.locator(introduction)).to_contain_text("of 5 points")
    expect(page.get_by_text("does not travel")).to_have_count(0)
    source(page, "Upload")
    expect(page.locator(introduction)).to_contain_text("47 points")
    other = visit(page.url)
    expect(other.locator(introduction)).to_contain_text("2,000 points")
    settled(other)
    expect(other.get_by_text("Choose a file in the sidebar")).to_be_visible()


def test_a_run_is_saved_as_a_video(visit):
    page = visit("?v=2&n=30")
    expect(narration(page)).to_contain_text(FINISHED)
    page.get_by_label("Speed").select_option("4")
    press(page, "Share and save")
    film = download(page, page.get_by_role("button", name="Save a video"))
    assert len(film) > 20_000
    assert film[4:8] == b"ftyp" or film.startswith(b"\x1aE\xdf\xa3")
    expect(page.locator(".dv-done")).to_be_visible()


def test_bad_parameters_fall_back_with_notes(visit):
    page = visit("?delta=7&n=<b>many</b>&kind=oja&source=upload")
    expect(page.locator(".dv-introduction")).to_contain_text("2,000 points: a deep point spans")
    expect(page.get_by_role("alert").filter(has_text="does not travel")).to_be_visible()  # it waits for the tab
    notes = " ".join(page.get_by_role("alert").all_inner_texts())
    assert all(part in notes for part in ("'delta' was set back", "'<b>many</b>'", "does not travel"))


def test_a_saved_run_and_an_export_replay_the_run(visit, tmp_path):
    page = visit("?source=example&example=stars&question=deepest&k=4")
    said = to_end(page)
    press(page, "Share and save")
    saved = download(page, page.get_by_role("button", name="Save the run"))
    (tmp_path / "run.html").write_bytes(download(page, page.get_by_role("button", name="Export the player")))
    offline = visit((tmp_path / "run.html").as_uri(), offline=True)
    press(offline, "Throw")
    expect(narration(offline)).to_contain_text("throw 2")
    assert play(offline) == said
    assert not axe_violations(offline, "html")
    page = visit()
    upload(page, "run.json", saved[:-500])
    expect(page.get_by_role("alert")).to_contain_text("is damaged")
    upload(page, "run.json", saved)
    expect(page.get_by_text("A saved run, replayed as stored")).to_be_visible()
    settled(page)
    assert to_end(page) == said


def test_the_command_opens_a_stored_run(visit):
    with serve([*DEPTHVIZ, str(FILES / "run-v1.json"), "--no-browser", "--port"]) as server:
        page = visit(server.url)
        assert STORED["run-v1"]["says"] in to_end(page)
        page.reload()
        assert STORED["run-v1"]["says"] in to_end(page)
        page.close()


def test_drawing_with_undo_travels_in_a_link(visit):
    page = visit("?source=example&example=stars")
    source(page, "Draw")
    pad = page.locator(".dv-surface")

    def holds(count):
        expect(page.get_by_text(re.compile(f"^{count} of at most"))).to_be_visible()
        settled(page)

    press(page, "Start from Stars")
    holds(47)
    press(page, "Clear")
    holds(0)
    for count, (x, y) in enumerate([(150, 350), (600, 350), (380, 60), (380, 250), (650, 60)], 1):
        pad.click(position={"x": x, "y": y})
        holds(count)
    before = page.url
    pad.drag_to(pad, source_position={"x": 380, "y": 250}, target_position={"x": 400, "y": 270})
    page.wait_for_url(lambda url: url != before)
    holds(5)
    press(page, "Spray")
    pad.click(position={"x": 100, "y": 100})
    holds(6)
    page.get_by_role("button", name="Undo").click()
    holds(5)
    press(page, "Erase")
    pad.click(position={"x": 650, "y": 60})
    holds(4)
    press(page, "Watch the bandit")
    assert "The median is row 4" in to_end(page)
    assert "The median is row 4" in to_end(visit(page.url))


def test_the_table_edits_a_3d_drawing(visit):
    page = visit("?source=draw&points=0,0,0;4,0,0;0,4,0;0,0,4;1,1,1")
    page.get_by_role("button", name="Edit the points").click()
    page.locator(".dvn-scroller").dblclick(position={"x": 80, "y": 52})
    page.locator("#portal input").fill("-2.5")
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile("points=-2.5%2C0%2C0%3B4"))


def test_presentation_mode_and_a_phone(visit):
    page = visit("?n=200")
    expect(narration(page)).to_contain_text(FINISHED)
    size = "node => parseFloat(getComputedStyle(node).fontSize)"
    before = narration(page).evaluate(size)
    page.get_by_role("button", name="Present").first.click()
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    assert narration(page).evaluate(size) > 1.2 * before
    phone = visit("?n=200", viewport={"width": 375, "height": 700}, reduced_motion="reduce")
    expect(narration(phone)).to_contain_text(FINISHED)
    settled(phone)
    still = """async () => {
        const picture = () => document.querySelector(".dv-intervals canvas").toDataURL();
        [...document.querySelectorAll("button")].find((button) => button.innerText === "Step").click();
        const first = picture();
        await new Promise((done) => setTimeout(done, 400));
        return first === picture(); }"""
    assert phone.evaluate(still)
    assert phone.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_a_recording_shows_itself_and_a_pause_saves_no_half_film(visit):
    page = visit("?v=2&n=200")
    expect(narration(page)).to_contain_text(FINISHED)
    downloads = []
    page.on("download", lambda file: downloads.append(file))
    press(page, "Share and save")
    press(page, "Save a video")
    expect(page.locator(".dv-player").get_by_text("Recording")).to_be_visible()
    page.get_by_role("button", name="Pause", exact=True).dispatch_event("click")
    expect(page.get_by_text(re.compile("no (video|film)|not saved", re.IGNORECASE)).first).to_be_visible()
    assert not downloads


def test_an_embedded_app_stays_embedded_and_is_no_link_of_version_1(visit):
    page = visit("outliers?embed=true")
    expect(page.locator(".dv-reason")).to_be_visible()
    settled(page)
    assert page.url.endswith("outliers?embed=true") and not page.get_by_role("alert").count()


def test_a_host_that_frames_the_app_hears_its_address(visit, server):
    page = visit("_stcore/health")
    page.evaluate("addEventListener('message', ({data}) => data.queryParams && (window.heard = data.queryParams))")
    page.evaluate(
        "url => document.body.append(Object.assign(document.createElement('iframe'), "
        "{src: url, width: 1300, height: 700}))",
        f"{server.url}?v=2&n=200",
    )
    page.frame_locator("iframe").get_by_role("radio", name="Example").click()
    page.wait_for_function("window.heard?.includes('source=example')")


def test_back_and_forward_show_the_settings_that_their_address_holds(visit):
    page = visit("?v=2&n=50")
    expect(page.locator(".dv-introduction")).to_contain_text("50 points")
    go_to(page, "Compare")
    page.wait_for_url(re.compile("compare.*n=50"))
    enter(page, "Points", 60)
    page.wait_for_url(re.compile("compare.*n=60"))
    page.go_back()
    expect(page.locator(".dv-introduction")).to_contain_text("50 points")
    settled(page)
    assert page.url.endswith("/?v=2&n=50")
    page.go_forward()
    expect(page.get_by_role("spinbutton", name="Points")).to_have_value("60")
    assert "[native code]" in page.evaluate("String(history.pushState)")


def test_back_shows_the_columns_that_its_address_holds(visit):
    page = visit("?v=2&source=example&example=hbk")
    expect(page.locator(".dv-introduction")).to_contain_text("tetrahedra")
    go_to(page, "Compare")
    page.wait_for_url(re.compile("compare.*hbk"))
    press(page, "Remove X3")
    page.wait_for_url(re.compile("columns="))
    page.go_back()
    expect(page.locator(".dv-introduction")).to_contain_text("tetrahedra")
