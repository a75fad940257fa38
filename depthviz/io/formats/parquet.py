"""Parquet."""

import contextlib
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io import limits
from depthviz.io.table import ReadOptions, Table, cell_text
from depthviz.io.text.numbers import is_numeric_type
from depthviz.support.checks import InputError


def read_parquet(data: bytes, options: ReadOptions) -> Table:
    import pyarrow.parquet

    try:
        meta = pyarrow.parquet.read_metadata(pa.BufferReader(data))
        limits.check_shape(meta.num_rows, meta.num_columns)
        leaves = [meta.schema.column(k) for k in range(meta.num_columns)]
        limits.check_unpacked(size := _least_size(meta, leaves))
        # Text is read as a dictionary, so that its real size is known before it is spelled out.
        texts = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY" and not leaf.max_repetition_level]
        table = pyarrow.parquet.ParquetFile(pa.BufferReader(data), read_dictionary=texts).read()
        limits.check_unpacked(size + sum(_text_size(chunk) for column in table.columns for chunk in column.chunks))
        return Table(table.column_names, [simple_column(column) for column in table.columns], declared=_declared(table))
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError):
        raise InputError("The Parquet file is damaged and cannot be read.") from None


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
    """Periods and durations are stored as whole numbers, and so may an index be."""
    index: list[Any] = []
    with contextlib.suppress(ValueError, KeyError, TypeError):
        index = table.schema.pandas_metadata["index_columns"]
    declared = {}
    for k, (own, column) in enumerate(zip(table.schema, table.columns, strict=True)):
        if pa.types.is_duration(own.type) or "pandas.period" in f"{own.type}{own.metadata}":
            declared[k] = "date"
        elif own.name in index and is_numeric_type(column):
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
