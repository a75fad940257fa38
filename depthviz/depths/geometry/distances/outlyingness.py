"""Projection outlyingness (Stahel, 1981; Donoho, 1982): how far a row sticks out in its worst direction."""

import math
from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.exact.decimals import centred
from depthviz.depths.geometry.subsets import draw_subsets, list_subsets, sample_rows
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers, spans

DIRECTIONS = 2000  # seeded results depend on it
MAD_TO_DEVIATION = 1.4826  # 1 / the normal distribution's upper quartile
SCALE_SAMPLE = 20_000  # rows that fix each direction's median and spread
_NOISE = 1e-9  # in standardised units, a deviation this small is rounding


class Outlyingness:
    """Fitted to some rows, within the flat that they span, whatever the columns' units."""

    def __init__(self, rows: Floats, seed: int, workers: Workers, *, directions: int = DIRECTIONS) -> None:
        offsets = np.column_stack(
            [centred(column / 2 if np.abs(column).max() > 1e307 else column) for column in rows.T]
        )
        self._middle = np.partition(rows, len(rows) // 2, axis=0)[len(rows) // 2]
        sizes = np.abs(offsets).T
        self._units = np.array([np.median(column[column > 0]) if column.any() else 1.0 for column in sizes])
        self._basis = _flat_basis(self._in_units(offsets))
        self._standard = self._in_units(offsets) @ self._basis
        self.rank = self._basis.shape[1]
        chosen = sample_rows(len(rows), SCALE_SAMPLE, seed) if len(rows) > SCALE_SAMPLE else slice(None)
        self.projections = fit_projections(self._standard[chosen], seed, workers, directions=directions)

    def _in_units(self, offsets: Floats) -> Floats:
        most = 1e100 * np.minimum(self._units, 1e200)
        return np.clip(offsets, -most, most) / self._units

    def of_fitted_rows(self, workers: Workers) -> Floats:
        return measure(self.projections, self._standard, workers)

    def of(self, rows: Floats, workers: Workers) -> Floats:
        """The outlyingness of new rows. One that breaks an exact linear relation gets a huge value."""
        scaled = self._in_units(rows - self._middle)
        off_flat = np.abs(scaled - scaled @ self._basis @ self._basis.T).max(axis=1) / (1 + np.abs(scaled).max(axis=1))
        return np.maximum(measure(self.projections, scaled @ self._basis, workers), np.where(off_flat > 1e-6, 1e12, 0))


class Projections(NamedTuple):
    """Directions in standardised coordinates, each with the middle and spread of the data along it."""

    normals: Floats
    middle: Floats
    spread: Floats
    has_zero_mad: bool


def _flat_basis(standard: Floats) -> Floats:
    """An orthonormal basis of the flat that the rows span."""
    if standard.shape[1] == 1 and standard.any():
        return np.eye(1)
    # Far rows are drawn in first, or one of them would make the rest look flat.
    lifted = np.column_stack([standard, np.ones(len(standard))])
    lifted /= np.abs(lifted).max(axis=1, keepdims=True)
    _, widths, axes = np.linalg.svd(np.linalg.qr(lifted, mode="r"))
    normals = axes[widths <= _NOISE * widths[0], :-1]
    return np.linalg.svd(normals)[2][len(normals) :].T if len(normals) else np.eye(standard.shape[1])


def _normals(sample: Floats, seed: int, most: int) -> Floats:
    """Unit normals of hyperplanes through distinct rows, and the axes if those are too few to face every way."""
    d = sample.shape[1]
    if d <= 1:
        return np.ones((1, d))
    rows = sample[np.sort(np.unique(sample, axis=0, return_index=True)[1])]
    count = math.comb(len(rows), d)
    subsets = list_subsets(len(rows), d, range(count)) if count <= most else draw_subsets(len(rows), d, most, [seed])
    edges = rows[subsets[:, 1:]] - rows[subsets[:, :1]]
    _, widths, axes = np.linalg.svd(edges / np.abs(edges).max(axis=2, keepdims=True))
    normals = axes[widths[:, -1] > _NOISE, -1]
    return normals if len(normals) and np.linalg.matrix_rank(normals, 1e-12) == d else np.vstack([normals, np.eye(d)])


def fit_projections(sample: Floats, seed: int, workers: Workers, *, directions: int = DIRECTIONS) -> Projections:
    normals = _normals(sample, seed, directions)
    blocks = [normals[span.start : span.stop] for span in spans(len(normals), 1e6 / len(sample))]
    parts = list(workers.map(_scale_along, sample, blocks, "Trying directions"))
    middle, spread, zero = (np.concatenate(part) for part in zip(*parts, strict=True))
    return Projections(normals, middle, np.maximum(spread, _NOISE), bool(zero.any() and sample.shape[1]))


def measure(projections: Projections, rows: Floats, workers: Workers) -> Floats:
    """How many robust standard deviations each row sticks out in its worst direction."""
    blocks = [rows[span.start : span.stop] for span in spans(len(rows), 8192)]
    return np.concatenate([np.zeros(0), *workers.map(_measure, projections, blocks, "Measuring outlyingness")])


def _project(normals: Floats, rows: Floats) -> Floats:
    # Not BLAS, whose own threads would fight with the pool's.
    return np.einsum("ik,kj->ij", normals, np.ascontiguousarray(rows.T))


def _scale_along(sample: Floats, normals: Floats) -> tuple[Floats, Floats, np.ndarray]:
    """Each direction's median, a robust standard deviation, and whether the MAD was zero."""
    values = _project(normals, sample)
    middle = np.median(values, axis=1)
    deviations = np.abs(values - middle[:, None])
    mad = np.median(deviations, axis=1)
    spread = MAD_TO_DEVIATION * mad
    zero = mad <= _NOISE
    spread[zero] = [_spread_of_the_rest(row) for row in deviations[zero]]
    return middle, spread, zero


def _spread_of_the_rest(deviations: Floats) -> float:
    """A scale for a direction whose MAD is zero: that of the rows off the median, or a tiny one if they are few."""
    off = deviations[deviations > _NOISE]
    if not len(off):
        return 0.0
    return float(
        off.min() / 10
        if are_few(len(off), len(deviations))
        else MAD_TO_DEVIATION * np.quantile(off, 0.5, method="lower")
    )


def _measure(projections: Projections, rows: Floats) -> Floats:
    scaled = np.column_stack([projections.normals, -projections.middle]) / projections.spread[:, None]
    lifted = np.column_stack([rows, np.ones(len(rows))])
    step = 64 * DIRECTIONS // len(scaled)
    blocks = (lifted[start : start + step] for start in range(0, len(rows), step))
    return np.concatenate([np.abs(_project(block, scaled)).max(axis=1) for block in blocks])


def are_few(count: int, total: int) -> bool:
    """Whether so many rows are exceptions, rather than a kind of row."""
    return count <= max(total / 100, min(9, total / 10), 1)
