"""Every private name of Numba that we use. Without most of them kernels are slower to start, but still right."""

import contextlib
import hashlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

_CACHE_NAMES = ("load_overload", "save_overload")
_INDEX_NAMES = ("_source_stamp", "_data_name", "_save_data", "_load_index", "_save_index")


class StandIn:
    """Lets a kernel call an object in place of the dispatcher that it stands for."""

    @property
    def dispatcher(self) -> Any:
        raise NotImplementedError

    @property
    def _numba_type_(self) -> Any:
        from numba import typeof

        return typeof(self.dispatcher)


def known_options(**options: bool) -> dict[str, bool]:
    """Those of the undocumented options that this Numba has."""
    from numba.core import cpu

    declared = getattr(cpu, "CPUTargetOptions", None)
    return {name: value for name, value in options.items() if hasattr(declared, name)}


def cache_with_stamp(dispatcher: Any, stamp: str) -> None:
    """Cache the compiled function until `stamp` changes; or not at all, if no folder can be written."""
    uncached = getattr(dispatcher, "_cache", None)
    if uncached is None:
        return
    with contextlib.suppress(RuntimeError, OSError):
        dispatcher.enable_caching()
    index: Any = getattr(dispatcher._cache, "_cache_file", None)
    has_index = all(hasattr(index, name) for name in _INDEX_NAMES)
    if not has_index or not all(hasattr(dispatcher._cache, name) for name in _CACHE_NAMES):
        dispatcher._cache = uncached  # a cache that could go stale is worse than none
        return
    index._source_stamp = (index._source_stamp, stamp)
    index.save = partial(_save_under_own_name, index)
    index._load_index = _or_else(index._load_index, dict)
    for name in _CACHE_NAMES:
        setattr(dispatcher._cache, name, _or_else(getattr(dispatcher._cache, name), lambda: None))


def _or_else(action: Callable[..., Any], fallback: Callable[[], Any]) -> Callable[..., Any]:
    """A method of the cache that takes a damaged or unwritable file for a miss."""

    def guarded(*arguments: Any) -> Any:
        try:
            return action(*arguments)
        except Exception:  # a mangled pickle can raise anything
            return fallback()

    return guarded


def _save_under_own_name(index: Any, key: Any, data: Any) -> None:
    """Numba numbers a function's signatures 1, 2, 3, so two processes can give one number to different code.

    Here the name follows from the signature. A race can then lose an entry, which is compiled again, but never mix two.
    """
    name = index._data_name(int(hashlib.sha256(repr(key).encode()).hexdigest()[:12], 16))
    index._save_data(name, data)
    index._save_index(index._load_index() | {key: name})


def cache_folder(dispatcher: Any) -> Path | None:
    path = getattr(getattr(dispatcher, "_cache", None), "cache_path", None)
    return Path(path) if path else None
