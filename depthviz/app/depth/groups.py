"""Depth within groups, and the DD-plot of two of them."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.depth.subject import Subject
from depthviz.app.display import text, widgets
from depthviz.app.inputs import controls
from depthviz.app.visitors import state
from depthviz.depths import depth_name
from depthviz.io.tables.grouping import MOST_GROUPS, group_labels
from depthviz.planning.wide_tables import Plan
from depthviz.plots import summaries
from depthviz.plots.on_screen import rows_to_draw
from depthviz.report import descriptions
from depthviz.summaries.public import two_sample_test
from depthviz.summaries.row_depths import RowDepths, measured
from depthviz.summaries.two_samples import TwoSampleTest, affordable_permutations, can_tell_apart
from depthviz.support import checks
from depthviz.support.arrays import Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers
from depthviz.support.wording import listed

_STAND_IN = "mahalanobis"  # it is quick enough to permute in any number of columns, and minds no unit
_GROUP_WIDTH = 140  # pixels


class _Group(NamedTuple):
    members: Ints  # those that its depths use
    found: RowDepths


def show(subject: Subject) -> None:
    if not subject.group:
        raise InputError(
            f"The DD-plot needs a group column, with 2 to {MOST_GROUPS} values. Choose one in the sidebar if this data "
            "has any. The Iris example does."
        )
    labels = group_labels(subject.cloud, subject.group)
    members = {str(name): rows for name, rows in checks.as_groups(labels, len(labels)).items()}
    large = {name: rows for name, rows in members.items() if len(rows) >= subject.d + 2}
    small = [name for name in dict.fromkeys(group_labels(subject.table, subject.group)) if name not in large]
    too_few = (
        f"A group needs {subject.d + 2} rows with no missing cell in {subject.d} columns, which these lack: "
        f"{listed(small)}."
    )
    if len(large) < 2:
        raise InputError(f"A DD-plot needs two groups of '{subject.group}'. {too_few}")
    names = _chosen_pair(list(large))
    pair = {name: large[name] for name in names}
    asked = state.settings().kind
    kind = asked if can_tell_apart(asked, (len(pair[names[0]]), len(pair[names[1]])), subject.d) else _STAND_IN
    with subject.bar:
        subject.depth_menu("kind", in_use=kind)
        _pair_menus(list(large), names)
    key = ("groups", subject.cloud.digest, hash(tuple(labels)), kind)
    left, right = st.columns(2)
    with right:
        said = st.container()
        _within_groups(subject, large, kind, key)
    with left:
        test = _tested(subject, pair, kind, key)
        sides = dict(zip(pair, np.split(np.arange(len(test.depths)), [test.sizes[0]]), strict=True))
        plot = summaries.dd_plot(
            test.depths, sides, rows_to_draw(len(test.depths)), order=list(members), name=depth_name(kind)
        )
        subject.figure(plot, f"DD-plot of {' and '.join(pair)}")
    with said:
        st.markdown(f"**{text.literal(descriptions.two_samples(test, names, kind))}**")
        text.say(descriptions.deeper_at_home(test))
    notes = [
        too_few if small else "",
        f"In {subject.d} columns {depth_name(asked)} ties or takes too long here, so {depth_name(kind)} is used."
        if kind != asked
        else "",
        f"To save time, the test uses {test.tested[0]:,} and {test.tested[1]:,} rows, drawn by seed."
        if test.tested != test.sizes
        else "",
    ]
    subject.notes(len(subject.cloud.rows), notes)


def _chosen_pair(names: list[str]) -> tuple[str, str]:
    settings = state.settings()
    first = settings.first if settings.first in names else names[0]
    others = [name for name in names if name != first]
    return first, settings.second if settings.second in others else others[0]


def _pair_menus(names: list[str], pair: tuple[str, str]) -> None:
    others = [name for name in names if name != pair[0]]
    for setting, options, name in zip(("first", "second"), (names, others), pair, strict=True):
        controls.control(setting, st.selectbox, in_use=name, options=options, width=_GROUP_WIDTH)


def _tested(subject: Subject, pair: dict[str, Ints], kind: str, key: tuple[object, ...]) -> TwoSampleTest:
    one, other = (subject.cloud.points[rows] for rows in pair.values())
    permutations = affordable_permutations(kind, (len(one), len(other)), subject.d)
    return waiting.need(
        (*key, *pair), lambda job: two_sample_test(one, other, kind, permutations, progress=job.progress), "The test"
    )


def _within_groups(subject: Subject, members: dict[str, Ints], kind: str, key: tuple[object, ...]) -> None:
    def work(workers: Workers) -> dict[str, _Group]:
        found = {name: measured(subject.cloud.points[rows], Plan(kind), workers) for name, rows in members.items()}
        return {name: _Group(members[name][own.rows], own) for name, own in found.items()}

    if groups := waiting.poll(key, lambda job: work(Workers(progress=job.progress)), "Depths within groups"):
        _table(subject, groups, subject.group)


def _table(subject: Subject, groups: dict[str, _Group], column: str) -> None:
    rows = subject.cloud.rows
    name = depth_name(next(iter(groups.values())).found.kind)
    text.say(f"The rows' {name} within each value of {column}:")
    table = {
        "Group": list(groups),
        "Rows": [f"{len(own.members):,}" for own in groups.values()],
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
    return "all tie" if len(deepest) == len(group.members) else subject.cloud.short_names(deepest, most=2)


def _greatest(found: RowDepths) -> str:
    error = f" ± {found.depths.error:.2g}" if found.depths.error else ""
    return f"{found.values.max():.3g}{error}"
