"""Wide gaps in sorted values. What lies beyond one is no tail of the rest."""

import numpy as np

from depthviz.support.arrays import Floats


def count_beyond_gap(rising: Floats, *, most: float, width: float, origin: float) -> int:
    """How many of the `most` largest values lie beyond a gap of `width` times its own distance from `origin`."""
    top = rising[-int(most) - 1 :]
    is_wide = np.diff(top) > width * (top[:-1] - origin)
    return len(is_wide) - int(is_wide.argmax()) if is_wide.any() else 0
