"""What the views of the Depth page share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.display import figures, text
from depthviz.app.inputs import controls
from depthviz.app.visitors import state
from depthviz.cloud import Cloud
from depthviz.depths import depth_name
from depthviz.io.tables.whole_table import without_column
from depthviz.plots.on_screen import view_of
from depthviz.report import descriptions
from depthviz.summaries.row_depths import RowDepths, deep_outliers, row_depths
from depthviz.support import checks
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.parallel import Workers

MENU_WIDTH = 185  # pixels, so that a view's controls share one line
_HEIGHT = 440  # pixels, so that a figure and its sentence fit a window of 768
_TALL = 510  # for a figure whose sentences stand beside it


class Subject:
    """A table, of which depth can describe the rows that have no missing cell. `bar` takes a view's controls."""

    def __init__(self, whole: Cloud, group: str, bar: Any) -> None:
        self.table = table = without_column(whole, group)
        self.group = group
        self.bar = bar
        self.cloud = table.part(table.complete) if table.has_missing else table
        self.d = len(table.columns)
        if len(self.cloud.rows) <= self.d:
            have = f"Only {len(self.cloud.rows):,} of the {len(table.rows):,} rows have a value in all {self.d} columns"
            raise InputError(Note(f"{have}, and depth needs {self.d + 1}: choose fewer columns.", columns=""))
        checks.not_huge(self.cloud.points, self.cloud.columns)
        self.view = view_of(self.cloud)

    def depths(self, kind: str) -> RowDepths:
        points = self.cloud.points
        return waiting.need(
            ("row depths", self.cloud.digest, kind),
            lambda job: row_depths(points, kind, Workers(progress=job.progress)),
            f"Computing {kind} depths",
        )

    def depth_menu(self, name: str, *, in_use: str | None = None) -> None:
        """The menu of a setting that names a depth. It shows any depth that is known to stand in for the chosen one."""
        job = waiting.JOBS.find(("row depths", self.cloud.digest, getattr(state.settings(), name)))
        in_use = in_use or (job.result.kind if job and job.result else None)
        controls.control(name, in_use=in_use, width=MENU_WIDTH, help=None)

    @contextmanager
    def depth_menus(self, *names: str) -> Iterator[None]:
        """Show such menus after the work in the block, however that ends."""
        place = self.bar.container(horizontal=True, width="content")
        try:
            yield
        finally:
            with place:
                for name in names:
                    self.depth_menu(name)

    def deep_outliers(self, found: RowDepths, *, what: str) -> None:
        """Warn if far rows are among the deeper half."""
        points = self.cloud.points
        counts = waiting.need(
            ("deep outliers", self.cloud.digest, found.kind),
            lambda job: deep_outliers(points, found, Workers(progress=job.progress)),
            f"Looking for far rows that are deep by {depth_name(found.kind)}",
        )
        if warning := descriptions.deep_outliers(*counts, what=what):
            st.markdown(f":orange-badge[:material/warning:] {text.literal(warning)}")

    def beside_figure(self, plot: go.Figure, name: str) -> Any:
        """Show a figure, and give the place for its sentences. A solid needs height more than width."""
        left, right = st.columns([5, 2])
        with left:
            self.figure(plot, name, is_tall=True)
        return right

    def figure(self, plot: go.Figure, name: str, *, is_tall: bool = False) -> None:
        with st.container(key="tall" if is_tall else None):
            figures.figure(plot, name, self.cloud.identity, height=_TALL if is_tall else _HEIGHT)

    def notes(self, used: int, notes: Sequence[str] = ()) -> None:
        text.note(text.together([descriptions.rows_used(self.table, used), *notes]))
