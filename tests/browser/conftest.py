import re
from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect
from serving import chromium, serve

from depthviz.cli import main

PATIENCE = 90_000  # a first use compiles kernels, while another test may be using the other core
expect.set_options(timeout=PATIENCE)
# Opened at /compare, Streamlit looks for its server under /compare/ as well as at the root.
OWN_PROBE = re.compile(r"/\w+/_stcore/(health|host-config)$")


@pytest.fixture(scope="session")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serve(cwd=tmp_path_factory.mktemp("elsewhere")) as started:
        yield started
        assert "Traceback" not in started.output()


@pytest.fixture(scope="session")
def course_file(tmp_path_factory):
    file = tmp_path_factory.mktemp("course") / "course.html"
    assert main(["course", "-o", str(file)]) == 0
    return file


@pytest.fixture
def visit(browser, server):
    """Opens a page as a new visitor. The test fails on any console error, traceback or request to another host."""
    faults = []
    pages = []

    def on_console(message):
        is_expected = any(words in message.text for words in open_page.expected_errors)
        if message.type == "error" and not is_expected and not OWN_PROBE.search(message.location["url"]):
            faults.append(message.text)

    def on_request(request):
        if not re.match(r"http://localhost:\d+/|data:|blob:|file:", request.url):
            faults.append(request.url)

    def open_page(path="", **options):
        page = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options}).new_page()
        page.set_default_timeout(PATIENCE)
        page.on("console", on_console)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", on_request)
        page.goto(urljoin(server.url, path))
        pages.append(page)
        return page

    open_page.url = server.url
    open_page.expected_errors = []
    yield open_page
    for page in pages:
        if not page.is_closed():
            page.locator("body").inner_text()  # unlike the next call, this gives up on a frozen page
            faults += page.get_by_test_id("stException").all_inner_texts()
        page.context.close()
    assert not faults
