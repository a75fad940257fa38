"""The outlier figures in words. The results are plain text, never markup."""

from collections.abc import Mapping

import numpy as np

from depthviz.io.cloud import Cloud
from depthviz.outliers.bagplot import FENCE, Bagplot, SolidBag
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.wording import listed

_MOST_NAMED = 3


def headline(cloud: Cloud, flagged: Ints) -> str:
    """`flagged` is in order of outlyingness."""
    if not len(flagged):
        return f"None of the {len(cloud.rows):,} rows is flagged as an outlier."
    names = listed([cloud.describe(row) for row in flagged[:_MOST_NAMED]])
    unnamed = len(flagged) - _MOST_NAMED
    more = f" and {unnamed:,} more" if unnamed > 0 else ""
    verb = "is" if len(flagged) == 1 else "are"
    return f"{len(flagged):,} of {len(cloud.rows):,} rows {verb} flagged: {names}{more}."


def bag(cloud: Cloud, plot: Bagplot | SolidBag) -> str:
    outside = listed(cloud.rows[plot.outside].tolist(), 8) or "none"
    return (
        f"The bag holds the deeper half of the rows. Rows beyond {FENCE} times the bag, the bagplot's own rule: "
        f"{outside}."
    )


def centre_moves(kept: Floats, before: Mapping[str, Floats], after: Mapping[str, Floats] | None = None) -> str:
    if after is None:
        return "No rows are left out, so each centre is shown once."
    spread = np.where(np.ptp(kept, axis=0) > 0, kept.std(axis=0), np.inf)
    moves = {name.split(" (")[0].lower(): np.abs((before[name] - after[name]) / spread).max() for name in before}
    parts = ", ".join(f"the {name} by {move:.2g}" for name, move in moves.items())
    return (
        f"In standard deviations of the other rows, the dropped ones move {parts}. "
        "The figure closes in on the centres; hollow marks leave the dropped rows out."
    )


def masking(classical: Mask, flagged: Ints) -> str:
    if not len(flagged):
        return (
            f"No row is flagged, so none is masked. Classical distance marks {classical.sum():,}, "
            "as it does 2.5% of clean Gaussian rows."
        )
    hidden = int((~classical[flagged]).sum())
    if not hidden:
        return f"Classical distance also finds all {len(flagged):,} flagged rows, so none is masked."
    return (
        f"Classical distance misses {hidden:,} of the {len(flagged):,} flagged rows (upper left): "
        "outliers drag the mean and inflate the covariance, and so mask one another."
    )
