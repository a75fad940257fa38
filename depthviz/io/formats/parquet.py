"""Parquet."""

import contextlib
import dataclasses
import io
import json
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io import limits
from depthviz.io.tables.table import Edits, Native, ReadOptions, Table, cell_text
from depthviz.io.text.numbers import is_numeric_type
from depthviz.io.writing.edits import edited_cells
from depthviz.support.arrays import Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import listed


def read_parquet(data: bytes, options: ReadOptions) -> Table:
    import pyarrow.parquet

    try:
        meta = pyarrow.parquet.read_metadata(pa.BufferReader(data))
        limits.check_shape(meta.num_rows, meta.num_columns)
        leaves = [meta.schema.column(k) for k in range(meta.num_columns)]
        limits.check_unpacked(size := _least_size(meta, leaves))
        # Text is read as a dictionary, so that its real size is known before it is spelled out.
        texts = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY" and not leaf.max_repetition_level]
        table = _read(data, read_dictionary=texts)
        limits.check_unpacked(size + sum(_text_size(chunk) for column in table.columns for chunk in column.chunks))
        cells = [simple_column(column) for column in table.columns]
        read = Table(table.column_names, cells, declared=_declared(table), extras=_extras(table))
        native = Native((".parquet",), partial(_write_kept, data, read))
        return dataclasses.replace(read, native=native, as_frame=lambda: _read(data).to_pandas(date_as_object=False))
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError):
        raise InputError("The Parquet file is damaged and cannot be read.") from None


def _read(data: bytes, **options: Any) -> pa.Table:
    """The Arrow table. Times of the old type INT96 are read as nanoseconds, unless those would overflow."""
    import pyarrow.parquet

    file = pyarrow.parquet.ParquetFile(pa.BufferReader(data), **options)
    table = file.read()
    if all(file.schema.column(k).physical_type != "INT96" for k in range(len(file.schema))):
        return table
    coarse = pyarrow.parquet.ParquetFile(pa.BufferReader(data), coerce_int96_timestamp_unit="us", **options).read()
    for k, (field, column) in enumerate(zip(coarse.schema, coarse.columns, strict=True)):
        if field.type != table.schema[k].type and not _fits_nanoseconds(column):
            table = table.set_column(k, field, column)
    return table


def _fits_nanoseconds(microseconds: pa.ChunkedArray) -> bool:
    if not pa.types.is_timestamp(microseconds.type):
        return False
    return (pc.max(pc.abs(microseconds.cast(pa.int64()))).as_py() or 0) < 2**63 // 1000


def _write_kept(data: bytes, read: Table, kept: Mask, edits: Edits, suffix: str) -> bytes:
    """Write the kept rows from the file itself, so that every type and all metadata stay."""
    import pyarrow.parquet

    table = _read(data)
    for k, edit in edits.items():
        cells = edited_cells(read, k, edit)
        table = table.set_column(k, table.field(k).with_nullable(True), _as_type(cells, table.field(k).type))
    table = _with_index_as_column(table)
    out = io.BytesIO()
    pyarrow.parquet.write_table(
        pa.table([_filtered(column, kept) for column in table.columns], schema=table.schema), out
    )
    return out.getvalue()


def _as_type(cells: pa.Array, kind: pa.DataType) -> pa.Array:
    return (cells.dictionary_encode() if pa.types.is_dictionary(kind) else cells).cast(kind)


def _filtered(column: pa.ChunkedArray, kept: Mask) -> pa.ChunkedArray:
    """Arrow has no filter for some types, but it can slice any."""
    try:
        return column.filter(kept)
    except pa.ArrowNotImplementedError:
        runs = np.flatnonzero(np.diff(np.r_[False, kept, False])).reshape(-1, 2).tolist()
        return pa.chunked_array([chunk for start, stop in runs for chunk in column[start:stop].chunks], column.type)


def _with_index_as_column(table: pa.Table) -> pa.Table:
    """pandas stores an evenly spaced index as its ends alone, which is no longer true once rows are dropped."""
    try:
        metadata = table.schema.pandas_metadata
        (index,) = metadata["index_columns"]
        values = range(index["start"], index["stop"], index["step"])
        name = index["name"]
    except (ValueError, KeyError, TypeError):
        return table
    if len(values) != len(table) or (name is None and values == range(len(table))):
        return table
    field = name if isinstance(name, str) and name not in table.column_names else "__index_level_0__"
    metadata["index_columns"] = [field]
    types = {"pandas_type": "int64", "numpy_type": "int64", "metadata": None}
    metadata["columns"].append({"name": name, "field_name": field, **types})
    table = table.append_column(field, pa.array(values, pa.int64()))
    return table.replace_schema_metadata({**table.schema.metadata, b"pandas": json.dumps(metadata)})


def _extras(table: pa.Table) -> tuple[str, ...]:
    extras = ["the file's metadata"] if table.schema.metadata else []
    if unusual := [repr(field.name) for field in table.schema if not _is_plain(field.type)]:
        extras.append(f"the type of {listed(unusual)}, which is written as text")
    return tuple(extras)


def _is_plain(kind: pa.DataType) -> bool:
    kind = kind.value_type if pa.types.is_dictionary(kind) else kind
    is_text = pa.types.is_string(kind) or pa.types.is_large_string(kind)
    is_time = pa.types.is_date(kind) or pa.types.is_timestamp(kind)
    return is_text or is_time or pa.types.is_boolean(kind) or pa.types.is_integer(kind) or pa.types.is_floating(kind)


def _least_size(meta: Any, leaves: list[Any]) -> int:
    """The bytes that the values take once runs and repeats are written out, less the length of any text."""
    widths = [max(leaf.length or 0, 1 if leaf.physical_type == "BOOLEAN" else 8) for leaf in leaves]
    groups = [meta.row_group(k) for k in range(meta.num_row_groups)]
    values = sum(group.column(k).num_values * width for group in groups for k, width in enumerate(widths))
    return int(max(values, sum(group.total_byte_size for group in groups)))


def _text_size(chunk: pa.Array) -> int:
    if not pa.types.is_dictionary(chunk.type) or is_numeric_type(chunk.dictionary):
        return 0
    return int(pc.sum(pc.binary_length(chunk.dictionary.cast(pa.large_binary())).take(chunk.indices)).as_py() or 0)


def _declared(table: pa.Table) -> dict[int, str]:
    """The kinds that the file gives its columns. Periods, durations and an index are stored as whole numbers."""
    index: list[Any] = []
    with contextlib.suppress(ValueError, KeyError, TypeError):
        index = table.schema.pandas_metadata["index_columns"]
    declared = {}
    for k, (field, column) in enumerate(zip(table.schema, table.columns, strict=True)):
        if pa.types.is_duration(field.type) or "pandas.period" in f"{field.type}{field.metadata}":
            declared[k] = "date"
        elif field.name in index and is_numeric_type(column):
            declared[k] = "index"
    return declared


def simple_column(column: pa.ChunkedArray) -> pa.Array:
    """Numbers, dates and booleans stay as they are; anything else becomes text."""
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    cells = column.combine_chunks()
    if is_numeric_type(cells) or any(
        check(cells.type) for check in (pa.types.is_boolean, pa.types.is_date, pa.types.is_timestamp)
    ):
        return cells
    try:
        return cells.cast(pa.string())
    except pa.ArrowException:
        return pa.array([cell_text(value) for value in cells.to_pylist()], pa.string())
