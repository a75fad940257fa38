"""What the point-cloud formats share."""

import dataclasses
import itertools
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io import limits
from depthviz.io.tables.table import Edits, LazyCells, Native, ReadOptions, Table, numpy_column
from depthviz.support.arrays import Array, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import listed, shortened


def scan_table(
    names: list[str], cells: Sequence[pa.Array], native: Native | None, what: str, *, extras: Sequence[str] = ()
) -> Table:
    lowered = [name.lower() for name in names]
    if "x" not in lowered or "y" not in lowered:
        raise InputError(f"The {what} file has no coordinates x and y: its fields are {listed(names) or 'none'}.")
    coordinates = tuple(lowered.index(axis) for axis in "xyz" if axis in lowered)
    return Table(
        names,
        cells,
        used=ReadOptions(decimal="."),
        coordinates=coordinates,
        is_scan=True,
        native=native,
        extras=tuple(extras),
    )


def as_scan(table: Table) -> Table:
    """Take the first three columns of numbers for a scan's points, as in .xyz and .pts, which are plain text."""
    numeric = tuple(
        k for k, kind in enumerate(table.kinds) if kind == "number" or (kind != "text" and not any(table.headers))
    )
    if table.coordinates or len(numeric) < 3:
        return table
    lowered = [name.lower().lstrip("/#") for name in table.headers]
    if set("xyz") <= set(lowered):
        return dataclasses.replace(table, coordinates=tuple(map(lowered.index, "xyz")), is_scan=True)
    return dataclasses.replace(table, coordinates=numeric[:3], is_scan=True)


def whole_number(text: str, what: str) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) < 19):
        raise InputError(f"The {what} file's header is damaged: '{shortened(text)}' should be a count.")
    return int(text)


def lost_grid_note(width: int, height: int) -> str:
    lost = f"The kept points no longer fill the grid of {width} × {height}, so they are written as one row."
    return lost if height > 1 else ""


def cut_short(what: str, count: int) -> InputError:
    return InputError(f"The {what} file is cut short: its header promises {count:,} points, and there are fewer.")


def records_at(data: bytes, start: int, count: int, record: np.dtype, what: str) -> Array:
    if start + count * record.itemsize > len(data):
        raise cut_short(what, count)
    return np.frombuffer(data, record, count, start)


def record_cells(records: Array) -> LazyCells:
    names = records.dtype.names or ()
    return LazyCells(len(names), lambda k: numpy_column(records[names[k]]))


def text_lines(body: bytes, skip: int, count: int, what: str) -> pa.Array:
    """The `count` lines that are not blank, after `skip` of them."""
    if body.count(b"\n") + 1 < skip + count:
        raise cut_short(what, count)
    lines = pc.ascii_trim_whitespace(
        pc.split_pattern(pa.array([body.decode("ascii", "replace")], pa.large_string()), "\n")[0].values
    )
    lines = lines.filter(pc.not_equal(lines, ""))[skip : skip + count].cast(pa.string())
    if len(lines) < count:
        raise cut_short(what, count)
    return lines


def split_lines(lines: pa.Array, width: int, what: str) -> LazyCells:
    limits.check_shape(len(lines), width)
    parts = pc.ascii_split_whitespace(lines)
    lengths = pc.list_value_length(parts).to_numpy()
    if (lengths != width).any():
        row = int((lengths != width).argmax())
        raise InputError(
            f"Point {row + 1:,} of the {what} file has {lengths[row]} of {width} values: it is cut short or damaged."
        )
    return LazyCells(width, lambda k: pc.list_element(parts, k))


def kept_lines(lines: list[bytes], kept: Mask, edits: Edits) -> bytes:
    """The kept lines of points that are written as text, one on each line."""
    for column, (indices, values) in edits.items():
        for index, value in zip(indices.tolist(), values.tolist(), strict=True):
            words = lines[index].split()
            words[column] = repr(value).removesuffix(".0").encode()
            lines[index] = b" ".join(words)
    return b"".join(line + b"\n" for line in itertools.compress(lines, kept))
