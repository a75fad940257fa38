"""PLY, as text or in either byte order. The vertices are the points; ply_elements.py keeps the rest."""

import re

import numpy as np

from depthviz.io import limits
from depthviz.io.formats import scans
from depthviz.io.formats.ply_elements import Element, kept_body, numbers_between_lists
from depthviz.io.tables.table import Edits, Native, ReadOptions, Table
from depthviz.support.arrays import Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

_PARTS = {"tristrips": "triangle", "range_grid": "entry of the grid"}
_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}


def read_ply(data: bytes, options: ReadOptions) -> Table:
    end = re.search(rb"\nend_header[ \t]*\r?\n", data[: 1 << 20])
    if not end:
        raise InputError("The PLY file is cut short: its header has no end.")
    lines = data[: end.start()].decode("latin-1").replace("\r", "").split("\n")
    order, elements = _parse(lines)
    position = [element.name for element in elements].index("vertex")
    vertex = elements[position]
    before = [element for element in elements[:position] if element.size]
    limits.check_shape(vertex.size, len(vertex.properties))
    record = vertex.numbers.record(order)
    if any(element.has_lists for element in [*before, vertex]):
        numbers = numbers_between_lists(data[end.end() :], [*before, vertex], order)
        cells = scans.record_cells(np.array(numbers, record))
    elif order:
        start = end.end() + sum(earlier.size * earlier.record(order).itemsize for earlier in before)
        cells = scans.record_cells(scans.records_at(data, start, vertex.size, record, "PLY"))
    else:
        rows = scans.text_lines(data[end.end() :], sum(earlier.size for earlier in before), vertex.size, "PLY")
        cells = scans.split_lines(rows, len(vertex.properties), "PLY")

    def write(kept: Mask, edits: Edits, suffix: str) -> bytes:
        sizes, body = kept_body(data[end.end() :], elements, order, kept, edits)
        return _with_sizes(lines, sizes) + body

    others = [element for element in elements if element.size and element is not vertex]
    joining = [_PARTS.get(element.name, element.name) for element in others if element.joins_vertices]
    note = f"Each {' and '.join(joining)} on a dropped vertex is dropped with it." if joining else ""
    note += (
        " The kept points are one row, and fill no grid." if any(element.name == "camera" for element in others) else ""
    )
    names = [name for _, name in vertex.numbers.properties]
    extras = [f"the {element.name} elements" for element in others]
    extras += [f"the lists of {words[-1]}" for words in vertex.properties if words[0] == "list"]
    types = [record[k] for k in range(len(names))]
    return scans.scan_table(
        names, cells, Native((".ply",), write, note_on_drops=note.strip(), types=types), "PLY", extras=extras
    )


def _with_sizes(lines: list[str], sizes: list[int]) -> bytes:
    remaining = iter(sizes)
    header = []
    for line in lines:
        words = line.split()
        header.append(f"element {words[1]} {next(remaining)}" if len(words) == 3 and words[0] == "element" else line)
    return "\n".join([*header, "end_header\n"]).encode("latin-1")


def _parse(lines: list[str]) -> tuple[str, list[Element]]:
    """The byte order, which is empty for text, and the elements."""
    order = None
    elements: list[Element] = []
    for keyword, *words in filter(None, map(str.split, lines)):
        if keyword == "format" and words:
            order = _ORDERS.get(words[0])
        elif keyword == "element" and len(words) == 2:
            elements.append(Element(words[0], scans.whole_number(words[1], "PLY"), []))
        elif keyword == "property" and elements and words:
            elements[-1].properties.append(words)
        elif keyword not in ("ply", "comment", "obj_info") and elements:
            raise InputError(f"The PLY file's header is damaged at '{shortened(keyword)}'.")
    names = [element.name for element in elements]
    if order is None or "vertex" not in names or not elements[names.index("vertex")].properties:
        raise InputError("The PLY file's header names no known format, or no vertices.")
    return order, elements
