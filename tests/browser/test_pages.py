import io
import re

import pandas as pd
import pytest
from actions import choose, download, enter, go_to, press, settled, source, unfold, upload
from playwright.sync_api import expect

import depthviz as dv
from depthviz.datasets.generators import generate
from depthviz.web import bundle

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
    expect(page.locator(".js-plotly-plot")).to_have_count(4)
    page.get_by_text("Download", exact=True).first.click()
    numbers = pd.read_csv(io.BytesIO(download(page, page.get_by_role("button", name="CSV").first)))
    assert numbers["depth"].tolist() == pytest.approx(depths.tolist())
    press(page, "Repeat")
    expect(page.get_by_text(re.compile("Wrong answers against δ = 0.01: tight 0 of 20.*paper 0 of 20"))).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(6)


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
    page.get_by_text("The gaps, the theorems' details").click()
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


def test_users_text_stays_text_and_stays_theirs(visit):
    points = generate("gaussian", 40).points.round(3)
    points[:3] += [[30, 0], [0, 20], [-10, -10]]
    frame = pd.DataFrame({NASTY[0]: points[:, 0], NASTY[1]: points[:, 1], "name": [*NASTY[2:], *["plain"] * 37]})
    page = visit("outliers")
    upload(page, "*a* <b>.csv", frame.to_csv(index=False).encode())
    for label in NASTY[2:]:
        expect(page.get_by_role("cell", name=label)).to_be_visible()
    expect(page.get_by_role("img", name=f"Every row, by {NASTY[0]}, {NASTY[1]}")).to_be_visible()
    expect(page.locator(".dv-reason")).to_contain_text(NASTY[1])
    expect(page.locator(".dv-cells")).to_contain_text(NASTY[0])
    page.get_by_label("Note").fill(NASTY[1])
    press(page, "Drop")
    settled(page)
    page.get_by_role("button", name="Decisions").click()
    expect(page.get_by_role("listitem").filter(has_text="drop row")).to_contain_text(NASTY[1])
    page.keyboard.press("Escape")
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
    expect(page.locator(".dv-table")).to_be_visible()
    settled(page)
    book = io.BytesIO()
    upload(page, "a.tsv", b"a\tb\n1,234\t5\n2,345\t6\n3,456\t8\n4,567\t1\n")
    expect(page.get_by_role("alert")).to_contain_text("could be 1234 or 1.234")
    page.get_by_role("button", name="Preview and reading options").click()
    choose(page, "Decimal mark", "comma")
    expect(page.locator(".dv-cells")).to_contain_text(re.compile(r"\b[1-4],(234|345|456|567)"))
    page.keyboard.press("Escape")
    go_to(page, "Explore")
    page.get_by_label("Picked row").fill("1")
    expect(page.locator(".dv-story")).to_contain_text("at (1.234, 5)")
    go_to(page, "Outliers")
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


def test_the_camera_of_a_figure_is_where_we_look_for_it(visit):
    page = visit("depth?v=2&n=40&d=3")
    plot = page.locator(".js-plotly-plot").first
    expect(plot.locator(".gl-container canvas")).to_be_visible()
    read = f"plot => {bundle.script('core/plotly-internals.js')}.liveCamera(plot).eye.y"
    assert plot.evaluate(read) == pytest.approx(plot.evaluate("plot => plot.layout.scene.camera.eye.y"))
