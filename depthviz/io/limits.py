"""How large a file may be. Each limit is checked before the memory is spent."""

from depthviz.support.checks import InputError

MAX_BYTES = 200 * 2**20
MAX_ROWS = 5_000_000
MAX_COLUMNS = 10_000
MAX_UNPACKED = 1024 * 2**20  # of a workbook or a Parquet file
MAX_CELLS = 100_000_000
MAX_JSON_VALUES = 20_000_000  # each becomes a Python object of some 40 bytes
MAX_EMPTY_CELLS = 5_000_000  # of a sheet, which is loaded as a full rectangle


def check_bytes(size: int, *, what: str = "file") -> None:
    if size > MAX_BYTES:
        raise InputError(f"The {what} is larger than the limit of {MAX_BYTES >> 20} MB.")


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


def check_cells(count: int, *, most: int = MAX_CELLS, what: str = "table") -> None:
    if count > most:
        raise InputError(f"The {what} holds more values than the limit of {most:,}.")
