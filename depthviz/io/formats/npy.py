"""NumPy's own files."""

import io
import math

import numpy as np
import pyarrow as pa

from depthviz.io import limits
from depthviz.io.table import Table
from depthviz.support.checks import InputError


def read_npy(data: bytes) -> Table:
    stream, npy = io.BytesIO(data), np.lib.format
    try:
        header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
        shape, fortran, dtype = header(stream)
    except (ValueError, SyntaxError):
        raise InputError("The .npy file is damaged and cannot be read.") from None
    if dtype.hasobject:
        raise InputError("The .npy file holds pickled objects, which are never loaded: save a numeric array.")
    if len(shape) not in ((1,) if dtype.names else (1, 2)) or any(dtype[k].shape for k in dtype.names or ()):
        raise InputError(f"The .npy file must hold rows and columns, not an array of shape {shape}.")
    limits.check_shape(shape[0], math.prod(shape[1:]))
    if not 0 < math.prod(shape) * dtype.itemsize <= len(data) - stream.tell():
        raise InputError("The .npy file is empty or cut short.")
    array = np.frombuffer(data, dtype, math.prod(shape), stream.tell()).reshape(shape, order="F" if fortran else "C")
    columns = [array[name] for name in dtype.names] if dtype.names else list(array.reshape(shape[0], -1).T)
    return Table(list(dtype.names or [""] * len(columns)), [_from_numpy(column) for column in columns])


def _from_numpy(column: np.ndarray) -> pa.Array:
    if column.dtype.kind in "iuf" and column.dtype.itemsize <= 8:
        return pa.array(column.astype(column.dtype.newbyteorder("=")))
    return pa.array([value.decode(errors="replace") if isinstance(value, bytes) else str(value) for value in column])
