"""No decision is lost or misplaced without a word."""

import json
import re

import pytest
import serving
from actions import choose, open_decisions, opened, press, settled, source, taken, upload
from playwright.sync_api import expect

STARS = "outliers?v=2&source=example&example=stars"


def says(page, words):
    expect(page.locator(".st-key-headline")).to_contain_text(words)
    expect(page.locator(".dv-inspector[aria-busy=false]")).to_be_visible()
    settled(page)


def test_a_duplicated_tab_goes_its_own_way(visit, examples):
    page = opened(visit, "stars.csv", (examples / "stars.csv").read_bytes(), "4 of 47 rows")
    page.keyboard.press("d")
    says(page, "You dropped 1 row.")
    with page.expect_popup() as copy:
        page.evaluate("open(location.href)")  # which copies the tab's storage, as Duplicate does
    twin = copy.value
    says(twin, "You dropped 1 row.")
    twin.keyboard.type("kk")
    says(twin, "You dropped 1 row and kept 2 rows.")
    upload(twin, "hbk.csv", (examples / "hbk.csv").read_bytes())
    says(twin, "of 75 rows")
    page.reload()
    says(page, "4 of 47 rows are flagged, 3 not reviewed. You dropped 1 row.")


def lose_the_answer(route):
    route.fetch()
    route.fulfill(json="page")


@pytest.mark.parametrize("lose", [lambda route: route.fulfill(json="page"), lose_the_answer])
def test_keys_just_before_a_reload_count_once(visit, lose):
    page = visit(STARS)
    says(page, "4 not reviewed")
    page.keyboard.press("k")
    says(page, "You kept 1 row.")
    page.route("**/api/commands", lose)
    page.keyboard.type("dd")
    page.wait_for_timeout(200)
    page.unroute_all(behavior="wait")
    page.reload()
    says(page, "1 not reviewed. You dropped 2 rows and kept 1 row.")


def test_a_key_whose_answer_is_lost_counts_once(visit):
    page = visit(STARS)
    says(page, "4 not reviewed")
    page.route("**/api/commands", lose_the_answer, times=1)
    page.keyboard.type("dk", delay=200)
    says(page, "2 not reviewed. You dropped 1 row and kept 1 row.")


def test_steps_choices_and_keys_of_the_outage_outlive_a_restart(browser, cases, monkeypatch):
    port = serving.free_port()
    monkeypatch.setattr(serving, "free_port", lambda: port)
    command = [*serving.DEPTHVIZ, str(cases / "two-sheets.xlsx"), "--no-browser", "--port"]
    own, example, uploaded = pages = [browser.new_page() for _ in range(3)]
    with serving.serve(command) as first:
        own.goto(f"{first.url}outliers")
        example.goto(first.url + STARS)
        uploaded.goto(f"{first.url}outliers?v=2&n=50")
        choose(own, "Sheet", "Feb")
        source(uploaded, "Upload")
        upload(uploaded, "a.csv", (cases / "slips-and-swaps.csv").read_bytes())
        says(uploaded, "10 not reviewed")
        for page in pages:
            says(page, "not reviewed")
            press(page, "Drop")
            says(page, "You dropped 1 row.")
    example.keyboard.type("nkk")
    with serving.serve(command):
        says(own, "You dropped 1 row.")
        expect(own.get_by_text("Read the sheet 'Feb'")).to_be_visible()
        says(example, "You dropped 1 row and kept 2 rows.")
        expect(uploaded.get_by_text("upload the file again")).to_be_visible()
        upload(uploaded, "a.csv", (cases / "slips-and-swaps.csv").read_bytes())
        says(uploaded, "9 not reviewed. You dropped 1 row.")
    for page in pages:
        page.close()


def test_a_file_goes_to_its_own_sheet_and_one_whose_settings_do_not_fit_is_refused_whole(visit, cases):
    page = opened(visit, "two-sheets.xlsx", (cases / "two-sheets.xlsx").read_bytes(), "3 of 100 rows")
    steps = (cases / "two-sheets-decisions.json").read_bytes()
    open_decisions(page, steps.replace(b"c2", b"c9").replace(b"2.576", b"4"))
    expect(page.get_by_role("alert")).to_contain_text(re.compile("no column 'c9'.*Nothing was changed"))
    page.keyboard.press("Escape")
    assert "strictness" not in page.url and page.get_by_text("Read the sheet 'Jan'").is_visible()
    open_decisions(page, steps)
    says(page, "You dropped 3 rows.")
    expect(page.get_by_text("Read the sheet 'Feb'")).to_be_visible()


def test_steps_stay_with_their_rows_when_pasted_text_gains_a_line(visit, examples):
    head, *rows = (examples / "stars.csv").read_text().splitlines()
    page = visit("outliers?v=2&n=50")
    source(page, "Paste")
    box = page.get_by_test_id("stSidebar").get_by_role("textbox")
    for lines, count in (([head, *rows], 47), ([head, *rows, ""], 47), ([head, "4.4,5.1", *rows, "n/a,5"], 49)):
        box.fill("\n".join(lines))
        box.blur()
        says(page, f"4 of {count} rows")
        if lines[-1] == rows[-1]:
            press(page, "Drop")
        says(page, "3 not reviewed. You dropped 1 row.")


def test_every_step_that_does_not_fit_can_be_read_and_is_marked(visit, cases):
    file = cases / "clinic-row-on-top.xlsx"
    page = opened(visit, file.name, file.read_bytes(), "of 201 rows")
    stored = json.loads((cases / "clinic-decisions.json").read_text())
    stored["steps"][2]["marks"] = [1]
    stored["table"] = "earlier.xlsx"
    stored["steps"] += [{"do": "drop", "where": {name: "1"}} for name in "abc"]
    open_decisions(page, json.dumps(stored).encode())
    says(page, "You corrected 1 row and blanked 1 cell.")
    expect(page.get_by_test_id("stPopoverBody").locator("del")).to_have_count(4)
    page.keyboard.press("Escape")
    expect(page.get_by_role("alert").last).to_contain_text("Step 3 (drop row 70) does not fit")
    page.get_by_role("button", name="List them").click()
    expect(page.locator(".st-key-problems")).to_contain_text("The table has no column 'c'.")
    page.keyboard.press("Escape")
    expect(page.get_by_text("These decisions were made on")).to_be_visible()
    upload(page, "plain.csv", (cases / "plain.csv").read_bytes())
    says(page, "of 14 rows")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_the_steps_of_a_file_whose_columns_have_other_names_can_still_be_taken(visit, cases):
    page = opened(visit, "a.csv", (cases / "with-repeats.csv").read_bytes().replace(b",c\n", b",d\n"), "the 83 rows")
    open_decisions(page, (cases / "with-repeats.json").read_bytes())
    press(page, "Take its steps without its settings")
    says(page, "You dropped 3 rows.")


def test_another_paste_starts_with_no_steps(visit, cases):
    page = visit("outliers?v=2&n=50")
    source(page, "Paste")
    box = page.get_by_test_id("stSidebar").get_by_role("textbox")
    box.fill((cases / "chairs.tsv").read_text())
    box.blur()
    page.locator(".dv-picker").first.click()
    page.locator(".dv-deciding").get_by_role("button", name=re.compile("^Drop")).click()
    says(page, "You dropped")
    box.fill((cases / "sofas.tsv").read_text())
    box.blur()
    expect(page.locator(".dv-table")).to_contain_text("Sofa")
    expect(page.locator(".st-key-headline")).not_to_contain_text("You")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_arrows_work_straight_after_an_upload_and_a_double_click_scales_once(visit, cases):
    page = opened(visit, "a.csv", (cases / "slips-and-swaps.csv").read_bytes(), "10 not reviewed")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".dv-deciding")).to_contain_text("2 of 10")
    page.get_by_label("The cell's value").fill("/10")
    page.get_by_role("button", name="Set", exact=True).dblclick()
    says(page, "You corrected 1 row.")
    assert len(json.loads(taken(page, "Decisions", "Download the"))["steps"]) == 1


def test_a_file_of_version_1_that_calls_columns_by_their_units_opens_on_the_page(visit, cases):
    page = opened(visit, "a.csv", (cases / "units-under-names.csv").read_bytes(), "1 not reviewed")
    open_decisions(page, (cases.parent / "decisions-v1-units-under-names.json").read_bytes())
    says(page, "You corrected 1 row.")
