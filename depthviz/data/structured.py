"""Formats that carry their own types: JSON, JSON Lines, Parquet and .npy."""

import io
import json
import math
from typing import Any

import numpy as np
import pyarrow as pa

from depthviz.checks import InputError
from depthviz.data import limits
from depthviz.data.table import ReadOptions, Table, cell_text, typed_column
from depthviz.data.workbooks import read_grid


def read_json(text: str, start: int, options: ReadOptions) -> Table:
    """`start` is past any comment lines or the opening fence of a pasted code block."""
    text = text.rstrip().removesuffix("```")
    limits.check_shape(max(text.count("{"), text.count("[")) // 4, 1)  # a rough count, ahead of the parse
    decoder, documents, at = json.JSONDecoder(), [], start
    try:
        while (at := json.decoder.WHITESPACE.match(text, at).end()) < len(text):  # type: ignore[attr-defined]
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
        return _from_json(documents[0] if len(documents) == 1 else documents, options)
    except json.JSONDecodeError as error:
        raise InputError(f"The JSON breaks at line {error.lineno}, column {error.colno}: {error.msg}.") from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply to be a table.") from None


def _from_json(data: Any, options: ReadOptions) -> Table:
    if isinstance(data, dict):
        return _from_object(data, options)
    if not isinstance(data, list):
        raise InputError("The JSON holds no table: give a list of rows, or an object of columns.")
    if data and all(isinstance(row, list) for row in data):
        return read_grid(data, options)
    limits.check_shape(len(data), 1)
    records = [_flatten(row if isinstance(row, dict) else {} if row is None else {"value": row}) for row in data]
    names = list(dict.fromkeys(name for record in records for name in record))
    limits.check_shape(len(records), len(names))
    return Table(names, [typed_column([record.get(name) for record in records]) for name in names])


def _from_object(data: dict[str, Any], options: ReadOptions) -> Table:
    if data.get("format") == "depthviz-run":
        raise InputError("This is a saved run, not a table: upload it in the app, or open it with `depthviz FILE`.")
    if isinstance(data.get("columns"), list) and isinstance(data.get("data"), list):
        return read_grid([data["columns"], *(_as_list(row) for row in data["data"])], ReadOptions(header=True, skip=0))
    lists = {name: value for name, value in data.items() if isinstance(value, list) and value}
    tables = [name for name, value in lists.items() if isinstance(value[0], list | dict)]
    if len(tables) > 1:
        raise InputError(f"The JSON holds several tables ({', '.join(tables)}): save the one you want on its own.")
    if tables:
        return _from_json(lists[tables[0]], options)
    if len({len(value) for value in lists.values()}) > 1:
        raise InputError(f"The JSON's columns ({', '.join(lists)}) are not all of one length.")
    if lists:
        return Table([cell_text(name) for name in lists], [typed_column(value) for value in lists.values()])
    if not data or not all(isinstance(value, dict) for value in data.values()):
        return _from_json([data], options)
    # pandas writes {column: {row: value}} or {row: {column: value}}; there are more rows than columns.
    keys = list(dict.fromkeys(key for value in data.values() for key in value))
    if len(keys) <= len(data):
        return _from_json([{"id": key, **row} for key, row in data.items()], options)
    limits.check_shape(len(keys), len(data))
    return _from_json([{"id": key, **{name: data[name].get(key) for name in data}} for key in keys], options)


def _as_list(row: Any) -> list[Any]:
    return row if isinstance(row, list) else [row]


def _flatten(record: dict[Any, Any], prefix: str = "") -> dict[str, Any]:
    flat = {}
    for key, value in record.items():
        if isinstance(value, list | dict):
            flat.update(_flatten(value if isinstance(value, dict) else dict(enumerate(value, 1)), f"{prefix}{key}."))
        else:
            flat[cell_text(f"{prefix}{key}")] = value
    return flat


def read_parquet(data: bytes) -> Table:
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(data))
        meta = file.metadata
        limits.check_shape(meta.num_rows, meta.num_columns)
        limits.check_unpacked(sum(meta.row_group(k).total_byte_size for k in range(meta.num_row_groups)))
        table = file.read()
    except (pa.ArrowException, OSError):
        raise InputError("The Parquet file is damaged and cannot be read.") from None
    return Table(table.column_names, [_simple(column.combine_chunks()) for column in table.columns])


def _simple(cells: pa.Array) -> pa.Array:
    """Numbers stay as they are; anything else becomes text."""
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    if pa.types.is_floating(cells.type) or pa.types.is_integer(cells.type) or pa.types.is_decimal(cells.type):
        return cells
    try:
        return cells.cast(pa.string())
    except pa.ArrowException:
        return pa.array([cell_text(value) for value in cells.to_pylist()], pa.string())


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
