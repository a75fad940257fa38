"""The routes lie outside Streamlit's guards, and so need their own."""

import http.client
import json
import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from actions import go_to, narration, opened, press, settled, taken
from playwright.sync_api import expect
from serving import DEPTHVIZ, serve, streamlit_run

ROOT = Path(__file__).parents[2]


def ask(server, path, *, tab="", method="GET", body=None, **headers):
    """The status and the body of an answer."""
    link = http.client.HTTPConnection(urlsplit(server.url).netloc, timeout=60)
    link.request(method, f"/{path}", body, {"Depthviz-Tab": tab, **headers})
    answer = link.getresponse()
    return answer.status, answer.read()


def next_request(page, pattern, act=lambda: None):
    """The path, the tab's name and the body of a request that the page makes."""
    with page.expect_request(pattern) as caught:
        act()
    return urlsplit(caught.value.url).path[1:], caught.value.headers["depthviz-tab"], caught.value.post_data


@pytest.fixture
def stranger(visit):
    """The name of another visitor's tab."""
    page = visit("outliers?v=2&n=50")
    expect(page.locator(".dv-reason")).to_be_visible()
    return next_request(page, "**/api/commands", lambda: page.keyboard.press("n"))[1]


def test_no_visitor_reaches_anothers_table_or_download(visit, server, stranger, examples):
    page = opened(visit, "stars.csv", (examples / "stars.csv").read_bytes(), "4 of 47 rows")
    path, owner, body = next_request(page, "**/api/commands", lambda: page.keyboard.press("d"))
    expect(page.get_by_text("You dropped 1 row.")).to_be_visible()
    settled(page)
    drop = json.dumps(json.loads(body) | {"commands": [{"number": 99, "name": "decide", "do": "drop"}]})
    file = "api/downloads/stars-decisions.json"
    assert ask(server, path, tab=stranger, method="POST", body=drop) == (200, b'"page"')
    for tab in ("", "a guess"):
        assert ask(server, path, tab=tab, method="POST", body=drop)[0] == 404
    for tab in ("", "a guess", stranger):
        assert ask(server, file, tab=tab)[0] == 404
    assert len(json.loads(ask(server, file, tab=owner)[1])["steps"]) == 1
    assert json.loads(ask(server, path, tab=owner, method="POST", body=drop)[1])["steps"]["count"] == 2
    assert owner not in page.url


def test_no_visitor_sees_or_cancels_anothers_job(visit, server, stranger):
    page = visit("compare?v=2&n=20000&d=3&epsilon=0.2")
    path, owner, _ = next_request(page, "**/api/jobs/*", lambda: press(page, "Compute them"))
    for tab in ("", stranger):
        assert [ask(server, path, tab=tab, method=method)[0] for method in ("GET", "DELETE")] == [404, 404]
    assert "status" in json.loads(ask(server, path, tab=owner)[1])
    press(page, "Cancel")
    expect(page.get_by_text("cancelled")).to_be_visible()


def test_other_sites_other_host_names_and_bad_bodies_are_refused(server, stranger):
    post = {"tab": stranger, "method": "POST", "body": json.dumps({"table": "", "edition": "", "commands": []})}
    assert ask(server, "api/commands", **post, Origin=server.url[:-1])[0] == 200
    for origin in ("http://elsewhere.invalid", "http://localhost:1", "null", "http://["):
        assert ask(server, "api/commands", **post, Origin=origin)[0] == 403
    assert ask(server, "api/commands", **post, Host="elsewhere.invalid", Origin="http://elsewhere.invalid")[0] == 403
    assert ask(server, "api/commands", **post, **{"Content-Length": str(10**8)})[0] == 413
    for body in ("{", "[]", "[" * 10**5):
        assert ask(server, "api/commands", **post | {"body": body})[0] == 400


def test_a_download_that_fails_says_why_at_once(visit):
    page = visit("paper")
    page.route("**/api/downloads/*", lambda route: route.fulfill(status=422, body="Row 3 <b>differs</b>."))
    visit.expected_errors.append("status of 422")
    press(page, "The table (CSV)")
    expect(page.get_by_role("alert")).to_have_text("Row 3 <b>differs</b>.")


@pytest.mark.parametrize("command", [[*DEPTHVIZ, "--no-browser", "--port"], streamlit_run("app.py")])
def test_pages_commands_and_downloads_work_under_a_base_path(visit, command, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "class/depth")
    monkeypatch.setenv("STREAMLIT_SERVER_CORS_ALLOWED_ORIGINS", "https://school.invalid")
    with (
        serve(command, cwd=ROOT) as server,
        visit(f"{server.url}class/depth/outliers?source=example&example=stars") as page,
    ):
        expect(page.locator(".dv-reason")).to_contain_text("is flagged")
        page.keyboard.press("d")
        expect(page.get_by_text("You dropped 1 row.")).to_be_visible()
        settled(page)
        assert len(json.loads(taken(page, "Decisions", "Download the"))["steps"]) == 1
        go_to(page, "Learn")
        go_to(page, "Open in Explore")
        expect(narration(page)).to_contain_text("Round")
        assert re.search(r"/class/depth/\?.*source=draw", page.url)
        assert ask(server, "class/depth")[0] in range(300, 400)  # to the slash, which relative addresses need
        script = "class/depth/api/scripts/depthviz"
        assert [ask(server, script, Origin=f"https://{name}.invalid")[0] for name in ("school", "other")] == [200, 403]
