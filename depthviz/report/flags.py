"""The outlier figures in words. The results are plain text, never markup."""

from collections.abc import Mapping

import numpy as np

from depthviz.io.cloud import Cloud
from depthviz.outliers.bagplot import FENCE, Bagplot
from depthviz.outliers.projection import Outliers
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.wording import listed


def reason(cloud: Cloud, found: Outliers, index: int, weights: Floats) -> str:
    name, score = cloud.describe(index), found.outlyingness[index]
    name = name[0].upper() + name[1:]
    if not weights.any() or not score:
        return f"{name} sits at the median in every direction."
    verdict = "is flagged" if score > found.cutoff else "is not flagged"
    # A weight counts for as much as it moves the score across the bulk of its column.
    low, middle, high = np.quantile(cloud.points, [0.25, 0.5, 0.75], axis=0)
    sway = np.abs(weights) * np.maximum(high - low, np.abs(cloud.points[index] - middle))
    main = [k for k in np.argsort(-sway)[:4] if sway[k] >= sway.max() / 5]
    ways = [f"{'high' if weights[k] > 0 else 'low'} {cloud.columns[k]}" for k in main]
    scaled = weights / np.abs(weights[main[0]])
    terms = [
        f"{'+' if scaled[k] > 0 else '−'} {abs(scaled[k]):.2g} × {cloud.columns[k]}"
        for k in np.argsort(-sway)[:6]
        if scaled[k]
    ]
    formula = " ".join(terms).removeprefix("+ ") + " …" * (len(weights) > 6)
    return (
        f"{name} {verdict}: it lies {score:.3g} robust standard deviations out, towards {' with '.join(ways)}. "
        f"That direction is {formula}."
    )


def bag(cloud: Cloud, plot: Bagplot) -> str:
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
        f"In standard deviations of the other rows, the flagged ones move {parts}. "
        "The figure closes in on the centres; hollow marks leave the flagged rows out."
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
