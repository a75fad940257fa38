"""Flag outliers by projection outlyingness (Stahel, 1981; Donoho, 1982); docs/outliers.md states the rule."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from depthviz.geometry.exact.decimals import centred
from depthviz.geometry.subsets import draw_subsets, list_subsets, sample_rows
from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Progress, Work, spans

STRICTNESS = 2.576
DIRECTIONS = 2000
SCALE_SAMPLE = 20_000  # rows that fix each direction's median and spread
_NOISE = 1e-9  # in standardised units, a deviation this small is rounding


class _Rulers(NamedTuple):
    """Directions in standardised coordinates, each with the middle and spread of the data along it."""

    normals: Floats
    middle: Floats
    spread: Floats


@dataclass(frozen=True, eq=False)
class Outliers:
    """What `find_outliers` found.

    Examples
    --------
    >>> find_outliers([1, 2, 3, 4, 50]).flagged.tolist()
    [4]
    """

    outlyingness: Floats = field(repr=False)  # robust standard deviations out, in each row's worst direction
    strictness: float
    notes: list[str]
    _worst: Ints = field(repr=False)
    _standard: Floats = field(repr=False)
    _rulers: _Rulers = field(repr=False)
    _to_standard: Floats = field(repr=False)

    @property
    def cutoff(self) -> float:
        """Rows above this outlyingness are flagged. It is never below `strictness` itself."""
        logs = np.log(0.1 + self.outlyingness)[None]
        middle, spread, _ = _middle_and_spread(logs)
        return max(math.exp(min(middle[0] + self.strictness * spread[0], 700)) - 0.1, self.strictness)

    @property
    def flagged(self) -> Ints:
        return np.flatnonzero(self.outlyingness > self.cutoff)


def find_outliers(
    points: ArrayLike, strictness: float = STRICTNESS, seed: int = 0, *, progress: Progress | None = None
) -> Outliers:
    """How far each point sticks out in its worst direction, and which stick out too far.

    Parameters
    ----------
    points : array-like of shape (n, d)

    Returns
    -------
    Outliers

    Examples
    --------
    >>> find_outliers([[1, 2], [2, 3], [3, 3], [2, 1], [3, 2], [1, 1], [2, 2], [40, 9]]).flagged.tolist()
    [7]
    """
    values = checks.as_points(points)
    checks.enough_points(values, values.shape[1] + 1)
    strictness, seed = checks.number(strictness, "The strictness", 0), checks.whole(seed, "The seed", 0)
    n, d = values.shape
    standard, to_standard = _standardise(values)
    notes = _rank_notes(standard.shape[1], d)
    sample = standard
    if n > SCALE_SAMPLE:
        sample = standard[sample_rows(n, SCALE_SAMPLE, seed)]
        notes.append(f"Each direction's median and spread come from a seeded sample of {SCALE_SAMPLE:,} rows.")
    work = Work(progress=progress)
    rulers = _make_rulers(sample, seed, work, notes)
    blocks = [standard[span.start : span.stop] for span in spans(n, 8192)]
    parts = list(work.map(_measure, rulers, blocks, "Measuring outlyingness"))
    outlyingness, worst = (np.concatenate(part) for part in zip(*parts, strict=True))
    return Outliers(outlyingness, strictness, notes, worst, standard, rulers, to_standard)


def with_strictness(found: Outliers, strictness: float) -> Outliers:
    return replace(found, strictness=strictness)


def explain(found: Outliers, index: int) -> tuple[Floats, Floats]:
    """The weights on the columns in which a row sticks out most, and every row's score along them."""
    normal, middle, spread = (part[found._worst[index]] for part in found._rulers)
    scores = (found._standard @ normal - middle) / spread
    way = -1 if scores[index] < 0 else 1
    return way * found._to_standard @ normal / spread, way * scores


def _standardise(values: Floats) -> tuple[Floats, Floats]:
    """Coordinates free of the columns' units, within the flat that the rows span; and the linear map to them."""
    offsets = np.column_stack([centred(column / 2 if np.abs(column).max() > 1e307 else column) for column in values.T])
    units = np.array([np.median(np.abs(column[column != 0])) if column.any() else 1.0 for column in offsets.T])
    standard = np.clip(offsets, -1e100 * np.minimum(units, 1e200), 1e100 * np.minimum(units, 1e200)) / units
    if standard.shape[1] == 1 and standard.any():
        return standard, np.diag(1 / units)
    # Far rows are drawn in first, or one of them would make the rest look flat.
    lifted = np.column_stack([standard, np.ones(len(standard))])
    lifted /= np.abs(lifted).max(axis=1, keepdims=True)
    _, widths, axes = np.linalg.svd(np.linalg.qr(lifted, mode="r"))
    normals = axes[widths <= _NOISE * widths[0], :-1]
    basis = np.linalg.svd(normals)[2][len(normals) :].T if len(normals) else np.eye(len(units))
    return standard @ basis, basis / units[:, None]


def _rank_notes(rank: int, d: int) -> list[str]:
    if rank == 0:
        return ["All rows are the same point, so none can be an outlier."]
    flat = {1: "one line", 2: "one plane"}.get(rank, f"a flat of {rank} dimensions")
    note = (
        f"All rows lie on {flat} (a column is constant, or follows from the others), so outliers are sought within it."
    )
    return [note] if rank < d else []


def _normals(sample: Floats, seed: int) -> Floats:
    """Unit normals of hyperplanes through distinct rows, and the axes if those are too few to face every way."""
    d = sample.shape[1]
    if d <= 1:
        return np.ones((1, d))
    rows = sample[np.sort(np.unique(sample, axis=0, return_index=True)[1])]
    count = math.comb(len(rows), d)
    if count <= DIRECTIONS:
        subsets = list_subsets(len(rows), d, range(count))
    else:
        subsets = draw_subsets(len(rows), d, DIRECTIONS, [seed])
    edges = rows[subsets[:, 1:]] - rows[subsets[:, :1]]
    _, widths, axes = np.linalg.svd(edges / np.abs(edges).max(axis=2, keepdims=True))
    normals = axes[widths[:, -1] > _NOISE, -1]
    return normals if len(normals) and np.linalg.matrix_rank(normals, 1e-12) == d else np.vstack([normals, np.eye(d)])


def _make_rulers(sample: Floats, seed: int, work: Work, notes: list[str]) -> _Rulers:
    normals = _normals(sample, seed)
    blocks = [normals[span.start : span.stop] for span in spans(len(normals), 1e6 / len(sample))]
    parts = list(work.map(_scale_along, sample, blocks, "Trying directions"))
    middle, spread, fell_back = (np.concatenate(part) for part in zip(*parts, strict=True))
    if fell_back.any() and sample.shape[1]:
        notes.append(
            "In some directions over half of the rows coincide, so the MAD is zero; "
            "there the mean absolute deviation measures the spread instead."
        )
    return _Rulers(normals, middle, np.maximum(spread, _NOISE))


def _project(normals: Floats, rows: Floats) -> Floats:
    # Not BLAS, whose own threads would fight with the pool's.
    return np.einsum("ik,kj->ij", normals, np.ascontiguousarray(rows.T))


def _scale_along(sample: Floats, normals: Floats) -> tuple[Floats, Floats, np.ndarray]:
    return _middle_and_spread(_project(normals, sample))


def _middle_and_spread(values: Floats) -> tuple[Floats, Floats, np.ndarray]:
    """By row: the median, a robust standard deviation, and whether the MAD was zero."""
    middle = np.median(values, axis=1)
    deviations = np.abs(values - middle[:, None])
    mad = np.median(deviations, axis=1)
    return middle, np.where(mad > _NOISE, 1.4826 * mad, 1.2533 * deviations.mean(axis=1)), mad <= _NOISE


def _measure(rulers: _Rulers, rows: Floats) -> tuple[Floats, Ints]:
    scaled = np.column_stack([rulers.normals, -rulers.middle]) / rulers.spread[:, None]
    lifted = np.column_stack([rows, np.ones(len(rows))])
    most, worst = np.empty(len(rows)), np.empty(len(rows), np.int64)
    for start in range(0, len(rows), 64):
        scores = np.abs(_project(lifted[start : start + 64], scaled))
        most[start : start + 64], worst[start : start + 64] = scores.max(axis=1), scores.argmax(axis=1)
    return most, worst
