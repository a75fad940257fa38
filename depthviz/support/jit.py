"""How every kernel is compiled."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

from depthviz.support.numba_internals import cache_with_stamp, known_options

F = TypeVar("F", bound=Callable[..., Any])

# Kernels never allocate: callers pass scratch space. That lets reference counting (_nrt) go, whose
# atomic updates would make threads fight over shared arrays. No fastmath: error bounds need IEEE.
_OPTIONS = {"nogil": True, "error_model": "numpy", **known_options(_nrt=False, no_cfunc_wrapper=True)}


@cache
def _source_stamp() -> str:
    """Numba watches only a kernel's own file, but kernels call one another across all of geometry/."""
    here = Path(__file__)
    files = [here, *sorted((here.parent.parent / "geometry").rglob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def _compiled(function: F, **options: bool) -> F:
    dispatcher = njit(**_OPTIONS, **known_options(**options))(function)
    cache_with_stamp(dispatcher, _source_stamp())
    return cast(F, dispatcher)


def kernel(function: F) -> F:
    """Compile a function that Python calls."""
    return _compiled(function)


def helper(function: F) -> F:
    """Compile a function that only kernels call; leaving out its Python wrapper shortens a first start."""
    return _compiled(function, no_cpython_wrapper=True)


def inline(function: F) -> F:
    """Compile a helper into its caller's loop."""
    return _compiled(function, no_cpython_wrapper=True, forceinline=True)


def switch(on: bool) -> bool | None:
    """A kernel's option. Off is None, a type of its own, so that Numba compiles the branch away."""
    return True if on else None
