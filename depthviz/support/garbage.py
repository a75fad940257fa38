"""Python's garbage collector, which a start would otherwise spend a fifth of its time on."""

import atexit
import gc

_THRESHOLD = 50_000  # new objects between collections; importing Numba and pandas makes several times as many


def collect_rarely() -> None:
    """Collect garbage seldom.

    This is for a process that is ours alone. At its end there is no need to collect at all.
    """
    gc.set_threshold(_THRESHOLD)
    atexit.register(gc.freeze)
