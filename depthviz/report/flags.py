"""Flags and decisions in words. The results are plain text, never markup."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from depthviz.cleaning.steps import DROP, KEEP, UNDECIDED, Outcome
from depthviz.cloud import Cloud
from depthviz.io.tables.grouping import group_columns, group_labels
from depthviz.support.arrays import Ints
from depthviz.support.notes import Note
from depthviz.support.wording import counted, joined, shortened

_FEWEST_GATHERED = 10  # flags; fewer can fall on one value by chance
_GATHERED_RATIO = 2  # times the value's share of all rows


class Tally(NamedTuple):
    rows: int
    flagged: int
    unreviewed: int  # flagged rows without a verdict
    dropped: int  # this and the rest are by the user's own steps
    kept: int
    corrected: int
    coded: int  # cells that hold a code for a missing value


def tally(cloud: Cloud, outcome: Outcome, flagged: Ints) -> Tally:
    verdicts = outcome.verdicts
    return Tally(
        rows=len(cloud.rows),
        flagged=len(flagged),
        unreviewed=int(np.count_nonzero(verdicts[cloud.rows[flagged] - 1] == UNDECIDED)),
        dropped=int(np.count_nonzero(verdicts == DROP)),
        kept=int(np.count_nonzero(verdicts == KEEP)),
        corrected=int(np.count_nonzero(outcome.is_corrected)),
        coded=sum(len(effect.indices) for effect in outcome.effects if effect.step.do == "missing"),
    )


def headline(counts: Tally) -> str:
    """The user's decisions are kept apart from flags that nobody has reviewed."""
    if not counts.flagged:
        return f"None of the {counts.rows:,} rows is flagged.{_own_steps(counts)}"
    flagged = f"{counts.flagged:,} of {counts.rows:,} rows {'is' if counts.flagged == 1 else 'are'} flagged"
    reviewed = f"{counts.unreviewed:,} not reviewed" if counts.unreviewed else "all reviewed"
    return f"{flagged}, {reviewed}.{_own_steps(counts)}"


def _own_steps(counts: Tally) -> str:
    by_verb = {"dropped": counts.dropped, "kept": counts.kept, "corrected": counts.corrected}
    deeds = [f"{verb} {counted(count, 'row')}" for verb, count in by_verb.items() if count]
    deeds += [f"took {counted(counts.coded, 'cell')} as missing"] if counts.coded else []
    return f" You {joined(deeds)}." if deeds else ""


def decided(counts: Tally, *, unreviewed: str) -> str:
    fate = f" Flagged rows that are not reviewed are {'kept' if unreviewed == 'keep' else 'dropped'}."
    return headline(counts) + (fate if counts.unreviewed else "")


class Gathering(NamedTuple):
    """A value of a text column that has most of the flags."""

    column: str
    value: str
    flags: int
    all_flags: int

    @property
    def fact(self) -> str:
        return f"{self.flags:,} of the {self.all_flags:,} flagged rows have {self.column} = {shortened(self.value)}."

    @property
    def note(self) -> Note:
        return Note(f"{self.fact} If those are a kind of their own, judge within that column.", group=self.column)


def gathering(cloud: Cloud, flagged: Ints) -> Gathering | None:
    if len(flagged) < _FEWEST_GATHERED or cloud.is_scan:
        return None
    found = []
    for column in (name for name in group_columns(cloud) if name not in cloud.columns):
        labels = group_labels(cloud, column)
        value, flags = Counter(labels[flagged].tolist()).most_common(1)[0]
        size = np.count_nonzero(labels == value)
        share = flags / len(flagged)
        if share >= max(0.5, _GATHERED_RATIO * size / len(labels)):
            found.append(Gathering(column, str(value), flags, len(flagged)))
    return max(found, key=lambda own: own.flags, default=None)
