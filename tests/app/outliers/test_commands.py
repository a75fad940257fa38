import threading
from types import SimpleNamespace

from depthviz.app.outliers import page as outliers
from depthviz.app.visitors import state
from depthviz.settings.table import Settings


def test_a_command_waits_for_the_one_before_it_when_two_runs_overlap(monkeypatch):
    visitor = state.Visitor(Settings(), 0, [])
    monkeypatch.setattr(state, "visitor", lambda: visitor)
    commands = [{"number": k + 1, "table": "t", "name": name} for k, name in enumerate(["decide", "undo"])]
    finished = []

    def obey(name):
        if name == "decide":
            second_run.start()
            second_run.join(0.3)
        finished.append(name)

    visitor.desk = desk = SimpleNamespace(key="t", obey=obey)
    second_run = threading.Thread(target=outliers._obey, args=(desk, {"sender": "s", "commands": commands}))
    outliers._obey(desk, {"sender": "s", "commands": commands[:1]})
    second_run.join()
    assert finished == ["decide", "undo"]
