"""What each view of the Depth page shows. The results are plain text, never markup."""

from collections.abc import Sequence

import numpy as np

from depthviz.cloud import Cloud
from depthviz.covariance.cutoffs import COVERAGE
from depthviz.covariance.mcd import Mcd, classical_cutoff
from depthviz.depths import depth_name
from depthviz.report.depth_notes import about_depths, plan_notes
from depthviz.summaries.bagplot import Bagplot
from depthviz.summaries.centres import Centres
from depthviz.summaries.row_depths import RowDepths
from depthviz.summaries.two_samples import TwoSampleTest
from depthviz.support.arrays import Floats
from depthviz.support.wording import counted, joined, number, shortened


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
    held = (
        "The bag is the central region for half of the rows, by halfspace depth. "
        f"It holds {plot.held:,} of the {len(cloud.rows):,}."
    )
    if not len(plot.fence):
        return held
    beyond = f"Beyond it: {cloud.short_names(plot.flagged, most=8)}."
    return f"{held} The fence is {plot.factor:g} times the bag. {beyond} That is the bagplot's own rule, and no test."


def deep_outliers(deep: int, far: int, *, what: str) -> str:
    """A warning if far rows are among the deeper half. `what` they pull is named in the plural."""
    if deep < 2:  # one row cannot hold itself up
        return ""
    return (
        f"This is not robust here: {deep:,} of the {far:,} far rows that the Outliers page flags are in the deeper "
        f"half. Rows in a clump make one another deep, and so pull {what} towards them. See Ellipses."
    )


def tukey_median(centres: Centres, n: int) -> str:
    sample = f" It is that of a seeded sample of {centres.tukey_rows:,} rows." if centres.tukey_rows < n else ""
    return (
        "The Tukey median is the centroid of the deepest region of halfspace depth. It need not be a row, and has "
        f"depth {centres.tukey_count:,}/{centres.tukey_rows:,}.{sample}"
    )


def masking(cloud: Cloud, classical: Floats, robust: Mcd) -> str:
    """What the two distances flag. Only rows that chance would hardly put so far out are called outliers."""
    is_classical = classical > classical_cutoff(len(cloud.columns))
    by_chance = number((1 - COVERAGE) * len(classical), digits=2)
    names = f", the furthest first: {cloud.short_names(robust.furthest_first)}" if len(robust.flagged) else ""
    said = [
        f"Beyond the {COVERAGE:.1%} cutoff, MCD distance has {counted(len(robust.flagged), 'row')}{names}.",
        f"Classical distance has {is_classical.sum():,}, and Gaussian data would have about {by_chance}.",
    ]
    plain = robust.plain_outliers
    if len(plain):
        which = "The first" if len(plain) == 1 else f"The first {len(plain):,}"
        which = ("It" if len(plain) == 1 else "All of them") if len(plain) == len(robust.flagged) else which
        said.insert(1, f"{which} {'is' if len(plain) == 1 else 'are'} too far out for chance.")
    if not is_classical[plain].all():
        missed = int(np.count_nonzero(~is_classical[robust.flagged]))
        said.append(
            f"Only the MCD sees {missed:,} of them. That may be masking among outliers, or else skew or a second group."
        )
    return " ".join(said)


def two_samples(test: TwoSampleTest, names: Sequence[str]) -> str:
    pair = " and ".join(names)
    if test.differs_in:
        return f"{pair} differ in {test.differs_in} (p = {test.p_value:.2g})."
    return f"The test cannot tell whether {pair} differ (p = {test.p_value:.2g})."


def rank_tests(test: TwoSampleTest, names: Sequence[str], columns: Sequence[str]) -> str:
    """What was compared, and how."""
    rows = " with ".join(f"{counted(count, 'row')} of {name}" for count, name in zip(test.tested, names, strict=True))
    sampled = ", drawn by seed," if test.tested != test.sizes else ""
    return (
        f"It compares {rows}{sampled} in {joined([shortened(name, most=24) for name in columns])}, over "
        f"{test.permutations:,} shuffles of the labels. For location, by spatial ranks (Oja, 2010), p = "
        f"{test.p_location:.2g}. For spread, by the ranks of {depth_name(test.kind)} (Liu and Singh, 1993), p = "
        f"{test.p_spread:.2g}."
    )
