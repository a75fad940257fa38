"""PLY, as text or in either byte order. Only the vertices are read, and written back."""

import re
from typing import NamedTuple

import numpy as np

from depthviz.io import limits
from depthviz.io.formats import scans
from depthviz.io.table import Native, ReadOptions, Table
from depthviz.support.arrays import Mask
from depthviz.support.checks import InputError

_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_TYPES = {
    "char": "i1",
    "uchar": "u1",
    "short": "i2",
    "ushort": "u2",
    "int": "i4",
    "uint": "u4",
    "float": "f4",
    "double": "f8",
}
_TYPES |= {np.dtype(code).name: code for code in [*_TYPES.values(), "i8", "u8"]}  # as in float32


class _Element(NamedTuple):
    name: str
    size: int
    properties: list[list[str]]  # the words of each line after "property"

    def record(self, order: str) -> np.dtype:
        if unknown := [words for words in self.properties if len(words) != 2 or words[0] not in _TYPES]:
            raise InputError(
                f"The PLY file's {self.name} has the property '{' '.join(unknown[0])[:40]}', which is no single number."
            )
        return np.dtype([(f"f{k}", order + _TYPES[kind]) for k, (kind, _) in enumerate(self.properties)])


def read_ply(data: bytes, options: ReadOptions) -> Table:
    end = re.search(rb"\nend_header[ \t]*\r?\n", data[: 1 << 20])
    if not end:
        raise InputError("The PLY file is cut short: its header has no end.")
    lines = data[: end.start()].decode("latin-1").replace("\r", "").split("\n")
    order, before, vertex = _parse(lines)
    limits.check_shape(vertex.size, len(vertex.properties))
    record, general = (
        vertex.record(order),
        [line for line in lines if not line.lstrip().startswith(("element", "property"))],
    )
    if order:
        start = end.end() + sum(own.size * own.record(order).itemsize for own in before)
        records = scans.records_at(data, start, vertex.size, record, "PLY")
        cells = scans.record_cells(records)
    else:
        rows = scans.text_lines(data[end.end() :], sum(own.size for own in before), vertex.size, "PLY")
        cells = scans.split_lines(rows, len(vertex.properties), "PLY")

    def write(kept: Mask, suffix: str) -> bytes:
        properties = [f"property {' '.join(words)}" for words in vertex.properties]
        header = "\n".join([*general, f"element vertex {kept.sum()}", *properties, "end_header\n"])
        return header.encode("latin-1") + (records[kept].tobytes() if order else scans.joined_lines(rows, kept))

    return scans.scan_table([name for _, name in vertex.properties], cells, Native((".ply",), write), "PLY")


def _parse(lines: list[str]) -> tuple[str, list[_Element], _Element]:
    """The byte order, which is empty for text; the elements before the vertices; and the vertices."""
    order, elements = None, []
    for keyword, *words in filter(None, map(str.split, lines)):
        if keyword == "format" and words:
            order = _ORDERS.get(words[0])
        elif keyword == "element" and len(words) == 2:
            elements.append(_Element(words[0], scans.whole_number(words[1], "PLY"), []))
        elif keyword == "property" and elements:
            elements[-1].properties.append(words)
        elif keyword not in ("ply", "comment", "obj_info") and elements:
            raise InputError(f"The PLY file's header is damaged at '{keyword[:40]}'.")
    names = [element.name for element in elements]
    if order is None or "vertex" not in names or not elements[names.index("vertex")].properties:
        raise InputError("The PLY file's header names no known format, or no vertices.")
    return order, [own for own in elements[: names.index("vertex")] if own.size], elements[names.index("vertex")]
