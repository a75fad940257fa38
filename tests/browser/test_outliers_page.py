import io
import json
import re

import numpy as np
import pandas as pd
import pytest
from actions import axe_violations, choose, download, go_to, opened, press, settled, taken, upload
from in_memory import cleaning_of
from playwright.sync_api import expect

from depthviz.cli import main
from depthviz.datasets.generators import generate


def pixel_of(page, row):
    plot = page.locator(".dv-all-rows")
    x, y = plot.evaluate("(node, row) => node.inspected.spots.find(spot => spot.row === row - 1).pixel", row)
    return plot.bounding_box()["x"] + x, plot.bounding_box()["y"] + y


def test_from_upload_to_download(visit, examples, tmp_path, monkeypatch):
    data = (examples / "stars.csv").read_bytes().replace(b",", b";").replace(b".", b",")
    page = opened(visit, "stars.csv", data, "4 of 47 rows are flagged, 4 not reviewed")
    page.mouse.click(*pixel_of(page, 17))
    expect(page.locator(".dv-table [aria-current] button")).to_have_text("17")
    press(page, "row")
    expect(page.locator(".dv-table tbody button").first).to_have_text("1")
    assert download(page, page.get_by_role("button", name="PNG")).startswith(b"\x89PNG")
    assert not axe_violations(page, ".dv-inspector")
    page.get_by_role("button", name="Download").first.click()
    expect(page.get_by_text("4 flagged rows that you have not reviewed")).to_be_visible()
    assert not page.get_by_role("button", name="kept rows").count()
    page.get_by_text("Drop them").click()
    kept = download(page, page.get_by_role("button", name="43 kept rows (CSV)"))
    assert kept.count(b"\n") == 44
    table = pd.read_excel(io.BytesIO(download(page, page.get_by_role("button", name="Excel"))), engine="openpyxl")
    assert (table.index[table["outlier"]] + 1).tolist() == [11, 20, 30, 34]
    monkeypatch.chdir(tmp_path)
    (tmp_path / "stars.csv").write_bytes(data)
    exec(page.get_by_test_id("stCode").locator("code").text_content())
    assert (tmp_path / "stars-kept.csv").read_bytes() == kept


def test_keys_work_at_once_and_the_command_repeats_the_pages_decisions(visit, cases, tmp_path):
    file = cases / "iris-two-typos.csv"
    page = opened(visit, file.name, file.read_bytes(), "2 of 150 rows are flagged")
    expect(page.locator(".dv-suspect")).to_contain_text("sepal_width 0.32, expected about 3")
    page.keyboard.type("du")  # faster than the server answers
    expect(page.locator(".dv-message")).to_have_text("Undone: drop row 121.")
    page.get_by_label("Note").fill("a slipped point")
    page.get_by_label("The cell's value").fill("3,2")
    page.keyboard.press("Enter")
    expect(page.get_by_text("1 of 150 rows is flagged, 1 not reviewed. You corrected 1 row.")).to_be_visible()
    page.get_by_role("combobox", name="Group column").scroll_into_view_if_needed()
    choose(page, "Group column", "species")
    page.get_by_role("combobox", name="Group column").focus()
    page.keyboard.type("d")  # into the menu
    page.keyboard.press("Escape")
    page.get_by_label("Colour").press("k")
    page.get_by_label("Colour").blur()
    page.keyboard.type("nd")
    expect(page.get_by_text("You dropped 1 row and corrected 1 row.")).to_be_visible()
    page.get_by_role("button", name="Download").first.click()
    if page.get_by_text("Keep them").is_visible():
        page.get_by_text("Keep them").click()
    kept = download(page, page.get_by_role("button", name="149 kept rows"))
    page.keyboard.press("Escape")
    steps = taken(page, "Decisions", "Download the 2 steps")
    assert json.loads(steps)["steps"][0]["note"] == "a slipped point"
    assert [len(step["checksums"]) for step in json.loads(steps)["steps"]] == [1, 1]
    (tmp_path / "steps.json").write_bytes(steps)
    main(["outliers", str(file), "--decisions", str(tmp_path / "steps.json"), "--keep", str(tmp_path / "kept.csv")])
    assert (tmp_path / "kept.csv").read_bytes() == kept == cleaning_of(file, steps).kept_file(".csv")

    upload(page, "other.csv", pd.DataFrame(generate("uniform", 150).points, columns=["a", "b"]).to_csv().encode())
    expect(page.get_by_text("None of the 150 rows is flagged.", exact=True)).to_be_visible()
    page.wait_for_url(lambda url: "group" not in url)

    page = opened(visit, file.name, file.read_bytes(), "2 of 150 rows are flagged")
    page.get_by_role("button", name="Decisions").click()
    box = page.get_by_test_id("stPopoverBody").locator("input[type=file]")
    box.set_input_files({"name": "a.json", "mimeType": "text/plain", "buffer": steps[:-9]})
    expect(page.get_by_role("alert")).to_contain_text("Nothing was changed")
    box.set_input_files(tmp_path / "steps.json")
    expect(page.get_by_text("You dropped 1 row and corrected 1 row.")).to_be_visible()
    page.wait_for_url(re.compile("group=species"))


@pytest.mark.parametrize("flat", [False, True])
def test_a_lasso_takes_all_its_rows_and_decisions_outlive_columns_strictness_pages_and_a_reload(visit, flat):
    points = generate("uniform", 20_000, 3).points.astype("<f4")
    points[:2] = [[30, 0, 0], [0, -40, 0]]
    fields = "".join(f"property float {name}\n" for name in "xyz")
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex 20000\n{fields}end_header\n"
    page = opened(visit, "scan.ply", header.encode() + points.tobytes(), "of 20,000 rows are flagged")
    press(page, "Pick row 1")
    press(page, "Keep")
    expect(page.get_by_text("You kept 1 row.")).to_be_visible()
    if flat:
        press(page, "Remove z")
        expect(page.get_by_role("img", name="Every row, by x, y", exact=True)).to_be_visible()
    press(page, "Lasso")
    settled(page)
    plot = page.locator(".dv-all-rows")
    pixels = np.array(
        plot.evaluate("node => node.inspected.spots.filter(spot => spot.row > 1).map(spot => spot.pixel)")
    )
    corner = np.array([plot.bounding_box()["x"], plot.bounding_box()["y"]])
    (left, top), (right, bottom) = corner + pixels.min(axis=0) - 4, corner + pixels.max(axis=0) + 4
    page.mouse.move(left, top)
    page.mouse.down()
    for x, y in ((right, top), (right, bottom), (left, bottom)):
        page.mouse.move(x, y, steps=3)
    page.mouse.up()
    expect(page.locator(".dv-reason")).to_contain_text("picked: 19,998 ordinary")
    press(page, "Drop")
    press(page, "Undo")
    settled(page)
    press(page, "row")
    press(page, "Pick row 2")
    page.keyboard.press("d")
    decided = page.get_by_text("You dropped 1 row and kept 1 row.")
    expect(decided).to_be_visible()
    page.get_by_role("slider", name="Strictness").press("End")
    page.wait_for_url(re.compile("strictness"))
    go_to(page, "Paper")
    expect(page.get_by_text("Where we differ")).to_be_visible()
    go_to(page, "Outliers")
    expect(decided).to_be_visible()
    page.wait_for_url(re.compile("outliers.*source=upload"))
    settled(page)
    page.reload()
    expect(decided).to_be_visible()
    settled(page)
    assert taken(page, "Download", "19,999 kept rows (PLY)").endswith(np.delete(points, 1, axis=0).tobytes())


def test_a_zoom_brings_the_marks_of_rows_that_shared_one(visit):
    page = visit("outliers?v=2&n=50000")
    expect(page.get_by_text("of 50,000 rows")).to_be_visible()
    settled(page)
    plot = page.locator(".dv-all-rows")
    within = "node => node.inspected.spots.filter(spot => spot.where === 'within').map(spot => spot.row)"
    before = set(plot.evaluate(within))
    plot.hover()
    page.mouse.wheel(0, -1500)
    page.wait_for_timeout(300)
    settled(page)
    after = set(plot.evaluate(within))
    assert len(after - before) > len(after) / 2
    expect(page.locator(".dv-legend")).to_contain_text("beyond the axes")


def test_repairs_and_a_filter_become_steps_with_conditions_and_a_list_of_changes(visit, cases):
    file = cases / "slips-and-swaps.csv"
    page = opened(visit, file.name, file.read_bytes(), "10 of .* rows are flagged")
    offer = page.get_by_role("listitem").filter(has_text="Divide lo by 10")
    expect(offer).to_contain_text("0 → ")
    offer.get_by_role("button", name="Apply").dblclick()
    expect(page.get_by_text(re.compile("^4 of .* You corrected 6 rows"))).to_be_visible()
    page.get_by_label("Column to filter by").select_option(label="lo")
    page.get_by_label("Filter", exact=True).fill(">hi")
    page.keyboard.press("Enter")
    press(page, "Pick all 4")
    settled(page)
    page.get_by_label("The cell's value").fill("hi")
    page.keyboard.press("Enter")
    expect(page.get_by_text(re.compile("^None of .* You corrected 10 rows"))).to_be_visible()
    stored = json.loads(taken(page, "Decisions", "Download the 2 steps"))
    assert stored["table"] == file.name and stored["steps"][1]["where"] == {"lo": ">hi"}
    assert taken(page, "Download", "The changes") == cleaning_of(file, stored).changes_file(".csv")
    page.get_by_role("button", name="Decisions").click()
    page.get_by_text("List the changes").click()
    expect(page.get_by_role("row").filter(has_text="lo is 780")).to_contain_text("divide lo by 10")


def test_a_failed_upload_shows_its_error_and_no_cloud(visit):
    page = visit("outliers?v=2&n=50")
    expect(page.locator(".dv-inspector")).to_be_visible()
    upload(page, "a.csv", b"%PDF-1.4")
    expect(page.get_by_role("alert")).to_contain_text("This is a PDF")
    expect(page.locator(".dv-inspector")).to_have_count(0)
