"""Row-by-row arithmetic on long arrays, a block at a time."""

from collections.abc import Callable

import numpy as np

from depthviz.support.arrays import Array

_ROWS = 8192  # few enough for NumPy's temporary arrays to stay in the processor's cache


def by_blocks(function: Callable[..., Array], *arrays: Array, axis: int = 0) -> Array:
    """The same as function(*arrays), if that treats each row by itself. `axis` is where the result has the rows."""
    starts = range(0, len(arrays[0]), _ROWS)
    return np.concatenate([function(*(array[start : start + _ROWS] for array in arrays)) for start in starts], axis)
