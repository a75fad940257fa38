"""What the Outliers page knows: the rule's flags, the depths, and the visitor's own verdicts over both."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from depthviz.io.cloud import Cloud
from depthviz.io.tables.grouping import group_labels, ungrouped_note
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.reasons import Explanation
from depthviz.outliers.result import Outliers, explain_rows, with_strictness, worst_first
from depthviz.plots.on_screen import rows_to_draw
from depthviz.support.arrays import Array, Ints
from depthviz.ui.background import waiting
from depthviz.ui.visitors import state


class Findings(NamedTuple):
    cloud: Cloud
    found: Outliers
    verdicts: Array  # the visitor's, for each row: "keep", "drop" or ""
    dropped: Ints  # by the rule and the visitor together, most outlying first
    drawn: Ints
    group: str  # the column, if rows are judged within groups
    notes: list[str]

    @property
    def kept(self) -> Ints:
        return np.delete(np.arange(len(self.verdicts)), self.dropped)


class Picked(NamedTuple):
    row: int
    explanation: Explanation | None  # None if the row is not flagged


def find(cloud: Cloud, group: str) -> Findings:
    """The flags come first, and the depths follow when they are ready."""
    rule = state.settings().rule
    labels = group_labels(cloud, group) if group else None
    key = ("outliers", cloud.identity, rule, None if labels is None else hash(tuple(labels)))
    with st.container(key="progress"):
        fitted: Outliers = waiting.need(
            key,
            lambda job: find_outliers(cloud, method=rule, groups=labels, progress=job.progress),
            "Looking for outliers",
        )
    strictness = state.settings().strictness
    found = waiting.cached((*key, strictness), lambda: with_strictness(fitted, strictness))
    verdicts = np.full(len(cloud.rows), "", "U4")
    for rows, verdict in history(cloud):
        verdicts[rows] = verdict
    is_dropped = np.where(verdicts == "", found.outlyingness > found.cutoff, verdicts == "drop")
    dropped = worst_first(found, np.flatnonzero(is_dropped))
    # The rows drawn do not depend on the verdicts, so that none vanishes when it is kept.
    drawn = np.union1d(rows_to_draw(len(verdicts), worst_first(found, found.flagged)), np.flatnonzero(verdicts != ""))
    notes = [*found.notes, "" if labels is None else ungrouped_note(labels, group)]
    return Findings(cloud, found, verdicts, dropped, drawn, group, notes)


def pick(findings: Findings, row: int) -> Picked:
    is_flagged = findings.found.outlyingness[row] > findings.found.cutoff
    return Picked(row, explain_rows(findings.found, np.array([row]))[0] if is_flagged else None)


def history(cloud: Cloud) -> list[state.Verdict]:
    """The visitor's verdicts on this cloud, in order. Later ones win."""
    return state.visitor().verdicts.setdefault(cloud.digest, [])
