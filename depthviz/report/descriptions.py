"""What each view of the Depth page shows. The results are plain text, never markup."""

from collections.abc import Sequence

import numpy as np

from depthviz.cloud import Cloud
from depthviz.depths import depth_name
from depthviz.report.depth_notes import about_depths, plan_notes
from depthviz.summaries.bagplot import Bagplot
from depthviz.summaries.mcd import COVERAGE, Mcd, classical_cutoff
from depthviz.summaries.row_depths import RowDepths
from depthviz.summaries.two_samples import TwoSampleTest
from depthviz.support.arrays import Floats, Ints
from depthviz.support.wording import counted, number, shortened

LEVEL = 0.05  # the customary one, at which two groups are said to differ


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


def about_row_depths(found: RowDepths, columns: int, *, asked: str) -> list[str]:
    stand_in = [str(note) for note in plan_notes(found.plan, columns, asked=asked)]  # as text: the menu is right above
    return [*stand_in, about_depths(found.depths, found.kind)]


def bag(cloud: Cloud, plot: Bagplot) -> str:
    return (
        "The bag holds the deeper half of the rows by halfspace depth, "
        f"and the fence is {plot.factor:g} times the bag. "
        f"Beyond the fence: {cloud.short_names(plot.flagged, most=8)}. That is the bagplot's own rule, and no test."
    )


def two_medians(cloud: Cloud, deepest: Ints, counts: tuple[int, int]) -> str:
    """Set the deepest row beside the Tukey median. `counts` are their halfspace depths, in rows."""
    n = len(cloud.rows)
    which = "The deepest row" if len(deepest) == 1 else "Each of the deepest rows"
    return (
        f"{which} by halfspace depth ({cloud.short_names(deepest, most=3)}) has depth {counts[0]:,}/{n:,}. The Tukey "
        f"median is the centroid of the deepest region, which need not be a row, and has depth {counts[1]:,}/{n:,}."
    )


def masking(cloud: Cloud, classical: Floats, robust: Mcd) -> str:
    """What the two distances flag. Only rows that chance would hardly put so far out are called outliers."""
    is_classical = classical > classical_cutoff(len(cloud.columns))
    by_chance = number((1 - COVERAGE) * len(classical), digits=2)
    counts = (
        f"Beyond the {COVERAGE:.1%} cutoff, classical distance has {counted(int(is_classical.sum()), 'row')} and MCD "
        f"distance has {len(robust.flagged):,}, where Gaussian data would have about {by_chance}."
    )
    plain = robust.plain_outliers
    if not len(plain):
        return f"{counts} None is further out than the furthest of so many Gaussian rows may be."
    masked = plain[~is_classical[plain]]
    if not len(masked):
        return f"{counts} Too far out for chance, and seen by both: {cloud.short_names(plain)}."
    return (
        f"{counts} Too far out for chance, but seen only by the MCD: {cloud.short_names(masked)}. "
        "Outliers can mask one another in this way, but so can skew or a second group."
    )


def two_samples(test: TwoSampleTest, names: Sequence[str], kind: str) -> str:
    """What the permutation test finds, and what its p-value means."""
    pair = " and ".join(shortened(name, most=30) for name in names)
    as_large = round(test.p_value * (test.permutations + 1)) - 1
    evidence = f"{as_large:,} of {test.permutations:,} shuffles of the labels put the rows as far from the diagonal"
    if test.p_value <= LEVEL:
        return f"By {depth_name(kind)}, {pair} differ (p = {test.p_value:.2g}): {evidence}."
    return (
        f"By {depth_name(kind)}, the test finds no difference between {pair} (p = {test.p_value:.2g}): {evidence}. "
        "That does not prove them alike."
    )


def deeper_at_home(test: TwoSampleTest) -> str:
    signs = np.sign(test.depths[:, 0] - test.depths[:, 1]) * np.repeat([1, -1], test.sizes)
    share = (1 + signs.mean()) / 2
    return (
        f"Each row is measured without itself, and {share:.0%} of these {len(signs):,} are deeper in their own group, "
        "counting a tie as a half. In groups that are alike, about half are."
    )
