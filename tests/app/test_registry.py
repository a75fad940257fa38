import time

import pytest

from depthviz.app.visitors import registry
from depthviz.app.visitors.visitor import File, Visitor
from depthviz.settings.table import Settings


@pytest.fixture(autouse=True)
def nobody(monkeypatch):
    monkeypatch.setattr(registry, "VISITORS", {})


def visitor(*, gone_for=None, data=b"1,2"):
    new = Visitor(Settings(), 0, [], file=File("a.csv", data), loaded="a cloud")
    if gone_for is not None:
        new.left_at = time.monotonic() - gone_for
    registry.VISITORS[new.name] = new
    return new


def test_a_closed_tab_loses_its_results_after_a_minute_and_its_file_after_half_a_day():
    visitors = [visitor(gone_for=seconds) for seconds in (None, 5, 70, 13 * 3600)]
    assert registry.let_go() and not registry.let_go()
    assert [bool(one.loaded) for one in visitors] == [True, True, False, False]
    assert [bool(one.file) for one in visitors] == [True, True, True, False]
    assert [registry.is_present(one.name) for one in visitors] == [True, False, False, False]


def test_past_the_budget_the_oldest_files_go_and_never_that_of_an_open_tab(monkeypatch):
    monkeypatch.setenv("DEPTHVIZ_MEMORY_MB", "4")  # 2.5 MB for files
    shared = bytes(10**6)
    present = visitor(data=bytes(10**6))
    recent, reloaded = visitor(gone_for=100, data=shared), visitor(gone_for=200, data=shared)
    visitor(gone_for=300, data=bytes(10**6))
    registry.let_go()
    assert list(registry.VISITORS.values()) == [present, recent, reloaded]
