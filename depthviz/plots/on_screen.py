"""How a cloud of any dimension is put on a screen."""

from typing import NamedTuple

import numpy as np

from depthviz.io.cloud import Cloud
from depthviz.support.arrays import Floats


class View(NamedTuple):
    points: Floats  # in 2D or 3D
    axes: list[str]
    note: str = ""


def view_of(cloud: Cloud) -> View:
    points, d = cloud.points, len(cloud.columns)
    if d == 1:
        return View(np.c_[points, cloud.rows], [*cloud.columns, "row"], "One column, drawn against the row number.")
    if d <= 3:
        return View(points, cloud.columns)
    scaled = points / np.maximum(np.abs(points).max(axis=0), 1e-300)
    spread = np.where(np.ptp(scaled, axis=0) > 0, scaled.std(axis=0), np.inf)
    standard = (scaled - scaled.mean(axis=0)) / spread
    variances, axes = np.linalg.eigh(standard.T @ standard)
    kept = variances[-3:].sum() / variances.sum() if variances.any() else 1
    note = (
        f"Computed in all {d} columns, and drawn on the first three principal components of the "
        f"standardised columns ({kept:.0%} of their variance)."
    )
    return View(standard @ axes[:, :-4:-1], ["PC 1", "PC 2", "PC 3"], note)
