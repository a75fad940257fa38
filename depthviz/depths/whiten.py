"""Coordinates with unit covariance, for the depths that measure volumes and distances."""

import numpy as np

from depthviz.geometry.sites import Frame
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError

ROUNDING = 1e-12  # sums of volumes or kernels that agree this closely count as tied


def whiten(frame: Frame) -> tuple[Floats, float]:
    """Whitened sites of a sample that spans its space, and the log of the volume of their unit cube."""
    with np.errstate(all="ignore"):
        scale = np.abs(frame.offsets[: frame.sample_sites]).max(axis=0)
        scaled = frame.offsets / scale
    if not (np.abs(scaled) < 1e100).all():
        raise InputError("The coordinates span too wide a range to measure distances between them: rescale them.")
    centred = scaled - frame.weights @ scaled / frame.n
    weighted = (centred * np.sqrt(frame.weights / (frame.n - 1))[:, None])[: frame.sample_sites]
    _, widths, axes = np.linalg.svd(weighted, full_matrices=False)
    widths = np.maximum(widths, 1e-17)
    return centred @ axes.T / widths, float(np.log(widths).sum() + np.log(scale).sum())


def unit_from_log(log: float, what: str) -> float:
    if abs(log) > 650:
        raise InputError(f"{what} is beyond the range of a double in these units: rescale the columns.")
    return float(np.exp(log))
