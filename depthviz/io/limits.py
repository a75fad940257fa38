"""How large a file may be. Each limit is checked before the memory is spent."""

from depthviz.support.checks import InputError

MAX_BYTES = 200 * 2**20
MAX_ROWS = 5_000_000
MAX_COLUMNS = 10_000
MAX_UNPACKED = 1024 * 2**20  # of a workbook or a Parquet file
MAX_CELLS = 100_000_000


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"The file is larger than the limit of {MAX_BYTES >> 20} MB.")


def check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED:
        raise InputError(f"The file unpacks to {size >> 20:,} MB, past the limit of {MAX_UNPACKED >> 20:,} MB.")


def check_shape(rows: int, columns: int) -> None:
    for count, limit, what in ((rows, MAX_ROWS, "rows"), (columns, MAX_COLUMNS, "columns")):
        if count > limit:
            raise InputError(f"The table has {count:,} {what}, past the limit of {limit:,}.")
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"The table spans {rows:,} rows by {columns:,} columns, past the limit of {MAX_CELLS:,} cells."
        )
