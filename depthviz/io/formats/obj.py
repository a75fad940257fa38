"""The vertices of a Wavefront OBJ mesh."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io import limits
from depthviz.io.formats import scans
from depthviz.io.tables.table import ReadOptions, Table
from depthviz.support.checks import InputError

START = re.compile(r"(?:\s*(?:#|(?:mtllib|usemtl|[ogs]|v[ntp])(?=\s)).*\n)*+\s*v(?:[ \t]+[-+.\d]\S*){3}")


def read_obj(text: str, options: ReadOptions) -> Table:
    """Read the vertices of an OBJ mesh. After x, y and z, a vertex may have a weight or a colour."""
    lines = re.findall(r"(?m)^[ \t]*v[ \t]+([^#\r\n]*)", text)
    limits.check_shape(len(lines), 7)
    parts = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(pa.array(lines, pa.string())))
    lengths = pc.list_value_length(parts).to_numpy()
    if not len(lines) or lengths.min() < 3:
        row = int((lengths < 3).argmax()) + 1 if len(lines) else 1
        raise InputError(f"Vertex {row:,} of the OBJ file has fewer than three coordinates.")
    names = ["x", "y", "z"]
    if lengths.max() > 3:
        names += ["red", "green", "blue"] if lengths.max() >= 6 else ["w"]
    padded = pc.list_slice(parts, 0, len(names), return_fixed_size_list=True)
    cells = [pc.list_element(padded, k) for k in range(len(names))]
    extras = ["the faces"] if re.search(r"(?m)^[ \t]*f[ \t]", text) else []
    return scans.scan_table(names, cells, None, "OBJ", extras=extras)
