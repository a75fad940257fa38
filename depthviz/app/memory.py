"""The server's budgets of memory, and giving freed memory back to the system."""

import ctypes
import gc
import os
import sys

from depthviz.support.checks import InputError

VARIABLE = "DEPTHVIZ_MEMORY_MB"
IDLE = 60  # seconds after which a closed tab, or a result that nobody wants, counts as idle
_USUAL_MB = 1600  # a judgement: 600 MB of results, and five uploads of the largest size
_RESULTS_SHARE = 3 / 8  # the rest is for the files of tabs


def _budget() -> float:
    given = os.environ.get(VARIABLE, str(_USUAL_MB)).strip()
    if not (given.isascii() and given.isdecimal()):
        raise InputError(f"{VARIABLE} must be a whole number of megabytes, not '{given}'.")
    return int(given) * 1e6


def for_results() -> float:
    return _RESULTS_SHARE * _budget()


def for_tabs() -> float:
    return (1 - _RESULTS_SHARE) * _budget()


def give_back() -> None:
    """Return freed memory to the system, since each thread's allocator would keep it."""
    gc.collect()
    if arrow := sys.modules.get("pyarrow"):
        arrow.default_memory_pool().release_unused()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
