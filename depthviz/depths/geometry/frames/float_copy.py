"""Floating-point stand-ins for exact points, which decide nearly every sign on their own.

The cloud is mapped affinely so that its bulk is white, which keeps thin or far-off data as fast as any.
Each point is then homogeneous, (x, y[, z], h) with h > 0 and all entries within [-1, 1], so nothing
overflows and one absolute error bound serves every point: each entry is within 2**-51 of the truth.
"""

import math
from fractions import Fraction
from functools import cache

import numpy as np

from depthviz.depths.geometry.exact.decimals import two_product
from depthviz.depths.geometry.exact.integers import determinant_sign
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import inline, kernel
from depthviz.support.whitening import principal_axes_about_mean

_BULK_SAMPLE = 1024
_BLOCK = 32_768  # sites; few enough for NumPy's temporary arrays to stay in the processor's cache
_SPREAD = 1 / 16  # of the bulk after the map, so that nearly all points share h = 1
_HALVES = np.ldexp(1.0, -np.arange(1076))  # the powers of a half, down to the first that rounds to 0

# Nearly a rotation, in whole numbers and with a positive determinant. It keeps rounded data off the sort's seam.
_TURN = np.array([[787, 541, -293], [-433, 823, 367], [443, -163, 881]], object)
_TURN_SIZE = 4000  # a few times the length of its rows, so that the bulk lies well within the unit cube
_two_product = inline(two_product)


def make_guide(values: Floats, excess: Floats) -> Floats:
    """The (d + 1, m) guide of m distinct points."""
    scaled, unit = _homogeneous(values)
    step = max(1, len(values) // _BULK_SAMPLE)
    linear, shift = _whitening_map(scaled[::step] / np.maximum(unit[::step, None], 1e-100))
    guide = np.empty((len(shift) + 1, len(values)))
    points = np.vstack([scaled.T, unit])
    matrix = np.vstack([linear, shift])
    _map(np.ascontiguousarray(points), np.ascontiguousarray(excess.T), np.ascontiguousarray(matrix), guide)
    return guide


@kernel
def _map(points: Floats, excess: Floats, matrix: Floats, guide: Floats) -> None:
    """Multiply homogeneous points by a matrix, as if in twice the precision (Ogita, Rump and Oishi, 2005).

    Each is then divided by its largest entry, or by what its sums may have lost if that is more.
    """
    d = len(excess)
    for site in range(points.shape[1]):
        size = max(points[d, site], 1e-290)
        for axis in range(d):
            small = 0.0
            for k in range(d):
                small += points[k, site] * excess[k, site] * matrix[k, axis]
            total = 0.0
            magnitude = 0.0
            for k in range(d + 1):
                product, error = _two_product(points[k, site], matrix[k, axis])
                previous = total
                total += product
                taken = total - previous
                small = small + error + ((previous - (total - taken)) + (product - taken))
                magnitude += abs(product)
            guide[axis, site] = total + small
            size = max(size, abs(total + small), magnitude * (d + 4) ** 2 * 2.0**-52)
        guide[d, site] = points[d, site]
        for axis in range(d + 1):
            guide[axis, site] /= size


def guide_of_integers(whole: Array) -> Floats:
    """The guide that make_guide gives, for Python integers of any size."""
    shift = np.array([max(int(size).bit_length() - 900, 0) for size in np.abs(whole).max(axis=0)], object)
    values = (whole / (1 << shift)).astype(np.float64)
    return make_guide(values, np.vectorize(_excess, [float])(whole, 1 << shift, values))


def guide_from_afar(whole: Array, site: int) -> Floats:
    """A guide of 3D sites for a sweep around a very far one, from which all others would lie in one direction.

    The cloud is sheared so that the site lies on an axis, and shrunk along that axis until the site is near.
    """
    offsets = whole - np.array([np.sort(column)[len(column) // 2] for column in whole.T], object)
    far = offsets[site]
    spreads = [_typical_size(column) for column in offsets.T]
    along = max(range(3), key=lambda axis: Fraction(abs(far[axis]), spreads[axis]))
    sheared = offsets * abs(far[along]) - np.outer(offsets[:, along], far) * (1 if far[along] > 0 else -1)
    sheared[:, along] = offsets[:, along]
    units = [abs(far[along]) if axis == along else _typical_size(sheared[:, axis]) for axis in range(3)]
    common = math.prod(units)
    points = (sheared * np.array([common // unit for unit in units], object)) @ _TURN
    homogeneous = np.column_stack([points, np.full(len(points), _TURN_SIZE * common, object)])
    return np.ascontiguousarray((homogeneous / np.abs(homogeneous).max(axis=1, keepdims=True)).astype(float).T)


def _typical_size(whole: Array) -> int:
    sizes = np.sort(np.abs(whole[whole != 0]))
    return int(sizes[len(sizes) // 2]) if len(sizes) else 1


def _excess(number: int, unit: int, value: float) -> float:
    return float(Fraction(number, unit) / Fraction(value) - 1) if value else 0.0


def _homogeneous(values: Floats) -> tuple[Floats, Floats]:
    """Scale columns, then rows, by powers of two so that typical entries are near 1 and none is above."""
    values = np.asfortranarray(values)  # so that NumPy's inner loops run down the long columns
    exponents = np.frexp(values)[1]
    by_column = np.array([_median(e[v != 0]) for e, v in zip(exponents.T, values.T, strict=True)], np.int32)
    by_row = np.where(values == 0, 0, exponents - by_column).max(axis=1, initial=0)
    return np.ldexp(values, -by_column - by_row[:, None]), _HALVES.take(by_row, mode="clip")


def _median(exponents: Ints) -> int:
    """The median, by a sort, which is quicker than NumPy's median among so many ties."""
    middle = np.sort(exponents)[(len(exponents) - 1) // 2 : len(exponents) // 2 + 1]
    return int(middle.mean()) if len(middle) else 0


def _whitening_map(points: Floats) -> tuple[Floats, Floats]:
    """A map x @ linear + shift that whitens the bulk and keeps orientation."""
    d = points.shape[1]
    centre = np.median(points, axis=0)
    spread = np.quantile(np.abs(points - centre), 0.75, axis=0)
    spread = np.where(spread > 1e-30, spread, 1.0)
    standard = (points - centre) / spread
    distance = np.abs(standard).max(axis=1)
    bulk = standard[distance <= np.quantile(distance, 0.75, method="higher")]
    axes = principal_axes_about_mean(bulk)
    whitening = axes.whitening(flat_below=1e-14 * max(1.0, axes.widths[0]))
    # An arbitrary turn keeps the lines of rounded data off the seam of the angular sort.
    turn = np.linalg.qr(np.sin(np.arange(1.0, d * d + 1) ** 2).reshape(d, d))[0]
    linear = (whitening / spread[:, None]) @ turn * _SPREAD
    sign = determinant_sign(linear.tolist()) if d <= 3 else np.linalg.slogdet(linear)[0]  # only sweeps need it exact
    linear = linear * np.r_[sign, np.ones(d - 1)] if sign else np.eye(d)
    return linear, -centre @ linear


def spatial_order(guide: Floats) -> Ints:
    """An order along a Hilbert curve (Skilling, 2004), in which any run of points has a small bounding box."""
    blocks = [guide[:, start : start + _BLOCK] for start in range(0, guide.shape[1], _BLOCK)]
    return np.argsort(np.concatenate([_place_on_curve(block) for block in blocks]))


@cache
def _spread_bits(d: int) -> Ints:
    """Each 12-bit number with d - 1 zeros between its bits."""
    return np.asarray(np.sum([((np.arange(4096) >> bit) & 1) << (bit * d) for bit in range(12)], axis=0))


def _place_on_curve(guide: Floats) -> Ints:
    d = min(len(guide) - 1, 3)
    angles = np.arctan(guide[:d] / (guide[-1] * 2 * _SPREAD + 1e-300))  # so that far sites get a cell too
    cells = ((angles / np.pi + 0.5) * 4095).astype(np.int16)
    for bit in range(11, 0, -1):
        below = (1 << bit) - 1
        for axis in range(d):
            flip = -(cells[axis] >> bit & 1) & below
            swap = (cells[0] ^ cells[axis]) & (below ^ flip)
            cells[0] ^= flip | swap
            cells[axis] ^= swap
    gray = sum(np.take(_spread_bits(d), cells[axis]) << (d - 1 - axis) for axis in range(d))
    for shift in (1, 2, 4, 8, 16, 32):
        gray ^= gray >> shift
    return np.asarray(gray)
