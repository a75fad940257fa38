import threading

import numpy as np
import pytest

from depthviz.app.background.jobs import JobCache


@pytest.fixture
def present(monkeypatch):
    monkeypatch.setattr("depthviz.app.background.jobs.GRACE", 0)
    return {"ann", "bob"}


def endless(job):
    while True:
        job.progress("Working", 0.5)
        threading.Event().wait(0.005)


def finished(job):
    assert job.ended.wait(30)
    return job


def test_identical_work_is_done_once_beside_a_heavy_job(present):
    cache = JobCache(present.__contains__, most_bytes=1e9)
    calls = []
    heavy = cache.want("ann", "heavy", endless)
    results = [finished(cache.want(who, "key", lambda job: calls.append(1) or 7)).result for who in ("ann", "bob")]
    assert (results, calls, heavy.ended.is_set()) == ([7, 7], [1], False)
    present.clear()


def test_work_stops_only_when_its_last_visitor_has_gone(present):
    cache = JobCache(present.__contains__, most_bytes=1e9)
    job = cache.want("ann", "key", endless)
    cache.want("bob", "key", endless)
    cache.want_only("ann", [])
    assert not job.ended.wait(0.1)
    present.remove("bob")
    assert finished(job).result is None
    assert finished(cache.want("ann", "key", lambda job: "again")).result == "again"


def test_work_outlasts_a_reload_but_not_a_change_of_mind(present, monkeypatch):
    monkeypatch.setattr("depthviz.app.background.jobs.GRACE", 600)
    cache = JobCache(present.__contains__, most_bytes=1e9)
    job = cache.want("ann", "key", endless)
    present.remove("ann")
    cache.want_only("bob", [])
    assert not job.ended.wait(0.1)
    cache.want("bob", "key", endless)
    cache.want_only("bob", [])
    assert finished(job).result is None


def test_the_cache_is_bounded_but_keeps_what_is_on_screen(present):
    cache = JobCache(present.__contains__, most_bytes=25_000)
    finished(cache.want("bob", "shown", lambda job: np.zeros(1000)))
    for key in range(5):
        finished(cache.want("ann", key, lambda job: {"inside": [np.zeros(1000)]}))
        cache.want_only("ann", [key])
    assert [key for key in ("shown", *range(5)) if cache.holds(key)] == ["shown", 3, 4]


def test_an_error_reaches_whoever_waits(present):
    job = finished(JobCache(present.__contains__, most_bytes=1e9).want("ann", "key", lambda job: 1 / 0))
    assert isinstance(job.error, ZeroDivisionError)


def test_a_failure_is_told_to_those_who_waited_and_to_nobody_later(present):
    def fail(job):
        raise MemoryError

    cache = JobCache(present.__contains__, most_bytes=1e9)
    failed = finished(cache.want("ann", "key", fail))
    assert "more memory" in str(failed.error) and cache.want("ann", "key", fail) is failed
    assert finished(cache.want("bob", "key", lambda job: 7)).result == 7


def test_large_results_of_closed_tabs_are_let_go_and_those_on_a_screen_are_not(present, monkeypatch):
    monkeypatch.setattr("depthviz.app.background.jobs.IDLE", -1)
    cache = JobCache(present.__contains__, most_bytes=1e9)
    for who in present:
        finished(cache.want(who, who, lambda job: np.zeros(10**7)))
    present.remove("bob")
    assert (cache.let_go(), cache.holds("ann"), cache.holds("bob")) == (8 * 10**7, True, False)


def test_a_visitor_who_has_left_no_longer_makes_the_server_look_busy(present):
    cache = JobCache(present.__contains__, most_bytes=1e9)
    for who in present:
        cache.want_only(who, [])
    present.remove("bob")
    assert cache.visitors == 1
