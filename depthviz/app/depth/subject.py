"""What the views of the Depth page share."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from depthviz.app.background import waiting
from depthviz.app.display import text, widgets
from depthviz.cloud import Cloud
from depthviz.plots.on_screen import view_of
from depthviz.report import descriptions
from depthviz.summaries.row_depths import RowDepths, row_depths
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.parallel import Workers

MENU_WIDTH = 185  # pixels, so that a view's controls share one line
_HEIGHT = 480  # pixels, so that a figure and its sentence fit a window of 768


class Subject:
    """A table, of which depth can describe the rows that have no missing cell. `bar` takes a view's controls."""

    def __init__(self, table: Cloud, bar: Any) -> None:
        self.table = table
        self.bar = bar
        self.cloud = table.part(table.complete) if table.has_missing else table
        self.d = len(table.columns)
        if len(self.cloud.rows) <= self.d:
            have = f"Only {len(self.cloud.rows):,} of the {len(table.rows):,} rows have a value in all {self.d} columns"
            raise InputError(Note(f"{have}, and depth needs {self.d + 1}: choose fewer columns.", columns=""))
        self.view = view_of(self.cloud)

    def depths(self, kind: str) -> RowDepths:
        points = self.cloud.points
        return waiting.need(
            ("row depths", self.cloud.digest, kind),
            lambda job: row_depths(points, kind, Workers(progress=job.progress)),
            f"Computing {kind} depths",
        )

    def figure(self, plot: go.Figure, name: str) -> None:
        widgets.figure(plot, name, self.cloud.identity, height=_HEIGHT)

    def notes(self, used: int, notes: Sequence[str] = ()) -> None:
        text.note(text.together([descriptions.rows_used(self.table, used), *notes]))
