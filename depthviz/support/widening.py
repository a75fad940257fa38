"""Doubles that stand for decimals. A single-precision 0.1 means 0.1, from an array as from a file."""

from decimal import Context, Decimal

import numpy as np

from depthviz.support.arrays import Array, Floats

_POWERS = np.array([float(10**k) for k in range(23)])  # the powers of ten that doubles hold exactly
_BLOCK = 1 << 15  # values whose temporaries stay in cache


def widened(values: Array) -> Floats:
    """A new array of doubles. Each short float becomes the shortest decimal that gives it."""
    doubles = np.array(values, dtype=np.float64, order="C")
    if values.dtype.kind == "f" and values.dtype.itemsize < 8:
        flat = doubles.reshape(-1)
        for start in range(0, len(flat), _BLOCK):
            _shorten(flat[start : start + _BLOCK], values.dtype.newbyteorder("="))
    return doubles


def _shorten(values: Floats, short: np.dtype) -> None:
    left = np.flatnonzero(np.isfinite(values) & (values != 0))
    decimals = np.finfo(short).precision - 1 - np.floor(np.log10(np.abs(values[left]))).astype(np.int64)
    easy = (np.abs(decimals) + 3 < len(_POWERS)) & (short == np.float32)
    values[left[~easy]] = values[left[~easy]].astype(short).astype(str).astype(np.float64)
    left = left[easy]
    decimals = decimals[easy]
    for more in range(4):  # six digits always survive a float, and nine always give it back
        up = _POWERS[np.maximum(decimals + more, 0)]
        down = _POWERS[np.maximum(-decimals - more, 0)]
        unrounded = values[left]
        rounded = np.rint(unrounded * up / down) * down / up
        fits = rounded.astype(short) == unrounded
        values[left[fits]] = rounded[fits]
        left = left[~fits]
        decimals = decimals[~fits]


def on_grid(whole: Array, scale: float, offset: float) -> Floats:
    """The doubles nearest to the decimals scale * whole + offset, which plain arithmetic would miss by a rounding."""
    step = Decimal(repr(float(scale))).normalize()
    start = Decimal(repr(float(offset))).normalize()
    decimals = max(0, *(-int(number.as_tuple().exponent) for number in (step, start)))
    values = whole.astype(np.float64)
    if decimals > 15 or (abs(step) * 2**31 + abs(start)) * 10**decimals >= 2**53:
        with np.errstate(over="ignore"):
            return values * scale + offset
    values *= float(step * 10**decimals)
    values += float(start * 10**decimals)
    values /= 10.0**decimals
    return values


def decimal_products(values: Array, factor: float) -> Array:
    """Products as they are in decimals, since 780 times the double nearest to 0.1 is not 78.

    `values` are doubles, or Python's numbers where a whole number is too long for a double.
    """
    by = Decimal(repr(factor)).normalize()
    if values.dtype == object:
        products = [Context(prec=80).multiply(Decimal(repr(value)), by) for value in values.tolist()]
        return np.array(
            [
                int(product)
                if product.is_finite() and product == int(product) and abs(product) < 1e40
                else float(product)
                for product in products
            ],
            object,
        )
    with np.errstate(all="ignore"):
        # A product of at most 15 digits is the one decimal of that length near the doubles' product.
        is_short = _with_digits(values, 15 - len(by.as_tuple().digits)) == values
        short = _with_digits(values * factor, 15)
    is_slow = ~np.isnan(values) & (~is_short | np.isnan(short))
    short[is_slow] = [float(Decimal(repr(value)) * by) for value in values[is_slow].tolist()]
    return short + 0.0


def _with_digits(values: Floats, digits: int) -> Floats:
    """Values rounded to some significant digits. NaN where that takes a power of ten that is no double."""
    places = digits - 1 - np.floor(np.log10(np.abs(values)))
    is_exact = (places >= 0) & (places < len(_POWERS))
    powers = np.where(is_exact, _POWERS[np.where(is_exact, places, 0).astype(int)], np.nan)
    return np.round(values * powers) / powers
