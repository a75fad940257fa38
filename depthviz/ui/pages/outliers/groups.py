"""Depth within groups, and the DD-plot of two of them."""

import hashlib

import numpy as np
import streamlit as st

from depthviz.io.cloud import Cloud
from depthviz.io.tables.grouping import MOST_GROUPS, group_columns, group_labels
from depthviz.planning.table_depths import Depths, table_depths
from depthviz.plots import outliers as plots
from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers
from depthviz.ui.background import waiting
from depthviz.ui.background.jobs import Job
from depthviz.ui.display import text, widgets
from depthviz.ui.pages.outliers.findings import Findings


def show(findings: Findings) -> None:
    cloud = findings.cloud.part(findings.cloud.complete)
    drawn = findings.among_complete(findings.drawn)
    column = findings.group or next(iter(group_columns(cloud)), "")
    if not column:
        raise InputError(
            f"This needs a column that sorts the rows into 2 to {MOST_GROUPS} groups. The Iris example has one."
        )
    text.note(f"By {column}. The sidebar's Group column chooses another, and judges rows within their groups.")
    groups = {str(name): rows for name, rows in checks.as_groups(group_labels(cloud, column), len(cloud.rows)).items()}
    left, right = st.columns(2)
    large = {name: members for name, members in groups.items() if len(members) > len(cloud.columns)}
    if len(large) < len(groups):
        text.note(f"Groups with fewer than {len(cloud.columns) + 1} rows have no depth of their own.")
    if len(large) >= 2:
        with right:
            menus = st.columns(2)
            first = menus[0].selectbox("DD-plot of", list(large))
            second = menus[1].selectbox("against", [name for name in large if name != first])
            _dd_plot(cloud, {name: large[name] for name in (first, second)}, drawn, list(groups))
    if large:
        with left:
            _within(cloud, large)


def _key(cloud: Cloud, what: str, groups: dict[str, Ints]) -> tuple[str, ...]:
    return (what, cloud.digest, *(hashlib.sha256(members.tobytes()).hexdigest() for members in groups.values()))


def _dd_plot(cloud: Cloud, pair: dict[str, Ints], drawn: Ints, order: list[str]) -> None:
    def work(job: Job[Floats]) -> Floats:
        depths = np.zeros((len(cloud.points), 2))
        for k, members in enumerate(pair.values()):
            depths[both, k] = table_depths(
                cloud.points[members], Workers(progress=job.progress), at=cloud.points[both]
            ).values
        return depths

    one, other = pair.values()
    both = np.r_[one, other]
    depths = waiting.need(_key(cloud, "dd", pair), work, "Depths in both groups")
    widgets.figure(plots.dd_plot(depths, pair, drawn, order), "DD-plot", repr(list(pair)), height=340)
    home = (depths[one, 0] > depths[one, 1]).sum() + (depths[other, 1] > depths[other, 0]).sum()
    text.note(
        f"{home / len(both):.0%} of these rows are deeper in their own group. "
        "Groups that are alike lie along the diagonal."
    )


def _within(cloud: Cloud, groups: dict[str, Ints]) -> None:
    def work(job: Job[list[Depths]]) -> list[Depths]:
        return [table_depths(cloud.points[members], Workers(progress=job.progress)) for members in groups.values()]

    found = waiting.need(_key(cloud, "within", groups), work, "Depths within groups")
    pairs = list(zip(groups.values(), found, strict=True))
    table = {
        "Group": list(groups),
        "Rows": [f"{len(members):,}" for members in groups.values()],
        "Deepest within it": [f"row {cloud.rows[members[depths.values.argmax()]]}" for members, depths in pairs],
        "Its depth": [_greatest(depths) for depths in found],
        "Least depth": [f"{depths.values.min():.3g}" for depths in found],
    }
    text.table(table, "Depth within each group")
    numbers = {
        "row": cloud.rows[np.concatenate(list(groups.values()))],
        "group": np.repeat(list(groups), [len(members) for members in groups.values()]),
        "depth_in_group": np.concatenate([depths.values for depths in found]),
    }
    widgets.download_numbers("Each row's depth within its group (CSV)", "depth-in-group", lambda: numbers)


def _greatest(depths: Depths) -> str:
    error = f" ± {depths.error:.2g}" if depths.error else ""
    return f"{depths.values.max():.3g}{error}"
