"""A class on one server. The visitors speak Streamlit's websocket protocol, as so many browsers would not fit here.

Playing happens in the browser and never reaches the server, so a visitor only changes a setting and waits.
A run that is watched to its end asks for the exact depths, if the server had no time to spare for them at first.
"""

import json
import random
import re
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import cache, partial
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

import depthviz as dv
from benchmarks.measure import Row
from benchmarks.release import COMMIT, TODAY, released
from depthviz.datasets.generators import generate
from tests.helpers.serving import serve

CHANGES = 5
POLL = 0.4  # seconds between a progress bar's questions
PAUSE = (4, 12)  # seconds that a visitor watches between two changes
CLOUDS = [("gaussian", 2000, 2), ("clusters", 1000, 2), ("grid", 2000, 2), ("skewed", 5000, 2), ("gaussian", 200, 3)]


class Request(NamedTuple):
    visitor: int
    seed: int  # 0 for the first page
    wait: float
    said: str


class Lesson(NamedTuple):
    requests: list[Request]
    cpu_seconds: float
    megabytes: float
    errors: int


class Visitor:
    def __init__(self, socket: Any, query: str) -> None:
        self._socket = socket
        self._routes = HTTPConnection("localhost", socket.remote_address[1])
        self._query = query
        self._seed_box = ""
        self._seed = 0
        self._player = ""
        self._checked = ""  # the run whose check has been asked for
        self._shown: dict[str, Any] = {}
        self._cached: dict[str, ForwardMsg] = {}  # a browser keeps large messages, and is not sent them again

    def _ask(self, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.query_string = self._query
        state.fragment_id = fragment
        state.cached_message_hashes.extend(self._cached)
        state.is_auto_rerun = bool(fragment)
        if self._seed_box:
            state.widget_states.widgets.add(id=self._seed_box, double_value=self._seed)
        if self._checked:
            state.widget_states.widgets.add(id=self._player, json_value=json.dumps({"check": {"id": self._checked}}))
        self._socket.send(message.SerializeToString())

    def _receive(self) -> ForwardMsg:
        message = ForwardMsg.FromString(self._socket.recv(timeout=120))
        if message.metadata.cacheable:
            self._cached[message.hash] = message
        return self._cached.get(message.ref_hash, message)

    def finished_run(self, cloud_seed: int, stop: threading.Event | None = None) -> str:
        """Set the cloud's seed, wait for the whole run as a browser would, and return its last narration."""
        self._seed = cloud_seed
        self._shown = {}
        failure = self._until(lambda: self._shown.get("record", {}).get("finished"), stop)
        return str(self._shown["record"]["rounds"][-1]["narration"]) if failure is None else failure

    def watch_to_the_end(self) -> None:
        if self._shown.get("checkIsQuick"):
            self._checked = self._shown["id"]
            assert self._until(lambda: self._shown["evaluation"]["right"]) is None

    def _until(self, is_done: Callable[[], object], stop: threading.Event | None = None) -> str | None:
        """Wait for a visitor's task.

        The result is None once it is done, or else the error, which is empty after a stop.
        """
        fragment = ""  # of the release's progress bar
        bar: dict[str, str] = {}
        self._ask()
        while not (stop and stop.is_set()):
            message = self._receive()
            element = message.delta.new_element
            if element.HasField("exception"):
                return f"error: {element.exception.message}"
            if element.number_input.label == "Cloud seed":
                self._seed_box = element.number_input.id
            sent = element.bidi_component.bytes
            if b'"widget":"progress"' in sent:
                bar = json.loads(sent)
            if b'"record"' in sent:
                self._player = element.bidi_component.id
                self._shown = json.loads(sent)
            fragment = message.auto_rerun.fragment_id or fragment
            if message.HasField("script_finished") and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                if is_done():
                    return None
                if bar:
                    self._watch(bar, stop)
                else:
                    time.sleep(POLL)
                bar = {}
                self._ask(fragment)
        return ""

    def _watch(self, bar: dict[str, str], stop: threading.Event | None) -> None:
        """Ask for a job's progress, as its bar does, until it has something new."""
        while not (stop and stop.is_set()):
            with closing(self._routes):
                self._routes.request("GET", f"/api/jobs/{bar['job']}", headers={"Depthviz-Tab": bar["tab"]})
                if json.load(self._routes.getresponse())["stamp"] != bar["stamp"]:
                    return
            time.sleep(POLL)


def _student(url: str, number: int, *, watches: bool = False) -> list[Request]:
    shape, n, d = CLOUDS[number % len(CLOUDS)]
    pauses = random.Random(number)
    requests = []
    with connect(url, subprotocols=["streamlit"], max_size=None, proxy=None, open_timeout=60) as socket:
        visitor = Visitor(socket, f"shape={shape}&n={n}&d={d}")
        for seed in (0, *range(10 * number + 1, 10 * number + 1 + CHANGES)):
            began = time.perf_counter()
            said = visitor.finished_run(seed)
            requests.append(Request(number, seed, time.perf_counter() - began, said))
            time.sleep(pauses.uniform(*PAUSE))
            if watches:
                visitor.watch_to_the_end()
    return requests


def _is_right(request: Request) -> bool:
    median = _median_row(*CLOUDS[request.visitor % len(CLOUDS)], request.seed)
    return bool(re.search(rf"rows? {median}\b", request.said))


@cache
def _median_row(shape: str, n: int, d: int, seed: int) -> int:
    return int(dv.depth(generate(shape, n, d, seed).points).argmax()) + 1


def _heavy(url: str, stop: threading.Event) -> None:
    with connect(url, subprotocols=["streamlit"], max_size=None, proxy=None) as socket:
        visitor = Visitor(socket, "n=80000&question=ranking&sort=1")
        seed = 0
        while said := visitor.finished_run(seed, stop):  # each sort takes about a minute of both cores
            assert not said.startswith("error"), said
            seed += 1


def wait_until_idle(process: psutil.Process) -> None:
    """Until the server has loaded its kernels, and any process that compiles for it has ended."""
    time.sleep(7)
    while process.cpu_percent(1) > 5 or any(child.status() != "zombie" for child in process.children()):
        pass


def teach(visitors: int, *, folder: Path = TODAY, heavy: bool = False, watching: bool = False) -> Lesson:
    with serve(cwd=folder) as server, ThreadPoolExecutor(visitors + 1) as pool:
        process = psutil.Process(server.process.pid)
        wait_until_idle(process)
        before = sum(process.cpu_times()[:2])
        url = server.url.replace("http", "ws") + "_stcore/stream"
        stop = threading.Event()
        load = pool.submit(_heavy, url, stop) if heavy else None
        try:
            visits = list(pool.map(partial(_student, url, watches=watching), range(visitors)))
        finally:
            stop.set()
        if load:
            load.result()
        cpu_seconds = sum(process.cpu_times()[:2]) - before
        kilobytes = int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0])
        requests = [request for visit in visits for request in visit]
        return Lesson(requests, cpu_seconds, kilobytes * 1024 / 1e6, server.output().count("Traceback"))


def _row(name: str, lesson: Lesson, *, most_wait: float | None = None) -> Row:
    right = sum(map(_is_right, lesson.requests))
    overall = np.quantile([request.wait for request in lesson.requests], 0.95)
    opening = np.quantile([request.wait for request in lesson.requests if not request.seed], 0.95)
    changes = np.quantile([request.wait for request in lesson.requests if request.seed], 0.95)
    measured = (
        f"{right} of {len(lesson.requests)} right, {lesson.errors} errors; 95% of waits under {overall:.1f} s "
        f"({changes:.1f} s for a change, {opening:.1f} s when all open at once); "
        f"{lesson.cpu_seconds:.0f} CPU seconds, peak {lesson.megabytes:.0f} MB"
    )
    is_right = right == len(lesson.requests) and not lesson.errors
    if most_wait is None:
        return Row(name, "all right, no error", measured, is_right)
    return Row(name, f"all right, 95% of waits under {most_wait} s", measured, is_right and overall < most_wait)


def rows() -> Iterator[Row]:
    old = teach(30, folder=released())
    new = teach(30)
    yield _row("30 visitors", new)
    before, now = (1000 * lesson.cpu_seconds / len(lesson.requests) for lesson in (old, new))
    measured = f"{now / before:.2f} ({now:.0f} ms against {before:.0f} ms)"
    yield Row("The server's CPU for a request", f"no more than {COMMIT}'s", measured, now <= before)
    yield _row("30 visitors who watch every run to its check", teach(30, watching=True))
    yield _row("60 visitors", teach(60), most_wait=2)
    yield _row("30 visitors beside one heavy job", teach(30, heavy=True))
