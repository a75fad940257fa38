"""PCD, the Point Cloud Library's format: text, binary or compressed."""

import re
import struct

import numpy as np

from depthviz.io import limits
from depthviz.io.formats import lzf, scans
from depthviz.io.tables.table import Edits, LazyCells, Native, ReadOptions, Table, numpy_column
from depthviz.support.arrays import Array, Mask
from depthviz.support.checks import InputError

_TYPES = {"I1", "I2", "I4", "I8", "U1", "U2", "U4", "U8", "F4", "F8"}


def read_pcd(data: bytes, options: ReadOptions) -> Table:
    end = re.search(rb"\nDATA +(ascii|binary|binary_compressed)[ \t]*\r?\n", data[: 1 << 20])
    if not end:
        raise InputError("The PCD file is cut short or damaged: its header does not end with a known DATA line.")
    head = data[: end.end()].decode("latin-1")
    form = end[1].decode()
    count, names, record = _parse(head)
    columns = [(field, k) for field in record.names or () for k in range(record[field].shape[0])]
    if form == "ascii":
        lines = scans.text_lines(data[end.end() :], 0, count, "PCD")
        cells = scans.split_lines(lines, len(names), "PCD")
    else:
        unpack = scans.records_at if form == "binary" else _unpacked
        records = unpack(data, end.end(), count, record, "PCD")
        cells = LazyCells(
            len(names), lambda k: numpy_column(_values(records[columns[k][0]][:, columns[k][1]], names[k]))
        )

    def write(kept: Mask, edits: Edits, suffix: str) -> bytes:
        header = head if kept.all() else _as_one_row(head, int(kept.sum()))
        if form == "ascii":
            return header.encode("latin-1") + scans.kept_lines(lines.cast("binary").to_pylist(), kept, edits)
        edited = records.copy()
        for column, (indices, values) in edits.items():
            field, k = columns[column]
            stored = _values(edited[field][:, k], names[column]).copy()
            stored[indices] = values
            edited[field][:, k] = stored.view(record[field].base)
        return header.encode("latin-1") + (edited[kept].tobytes() if form == "binary" else _packed(edited[kept]))

    types = [
        _values(np.zeros(0, record[field].base), name).dtype for (field, _), name in zip(columns, names, strict=True)
    ]
    grid = [re.search(rf"(?m)^{key} +(\d+)", head) for key in ("WIDTH", "HEIGHT")]
    note = scans.lost_grid_note(*(int(found[1]) if found else 1 for found in grid))
    return scans.scan_table(names, cells, Native((".pcd",), write, note_on_drops=note, types=types), "PCD")


def _as_one_row(head: str, count: int) -> str:
    return re.sub(r"(?m)^(WIDTH|POINTS) +\d+", rf"\1 {count}", re.sub(r"(?m)^HEIGHT +\d+", "HEIGHT 1", head))


def _parse(head: str) -> tuple[int, list[str], np.dtype]:
    """The number of points, a name for each of their values, and the type of one point."""
    words = {line.split()[0]: line.split()[1:] for line in head.splitlines() if line.split()}

    def numbers(key: str, default: list[str]) -> list[int]:
        return [scans.whole_number(word, "PCD") for word in words.get(key) or default]

    fields = words.get("FIELDS", [])
    types = [f"{kind}{size}" for kind, size in zip(words.get("TYPE", []), words.get("SIZE", []), strict=False)]
    repeats = numbers("COUNT", ["1"] * len(fields))
    grid = numbers("WIDTH", ["0"])[0] * numbers("HEIGHT", ["1"])[0]
    if not 0 < len(fields) == len(types) == len(repeats) or not set(types) <= _TYPES or 0 in repeats:
        raise InputError("The PCD file's header is damaged: its FIELDS, SIZE, TYPE and COUNT do not fit together.")
    count = numbers("POINTS", [str(grid)])[0]
    limits.check_shape(count, sum(repeats))
    names = [
        name if repeat == 1 else f"{name}.{k + 1}"
        for name, repeat in zip(fields, repeats, strict=True)
        for k in range(repeat)
    ]
    return count, names, np.dtype([(f"f{k}", f"<{kind.lower()}", (repeats[k],)) for k, kind in enumerate(types)])


def _values(column: Array, name: str) -> Array:
    """A field's values. A colour is four bytes, even where the file calls it a float."""
    return np.ascontiguousarray(column).view("<u4") if name in ("rgb", "rgba") and column.dtype == "<f4" else column


def _unpacked(data: bytes, start: int, count: int, record: np.dtype, what: str) -> Array:
    """Compressed data holds one field after another."""
    packed, size = struct.unpack_from("<II", data, start) if start + 8 <= len(data) else (0, -1)
    if size != count * record.itemsize or start + 8 + packed > len(data) or size > lzf.MOST_GROWTH * packed:
        raise scans.cut_short(what, count)
    limits.check_unpacked(size)
    raw = lzf.decompress(data[start + 8 : start + 8 + packed], size)
    if raw is None:
        raise InputError("The PCD file is damaged: its compressed points cannot be unpacked.")
    records = np.empty(count, record)
    at = 0
    for field in record.names or ():
        field_type = record[field]
        records[field] = (
            raw[at : (at := at + count * field_type.itemsize)].view(field_type.base).reshape(count, *field_type.shape)
        )
    return records


def _packed(records: Array) -> bytes:
    stored = lzf.store(b"".join(records[field].tobytes() for field in records.dtype.names or ()))
    return struct.pack("<II", len(stored), records.nbytes) + stored
