"""The peer: the C++ of R's ddalpha, from the `data-depth` package, installed with --no-deps."""

import ctypes
import importlib.util

import numpy as np

from depthviz.support.arrays import Floats


def simplicial(points: Floats, at: Floats) -> Floats:
    spec = importlib.util.find_spec("ddalpha")
    if spec is None:
        raise SystemExit("The peer is missing: run `make bench`, or `pip install --no-deps data-depth`.")
    depths = np.zeros(len(at))
    seed, exact, unused = 0, 1, [0, 0]
    whole = [
        np.array(value, np.int32, ndmin=1) for value in (len(points), len(at), points.shape[1], seed, exact, unused)
    ]
    arrays = [np.ascontiguousarray(points), np.ascontiguousarray(at), *whole, depths]
    ctypes.CDLL(spec.origin).SimplicialDepth(*(array.ctypes.data_as(ctypes.c_void_p) for array in arrays))
    return depths
