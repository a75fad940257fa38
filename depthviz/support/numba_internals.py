"""Every private name of Numba that we use. Without them kernels are slower to start, but still right."""

import contextlib
from typing import Any

from numba.core import cpu


def known_options(**options: bool) -> dict[str, bool]:
    """Those of the undocumented options that this Numba has."""
    declared = getattr(cpu, "CPUTargetOptions", None)
    return {name: value for name, value in options.items() if hasattr(declared, name)}


def cache_with_stamp(dispatcher: Any, stamp: str) -> None:
    """Cache the compiled function until `stamp` changes; or not at all, if no folder can be written."""
    uncached = getattr(dispatcher, "_cache", None)
    if uncached is None:
        return
    with contextlib.suppress(RuntimeError, OSError):
        dispatcher.enable_caching()
    try:
        index = dispatcher._cache._cache_file
        index._source_stamp = (index._source_stamp, stamp)
    except AttributeError:
        dispatcher._cache = uncached  # a cache that could go stale is worse than none
