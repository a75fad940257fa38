import threading
from types import SimpleNamespace

from depthviz.app.outliers import page
from depthviz.app.outliers.backup import Backup, restored_steps
from depthviz.app.outliers.session import Session
from depthviz.cleaning.file import read_steps, step_text


def test_a_command_waits_for_the_one_before_it_when_two_runs_overlap(monkeypatch):
    own = Session()
    own.backups["t"] = Backup(token="a", stage="ready")
    monkeypatch.setattr(page, "session", lambda: own)
    monkeypatch.setattr(own, "note_steps", lambda: None)
    commands = [{"number": k + 1, "name": name} for k, name in enumerate(["decide", "undo"])]
    report = {"table": "t", "token": "a", "revision": 0}
    finished = []

    def run(name):
        if name == "decide":
            second_run.start()
            second_run.join(0.3)
        finished.append(name)

    own.review = SimpleNamespace(key="t", run=run)
    second_run = threading.Thread(target=page.take_report, args=(report | {"commands": commands},))
    page.take_report(report | {"commands": commands[:1]})
    second_run.join()
    assert finished == ["decide", "undo"]


def drops(*rows):
    return read_steps({"do": "drop", "rows": own} for own in rows)


def test_the_tab_is_sent_each_step_until_it_confirms_it_and_hears_of_an_undo():
    backup = Backup(stage="ready")
    first, second, third = drops([1], [2], [3])
    backup.confirm(backup.sent([first, second], None)["revision"])
    backup.sent([first], None)
    sent = backup.sent(steps := [first, third], None)
    assert (sent["start"], sent["steps"]) == (1, [step_text(third)])
    backup.confirm(sent["revision"])
    assert backup.sent(steps, None)["steps"] == []


def test_steps_that_are_too_large_for_the_tab_come_from_the_server_or_are_said_to_be_lost():
    steps = drops([1], range(2, 300_000))
    sent = Backup(stage="ready").sent(steps, None)
    assert (len(sent["steps"]), sent["count"]) == (1, 2)
    assert restored_steps(sent, steps) == (steps, "")
    left, warning = restored_steps(sent, [])
    assert len(left) == 1 and "last 1 step" in warning
