"""Thirty visitors on one server. They speak Streamlit's websocket protocol, as thirty browsers would not fit here.

Playing happens in the browser and never reaches the server, so a visitor only changes a setting and waits.
"""

import json
import random
import re
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

import depthviz as dv
from benchmarks.measure import Row
from depthviz.datasets.generators import generate
from tests.helpers.serving import serve

VISITORS = 30
CHANGES = 5
PAUSE = (4, 12)  # seconds that a visitor watches between two changes


class Visitor:
    def __init__(self, socket: Any, query: str) -> None:
        self._socket = socket
        self._query = query
        self._seed_box = ""
        self._seed = 0

    def _ask(self, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.query_string = self._query
        state.fragment_id = fragment
        state.is_auto_rerun = bool(fragment)
        if self._seed_box:
            state.widget_states.widgets.add(id=self._seed_box, double_value=self._seed)
        self._socket.send(message.SerializeToString())

    def finished_run(self, cloud_seed: int, stop: threading.Event | None = None) -> str:
        """Set the cloud's seed, wait for the whole run as a browser would, and return its last narration."""
        self._seed = cloud_seed
        fragment = ""
        record = None
        self._ask()
        while not (stop and stop.is_set()):
            message = ForwardMsg.FromString(self._socket.recv(timeout=120))
            element = message.delta.new_element
            if element.HasField("exception"):
                return f"error: {element.exception.message}"
            if element.number_input.label == "Cloud seed":
                self._seed_box = element.number_input.id
            if element.bidi_component.json:
                record = json.loads(element.bidi_component.json).get("record", record)
            fragment = message.auto_rerun.fragment_id or fragment
            if message.HasField("script_finished") and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                if record and record["finished"]:
                    return str(record["rounds"][-1]["narration"])
                time.sleep(0.4)
                self._ask(fragment)
        return ""


def _cloud(number: int) -> tuple[str, int, int]:
    return [("gaussian", 2000, 2), ("clusters", 1000, 2), ("grid", 2000, 2), ("skewed", 5000, 2), ("gaussian", 200, 3)][
        number % 5
    ]


def _student(url: str, number: int) -> list[tuple[float, int, int, str]]:
    shape, n, d = _cloud(number)
    pauses = random.Random(number)
    seen = []
    with connect(url, subprotocols=["streamlit"], max_size=None, proxy=None, open_timeout=60) as socket:
        visitor = Visitor(socket, f"shape={shape}&n={n}&d={d}")
        for seed in (0, *range(10 * number + 1, 10 * number + 1 + CHANGES)):
            began = time.perf_counter()
            said = visitor.finished_run(seed)
            seen.append((time.perf_counter() - began, number, seed, said))
            time.sleep(pauses.uniform(*PAUSE))
    return seen


def _is_right(number: int, seed: int, said: str) -> bool:
    depths = dv.depth(generate(*_cloud(number), seed).points)
    return bool(re.search(rf"rows? {np.flatnonzero(depths == depths.max())[0] + 1}\b", said))


def _heavy(url: str, stop: threading.Event) -> None:
    with connect(url, subprotocols=["streamlit"], max_size=None, proxy=None) as socket:
        visitor = Visitor(socket, "n=80000&question=ranking&sort=1")
        seed = 0
        while said := visitor.finished_run(seed, stop):  # each sort takes about a minute of both cores
            assert not said.startswith("error"), said
            seed += 1


def rows() -> Iterator[Row]:
    for d in (2, 3):
        dv.solve(generate("gaussian", 300, d).points)  # so that the server finds its kernels compiled
    for name, heavy in (("30 visitors", False), ("30 visitors beside one heavy job", True)):
        with serve() as server, ThreadPoolExecutor(VISITORS + 1) as pool:
            url = server.url.replace("http", "ws") + "_stcore/stream"
            stop = threading.Event()
            load = pool.submit(_heavy, url, stop) if heavy else None
            try:
                seen = [one for visit in pool.map(_student, [url] * VISITORS, range(VISITORS)) for one in visit]
            finally:
                stop.set()
            if load:
                load.result()
            with open(f"/proc/{server.process.pid}/status") as status:
                memory = int(status.read().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
            errors = server.output().count("Traceback")
        right = sum(_is_right(*one[1:]) for one in seen)
        opening, changes = ([wait for wait, _, seed, _ in seen if bool(seed) == later] for later in (False, True))
        measured = (
            f"{right} of {len(seen)} right, {errors} errors; "
            f"95th percentile wait {np.quantile(changes, 0.95):.1f} s for a "
            f"change, {np.quantile(opening, 0.95):.1f} s when all open at once; peak {memory:.0f} MB"
        )
        yield Row(name, "all right, no error", measured, right == len(seen) and not errors)
