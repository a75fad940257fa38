"""A table with the user's steps applied and the rule's findings beside it. What is slow is worked out once."""

import numpy as np
import pyarrow as pa

from depthviz.app.outliers.findings import Findings
from depthviz.app.outliers.quantities import Quantity, column_quantity
from depthviz.cleaning import steps
from depthviz.cleaning.steps import Outcome, Step
from depthviz.cloud import Cloud
from depthviz.io.tables.whole_table import table_of, without_column
from depthviz.outliers.result import named_clusters, right_skewed_columns
from depthviz.plots.on_screen import view_of
from depthviz.support.arrays import Array
from depthviz.support.memo import Memo

# The keys of the quantities that are not columns. A column's key is its index, as text.
ROW, SCORE, GROUPS, FORECAST = "row", "outlyingness", "groups", "forecast"
COMPONENTS = ("PC 1", "PC 2", "PC 3")
FATES = ("not judged", "ordinary", "flagged", "you keep", "you drop")
UNJUDGED, ORDINARY, FLAGGED, KEPT, DROPPED = range(len(FATES))


class Sheet:
    def __init__(self, cloud: Cloud, taken: list[Step]) -> None:
        self.as_read = cloud
        self.table = table_of(cloud)
        self.steps = taken
        self.forecast: Quantity | None = None  # of the suspect column, by the others
        self.latest: Findings | None = None  # while rows are judged again, these are the earlier findings
        self.remembered = Memo().remembered

    @property
    def findings(self) -> Findings:
        assert self.latest is not None, "Nothing is shown before the rows have been judged once."
        return self.latest

    @property
    def outcome(self) -> Outcome:
        def effect(number: int, step: Step) -> steps.Effect:
            return self.remembered(("effect", number), step, lambda: steps.effect_of(step, self.table))

        def work() -> Outcome:
            return steps.apply([effect(*numbered) for numbered in enumerate(self.steps)], len(self.table))

        return self.remembered("outcome", tuple(self.steps), work)

    @property
    def _edit_steps(self) -> tuple[Step, ...]:
        return tuple(step for step in self.steps if step.do in ("set", "missing"))

    def to_judge(self, group: str) -> Cloud:
        def work() -> Cloud:
            return without_column(steps.edited(self.as_read, self.outcome.edits), group)

        return self.remembered("cloud", (self._edit_steps, group), work)

    @property
    def fates(self) -> Array:
        def work() -> Array:
            fates = np.where(np.isnan(self.findings.scores), np.uint8(UNJUDGED), np.uint8(ORDINARY))
            fates[self.findings.flags] = FLAGGED
            fates[self.outcome.verdicts == steps.KEEP] = KEPT
            fates[self.outcome.verdicts == steps.DROP] = DROPPED
            return fates

        return self.remembered("fates", (self.findings, tuple(self.steps)), work)

    def key_of(self, column: str) -> str:
        return str(self.table.names.index(column))

    @property
    def choices(self) -> dict[str, str]:
        """The name of each quantity, by its key."""
        choices = {str(column): name for column, name in enumerate(self.table.names)}
        choices |= {ROW: "row number", SCORE: "outlyingness"}
        choices |= {GROUPS: "group found"} if len(self.quantity(GROUPS).levels or ()) > 1 else {}
        choices |= {name: name for name in COMPONENTS} if len(self.findings.cloud.columns) > 3 else {}
        return choices | ({FORECAST: self.forecast.name} if self.forecast else {})

    def quantity(self, key: str) -> Quantity:
        if key == FORECAST and self.forecast:
            return self.forecast
        if not key.isdigit():
            return self.remembered(key, self.findings, lambda: self._derived(key))
        as_read = self.remembered(("read", key), None, lambda: self._read(int(key)))
        own_steps = tuple(step for step in self._edit_steps if step.column.casefold() == as_read.name.casefold())
        return self.remembered(key, own_steps, lambda: as_read.edited(self.outcome.edits.get(int(key))))

    def axis(self, key: str) -> Quantity:
        """A column that the rule found skewed is drawn on a log scale."""
        cloud = self.findings.cloud
        skewed = [self.key_of(cloud.columns[column]) for column in right_skewed_columns(self.findings.found)]
        return self.quantity(key).logarithms if key in skewed else self.quantity(key)

    def _read(self, column: int) -> Quantity:
        name = self.table.names[column]
        if name not in self.as_read.columns:
            return column_quantity(self.table, column)
        values = np.full(len(self.table), np.nan)
        values[self.as_read.rows - 1] = self.as_read.points[:, self.as_read.columns.index(name)]
        return Quantity(name, values)

    def _derived(self, key: str) -> Quantity:
        findings = self.findings
        if key == SCORE:
            return Quantity(key, findings.scores)
        if key in COMPONENTS:
            components = self.remembered("components", findings, lambda: view_of(findings.cloud).points)
            return Quantity(key, findings.by_row(components[:, COMPONENTS.index(key)]))
        if key == GROUPS:
            groups = {} if findings.group else named_clusters(findings.found)
            numbers = np.full(len(findings.cloud.rows), np.nan)
            for number, members in enumerate(groups.values()):
                numbers[members] = number
            return Quantity("group found", findings.by_row(numbers), "category", pa.array(list(groups), pa.string()))
        return Quantity("row number", np.arange(1.0, len(self.table) + 1))
