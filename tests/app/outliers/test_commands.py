import json
import threading

import pytest

from depthviz.app.outliers.review import Review
from depthviz.app.outliers.session import session_of
from depthviz.app.outliers.stored_steps import StoredSteps, restored_steps
from depthviz.app.routes.commands import respond
from depthviz.app.visitors.visitor import Loaded, Visitor
from depthviz.cleaning.file import read_steps, step_text
from depthviz.datasets.bundled import load_example
from depthviz.settings.table import Settings

STARS = Loaded(load_example("stars"), table_key="stars")
DROP = {"name": "decide", "do": "drop", "moves_on": True}


def make_page(visitor):
    review = session_of(visitor).review_of(STARS)
    review.take(review.view.cleaning.outliers)


@pytest.fixture
def visitor():
    visitor = Visitor(Settings(), 0, [])
    make_page(visitor)
    return visitor


def post(visitor, *commands, table="stars", **more):
    numbered = [command | {"number": number} for number, command in enumerate(commands, 1)]
    return json.loads(respond(visitor, json.dumps({"table": table, "edition": "", "commands": numbered, **more})).body)


def dropped_rows(visitor):
    return [step.written()["rows"] for step in visitor.steps["stars"]]


def drops(*rows):
    return read_steps({"do": "drop", "rows": own} for own in rows)


def test_no_command_runs_before_the_tabs_steps_are_known_or_on_another_table(visitor):
    assert post(visitor, DROP) == "steps"
    assert post(visitor, DROP, table="other", stored={}) == "page"
    assert not dropped_rows(visitor)


def test_a_command_that_is_posted_again_counts_once(visitor):
    assert post(visitor, DROP, stored={})["isPageStale"]
    again = post(visitor, DROP, {"name": "walk", "way": 1})
    assert (again["done"], again["isPageStale"], len(dropped_rows(visitor))) == (2, False, 1)


def test_a_waiting_command_follows_the_tabs_steps_and_takes_the_row_that_was_picked_there(visitor):
    stored = {"steps": list(map(step_text, drops([2]))), "count": 1, "picked": [6], "column": None}
    first = post(visitor, DROP, stored=stored | {"unreviewed": None, "lost": 0})
    assert (first["done"], first["payload"], first["isPageStale"]) == (0, None, True)
    make_page(visitor)
    post(visitor, DROP)
    assert dropped_rows(visitor) == [[2], [7]]


def test_a_command_waits_for_the_one_before_it_when_two_requests_overlap(visitor, monkeypatch):
    post(visitor, stored={})
    finished = []

    def run(_review, name, **_given):
        if name == "decide":
            second.start()
            second.join(0.3)
        finished.append(name)

    monkeypatch.setattr(Review, "run", run)
    second = threading.Thread(target=post, args=(visitor, DROP, {"name": "undo"}))
    post(visitor, DROP)
    second.join()
    assert finished == ["decide", "undo"]


def test_the_tab_is_sent_what_it_lacks_and_everything_if_it_missed_an_answer():
    stored = StoredSteps()
    first, second, third = drops([1], [2], [3])
    edition = stored.update([first, second], edition="")["edition"]
    sent = stored.update(steps := [first, third], edition=edition)
    assert (sent["start"], sent["following"]) == (1, [step_text(third)])
    sent = stored.update(steps, edition=edition)
    assert (sent["start"], len(sent["following"])) == (0, 2)
    assert stored.update(steps, edition=sent["edition"]) is None


def test_steps_that_are_too_large_for_the_tab_come_from_the_server_or_are_said_to_be_lost():
    steps = drops([1], range(2, 300_000))
    sent = StoredSteps().update(steps, edition="")
    stored = {"steps": sent["following"], "count": sent["count"]}
    assert (len(stored["steps"]), stored["count"]) == (1, 2)
    assert restored_steps(stored, steps) == (steps, "")
    left, warning = restored_steps(stored, [])
    assert len(left) == 1 and "last 1 step" in warning
