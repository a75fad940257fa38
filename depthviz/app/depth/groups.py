"""Two groups side by side, their DD-plot, and a test of whether they differ."""

from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.background.jobs import Job
from depthviz.app.depth.subject import Subject
from depthviz.app.display import downloads, text
from depthviz.app.inputs import controls
from depthviz.app.visitors import state
from depthviz.depths import depth_name
from depthviz.io.tables.grouping import MOST_GROUPS, group_labels
from depthviz.planning.wide_tables import Plan
from depthviz.plots import summaries
from depthviz.plots.on_screen import rows_to_draw, view_of
from depthviz.report import descriptions
from depthviz.summaries.dd_depths import depths_in_both
from depthviz.summaries.public import two_sample_test
from depthviz.summaries.row_depths import RowDepths, measured
from depthviz.summaries.two_samples import TwoSampleTest
from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers
from depthviz.support.wording import distinct_names, listed

_MOST_LETTERS = 16  # of a group's name; so many fit its menu
_GROUP_WIDTH = 160  # pixels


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
    short = dict(zip(members, distinct_names(list(members), most=_MOST_LETTERS), strict=True))
    asked = state.settings().kind
    key = ("groups", subject.cloud.digest, hash(tuple(labels)))
    test = None
    try:
        test, depths = _tested(subject, pair, asked, key)
    finally:  # the menus stay while the test is worked out, or refused
        with subject.bar:
            subject.depth_menu("kind", in_use=test.kind if test else None)
            _pair_menus({name: short[name] for name in large}, names)
    shown = [short[name] for name in names]
    _figures(subject, {short[name]: rows for name, rows in pair.items()}, depths, test, order=list(short.values()))
    verdict, evidence = (
        descriptions.two_samples(test, shown),
        descriptions.rank_tests(test, shown, subject.cloud.columns),
    )
    st.markdown(f"**{text.literal(verdict)}** {text.literal(evidence)}")
    equal = f", and against {min(test.sizes):,} rows of either group, since more would make all deeper"
    notes = [
        f"In the DD-plot each row is measured without itself{equal if len(set(test.sizes)) > 1 else ''}.",
        too_few if small else "",
        f"In {subject.d} columns {depth_name(asked)} ties or takes too long here, so {depth_name(test.kind)} is used."
        if test.kind != asked
        else "",
        descriptions.rows_used(subject.table, len(subject.cloud.rows)) if subject.table.has_missing else "",
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        text.note(text.together(notes))
        with st.popover("Deepest rows", type="tertiary"):
            _within_groups(subject, large, test.kind, (*key, test.kind))


def _figures(subject: Subject, pair: dict[str, Ints], depths: Floats, test: TwoSampleTest, *, order: list[str]) -> None:
    cloud = subject.cloud.part(np.concatenate(list(pair.values())))
    sides = dict(zip(pair, np.split(np.arange(len(depths)), [test.sizes[0]]), strict=True))
    left, right = st.columns(2)
    with left:
        subject.figure(summaries.two_clouds(cloud, view_of(cloud), sides, order=order), "The two groups")
    with right:
        plot = summaries.dd_plot(depths, sides, rows_to_draw(len(depths)), order=order, name=depth_name(test.kind))
        subject.figure(plot, f"DD-plot of {' and '.join(pair)}")


def _chosen_pair(names: list[str]) -> tuple[str, str]:
    settings = state.settings()
    first = settings.first if settings.first in names else names[0]
    others = [name for name in names if name != first]
    return first, settings.second if settings.second in others else others[0]


def _pair_menus(short: dict[str, str], pair: tuple[str, str]) -> None:
    others = [name for name in short if name != pair[0]]
    for setting, options, name in zip(("first", "second"), (list(short), others), pair, strict=True):
        controls.control(setting, st.selectbox, in_use=name, options=options, format_func=short.get, width=_GROUP_WIDTH)


def _tested(
    subject: Subject, pair: dict[str, Ints], kind: str, key: tuple[object, ...]
) -> tuple[TwoSampleTest, Floats]:
    """The test, and the depths of the DD-plot."""
    one, other = (subject.cloud.points[rows] for rows in pair.values())

    def work(job: Job[Any]) -> tuple[TwoSampleTest, Floats]:
        test = two_sample_test(one, other, kind, progress=job.progress)
        return test, depths_in_both(one, other, test.kind, Workers(progress=job.progress), equal_sizes=True)

    return waiting.need((*key, kind, *pair), work, "The test")


def _within_groups(subject: Subject, members: dict[str, Ints], kind: str, key: tuple[object, ...]) -> None:
    def work(workers: Workers) -> dict[str, _Group]:
        found = {name: measured(subject.cloud.points[rows], Plan(kind), workers) for name, rows in members.items()}
        return {name: _Group(members[name][depths.rows], depths) for name, depths in found.items()}

    if groups := waiting.poll(key, lambda job: work(Workers(progress=job.progress)), "Depths within groups"):
        _table(subject, groups, subject.group)


def _table(subject: Subject, groups: dict[str, _Group], column: str) -> None:
    rows = subject.cloud.rows
    name = depth_name(next(iter(groups.values())).found.kind)
    text.say(f"The rows' {name} within each value of {column}:")
    table = {
        "Group": list(groups),
        "Rows": [f"{len(group.members):,}" for group in groups.values()],
        "Deepest": [_deepest(subject, group) for group in groups.values()],
        "Its depth": [_greatest(group.found) for group in groups.values()],
    }
    text.table(table, "Depth within each group")
    numbers = {
        "row": np.concatenate([rows[group.members] for group in groups.values()]),
        "group": np.repeat(list(groups), [len(group.members) for group in groups.values()]),
        "depth_in_group": np.concatenate([group.found.values for group in groups.values()]),
    }
    downloads.button("Each row's depth within its group (CSV)", "depth-in-group.csv", downloads.as_csv(lambda: numbers))


def _deepest(subject: Subject, group: _Group) -> str:
    deepest = group.members[group.found.values == group.found.values.max()]
    return "all tie" if len(deepest) == len(group.members) else subject.cloud.short_names(deepest, most=2)


def _greatest(found: RowDepths) -> str:
    error = f" ± {found.depths.error:.2g}" if found.depths.error else ""
    return f"{found.values.max():.3g}{error}"
