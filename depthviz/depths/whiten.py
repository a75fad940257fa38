"""Coordinates with unit covariance, for the depths that measure volumes and distances."""

import math

import numpy as np

from depthviz.geometry.exact.integers import null_space
from depthviz.geometry.sites import Frame
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError

ROUNDING = 1e-12  # sums of volumes or kernels that agree this closely count as tied, unless integers settle it


def whiten(frame: Frame, *, thinnest: float = 1e-3) -> tuple[Floats, float]:
    """Whitened sites of a sample that spans its space, and the log of the volume of their unit cube.

    A cloud that is thinner than `thinnest` times its length would lose digits, and is whitened in integers.
    """
    with np.errstate(all="ignore"):
        scale = np.abs(frame.offsets[: frame.sample_sites]).max(axis=0)
        scaled = frame.offsets / scale
    if not (np.abs(scaled) < 1e100).all():
        raise InputError("The coordinates span too wide a range to measure distances between them: rescale them.")
    centred = scaled - frame.weights @ scaled / frame.n
    weighted = (centred * np.sqrt(frame.weights / (frame.n - 1))[:, None])[: frame.sample_sites]
    _, widths, axes = np.linalg.svd(weighted, full_matrices=False)
    rough = centred @ axes.T / np.maximum(widths, 1e-17)
    if widths[-1] > thinnest * widths[0]:
        return rough, float(np.log(widths).sum() + np.log(scale).sum())
    precise, log_volume = _whiten_integers(frame)
    # Turned onto the principal axes, so that a seeded run does not depend on which way was taken.
    left, _, right = np.linalg.svd(precise.T @ (rough * frame.weights[:, None]))
    return precise @ left @ right, log_volume + log_integer_cell(frame)


def _whiten_integers(frame: Frame) -> tuple[Floats, float]:
    """Gram-Schmidt without rounding: each column less its regression on those before."""
    n, weights, whole = frame.n, frame.weights.astype(object), frame.integers[:, :-1]
    centred = n * whole - weights @ whole
    gram = centred.T @ (centred * weights[:, None])
    columns, log_volume = [], 0.0
    for k in range(frame.d):
        mix = np.array(null_space(gram[:k, : k + 1].tolist())[0] if k else [1], object)
        length = math.isqrt((mix @ gram[: k + 1, : k + 1] @ mix << 128) // (n - 1))  # of the residual, times 2**64
        columns.append(((centred[:, : k + 1] @ mix << 64) / length).astype(np.float64))
        log_volume += math.log(length) - math.log(n * abs(mix[k]) << 64)
    return np.column_stack(columns), log_volume


def log_integer_cell(frame: Frame) -> float:
    """The log of the volume, in the data's units, of a unit cube of the frame's integers."""
    sample = slice(frame.sample_sites)
    sides = zip(np.ptp(frame.offsets[sample], axis=0), np.ptp(frame.integers[sample, :-1], axis=0), strict=True)
    return sum(math.log(real) - math.log(whole) for real, whole in sides)


def unit_from_log(log: float, what: str) -> float:
    if abs(log) > 650:
        raise InputError(f"{what} is beyond the range of a double in these units: rescale the columns.")
    return float(np.exp(log))
