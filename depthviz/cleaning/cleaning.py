"""A table under cleaning. The page, the command and `dv.clean` all use this one object."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from depthviz.cleaning import record
from depthviz.cleaning.base_step import Effect, Step, check_work
from depthviz.cleaning.edited_table import EditedTable, Origin, Verdict
from depthviz.cleaning.merging import wary_of_repeats
from depthviz.cleaning.record import Change
from depthviz.cleaning.steps import Missing
from depthviz.cleaning.table_outliers import TableOutliers
from depthviz.cloud import Cloud
from depthviz.io.tables.grouping import group_labels
from depthviz.io.tables.whole_table import without_column
from depthviz.io.writing import writer
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.result import Outliers
from depthviz.outliers.rule import STRICTNESS
from depthviz.support.arrays import Array, Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.memo import Memo
from depthviz.support.parallel import Progress

_MOST_HELD = 2_000_000  # rows that the latest steps remember, to be undone at once; they take up to 100 MB
MOST_CHANGES = 2_000_000  # in a list, in which they take about 500 MB


@dataclass(frozen=True, kw_only=True, eq=False)
class Detector:
    """The rule and its settings."""

    rule: str = "auto"
    strictness: float = STRICTNESS
    seed: int = 0
    group: str = ""  # the column within whose values the rows are judged
    labels: Array | None = None  # each point's group, where no column holds it
    reference: Outliers | None = None  # a rule that was fitted to another table

    def labels_of(self, cloud: Cloud) -> Array | None:
        return group_labels(cloud, self.group) if self.group else self.labels

    def detect(self, cloud: Cloud, progress: Progress | None = None) -> TableOutliers:
        labels = self.labels_of(cloud)
        found = self.reference or find_outliers(
            cloud, self.strictness, self.seed, method=self.rule, groups=labels, progress=progress
        )
        return TableOutliers(cloud, found, self.group, labels, is_fitted_here=self.reference is None)


class Cleaning:
    """A table with steps applied to it, judged by a rule."""

    def __init__(
        self,
        as_read: Cloud,
        steps: Iterable[Step] = (),
        *,
        detector: Detector | None = None,
        unreviewed: str = "keep",
        progress: Progress | None = None,
    ) -> None:
        self.as_read = as_read
        self.detector = detector or Detector()
        self.unreviewed = unreviewed  # what becomes of a flagged row without a verdict: "keep" or "drop"
        self.edited = EditedTable(as_read)
        self.table = self.edited.table
        self.effects: list[Effect] = []
        self.problems: dict[int, str] = {}  # why a step does not fit, by its position
        self.untaken: set[int] = set()  # the positions of those that do not fit and changed nothing
        self.revision = 0  # grows with each step, and with each undoing of one
        self._progress = progress
        self._forgotten = 0  # how many of the first effects have let go of their rows
        self._held = 0  # the rows that the other effects hold
        self._memo = Memo()
        steps = list(steps)
        check_work(steps, len(self.table))
        for step in wary_of_repeats(steps, self.edited):
            self.apply(step)

    # Steps

    @property
    def steps(self) -> list[Step]:
        return [effect.step for effect in self.effects]

    def apply(self, step: Step) -> Effect:
        """Take a step as far as it fits. It is kept in any case, since it may fit another version of the table."""
        effect = step.take(self.edited)
        if effect.problem:
            self.problems[len(self.effects)] = effect.problem
            self.untaken |= {len(self.effects)} if effect.changes_nothing else set()
        self.effects.append(effect)
        self.revision += 1
        self._held += len(effect.indices)
        self._forget_old_rows()
        return effect

    def _forget_old_rows(self) -> None:
        """Keep the memory from growing with steps times rows. Taking all steps again brings the rows back."""
        while self._held > _MOST_HELD and self._forgotten < len(self.effects) - 2:
            old = self.effects[self._forgotten]
            self.effects[self._forgotten] = Effect(
                old.step, np.zeros(0, np.int64), problem=old.problem, moved=old.moved
            )
            self._held -= len(old.indices)
            self._forgotten += 1

    def add(self, step: Step) -> bool:
        """Take a step only if all of it fits and it changes something, and say whether it did."""
        if step.is_on_all_rows:
            check_work([*self.steps, step], len(self.table))
        effect = self.apply(step)
        if effect.problem or effect.changes_nothing:
            self.undo()
        if effect.problem:
            raise InputError(effect.problem)
        return not effect.changes_nothing

    def undo(self) -> Effect:
        if self._forgotten == len(self.effects):
            self._take_all_again()
        effect = self.effects.pop()
        effect.undo(self.edited)
        self.problems.pop(len(self.effects), None)
        self.untaken.discard(len(self.effects))
        self._held -= len(effect.indices)
        self.revision += 1
        return effect

    def _take_all_again(self) -> None:
        steps = self.steps
        self.edited.reset()
        self.effects = []
        self._forgotten = self._held = 0
        for step in steps:
            self.apply(step)

    def _whole_effects(self) -> list[Effect]:
        """The effects with all their rows, for a record that lists each."""
        if not self._forgotten:
            return self.effects
        edited = EditedTable(self.as_read)
        effects, rows = [], 0
        for step in self.steps:
            effects.append(step.take(edited))
            rows += len(effects[-1].indices)
            if rows > MOST_CHANGES:
                raise InputError(f"The steps make over {MOST_CHANGES:,} changes, which is too many to list.")
        return effects

    # Judging

    @property
    def cloud(self) -> Cloud:
        """The rows to judge. It is the same object until a cell or the group column changes."""
        inputs = (self.edited.edit_count, self.detector.group)
        return self._memo.remembered("cloud", inputs, lambda: without_column(self.edited.cloud(), self.detector.group))

    @property
    def outliers(self) -> TableOutliers:
        work = partial(self.detector.detect, self.cloud, self._progress)
        return self._memo.remembered("outliers", (self.cloud, self.detector), work)

    def accept(self, outliers: TableOutliers) -> None:
        """Take the present outliers from a caller who had them worked out in the background."""
        self._memo.remembered("outliers", (self.cloud, self.detector), lambda: outliers)

    @property
    def found(self) -> Outliers:
        return self.outliers.found

    @property
    def is_unreviewed(self) -> Mask:
        """Whether each row is flagged and has no verdict."""
        return (self.outliers.scores > self.found.cutoff) & (self.edited.verdicts == Verdict.NONE)

    @property
    def is_kept(self) -> Mask:
        is_dropped = self.edited.verdicts == Verdict.DROP
        return ~(is_dropped | self.is_unreviewed) if self.unreviewed == "drop" else ~is_dropped

    @property
    def kept(self) -> Ints:
        return np.flatnonzero(self.is_kept) + 1

    # The record

    @property
    def notes(self) -> list[str]:
        problems = record.problem_notes(self.effects, self.problems)
        return [*self.as_read.notes, *problems, *record.step_notes(self.effects, self.edited)]

    def first_reasons(self, rows: Ints) -> dict[int, str]:
        """Why each of some rows was first flagged: as read, or once the codes were blanked, or after all steps."""
        reasons: dict[int, str] = {}
        for outliers in self._outliers_in_turn() if len(rows) else []:
            flagged = rows[outliers.scores[rows] > outliers.found.cutoff]
            fresh = np.setdiff1d(flagged, list(reasons))
            explained = outliers.explanations(np.searchsorted(outliers.cloud.rows, fresh + 1), self._progress)
            reasons.update(zip(fresh.tolist(), (explanation.reason for explanation in explained), strict=True))
        return reasons

    def _outliers_in_turn(self) -> list[TableOutliers]:
        codes = tuple(step for step in self.steps if isinstance(step, Missing))
        has_row_edits = any((origins == Origin.ROW_STEP).any() for origins in self.edited.origins.values())
        earlier = [(), codes] if codes and has_row_edits else [()] if codes or has_row_edits else []

        def outliers_after(steps: tuple[Step, ...]) -> TableOutliers:
            work = Cleaning(self.as_read, steps, detector=self.detector, progress=self._progress)
            return self._memo.remembered(("earlier", bool(steps)), (steps, self.detector), lambda: work.outliers)

        return [*map(outliers_after, earlier), self.outliers]

    @property
    def changes(self) -> list[Change]:
        by_rule = np.flatnonzero(self.is_unreviewed & ~self.is_kept)
        return record.changes(self.as_read, self.edited, self._whole_effects(), by_rule, self.first_reasons)

    # Files

    def kept_file(self, suffix: str) -> bytes:
        return writer.kept_file(self.as_read, self.is_kept, suffix, edits=self.edited.edits())

    def kept_notes(self, suffix: str) -> list[str]:
        return writer.kept_notes(self.as_read, self.is_kept, suffix)

    def changes_file(self, suffix: str) -> bytes:
        return writer.table_file(record.changes_table(self.changes, self.table), suffix)

    def _effects_with_notes(self) -> list[Effect]:
        return self._whole_effects() if any(step.note for step in self.steps) else []

    def whole_file(self, suffix: str, *, before: Mapping[str, Array] | None = None, has_verdicts: bool = True) -> bytes:
        """Every row, with the edits in and the results added. `before` are columns to add first."""
        outliers = self.outliers
        explained = outliers.explanations(outliers.flagged_points, self._progress)
        settled = np.flatnonzero(self.edited.edited_rows() & (outliers.scores <= self.found.cutoff))
        columns = {**(before or {}), **record.flag_columns(outliers, explained, self.first_reasons(settled))}
        if has_verdicts:
            columns |= record.decision_columns(
                self.edited, self._effects_with_notes(), self.is_kept, self.is_unreviewed
            )
        return writer.table_file(writer.with_results(self.as_read, columns), suffix, edits=self.edited.edits())
