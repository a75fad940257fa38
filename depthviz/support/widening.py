"""Short floats as doubles. A single-precision 0.1 means 0.1, from an array as from a file."""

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
