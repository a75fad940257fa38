"""What each view of the Depth page shows. The results are plain text, never markup."""

import numpy as np

from depthviz.cloud import Cloud
from depthviz.report.depth_notes import about_depths, plan_notes
from depthviz.summaries.bagplot import Bagplot
from depthviz.summaries.ellipses import COVERAGE
from depthviz.summaries.row_depths import RowDepths
from depthviz.support.arrays import Ints, Mask
from depthviz.support.wording import counted, listed


def rows_used(cloud: Cloud, used: int) -> str:
    n, complete = len(cloud.rows), len(cloud.complete)
    if used == n:
        return f"This uses all {n:,} rows."
    reasons = []
    if complete < n:
        reasons.append(f"it leaves out {counted(n - complete, 'row')} with a missing cell")
    if used < complete:
        reasons.append("it takes a seeded sample to save time")
    return f"This uses {used:,} of the {n:,} rows: {', and '.join(reasons)}."


def about_row_depths(found: RowDepths, columns: int) -> list[str]:
    stand_in = [str(note) for note in plan_notes(found.plan, columns)]  # as text, since the menu is right above
    return [*stand_in, about_depths(found.depths, found.kind)]


def bag(cloud: Cloud, plot: Bagplot) -> str:
    outside = cloud.name_rows(plot.outside, most=8)
    return (
        "The bag holds the deeper half of the rows by halfspace depth, "
        f"and the fence is {plot.factor:g} times the bag. "
        f"Beyond the fence: {outside}. That is the bagplot's own rule, and not that of Outliers."
    )


def two_medians(cloud: Cloud, deepest: Ints, counts: tuple[int, int], n: int) -> str:
    """Set the deepest row beside the Tukey median.

    `counts` are the halfspace depths, in rows, of the deepest row and of the deepest place.
    """
    which = "The deepest row" if len(deepest) == 1 else "Each of the deepest rows"
    return (
        f"{which} by halfspace depth ({cloud.name_rows(deepest, most=3)}) has depth {counts[0]:,}/{n:,}. The Tukey "
        f"median is the centroid of the deepest region, which need not be a row, and has depth {counts[1]:,}/{n:,}."
    )


def masking(cloud: Cloud, classical: Mask, robust: Mask) -> str:
    beyond = f"Beyond the {COVERAGE:.1%} cutoff, classical distance has {counted(int(classical.sum()), 'row')}"
    counts = f"{beyond} and MCD distance has {robust.sum():,}."
    masked = np.flatnonzero(robust & ~classical)
    if not len(masked):
        return f"{counts} No row is masked."
    return (
        f"{counts} Only the MCD sees {'row' if len(masked) == 1 else 'rows'} {listed(cloud.rows[masked].tolist(), 6)}. "
        "Outliers can mask one another in this way, but so can skew or a second group."
    )
