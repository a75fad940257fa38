"""Parquet."""

import pyarrow as pa

from depthviz.io import limits
from depthviz.io.table import Table, cell_text
from depthviz.support.checks import InputError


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
