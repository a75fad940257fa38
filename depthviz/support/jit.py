"""How every kernel is compiled. Numba takes a third of a second to import, so it is loaded by the first call."""

import hashlib
import sys
import threading
from collections.abc import Callable
from functools import cache, update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

from depthviz.support import numba_internals

F = TypeVar("F", bound=Callable[..., Any])

_lock = threading.RLock()
_compiling: list[str] = []  # the modules whose kernels are being compiled just now, the outermost first


class _Kernel(numba_internals.StandIn):
    """A function that becomes a Numba dispatcher when it is first called, or first met inside another kernel."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        self._function = function
        self._options = options
        self._dispatcher: Any = None
        update_wrapper(self, function)

    @property
    def dispatcher(self) -> Any:
        with _lock:
            if self._dispatcher is None:
                self._dispatcher = _make_dispatcher(self._function, self._options)
        return self._dispatcher

    def __call__(self, *arguments: Any) -> Any:
        return (self._dispatcher or self.dispatcher)(*arguments)


def _make_dispatcher(function: Callable[..., Any], options: dict[str, bool]) -> Any:
    from numba import njit

    _watch_compiler()
    # Kernels never allocate: callers pass scratch space. That lets reference counting (_nrt) go, whose
    # atomic updates would make threads fight over shared arrays. No fastmath: error bounds need IEEE.
    undocumented = numba_internals.known_options(_nrt=False, no_cfunc_wrapper=True, **options)
    dispatcher = njit(nogil=True, error_model="numpy", **undocumented)(function)
    numba_internals.cache_with_stamp(dispatcher, _source_stamp())
    return dispatcher


@cache
def _source_stamp() -> str:
    """Numba watches only a kernel's own file, but kernels call one another across all of geometry/."""
    here = Path(__file__)
    files = [here, *sorted((here.parent.parent / "depths" / "geometry").rglob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


@cache
def _watch_compiler() -> None:
    from numba.core import event

    class Watcher(event.Listener):
        def on_start(self, happening: Any) -> None:
            _compiling.append(happening.data["dispatcher"].py_func.__module__)

        def on_end(self, happening: Any) -> None:
            _compiling.pop()

    event.register("numba:compile", Watcher())


def being_compiled() -> str | None:
    """The module whose kernel the compiler is at, if it is at work. Loading from the cache does not count."""
    return next(iter(_compiling), None)


def full_cache_marker() -> Path | None:
    """The file that says that the usual kernels are in the cache. None if nothing can be cached."""
    import numba

    folder = numba_internals.cache_folder(_make_dispatcher(switch, {}))
    version = f"{_source_stamp()[:16]}-{numba.__version__}-{sys.implementation.cache_tag}"
    return folder / f"kernels-{version}.full" if folder else None


def kernel(function: F) -> F:
    """Compile a function that Python calls."""
    return cast(F, _Kernel(function))


def helper(function: F) -> F:
    """Compile a function that only kernels call; leaving out its Python wrapper shortens a first start."""
    return cast(F, _Kernel(function, no_cpython_wrapper=True))


def inline(function: F) -> F:
    """Compile a helper into its caller's loop."""
    return cast(F, _Kernel(function, no_cpython_wrapper=True, forceinline=True))


def switch(on: bool) -> bool | None:
    """A kernel's option. Off is None, a type of its own, so that Numba compiles the branch away."""
    return True if on else None
