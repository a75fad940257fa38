"""Start the app and a browser, for the browser tests and the benchmarks."""

import contextlib
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

DEPTHVIZ = [sys.executable, "-m", "depthviz"]
CHROMIUMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")  # the first is the quickest


def streamlit_run(script):
    return [sys.executable, "-m", "streamlit", "run", script, "--server.headless=true", "--server.port"]


class Server(NamedTuple):
    url: str
    process: subprocess.Popen
    log: object

    def output(self):
        self.log.seek(0)
        return self.log.read()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for_port(port, process):
    while process.poll() is None:
        with contextlib.suppress(OSError), socket.create_connection(("localhost", port)):
            return
        time.sleep(0.05)
    raise RuntimeError(f"{process.args} ended with {process.returncode} before it listened")


@contextlib.contextmanager
def serve(command=(*DEPTHVIZ, "--no-browser", "--port"), **options):
    """`command` ends with the flag that takes the port."""
    port = free_port()
    with tempfile.TemporaryFile("a+") as log:
        process = subprocess.Popen([*command, str(port)], stdout=log, stderr=log, **options)
        try:
            wait_for_port(port, process)
            yield Server(f"http://localhost:{port}/", process, log)
        finally:
            process.kill()
            process.wait()


@contextlib.contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, CHROMIUMS)), None)
    flags = ["--disable-gpu", "--enable-unsafe-swiftshader", "--disable-background-networking"]
    # Each window would otherwise load the pages of its own address bar, which takes a third of a test's time.
    flags.append("--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,OptimizationHints,MediaRouter,Translate")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path, args=flags) as browser:
        yield browser


@contextlib.contextmanager
def idle_visitor(server):
    """Someone who has the first screen open, without the cost of a browser."""
    from streamlit.proto.BackMsg_pb2 import BackMsg
    from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
    from websockets.sync.client import connect

    url = server.url.replace("http", "ws") + "_stcore/stream"
    with connect(url, subprotocols=["streamlit"], max_size=None, proxy=None) as link:
        link.send(BackMsg(rerun_script={"query_string": ""}).SerializeToString())
        while not ForwardMsg.FromString(link.recv(timeout=90)).HasField("script_finished"):
            pass
        yield
