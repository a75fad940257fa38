"""LAS and LAZ, through laspy."""

import copy
import dataclasses
import importlib.util
import io
import struct
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io import limits
from depthviz.io.formats import scans
from depthviz.io.tables.table import Edits, LazyCells, Native, ReadOptions, Table, numpy_column
from depthviz.support.arrays import Mask
from depthviz.support.checks import InputError
from depthviz.support.widening import on_grid

_DAMAGED = "The LAS file is cut short or damaged, and cannot be read."


def read_las(data: bytes, options: ReadOptions) -> Table:
    import laspy

    compressed = _check_header(data)
    if compressed:
        _check_laz()
    try:
        scan = laspy.read(io.BytesIO(data))
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the decompressor's panics are no Exception
        raise InputError(_DAMAGED) from None
    if not np.isfinite([*scan.header.scales, *scan.header.offsets]).all():
        raise InputError(_DAMAGED)
    fields = _other_fields(scan)

    def column(k: int) -> pa.Array:
        if k < 3:
            return pa.array(on_grid(scan.points.array["XYZ"[k]], scan.header.scales[k], scan.header.offsets[k]))
        _, dimension, element = fields[k - 3]
        return numpy_column(np.asarray(scan[dimension]).reshape(len(scan.points), -1)[:, element])

    stored = LazyCells(3 + len(fields), column)
    unknown = {k: mask for k, field in enumerate(fields, 3) if (mask := _are_no_data(scan, *field[1:])).any()}
    native = Native(
        (".laz", ".las") if compressed else (".las", ".laz"),
        partial(_write_kept, scan),
        _changes(scan.header),
        holds_nan=False,
        grids={k: (float(scan.header.scales[k]), float(scan.header.offsets[k])) for k in range(3)},
    )
    names = ["x", "y", "z", *(name for name, _, _ in fields)]
    extras = ["the header with its coordinate system"]
    cells = LazyCells(len(names), lambda k: pc.if_else(unknown[k], None, stored[k]) if k in unknown else stored[k])
    table = scans.scan_table(names, cells, native, "LAS", extras=extras)
    return dataclasses.replace(table, summed={k: stored[k] for k in unknown})


def _are_no_data(scan: Any, dimension: str, element: int) -> Mask:
    """Whether each point has the value that an extra field declares to stand for none."""
    for record in scan.header.vlrs.get("ExtraBytesVlr"):
        for declared in record.extra_bytes_structs:
            if declared.format_name() == dimension and declared.data_type and declared.no_data is not None:
                return (
                    scan.points.array[dimension].reshape(len(scan.points), -1)[:, element] == declared.no_data[element]
                )
    return np.zeros(0, bool)


def _other_fields(scan: Any) -> list[tuple[str, str, int]]:
    """The name, the dimension and the element within it of each column after x, y and z."""
    return [
        (dimension.name if dimension.num_elements == 1 else f"{dimension.name}.{element + 1}", dimension.name, element)
        for dimension in scan.point_format.dimensions
        if dimension.name not in ("X", "Y", "Z")
        for element in range(dimension.num_elements)
    ]


def _is_index(record: Any) -> bool:
    """Whether a record is COPC's index of where each part of space lies, which is wrong once points are dropped."""
    return bool(record.user_id == "copc")


def _changes(header: Any) -> str:
    """What differs in the kept file, besides its points."""
    notes = {
        "The kept points are a plain LAS or LAZ file, without the COPC index.": any(map(_is_index, header.vlrs)),
        "LAS 1.0 cannot be written, so the kept points are LAS 1.1.": header.version.minor == 0,
    }
    return " ".join(note for note, holds in notes.items() if holds)


def _check_laz() -> None:
    if not importlib.util.find_spec("lazrs"):
        raise InputError("LAZ needs the package lazrs, which is not installed: run `pip install lazrs`, or use LAS.")


def _write_kept(scan: Any, kept: Mask, edits: Edits, suffix: str) -> bytes:
    import laspy

    header = copy.deepcopy(scan.header)
    for records in filter(None, (header.vlrs, header.evlrs)):
        records[:] = [record for record in records if not _is_index(record)]
    if header.version.minor == 0:
        header.version = laspy.header.Version(1, 1)
    edited = laspy.LasData(header, scan.points.copy())
    try:
        _put_in(edited, edits)
    except OverflowError:
        raise InputError(
            "An edited value is beyond what this LAS file can hold: undo it, or keep the rows as CSV."
        ) from None
    out = io.BytesIO()
    # Ignoring errors of encoding passes on a header's text as it is, where that is not ASCII.
    if suffix == ".laz":
        _check_laz()
    with laspy.LasWriter(out, header, do_compress=suffix == ".laz", closefd=False, encoding_errors="ignore") as writer:
        writer.write_points(edited.points[kept])
        if header.version.minor >= 4 and header.evlrs:
            writer.write_evlrs(header.evlrs)
    return out.getvalue()


def _put_in(scan: Any, edits: Edits) -> None:
    fields = [(axis, axis, 0) for axis in "xyz"] + _other_fields(scan)
    for column, (indices, values) in edits.items():
        _, dimension, element = fields[column]
        stored = np.array(scan[dimension])
        stored.reshape(len(stored), -1)[indices, element] = values
        scan[dimension] = stored


def _check_header(data: bytes) -> bool:
    """Refuse whatever claims more than the file holds, before laspy takes memory for it. True for LAZ."""

    def field(form: str, at: int) -> Any:
        if not 0 <= at <= len(data) - struct.calcsize(form):
            raise InputError(_DAMAGED)
        return struct.unpack_from(form, data, at)

    start, records, form, length, count = field("<IIBHI", 96)
    extended_at = extended = 0
    if field("<B", 25)[0] >= 4:
        extended_at, extended, count = field("<QIQ", 235)
    limits.check_shape(count, 1)
    limits.check_unpacked(count * length)
    if start > len(data) or 54 * records > start:
        raise InputError(_DAMAGED)
    for _ in range(extended):
        extended_at += 60 + field("<Q", extended_at + 20)[0]
        field("<B", extended_at - 1)
    if form < 64:
        if start + count * length > len(data):
            raise scans.cut_short("LAS", count)
        return False
    chunks_at = field("<q", start)[0]
    if count and field("<II", chunks_at if chunks_at > 0 else field("<q", len(data) - 8)[0])[1] > min(
        count + 1, len(data)
    ):
        raise InputError(_DAMAGED)
    return True
