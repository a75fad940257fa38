"""The Outliers page's commands. web/outliers/inspector.js posts them, and is answered with all that it shows."""

import json
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from starlette.exceptions import HTTPException
from starlette.responses import Response

from depthviz.app.outliers.checklist import checklist
from depthviz.app.outliers.payload import payload_of
from depthviz.app.outliers.review import Review
from depthviz.app.outliers.sent import Answer
from depthviz.app.outliers.session import Session, session_of
from depthviz.app.outliers.stored_steps import StoredSteps, restored_steps
from depthviz.app.routes.downloads import PRIVATE
from depthviz.app.visitors.visitor import Visitor
from depthviz.cleaning.hints import Grouping
from depthviz.support.wording import counted


@dataclass(frozen=True)
class Posted:
    table: str
    edition: str  # names the list of steps that the tab holds
    commands: list[dict[str, Any]]  # all that are unanswered; their numbers keep any from counting twice
    stored: dict[str, Any] | None = None  # the tab's steps and picked rows, if it was asked for them


def respond(visitor: Visitor, body: bytes) -> Response:
    try:
        posted = Posted(**json.loads(body))
    except (ValueError, TypeError, RecursionError):
        raise HTTPException(400, "These are not the commands of the Outliers page.") from None
    session = session_of(visitor)
    with session.lock:
        return Response(json.dumps(answer(session, posted)), headers=PRIVATE, media_type="application/json")


def answer(session: Session, posted: Posted) -> Answer | str:
    """Carry out the commands, or name what must come first: the "page" of this table, or the tab's "steps"."""
    review, visitor, table = session.review, session.visitor, posted.table
    if not review or review.key != table or not review.is_judged:
        return "page"
    steps_before, settings_before = visitor.steps[table], visitor.settings
    if posted.stored is not None:
        _restore(session, review, posted.stored)
    if table not in session.stored:
        return "steps"
    stored = session.stored[table]
    revision = review.view.cleaning.revision
    for command in posted.commands:
        given = dict(command)
        if (number := given.pop("number")) <= stored.done:
            continue
        if not _is_ready_for(review, given):
            break
        stored.done = number
        _run(visitor, review, **given)
    if review.view.cleaning.revision != revision:
        visitor.steps[table] = review.view.cleaning.steps
    has_changed = visitor.steps[table] is not steps_before or visitor.settings is not settings_before
    return Answer(
        done=stored.done,
        steps=stored.update(visitor.steps[table], edition=posted.edition),
        unreviewed=visitor.unreviewed.get(table),
        isPageStale=has_changed or table in session.to_open,
        payload=payload_of(review) if review.is_judged else None,
    )


def _is_ready_for(review: Review, command: dict[str, Any]) -> bool:
    """Whether the flags are there that a command may be about, and its item of the checklist."""
    if not review.is_judged:
        return False
    return "item" not in command or review.suggestions is not None or command["item"] in checklist(review.view, None)


def _run(visitor: Visitor, review: Review, name: str, **given: Any) -> None:
    item = checklist(review.view, review.suggestions).get(given["item"]) if name == "answer" else None
    if item and isinstance(item.offer, Grouping):
        visitor.change(replace(visitor.settings, group=item.offer.column))
    else:
        review.run(name, **given)


def _restore(session: Session, review: Review, stored: dict[str, Any]) -> None:
    """Go on from what the tab has stored of this table, which is empty if it has never met it."""
    visitor, table = session.visitor, review.key
    session.stored[table] = StoredSteps()
    if not stored:
        return
    visitor.unreviewed[table] = visitor.unreviewed.get(table) or stored["unreviewed"]
    if stored["picked"] and max(stored["picked"]) < len(review.view.table):
        review.pick_rows(np.array(stored["picked"]), column=stored["column"])
    steps, lost = restored_steps(stored, visitor.steps[table])
    if steps or visitor.steps[table]:
        session.replace_steps(review, steps)
    if stored["lost"]:
        lost += f" The connection broke before the last {counted(stored['lost'], 'decision')}, so check them."
    session.remarks[table] += [lost] if lost else []
