"""The vertices of an OFF mesh."""

import re

from depthviz.io import limits
from depthviz.io.formats import scans
from depthviz.io.tables.table import ReadOptions, Table

_GAP = r"(?:\s|#.*\n)*+"
# The counts of vertices, faces and edges follow the keyword, on its line or on the next.
START = re.compile(rf"{_GAP}(?:ST)?(C?)(N?)OFF{_GAP}(\d+)[ \t]+(\d+)(?:[ \t]+\d+)?[ \t\r]*(?:#.*)?\n")


def read_off(text: str, options: ReadOptions) -> Table:
    head = START.match(text)
    assert head is not None
    has_colours, has_normals, vertices, faces = head.groups()
    count = scans.whole_number(vertices, "OFF")
    limits.check_shape(count, 3)
    lines = scans.text_lines(re.sub("#.*", "", text[head.end() :]).encode(), 0, count, "OFF")
    width = len(lines[0].as_py().split()) if count else 3
    names = ["x", "y", "z"]
    if has_normals:
        names += ["nx", "ny", "nz"]
    if has_colours:
        names += ["red", "green", "blue", "alpha"]
    names = (names + [f"value {k + 1}" for k in range(len(names), width)])[: max(width, 3)]
    extras = ["the faces"] if faces.strip("0") else []
    return scans.scan_table(names, scans.split_lines(lines, len(names), "OFF"), None, "OFF", extras=extras)
