"""The page when the server's answers come late, as on a classroom's network."""

from actions import enter, settled
from playwright.sync_api import expect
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


def test_an_earlier_run_comes_back_although_the_browser_has_just_let_go_of_it(visit):
    page = visit("about:blank")
    link = SlowLink(page)
    page.goto(f"{visit.url}?v=2&n=201")
    for n in (202, 201, 203):
        expect(page.locator(".dv-cost-legend")).to_contain_text("theory's bound")
        enter(page, "Points", n)
        expect(page.locator(".dv-introduction")).to_contain_text(f"{n} points")
    link.hold()
    for count, n in enumerate((202, 201), 1):
        enter(page, "Points", n)
        link.wait_for_pages(count)
    link.release()
    expect(page.locator(".dv-introduction")).to_contain_text("201 points")
    settled(page)
