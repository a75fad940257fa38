"""What a visitor does on a page."""

import re
from pathlib import Path

from playwright.sync_api import expect

FINISHED = re.compile(r"Round \d+ of \d+")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def narration(page):
    return page.locator(".dv-narration")


def sentence(page):
    """The round as a screen reader hears it."""
    return page.locator(".dv-sentence")


def settled(page):
    """Wait until the server has answered everything."""
    page.wait_for_timeout(150)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.locator(".dv-inspector[aria-busy=true]")).to_have_count(0)


def to_end(page):
    expect(narration(page)).to_contain_text(FINISHED)
    slider = page.get_by_label("Round", exact=True)
    if slider.is_visible():  # a run without samples has only its last screen
        slider.fill(slider.get_attribute("max"))
    return sentence(page).text_content()


def play(page):
    expect(narration(page)).to_contain_text(FINISHED)
    page.get_by_label("Speed").select_option("4")
    press(page, "Play")
    expect(page.locator(".dv-done")).to_be_visible()
    return sentence(page).text_content()


def unfold(page, title):
    """Open one of the sidebar's folded groups of settings."""
    page.get_by_test_id("stSidebar").get_by_text(title).click()


def choose(page, label, option):
    settled(page)
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("listbox").get_by_role("option", name=option, exact=True).click()
    settled(page)


def enter(page, label, value):
    box = page.get_by_role("spinbutton", name=label, exact=True)
    box.fill(str(value))
    box.press("Enter")
    settled(page)


def source(page, name):
    page.get_by_role("radio", name=name, exact=True).click()
    settled(page)


def upload(page, name, data):
    box = page.get_by_test_id("stSidebar").locator("input[type=file]")
    if not box.count():
        source(page, "Upload")
    box.set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})


def go_to(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def download(page, button):
    with page.expect_download() as started:
        button.click()
    return Path(started.value.path()).read_bytes()


def axe_violations(page, selector):
    page.add_script_tag(path=Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js")
    found = page.evaluate("selector => axe.run(selector)", selector)["violations"]
    return [
        (violation["id"], node["html"][:200], node["failureSummary"])
        for violation in found
        for node in violation["nodes"]
    ]


def opened(visit, name, data, headline):
    """A new visitor's Outliers page, on their own file."""
    page = visit("outliers?v=2&n=50")
    upload(page, name, data)
    expect(page.get_by_text(re.compile(headline))).to_be_visible()
    settled(page)
    return page


def taken(page, menu, name):
    """A download from one of the toolbar's menus."""
    page.get_by_role("button", name=menu).first.click()
    data = download(page, page.get_by_role("button", name=name).last)
    page.keyboard.press("Escape")
    return data


def open_decisions(page, data):
    page.get_by_role("button", name="Decisions").click()
    box = page.get_by_test_id("stPopoverBody").locator("input[type=file]")
    box.set_input_files({"name": "steps.json", "mimeType": "text/plain", "buffer": data})
