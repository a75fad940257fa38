"""Depth within groups, and the DD-plot of two of them."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.depth.subject import MENU_WIDTH, Subject
from depthviz.app.display import text, widgets
from depthviz.app.inputs import controls
from depthviz.app.visitors import state
from depthviz.depths import depth_name
from depthviz.io.tables.grouping import MOST_GROUPS, group_columns, group_labels
from depthviz.planning.table_depths import table_depths
from depthviz.plots import summaries
from depthviz.plots.on_screen import rows_to_draw
from depthviz.report import descriptions
from depthviz.summaries.row_depths import RowDepths, row_depths
from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers
from depthviz.support.wording import listed


class _Group(NamedTuple):
    members: Ints  # those that its depths use
    found: RowDepths


def show(subject: Subject) -> None:
    column = _column(subject)
    labels = group_labels(subject.cloud, column)
    members = {str(name): rows for name, rows in checks.as_groups(labels, len(labels)).items()}
    large = {name: rows for name, rows in members.items() if len(rows) > subject.d}
    small = [name for name in dict.fromkeys(group_labels(subject.table, column)) if name not in large]
    too_few = (
        f"A depth in {subject.d} columns needs {subject.d + 1} rows with no missing cell, which these groups lack: "
        f"{listed(small)}."
    )
    if len(large) < 2:
        raise InputError(f"A DD-plot needs two groups of '{column}'. {too_few}")
    with subject.bar:
        controls.control("kind", width=MENU_WIDTH, help=None)
        first = st.selectbox("DD-plot of", list(large), width=MENU_WIDTH)
        second = st.selectbox("against", [name for name in large if name != first], width=MENU_WIDTH)
    kind = state.settings().kind
    key = ("groups", subject.cloud.digest, hash(tuple(labels)), kind)
    groups = waiting.need(
        key,
        lambda job: _measured(subject.cloud.points, large, kind, Workers(progress=job.progress)),
        "Depths within groups",
    )
    left, right = st.columns(2)
    with right:
        _table(subject, groups, column)
    with left:
        _dd_plot(subject, {name: groups[name] for name in (first, second)}, key=key, order=list(members))
    notes = {note: None for group in groups.values() for note in descriptions.about_row_depths(group.found, subject.d)}
    subject.notes(sum(len(rows) for rows in members.values()), [too_few if small else "", *notes])


def _column(subject: Subject) -> str:
    """Where none is chosen, the first that is no measurement."""
    others = [name for name in group_columns(subject.table) if name not in subject.table.columns]
    if not (state.settings().group or others):
        raise InputError(
            f"The DD-plot needs a group column, with 2 to {MOST_GROUPS} values. Choose one in the sidebar if this data "
            "has any. The Iris example does."
        )
    return state.settings().group or others[0]


def _measured(points: Floats, members: dict[str, Ints], kind: str, workers: Workers) -> dict[str, _Group]:
    """If another depth must stand in for one group, it does for all, so that they can be compared."""
    found = [row_depths(points[rows], kind, workers) for rows in members.values()]
    if plan := next((own.plan for own in found if own.kind != kind), None):
        found = [row_depths(points[rows], plan.kind, workers)._replace(plan=plan) for rows in members.values()]
    return {name: _Group(rows[own.rows], own) for (name, rows), own in zip(members.items(), found, strict=True)}


def _dd_plot(subject: Subject, pair: dict[str, _Group], *, key: tuple[object, ...], order: list[str]) -> None:
    one, other = pair.values()
    kind = one.found.kind
    points = subject.cloud.points
    both = points[np.r_[one.members, other.members]]

    def work(workers: Workers) -> Floats:
        return np.column_stack(
            [table_depths(points[own.members], workers, at=both, kind=kind).values for own in (one, other)]
        )

    depths = waiting.need((*key, *pair), lambda job: work(Workers(progress=job.progress)), "Depths in both groups")
    sides = dict(zip(pair, np.split(np.arange(len(both)), [len(one.members)]), strict=True))
    plot = summaries.dd_plot(depths, sides, rows_to_draw(len(both)), order=order, name=depth_name(kind))
    subject.figure(plot, f"DD-plot of {' and '.join(pair)}")
    is_deeper_in_first = np.sign(depths[:, 0] - depths[:, 1])
    at_home = np.mean(is_deeper_in_first == np.repeat([1, -1], [len(one.members), len(other.members)]))
    text.say(
        f"By {depth_name(kind)}, {at_home:.0%} of these {len(both):,} rows are deeper in their own group. "
        "Groups that are alike lie along the diagonal."
    )


def _table(subject: Subject, groups: dict[str, _Group], column: str) -> None:
    rows = subject.cloud.rows
    name = depth_name(next(iter(groups.values())).found.kind)
    text.say(f"The rows' {name} within each value of {column}:")
    table = {
        "Group": list(groups),
        "Rows used": [f"{len(own.members):,}" for own in groups.values()],
        "Deepest": [_deepest(subject, own) for own in groups.values()],
        "Its depth": [_greatest(own.found) for own in groups.values()],
    }
    text.table(table, "Depth within each group")
    numbers = {
        "row": np.concatenate([rows[own.members] for own in groups.values()]),
        "group": np.repeat(list(groups), [len(own.members) for own in groups.values()]),
        "depth_in_group": np.concatenate([own.found.values for own in groups.values()]),
    }
    widgets.download_numbers("Each row's depth within its group (CSV)", "depth-in-group", lambda: numbers)


def _deepest(subject: Subject, group: _Group) -> str:
    deepest = group.members[group.found.values == group.found.values.max()]
    return "all tie" if len(deepest) == len(group.members) else subject.cloud.name_rows(deepest, most=2)


def _greatest(found: RowDepths) -> str:
    error = f" ± {found.depths.error:.2g}" if found.depths.error else ""
    return f"{found.values.max():.3g}{error}"
