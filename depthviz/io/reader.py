"""The one reader behind the upload, the paste box, the command line and the library."""

import dataclasses
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

from depthviz.cloud import Cloud
from depthviz.io import limits
from depthviz.io.formats.known import LOCK_FILE, read_any
from depthviz.io.formats.scans import as_scan
from depthviz.io.tables.choosing import Columns, choose_points, found_columns
from depthviz.io.tables.codes import Codes
from depthviz.io.tables.columns import DECIMALS
from depthviz.io.tables.logs import in_logs
from depthviz.io.tables.longitudes import with_joined_longitudes
from depthviz.io.tables.table import ReadOptions, Table
from depthviz.support import checks
from depthviz.support.checks import InputError
from depthviz.support.files import input_of

Source = str | os.PathLike[str] | bytes | IO[Any]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Reading:
    """All of a user's choices on the way from a file to a cloud. None leaves a choice to the reader."""

    options: ReadOptions = dataclasses.field(default_factory=ReadOptions)
    columns: Columns = None
    exclude: Columns = None
    missing: Codes = None
    label: str | int | None = None


def read_points(
    path: Source,
    columns: Columns = None,
    *,
    label: str | int | None = None,
    exclude: Columns = None,
    missing: Codes = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    skip: int | None = None,
    keep_gaps: bool = False,
    join_longitudes: bool = True,
    log: Columns = None,
) -> Cloud:
    """Read a table of points. Its format is told from its content; see docs/files.md.

    Parameters
    ----------
    path : path, bytes or open file
        "-" is standard input.
    columns : list or str, optional
        Names, or indices from 0. The default is the numeric columns that are measurements.
    label : str or int, optional
        The column that names the rows; "" for none.
    exclude : list or str, optional
        Columns to leave out.
    missing : list, str or dict, optional
        Codes that stand for no value, such as -999. "glucose=0" or {"glucose": 0} is a code for one column.
    sheet, encoding, delimiter, decimal, header, skip : optional
        Each overrides a guess.
    keep_gaps : bool, default False
        Keep a row that lacks some of its values, with NaN in their place. `find_outliers` can judge such rows.
    join_longitudes : bool, default True
        Add 360 to the longitudes beyond the date line, as the commands and the app do before they measure depths.
    log : list or str, optional
        Columns whose logarithms to base 10 are taken. Their values must be above 0.

    Returns
    -------
    Cloud
        Its `notes` say what was guessed, skipped or left out.

    Examples
    --------
    >>> cloud = read_points(b"name;x;y\\na;1,5;2\\nb;NA;3\\nc;2,5;4")
    >>> cloud.points.tolist(), cloud.labels, cloud.rows.tolist()
    ([[1.5, 2.0], [2.5, 4.0]], ['a', 'c'], [1, 3])
    """
    options = ReadOptions(
        sheet=sheet, encoding=encoding, delimiter=delimiter, decimal=decimal, header=header, skip=skip
    )
    name = name_of(path)
    table = read_table(read_bytes(path), options, name=name)
    cloud = choose_points(
        table, columns, exclude=exclude, missing=missing, label=label, name=name, keep_missing=keep_gaps
    )
    cloud = with_joined_longitudes(cloud) if join_longitudes else cloud
    cloud = in_logs(cloud, [table.names[column] for column in found_columns(table, log)])
    return dataclasses.replace(cloud, file=input_of(path))


def chosen_cloud(
    table: Table,
    reading: Reading,
    *,
    name: str,
    group: str | None = None,
    keep_missing: bool = False,
    lenient: Sequence[str] = (),
) -> Cloud:
    """The cloud that a user's choices make of a table. The `group` column is never a coordinate."""
    return choose_points(
        table,
        reading.columns,
        exclude=found_columns(table, reading.exclude or None) + found_columns(table, [group] if group else None),
        missing=reading.missing,
        label=reading.label,
        name=name,
        keep_missing=keep_missing,
        lenient=lenient,
    )


def name_of(source: Source) -> str:
    return Path(source).name if isinstance(source, str | os.PathLike) else ""


def read_bytes(source: Source) -> bytes:
    if isinstance(source, str) and "\n" in source and not os.path.exists(source):
        raise InputError("This looks like the text of a table and not the name of a file: pass it as bytes.")
    if isinstance(source, str | os.PathLike) and source != "-":
        try:
            limits.check_bytes(os.stat(source).st_size)
            with open(source, "rb") as file:
                return read_bytes(file)
        except OSError as error:
            raise InputError(f"Cannot open '{source}': {(error.strerror or 'it is not readable').lower()}.") from None
    stream = sys.stdin.buffer if isinstance(source, str) else source
    if not isinstance(stream, bytes) and not hasattr(stream, "read"):
        raise InputError(f"Give a path, bytes or an open file to read, not a {type(source).__name__}.")
    data = stream if isinstance(stream, bytes) else stream.read(limits.MAX_BYTES + 1)
    limits.check_bytes(len(data))
    return data.encode() if isinstance(data, str) else data


def read_table(data: bytes, options: ReadOptions, *, name: str = "") -> Table:
    """Read a file's table. The format is told from the content, because names lie and pasted text has none."""
    if options.decimal not in (None, *DECIMALS.values()):
        options = dataclasses.replace(options, decimal=checks.choice(DECIMALS, options.decimal, "decimal mark"))
    if options.skip is not None:
        checks.whole(options.skip, "The number of lines to skip", 0)
    if name.startswith(("~$", ".~lock.")) and len(data) < 512:
        raise InputError(LOCK_FILE)
    table = read_any(data, options)
    if not len(table):
        raise InputError("The file has a header but no data rows." if any(table.headers) else "The file is empty.")
    limits.check_shape(len(table), len(table.cells))
    if re.search(r"(?i)\.(xyz|pts)(\.gz)?$", name):
        table = as_scan(table)
    return dataclasses.replace(
        table, used=dataclasses.replace(table.used, decimal=options.decimal or table.used.decimal)
    )
