"""The page when the server's answers come late, as on a classroom's network."""

import re

from actions import download, enter, press, settled, unfold
from playwright.sync_api import expect
from serving import idle_visitor
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class SlowLink:
    """A page's connection, on which the server's messages can be held back."""

    def __init__(self, page):
        self.page = page
        self.held = None
        page.route_web_socket("**/stream", self._connect)

    def _connect(self, socket):
        self.socket = socket
        socket.connect_to_server().on_message(self._pass_on)

    def _pass_on(self, message):
        if self.held is None:
            self.socket.send(message)
        else:
            self.held.append(message)

    def hold(self):
        self.held = []

    def wait_for_pages(self, count):
        while sum(ForwardMsg.FromString(message).HasField("script_finished") for message in self.held) < count:
            self.page.wait_for_timeout(20)

    def release(self):
        while self.held:
            self.socket.send(self.held.pop(0))
        self.held = None


def slowly_visited(visit, path):
    page = visit("about:blank")
    link = SlowLink(page)
    page.goto(visit.url + path)
    expect(page.locator(".dv-cost-legend")).to_contain_text("theory's bound")
    settled(page)
    return page, link


def test_an_earlier_run_comes_back_although_the_browser_has_just_let_go_of_it(visit):
    page, link = slowly_visited(visit, "?v=2&n=201")
    for n in (202, 201, 203):
        enter(page, "Points", n)
        expect(page.locator(".dv-introduction")).to_contain_text(f"{n} points")
    link.hold()
    for count, n in enumerate((202, 201), 1):
        enter(page, "Points", n)
        link.wait_for_pages(count)
    link.release()
    expect(page.locator(".dv-introduction")).to_contain_text("201 points")
    settled(page)


def test_a_setting_that_the_server_has_changed_is_not_undone_by_the_browsers_old_value(visit):
    page, link = slowly_visited(visit, "?v=2&n=50&epsilon=0.1")
    unfold(page, "Depth, strategy and risk")
    link.hold()
    press(page, "Run Algorithm 1 as published")
    link.wait_for_pages(1)
    enter(page, "Points", 60)
    link.wait_for_pages(2)
    link.release()
    page.wait_for_url(re.compile("n=60"))
    expect(page.locator(".dv-introduction")).to_contain_text("60 points")
    assert "schedule=paper" in page.url and "epsilon" not in page.url
    expect(page.get_by_role("spinbutton", name="ε")).to_have_value("0")


def test_a_download_outlasts_the_pages_of_other_visitors(visit, server):
    page, _ = slowly_visited(visit, "?v=2&n=50")
    press(page, "Share and save")

    def after_other_pages(route):
        with idle_visitor(server), idle_visitor(server):
            route.continue_()

    page.route("**/api/downloads/*", after_other_pages)
    assert b"row" in download(page, page.get_by_role("button", name="The full answer"))
