"""How every kernel is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

F = TypeVar("F", bound=Callable[..., Any])

# Kernels never allocate: callers pass scratch space. That lets reference counting (_nrt) go, whose
# atomic updates would make threads fight over shared arrays. No fastmath: error bounds need IEEE.
_OPTIONS = {"cache": True, "nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: F) -> F:
    """Compile a function that Python calls."""
    return cast(F, njit(**_OPTIONS)(function))


def helper(function: F) -> F:
    """Compile a function that only kernels call; leaving out its Python wrapper shortens a first start."""
    return cast(F, njit(**_OPTIONS, no_cpython_wrapper=True)(function))


def inline(function: F) -> F:
    """Compile a helper into its caller's loop."""
    return cast(F, njit(**_OPTIONS, no_cpython_wrapper=True, forceinline=True)(function))


def switch(on: bool) -> bool | None:
    """A kernel's option. Off is None, a type of its own, so that Numba compiles the branch away."""
    return True if on else None
