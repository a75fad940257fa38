import io
import itertools
import json
import re

import pandas as pd
import pytest
from actions import choose, download, enter, go_to, press, settled, source, unfold, upload
from playwright.sync_api import expect

import depthviz as dv
from depthviz.cli import main
from depthviz.datasets.generators import generate
from depthviz.player import bundle

NASTY = [
    "<img src=x onerror=alert(1)>",
    "**bold** [a](b) $x$",
    "=1+1",
    ":smile: www.example.invalid :red[x]",
    "%{x} &amp;",
]


def test_compare_judges_the_run_and_gives_its_numbers(visit):
    page = visit("compare?n=300")
    depths = dv.depth(generate("gaussian", 300).points)
    expect(
        page.get_by_text(f"Right: the run chose row {depths.argmax() + 1}, and exact depths choose the same")
    ).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(8)
    numbers = pd.read_csv(io.BytesIO(download(page, page.get_by_role("button", name="CSV").first)))
    assert numbers["depth"].tolist() == pytest.approx(depths.tolist())
    press(page, "Repeat")
    expect(page.get_by_text(re.compile("Wrong answers against δ = 0.01: tight 0 of 20.*paper 0 of 20"))).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(10)


@pytest.mark.parametrize(
    ("query", "says"),
    [
        ("source=draw&points=0,0;1,0;0,1", "All gaps are zero"),
        ("source=draw&points=" + "1,1;" * 30, "All gaps are zero"),
        ("shape=grid&n=300", "a gap of zero cannot be drawn"),
        ("shape=ring&n=300&question=threshold&level=0.012", "no cheaper than computing every depth exactly"),
        ("n=50&d=3&kind=halfspace&question=ranking", "this depth cannot be sampled"),
        ("n=300&kind=oja&question=lstatistic&epsilon=0.05&schedule=experiment", "carries no guarantee"),
    ],
)
def test_compare_on_edge_cases(visit, query, says):
    page = visit(f"compare?{query}")
    expect(page.get_by_text(says).first).to_be_visible()
    expect(page.get_by_role("button", name="Repeat", exact=True)).to_be_visible()


def test_compare_asks_before_long_work(visit):
    page = visit("compare?n=3000&d=3&epsilon=0.2")
    press(page, "Compute them")
    press(page, "Cancel")
    expect(page.get_by_text("Exact depths of all points: cancelled.")).to_be_visible()


def test_paper_opens_on_stored_results(visit):
    page = visit("paper")
    expect(page.get_by_role("row", name="Depth of the median")).to_contain_text("about 1/40.250")
    expect(page.get_by_text("Made by depthviz reproduce on")).to_be_visible()
    source(page, "Ring 2D")
    expect(page.get_by_text("no line to fit")).to_be_visible()
    page.get_by_role("button", name="Rerun the quick set").first.click()
    press(page, "Cancel")
    expect(page.get_by_text("The quick set: cancelled.")).to_be_visible()


def test_outliers_from_upload_to_download(visit, examples, tmp_path, monkeypatch, capsys):
    page = visit("outliers")
    data = (examples / "stars.csv").read_bytes().replace(b",", b";").replace(b".", b",")
    upload(page, "stars.csv", data)
    expect(page.get_by_text(re.compile(r"\d of 47 rows are flagged"))).to_be_visible()
    press(page, "Pick row 11")
    expect(page.get_by_text("Row 11 is flagged")).to_be_visible()
    plot = page.locator(".dv-linked .js-plotly-plot")
    settled(page)
    assert plot.evaluate("plot => plot.data.at(-1).x") == [3.49]
    place = plot.evaluate("plot => plot.data[0].customdata.indexOf(16)")
    box = plot.locator(".scatterlayer .trace").first.locator(".point").nth(place).bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    expect(plot.locator(".hovertext")).to_be_visible()
    page.mouse.down()
    page.mouse.up()
    expect(page.locator(".dv-table [aria-current] button")).to_have_text("17")
    press(page, "row")
    expect(page.locator(".dv-table tbody button").first).to_have_text("1")
    assert b"<svg" in download(page, page.get_by_role("button", name="SVG").first)
    assert download(page, page.get_by_role("button", name="PNG").first).startswith(b"\x89PNG")
    page.get_by_role("button", name="Download").first.click()
    table = pd.read_excel(io.BytesIO(download(page, page.get_by_role("button", name="Excel"))), engine="openpyxl")
    flagged = (table.index[table["outlier"]] + 1).tolist()
    assert {11, 20, 30, 34} <= set(flagged) <= {7, 11, 14, 20, 30, 34}
    assert len(pd.read_csv(io.BytesIO(download(page, page.get_by_role("button", name="CSV", exact=True))))) == 47
    monkeypatch.chdir(tmp_path)
    (tmp_path / "stars.csv").write_bytes(data)
    exec(page.get_by_test_id("stCode").locator("code").inner_text())
    assert list(map(int, re.findall(r"\d+", capsys.readouterr().out))) == flagged


def test_verdicts_overrule_the_rule_and_outlive_strictness_pages_and_a_reload(visit):
    page = visit("outliers?v=2&n=50")
    points = generate("uniform", 200, 3).points.astype("<f4")
    points[:2] = [[30, 0, 0], [0, -40, 0]]
    header = "ply\nformat binary_little_endian 1.0\nelement vertex 200\n{}end_header\n"
    upload(
        page,
        "scan.ply",
        header.format("".join(f"property float {name}\n" for name in "xyz")).encode() + points.tobytes(),
    )
    expect(page.get_by_text("2 of 200 rows are flagged")).to_be_visible()
    settled(page)
    press(page, "Remove z")
    expect(page.locator(".dv-linked .xtitle")).to_have_text("x")
    settled(page)
    press(page, "Pick row 1")
    press(page, "Keep")
    expect(page.get_by_text("1 dropped and 199 kept")).to_be_visible()
    settled(page)
    box = page.locator(".dv-linked .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 2, box["y"] + 2)
    page.mouse.down()
    for across, down in ((0.5, 0.01), (0.5, 0.5), (0.005, 0.5)):
        page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"], steps=4)
    page.mouse.up()
    expect(page.locator(".dv-reason")).to_have_text("198 rows are picked.")
    press(page, "Drop")
    expect(page.get_by_text("199 dropped and 1 kept")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_text("1 dropped and 199 kept")).to_be_visible()
    page.get_by_role("slider", name="Strictness").press("ArrowRight")
    page.wait_for_url(re.compile("strictness"))
    go_to(page, "Paper")
    expect(page.get_by_text("Where we differ")).to_be_visible()
    go_to(page, "Outliers")
    expect(page.get_by_text("1 dropped and 199 kept")).to_be_visible()
    page.wait_for_url(re.compile("outliers.*source=upload"))
    settled(page)
    page.reload()
    expect(page.get_by_text("1 dropped and 199 kept")).to_be_visible()
    settled(page)
    page.get_by_role("button", name="Download").first.click()
    kept = download(page, page.get_by_role("button", name="199 kept rows (PLY)"))
    assert kept.endswith(points[[0, *range(2, 200)]].tobytes())
    table = pd.read_csv(io.BytesIO(download(page, page.get_by_role("button", name="CSV", exact=True))))
    assert table.loc[:1, ["outlier", "verdict", "verdict_by"]].to_numpy().tolist() == [
        [True, "keep", "user"],
        [True, "drop", "rule"],
    ]


def test_the_page_flags_what_the_command_does_and_keys_walk_through_the_flags(visit, cases, capsys):
    file = cases / "iris-two-typos.csv"
    main(["outliers", str(file), "--json"])
    assert sorted(json.loads(capsys.readouterr().out)["rows"]) == [21, 121]
    page = visit("outliers?v=2&n=50")
    upload(page, file.name, file.read_bytes())
    expect(page.get_by_text("2 of 150 rows are flagged: row 121 (virginica), row 21 (setosa)")).to_be_visible()
    expect(page.locator(".dv-suspect")).to_contain_text("sepal_width 0.32, expected about 3")
    expect(page.locator(".dv-linked .ytitle")).to_have_text("sepal_width")
    page.locator(".dv-reason").click()
    page.keyboard.press("k")
    expect(page.locator(".dv-reason")).to_contain_text("Row 21 (setosa) is flagged")
    expect(page.get_by_text("1 dropped and 149 kept")).to_be_visible()
    suspect = page.locator(".dv-suspect .dv-soft").inner_text()
    expect(page.locator(".dv-linked .ytitle")).to_have_text(suspect)
    assert suspect != "sepal_width"
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".dv-reason")).to_contain_text("You chose to keep it.")


def test_the_camera_of_a_figure_is_where_we_look_for_it(visit):
    page = visit("outliers?v=2&n=40&d=3")
    expect(page.locator(".dv-linked .gl-container canvas")).to_be_visible()
    read = f"plot => {bundle.script('core/plotly-internals.js')}.liveCamera(plot).eye.y"
    assert page.locator(".dv-linked .js-plotly-plot").evaluate(read) == pytest.approx(-1.8)


def test_names_keep_clear_of_a_column_of_outliers(visit):
    page = visit("outliers?source=example&example=stars")
    flagged = page.locator(".dv-linked .scatterlayer .trace").filter(has_text="row 11")
    expect(flagged.locator(".textpoint")).to_have_count(4)
    names, marks = flagged.evaluate(
        "trace => ['.textpoint', '.point'].map(kind => [...trace.querySelectorAll(kind)].map(node => "
        "node.getBoundingClientRect().toJSON()))"
    )
    for name, mark in itertools.product(names, marks):
        x, y = mark["x"] + mark["width"] / 2, mark["y"] + mark["height"] / 2
        assert not (name["left"] < x < name["right"] and name["top"] < y < name["bottom"])


def test_users_text_stays_text_and_stays_theirs(visit):
    points = generate("gaussian", 40).points.round(3)
    points[:3] += [[30, 0], [0, 20], [-10, -10]]
    frame = pd.DataFrame({NASTY[0]: points[:, 0], NASTY[1]: points[:, 1], "name": [*NASTY[2:], *["plain"] * 37]})
    page = visit("outliers")
    upload(page, "*a* <b>.csv", frame.to_csv(index=False).encode())
    headline = page.get_by_text("of 40 rows are flagged").locator("..")
    for label in NASTY[2:]:
        expect(headline).to_contain_text(label)
        expect(page.get_by_role("cell", name=label)).to_be_visible()
    expect(page.locator(".dv-linked .xtitle")).to_have_text(NASTY[0])
    expect(page.locator(".dv-linked .textpoint").filter(has_text=NASTY[4])).to_have_count(1)
    expect(page.locator(".dv-reason")).to_contain_text(NASTY[1])
    expect(page.locator(".dv-cells")).to_contain_text(NASTY[0])
    page.get_by_role("button", name="Preview and reading options").click()
    expect(page.get_by_role("columnheader", name=f"{NASTY[1]} (number)")).to_be_visible()
    assert page.locator("img[src=x], a[href*=invalid], a[href=b], .katex").count() == 0
    page.keyboard.press("Escape")
    go_to(page, "Explore")
    expect(page.locator(".dv-cloud")).to_have_attribute("aria-label", f"The cloud, by {NASTY[0]}, {NASTY[1]}")
    settled(page)
    expect(visit(page.url).locator(".dv-introduction")).to_contain_text("2,000 points")


def test_an_ambiguous_file_and_a_sheet_are_settled_on_the_page(visit):
    page = visit("outliers")
    book = io.BytesIO()
    upload(page, "a.tsv", b"a\tb\n1,234\t5\n2,345\t6\n3,456\t8\n4,567\t1\n")
    expect(page.get_by_role("alert")).to_contain_text("could be 1234 or 1.234")
    page.get_by_role("button", name="Preview and reading options").click()
    choose(page, "Decimal mark", "comma")
    expect(page.locator(".dv-cells")).to_contain_text(re.compile(r"\b[1-4]\.(234|345|456|567)"))
    page.keyboard.press("Escape")
    with pd.ExcelWriter(book) as sheets:
        for name, n in (("first", 20), ("second", 30)):
            pd.DataFrame(generate("uniform", n).points, columns=["p", "q"]).to_excel(sheets, sheet_name=name)
    upload(page, "book.xlsx", book.getvalue())
    expect(page.get_by_text(re.compile("of (the )?20 rows"))).to_be_visible()
    choose(page, "Sheet", "second")
    expect(page.get_by_text(re.compile("of (the )?30 rows"))).to_be_visible()


def test_a_run_that_a_click_cuts_short_loses_no_setting(visit, server):
    """Streamlit drops what such a run had yet to send: here, from the slider on."""
    page = visit("about:blank")
    link = {"state": "open"}

    def relay(socket):
        def to_page(message):
            if link["state"] == "open" and b"Strictness" in message:
                link["state"] = "cut"
            if link["state"] != "cut":
                socket.send(message)

        upstream = socket.connect_to_server()
        upstream.on_message(to_page)

    page.route_web_socket("**/stream", relay)
    page.goto(server.url + "outliers?n=50&strictness=3.5")
    unfold(page, "More about the cloud")
    page.wait_for_timeout(2000)
    assert link["state"] == "cut"
    link["state"] = "mended"
    for seed in (1, 2):
        enter(page, "Cloud seed", seed)
        page.wait_for_url(re.compile(f"cloud_seed={seed}"))
    assert "strictness=3.5" in page.url
