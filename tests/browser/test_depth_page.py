import itertools
import re

import numpy as np
import pandas as pd
import pytest
from actions import choose, go_to, press, settled, source, upload
from playwright.sync_api import expect

import depthviz as dv

VIEWS = ("Contours", "Bagplot", "Centres", "Ellipses", "Groups")


@pytest.mark.parametrize(
    ("query", "says"),
    [
        (
            "source=example&example=stars&kind=halfspace",
            ["The contours are exact", "rows 11, 20, 30, 34", "has depth 19/47", "MCD distance has 6", "needs a group"],
        ),
        (
            "source=example&example=iris",
            [
                "convex hull of the rows",
                "3 times the bag",
                "go by simplicial depth",
                "MCD distance has",
                "differ in location",
            ],
        ),
        (
            "source=draw&points=" + "1,1;" * 9,
            ["no contours", "It holds 9 of the 9", "no deeper half", "needs 10 rows", "needs a group"],
        ),
    ],
)
def test_every_view_says_what_it_shows_and_has_its_own_link(visit, query, says):
    page = visit(f"depth?v=2&{query}")
    for name, words in zip(VIEWS, says, strict=True):
        source(page, name)
        expect(page.get_by_text(words)).to_be_visible()
        if name != "Contours":  # the default is left out of a link
            expect(page).to_have_url(re.compile(f"view={name.lower()}"))


def test_two_depths_stand_on_the_same_axes_and_the_slider_moves_the_level(visit):
    page = visit("depth?v=2&source=example&example=stars&kind=halfspace&beside=oja&inside=100")
    expect(page.get_by_text("holds the 100% of the rows whose depth is at least 1/47")).to_be_visible()
    expect(page.get_by_text("the contours come from a grid")).to_be_visible()
    plots = page.locator(".js-plotly-plot")
    expect(plots).to_have_count(2)
    one, other = plots.evaluate_all("plots => plots.map(({ layout }) => [layout.xaxis.range, layout.yaxis.range])")
    assert one == other


def test_a_wide_table_gets_a_depth_that_suits_it_and_says_which_rows_it_uses(visit):
    rng = np.random.default_rng(0)
    site = np.repeat([1, 2, 3], 60)
    table = pd.DataFrame(rng.normal(size=(180, 12)) + 10 * site[:, None]).add_prefix("m").round(2).assign(site=site)
    table.iloc[:9, 3] = np.nan
    page = visit("depth?v=2&n=50")
    upload(page, "wide.csv", table.to_csv(index=False).encode())
    expect(page.get_by_text(re.compile("In 13 columns simplicial depth .* projection depth is used"))).to_be_visible()
    settled(page)
    choose(page, "Group column", "site")
    expect(page.get_by_text("In 12 columns simplicial depth")).to_be_visible()
    for name in VIEWS:
        source(page, name)
        expect(page.get_by_text("uses 171 of the 180 rows: it leaves out 9 rows with a missing cell")).to_be_visible()
    expect(page.locator(".xtitle").last).to_have_text("spatial depth within 1")


def test_the_pair_of_groups_travels_in_the_link_and_the_test_is_the_librarys(visit):
    page = visit("depth?v=2&source=example&example=iris&view=groups&kind=mahalanobis&second=virginica")
    flowers = dv.example("iris").points[:, :3]
    test = dv.two_sample_test(flowers[50:100], flowers[100:], "mahalanobis")
    choose(page, "DD-plot of", "versicolor")
    source(page, "Centres")
    expect(page.get_by_text("Coordinate-wise median").first).to_be_visible()
    source(page, "Groups")
    expect(page.locator(".ytitle").last).to_contain_text("virginica")
    expect(page.get_by_text(f"(Liu and Singh, 1993), p = {test.p_spread:.2g}.")).to_be_visible()
    expect(page).to_have_url(re.compile("first=versicolor&second=virginica"))


def test_logs_are_offered_for_a_wide_column_and_serve_the_other_pages_too(visit):
    table = pd.DataFrame(np.random.default_rng(0).lognormal(0, [2.5, 0.2], (80, 2)), columns=["mass", "ratio"])
    page = visit("depth?v=2&n=50&view=bagplot")
    upload(page, "animals.csv", table.to_csv(index=False).encode())
    expect(page.locator(".xtitle")).to_have_text("mass")
    choose(page, "Take logs of", "mass")
    expect(page.locator(".xtitle")).to_have_text("mass (log scale)")
    page.keyboard.press("Escape")
    go_to(page, "Explore")
    expect(page.locator(".dv-cloud")).to_have_attribute("aria-label", re.compile(r"mass \(log scale\)"))


@pytest.mark.parametrize("size", [(1024, 768), (1920, 1080)])
def test_in_present_each_view_fits_the_screen(visit, size):
    page = visit("depth?v=2&source=example&example=iris&kind=mahalanobis")
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    press(page, "Present")
    for name in VIEWS:
        source(page, name)
        expect(page.locator(".js-plotly-plot").first).to_be_visible()
        settled(page)
        page.wait_for_function(
            "() => [...document.querySelectorAll('.stMain')].every((e) => e.scrollHeight <= e.clientHeight)"
        )


NAME_BOXES = "names => names.filter((name) => name.textContent).map((name) => name.getBoundingClientRect().toJSON())"


def test_the_names_of_far_rows_do_not_cover_one_another(visit):
    table = pd.DataFrame(np.random.RandomState(2).lognormal(sigma=3, size=(60, 3)), columns=["a", "b", "c"])
    page = visit("depth?v=2&n=50&view=ellipses")
    upload(page, "skewed.csv", table.to_csv(index=False).encode())
    names = page.locator(".textpoint text")
    expect(names.filter(has_text="MCD distance").first).to_be_visible()
    boxes = names.evaluate_all(NAME_BOXES)
    assert len(boxes) > 5
    for one, other in itertools.combinations(boxes, 2):
        is_beside = one["right"] <= other["left"] or other["right"] <= one["left"]
        assert is_beside or one["bottom"] <= other["top"] or other["bottom"] <= one["top"]
