"""The peer: the C++ of R's ddalpha, from the `data-depth` package, installed with --no-deps."""

import ctypes
import importlib.util
import sys
import types
from collections.abc import Callable
from pathlib import Path
from unittest.mock import Mock

import numpy as np

from depthviz.support.arrays import Floats


def _call(function: str, *arrays: np.ndarray) -> None:
    spec = importlib.util.find_spec("ddalpha")
    if spec is None:
        raise SystemExit("The peer is missing: run `make bench`, or `pip install --no-deps data-depth`.")
    getattr(ctypes.CDLL(spec.origin), function)(*(array.ctypes.data_as(ctypes.c_void_p) for array in arrays))


def _whole(*values: int | list[int]) -> list[np.ndarray]:
    return [np.array(value, np.int32, ndmin=1) for value in values]


def simplicial(points: Floats, at: Floats) -> Floats:
    depths = np.zeros(len(at))
    seed = 0
    exact = 1
    unused = [0, 0]
    sizes = _whole(len(points), len(at), points.shape[1], seed, exact, unused)
    _call("SimplicialDepth", np.ascontiguousarray(points), np.ascontiguousarray(at), *sizes, depths)
    return depths


def in_python(kind: str) -> Callable[..., Floats]:
    """The peer's own function for a depth. Its packages' `__init__` files are skipped: they need a plotting stack."""
    spec = importlib.util.find_spec("depth") if "depth" not in sys.modules else None
    for name in ("depth", "depth.model", "depth.model.multivariate") if spec else ():
        sys.modules[name] = types.ModuleType(name)
        sys.modules[name].__path__ = [str(Path(spec.origin).parents[1].joinpath(*name.split(".")))]
    sys.modules.setdefault("depth.model.multivariate.CUDA_approximation", Mock())  # it needs torch, and is not used
    return getattr(importlib.import_module(f"depth.model.multivariate.{kind.title()}"), kind)
