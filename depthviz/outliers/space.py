"""The coordinates in which distances between rows are measured."""

from dataclasses import dataclass, replace

import numpy as np

from depthviz.outliers.straighten import Column, fit_column, without_far_clumps
from depthviz.support.arrays import Floats

_FEWEST_TO_BEND = 50  # with fewer rows, a skewed tail cannot be told from outliers


@dataclass(frozen=True)
class Space:
    """Straightened columns, turned and stretched so that the bulk of the rows is round."""

    columns: list[Column]
    centre: Floats
    linear: Floats
    residual: tuple[int, Floats] | None = None  # a column that follows from the others, and the mix that replaces it
    power: float = 1  # below 1, it draws in a heavy tail
    knee: float = 1  # the distance from the centre at which that starts

    @property
    def is_bent(self) -> bool:
        return self.power < 1 or any(column.curve for column in self.columns)

    def __call__(self, rows: Floats) -> Floats:
        return self._placed(
            _stacked([column.scaled(values) for column, values in _free(self.columns, rows)], len(rows))
        )

    def spread_out(self, rows: Floats, seed: int) -> Floats:
        """Where the rows stand while a rule is fitted; see Column.spread_out."""
        return self._placed(_spread_out(self.columns, rows, seed))

    def _placed(self, scaled: Floats) -> Floats:
        places = (_straightened(self.columns, scaled, self.residual) - self.centre) @ self.linear
        if self.power == 1:
            return places
        return places * np.maximum(np.linalg.norm(places, axis=1, keepdims=True) / self.knee, 1) ** (self.power - 1)

    def off_pins(self, rows: Floats) -> Floats:
        """How far each row is from the one value of the columns that have just one."""
        pins = [
            np.abs(column.scaled(values)) for column, values in zip(self.columns, rows.T, strict=True) if column.pinned
        ]
        return np.max([np.zeros(len(rows)), *pins], axis=0)


def fit_columns(rows: Floats, seed: int) -> list[Column]:
    return [fit_column(values, _chances(len(rows), seed, k)) for k, values in enumerate(rows.T)]


def one_unit_space(columns: list[Column], lengths: Floats) -> Space:
    """For a scan or a map, where a 1 in each column has the given length: distances are left as they are."""
    plain = [replace(column, curve=None, default=None) for column in columns]
    scales = np.array([own.unit * length for own, length in zip(plain, lengths, strict=True) if not own.pinned])
    return Space(plain, np.zeros(len(scales)), np.diag(scales / scales.max(initial=1e-300)))


def linear_space(columns: list[Column], rows: Floats, seed: int) -> Space:
    plain = [replace(column, curve=None) for column in columns]
    return Space(plain, *_whitening(_spread_out(plain, rows, seed)))


def bent_space(columns: list[Column], rows: Floats, seed: int) -> Space:
    """Skewed columns and heavy tails are drawn in."""
    plain, scaled = linear_space(columns, rows, seed), _spread_out(columns, rows, seed)
    if not scaled.shape[1] or len(rows) < _FEWEST_TO_BEND:
        return plain
    residual = _thin_residual(scaled, plain) if any(column.curve for column in columns) else None
    straight = _straightened(columns, scaled, residual)
    centre, linear = _whitening(straight)
    tail = _tail(np.linalg.norm((straight - centre) @ linear, axis=1), len(centre))
    return Space(columns, centre, linear, residual, *tail)


def _straightened(columns: list[Column], scaled: Floats, residual: tuple[int, Floats] | None) -> Floats:
    free = [column for column in columns if not column.pinned]
    straight = _stacked([column.bent(values) for column, values in zip(free, scaled.T, strict=True)], len(scaled))
    if residual:
        straight[:, residual[0]] = scaled @ residual[1]
    return straight


def _thin_residual(scaled: Floats, plain: Space) -> tuple[int, Floats] | None:
    """A tight linear relation with even noise, which bending its columns would blur."""
    precision = plain.linear @ plain.linear.T
    tightness = np.diag(precision) * (np.linalg.inv(plain.linear) ** 2).sum(axis=0)  # 1 / (1 - R²)
    column = int(tightness.argmax())
    mix = precision[column] / np.sqrt(precision[column, column])
    sizes = np.sort(np.abs((scaled - plain.centre) @ mix))
    middle, high = np.quantile(without_far_clumps(sizes), [0.5, 0.85])
    return (column, mix) if tightness[column] > 50 and high < max(3 * middle, 1e-3) else None


def _tail(distances: Floats, d: int) -> tuple[float, float]:
    """The power that makes distances from the centre grow as a Gaussian's do, if they clearly grow faster."""
    from scipy.special import chdtri

    kept = without_far_clumps(np.sort(distances))
    middle, *highs = np.quantile(kept, [0.5, 0.75, 0.9])
    if not 0 < middle < highs[0]:
        return 1, 1
    gaussian = np.log(chdtri(d, [0.25, 0.1]) / chdtri(d, 0.5)) / 2
    inner, outer = gaussian / np.log(highs / middle) * (1 + 1.5 / len(kept) ** 0.5)
    # Outliers alone would stretch only the outer of the two.
    return (max(outer, 0.5), middle) if max(inner, outer) < 0.92 else (1, 1)


def _free(columns: list[Column], rows: Floats) -> list[tuple[Column, Floats]]:
    return [(column, values) for column, values in zip(columns, rows.T, strict=True) if not column.pinned]


def _stacked(columns: list[Floats], count: int) -> Floats:
    return np.reshape(columns, (len(columns), count)).T


def _spread_out(columns: list[Column], rows: Floats, seed: int) -> Floats:
    free = enumerate(_free(columns, rows))
    return _stacked(
        [column.spread_out(values, _chances(len(rows), seed, k)) for k, (column, values) in free], len(rows)
    )


def _chances(count: int, seed: int, stream: int) -> Floats:
    """Uniform numbers from raw bits, whose stream NumPy keeps."""
    return (np.random.PCG64([seed, stream]).random_raw(count) >> np.uint64(11)) / 2.0**53


def _whitening(places: Floats) -> tuple[Floats, Floats]:
    """Whiten by the rows that are not far out, found anew a few times over."""
    if not places.shape[1]:
        return np.zeros(0), np.eye(0)
    centre = np.median(places, axis=0)
    linear = np.diag(1 / np.maximum(np.quantile(np.abs(places - centre), 0.75, axis=0), 1e-9))
    for _ in range(5):
        distances = np.linalg.norm((places - centre) @ linear, axis=1)
        bulk = places[distances <= 2 * np.quantile(distances, 0.7)]
        centre = bulk.mean(axis=0)
        scale = np.maximum(bulk.std(axis=0), 1e-9)
        variances, axes = np.linalg.eigh(np.atleast_2d(np.cov((bulk / scale).T, bias=True)))
        # The symmetric root stays the same under rounding, where the axes of equal variances would swing.
        linear = (axes / np.sqrt(np.maximum(variances, 1e-12))) @ axes.T / scale[:, None]
    return centre, linear
