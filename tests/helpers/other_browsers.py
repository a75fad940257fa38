"""The system's Firefox and WebKit, driven by WebDriver. Playwright can drive only builds of its own."""

import contextlib
import http.client
import json
import os
import shutil
import subprocess
from collections.abc import Callable
from typing import NamedTuple

from serving import free_port, wait_for_port
from websockets.sync.client import connect

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
WEBKIT = shutil.which("Xvfb") and shutil.which("WebKitWebDriver")
WINDOW = {"width": 1366, "height": 768}
PATIENCE = 90  # seconds


class Tab(NamedTuple):
    run: Callable  # gives the value of an expression, or of its promise
    use_mouse: Callable  # performs WebDriver's actions of the mouse


@contextlib.contextmanager
def _running(command, **options):
    with subprocess.Popen(
        command, **{"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, **options}
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


def _as_json(script):
    return f"(async () => JSON.stringify(await ({script})))()"


def _of_the_mouse(actions):
    return [{"type": "pointer", "id": "mouse", "actions": actions}]


@contextlib.contextmanager
def firefox(url, folder):
    port = free_port()
    command = [FIREFOX, "--headless", "--offline", "--profile", str(folder), "--remote-debugging-port", str(port)]
    with _running(command) as process:
        wait_for_port(port, process)
        with connect(f"ws://127.0.0.1:{port}/session", max_size=None, proxy=None) as link:

            def send(method, **params):
                link.send(json.dumps({"id": 1, "method": method, "params": params}))
                answer = json.loads(link.recv(timeout=PATIENCE))
                assert answer["type"] == "success", answer
                return answer["result"]

            def run(script):
                found = send("script.evaluate", expression=_as_json(script), target=tab, awaitPromise=True)
                return json.loads(found["result"]["value"])

            send("session.new", capabilities={})
            tab = {"context": send("browsingContext.create", type="tab")["context"]}
            send("browsingContext.setViewport", **tab, viewport=WINDOW)
            send("browsingContext.navigate", **tab, url=url, wait="complete")
            yield Tab(run, lambda actions: send("input.performActions", **tab, actions=_of_the_mouse(actions)))


@contextlib.contextmanager
def _screen():
    """The name of a virtual display, since WebKitGTK has no headless mode."""
    with _running(["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24"], stdout=subprocess.PIPE) as process:
        yield f":{int(process.stdout.readline())}"


@contextlib.contextmanager
def webkit(url, folder):
    port = free_port()

    def send(method, path, **body):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as link:
            link.request(method, path, json.dumps(body))
            answer = link.getresponse()
            assert answer.status == 200, answer.read()
            return json.load(answer)["value"]

    def run(script):
        return json.loads(send("POST", f"{session}/execute/sync", script=f"return {_as_json(script)}", args=[]))

    with (
        _screen() as display,
        _running([WEBKIT, f"--port={port}"], env={**os.environ, "DISPLAY": display, "HOME": str(folder)}) as driver,
    ):
        wait_for_port(port, driver)
        session = "/session/" + send("POST", "/session", capabilities={})["sessionId"]
        try:
            send("POST", f"{session}/url", url=url)
            yield Tab(run, lambda actions: send("POST", f"{session}/actions", actions=_of_the_mouse(actions)))
        finally:
            send("DELETE", session)
