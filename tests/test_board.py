import threading

import numpy as np
import pytest

from depthviz.ui.board import Board


@pytest.fixture
def present(monkeypatch):
    monkeypatch.setattr("depthviz.ui.board.GRACE", 0)
    return {"ann", "bob"}


def endless(job):
    while True:
        job.progress("Working", 0.5)
        threading.Event().wait(0.005)


def finished(job):
    assert job.ended.wait(30)
    return job


def test_identical_work_is_done_once_beside_a_heavy_job(present):
    board, calls = Board(present.__contains__), []
    heavy = board.want("ann", "heavy", endless)
    results = [finished(board.want(who, "key", lambda job: calls.append(1) or 7)).result for who in ("ann", "bob")]
    assert (results, calls, heavy.ended.is_set()) == ([7, 7], [1], False)
    present.clear()


def test_work_stops_only_when_its_last_visitor_has_gone(present):
    board = Board(present.__contains__)
    job = board.want("ann", "key", endless)
    board.want("bob", "key", endless)
    board.want_only("ann", [])
    assert not job.ended.wait(0.1)
    present.remove("bob")
    assert finished(job).result is None
    assert finished(board.want("ann", "key", lambda job: "again")).result == "again"


def test_the_cache_is_bounded_but_keeps_what_is_on_screen(present):
    board = Board(present.__contains__, most_bytes=25_000)
    finished(board.want("bob", "shown", lambda job: np.zeros(1000)))
    for key in range(5):
        finished(board.want("ann", key, lambda job: {"inside": [np.zeros(1000)]}))
        board.want_only("ann", [key])
    assert [key for key in ("shown", *range(5)) if board.holds(key)] == ["shown", 3, 4]


def test_an_error_reaches_whoever_waits(present):
    job = finished(Board(present.__contains__).want("ann", "key", lambda job: 1 / 0))
    assert isinstance(job.error, ZeroDivisionError)
