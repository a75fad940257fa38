"""Flags and decisions in words. The results are plain text, never markup."""

from typing import NamedTuple

import numpy as np

from depthviz.cleaning.edited_table import EditedTable, Origin, Verdict
from depthviz.cleaning.table_outliers import TableOutliers
from depthviz.support.wording import counted, joined


class Tally(NamedTuple):
    rows: int
    flagged: int
    unreviewed: int  # flagged rows without a verdict
    dropped: int  # this and the rest are by the user's own steps
    kept: int
    corrected: int
    blanked: int  # cells
    coded: int  # cells that hold a code for a missing value


def tally(edited: EditedTable, outliers: TableOutliers) -> Tally:
    is_corrected = np.zeros(len(edited.table), bool)
    blanked = coded = 0
    for column, origins in edited.origins.items():
        is_blank = np.isnan(edited.column(column).values)
        is_corrected |= (origins == Origin.ROW_STEP) & ~is_blank
        blanked += int(np.count_nonzero((origins == Origin.ROW_STEP) & is_blank))
        coded += int(np.count_nonzero(origins == Origin.CODE_STEP))
    return Tally(
        rows=len(outliers.cloud.rows),
        flagged=len(outliers.flags),
        unreviewed=int(np.count_nonzero(edited.verdicts[outliers.flags] == Verdict.NONE)),
        dropped=int(np.count_nonzero(edited.verdicts == Verdict.DROP)),
        kept=int(np.count_nonzero(edited.verdicts == Verdict.KEEP)),
        corrected=int(np.count_nonzero(is_corrected)),
        blanked=blanked,
        coded=coded,
    )


def headline(counts: Tally) -> str:
    """The count of flags, with the user's decisions kept apart from those that nobody has reviewed."""
    if not counts.flagged:
        return f"None of the {counts.rows:,} rows is flagged.{_own_steps(counts)}"
    flagged = f"{counts.flagged:,} of {counts.rows:,} rows {'is' if counts.flagged == 1 else 'are'} flagged"
    reviewed = f"{counts.unreviewed:,} not reviewed" if counts.unreviewed else "all reviewed"
    return f"{flagged}, {reviewed}.{_own_steps(counts)}"


def _own_steps(counts: Tally) -> str:
    by_verb = {"dropped": counts.dropped, "kept": counts.kept, "corrected": counts.corrected}
    deeds = [f"{verb} {counted(count, 'row')}" for verb, count in by_verb.items() if count]
    deeds += [f"blanked {counted(counts.blanked, 'cell')}"] if counts.blanked else []
    deeds += [f"took {counted(counts.coded, 'cell')} as missing"] if counts.coded else []
    return f" You {joined(deeds)}." if deeds else ""


def decided(counts: Tally, *, unreviewed: str) -> str:
    outcome = f" Flagged rows that are not reviewed are {'kept' if unreviewed == 'keep' else 'dropped'}."
    return headline(counts) + (outcome if counts.unreviewed else "")
