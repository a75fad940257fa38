"""Coordinates with unit covariance, for the depths that measure volumes and distances."""

import math

import numpy as np

from depthviz.depths.geometry.exact.integers import null_space
from depthviz.depths.geometry.frames.sites import Frame
from depthviz.support.arrays import Floats, Mask
from depthviz.support.checks import InputError
from depthviz.support.whitening import principal_axes

ROUNDING = 1e-12  # sums of volumes or kernels that agree this closely count as tied, unless integers settle it
_COMPUTED_ERROR = 6e-15  # relative: half a unit in the 15th digit, as a spreadsheet saves a sum, and a few roundings
_NEGLIGIBLE = 1e-5  # of a column's range; a larger residual is real, however far from zero the column lies


def independent_axes(frame: Frame, points: Floats) -> tuple[list[int], Mask]:
    """The axes that span the sample's flat, and which sites lie on it, if rounding noise counts as no spread.

    A column that was computed as the sum of two others differs from it by a rounding, so it is exactly independent.
    """
    axes: list[int] = []
    on_flat = frame.on_flat.copy()
    sample = slice(frame.sample_sites)
    sizes = np.array([np.median(column[column > 0]) if column.any() else 1 for column in np.abs(points).T])
    for axis in frame.flat_axes:
        with np.errstate(all="ignore"):
            scaled = frame.offsets[:, [*axes, axis]] / sizes[[*axes, axis]]
        if not np.isfinite(scaled).all():
            return frame.flat_axes, frame.on_flat
        # Rounding is relative to each row's own size, so a far row must not hide the others' residuals.
        rows = np.column_stack([np.ones(len(scaled)), scaled])
        rows /= np.abs(rows).max(axis=1, keepdims=True)
        residuals, tolerance = _residuals(rows, sample)
        if residuals[sample].max() > min(tolerance, _NEGLIGIBLE * np.ptp(rows[sample, -1])):
            axes.append(axis)
        else:
            on_flat &= residuals <= 2 * tolerance
    return axes, on_flat


def _residuals(rows: Floats, sample: slice) -> tuple[Floats, float]:
    """The residuals of the last column's regression on the others, and how large rounding alone could make them."""
    lengths = np.linalg.norm(rows[sample, :-1], axis=0)
    others = rows[:, :-1] / np.where(lengths > 0, lengths, 1)
    residuals = rows[:, -1]
    slopes = np.zeros(others.shape[1])
    for _ in range(2):  # a second pass removes the rounding of the first
        correction = np.linalg.lstsq(others[sample], residuals[sample], rcond=None)[0]
        slopes += correction / np.where(lengths > 0, lengths, 1)
        residuals = residuals - others @ correction
    return np.abs(residuals), 2 * _COMPUTED_ERROR * (1 + np.abs(slopes[1:]).sum())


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
    widths, directions = principal_axes(weighted)
    rough = centred @ directions / np.maximum(widths, 1e-17)
    if widths[-1] > thinnest * widths[0]:
        return rough, float(np.log(widths).sum() + np.log(scale).sum())
    precise, log_volume = _whiten_integers(frame)
    # Turned onto the principal axes, so that a seeded run does not depend on which way was taken.
    left, _, right = np.linalg.svd(precise.T @ (rough * frame.weights[:, None]))
    return precise @ left @ right, log_volume + log_integer_cell(frame)


def _whiten_integers(frame: Frame) -> tuple[Floats, float]:
    """Gram-Schmidt without rounding: each column less its regression on those before."""
    n = frame.n
    weights = frame.weights.astype(object)
    whole = frame.integers[:, :-1]
    centred = n * whole - weights @ whole
    gram = centred.T @ (centred * weights[:, None])
    columns = []
    log_volume = 0.0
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
