"""NumPy's own files."""

import contextlib
import io
import math
import tokenize
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from depthviz.io import limits
from depthviz.io.tables.table import ReadOptions, Table, numpy_column
from depthviz.support import checks
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.wording import listed


def read_npz(members: Mapping[str, Callable[[], bytes]], options: ReadOptions) -> Table:
    """One array of rows, or several of one length as the columns."""
    arrays = {name.removesuffix(".npy"): read for name, read in members.items()}
    if options.sheet is not None or len(arrays) == 1:
        name = options.sheet or next(iter(arrays))
        return replace(read_npy(checks.choice(arrays, name, "array")(), options), sheets=list(arrays))
    tables = {}
    for name, read in arrays.items():
        with contextlib.suppress(InputError):  # a scalar or an image beside the table
            tables[name] = read_npy(read(), options)
    wide = [name for name, table in tables.items() if len(table.cells) > 1]
    if len(wide) == 1:
        note = f"Read the array '{wide[0]}' of {listed(list(arrays))}."
        return replace(tables[wide[0]], notes=[note], sheets=list(arrays))
    if wide or len({len(table) for table in tables.values()}) != 1:
        problem = f"The .npz file holds no single table among {listed(list(arrays))}"
        raise InputError(Note(f"{problem}: name one as the sheet.", sheet=""))
    return Table(list(tables), [table.cells[0] for table in tables.values()])


def read_npy(data: bytes, options: ReadOptions) -> Table:
    stream = io.BytesIO(data)
    npy = np.lib.format
    try:
        version = npy.read_magic(stream)
        header = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
        shape, fortran, dtype = header(stream)
    except (ValueError, SyntaxError, TypeError, tokenize.TokenError):
        raise InputError("The .npy file is damaged and cannot be read.") from None
    if dtype.hasobject:
        raise InputError("The .npy file holds pickled objects, which are never loaded: save a numeric array.")
    if len(shape) not in ((1,) if dtype.names else (1, 2)) or any(dtype[k].shape for k in dtype.names or ()):
        raise InputError(f"The .npy file must hold rows and columns, not an array of shape {shape}.")
    limits.check_shape(shape[0], math.prod(shape[1:]))
    if min(shape) < 0 or not 0 < math.prod(shape) * dtype.itemsize <= len(data) - stream.tell():
        raise InputError("The .npy file is empty or cut short.")
    array = np.frombuffer(data, dtype, math.prod(shape), stream.tell()).reshape(shape, order="F" if fortran else "C")
    columns = [array[name] for name in dtype.names] if dtype.names else list(array.reshape(shape[0], -1).T)
    names = list(dtype.names or [""] * len(columns))
    if version >= (3, 0):  # UTF-8, which the reader of version 2 took for Latin-1
        names = [name.encode("latin-1", "replace").decode(errors="replace") for name in names]
    return Table(names, [numpy_column(column) for column in columns])
