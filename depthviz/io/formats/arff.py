"""Weka's ARFF, dense or sparse."""

import re

import pyarrow as pa

from depthviz.io import limits
from depthviz.io.tables.table import ReadOptions, Table
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

START = re.compile(r"(?i)(?:\s*%.*\n)*+\s*@relation\s")
_QUOTED = "|".join(rf"{mark}(?:[^{mark}\\]|\\.)*+{mark}" for mark in "'\"")
_ATTRIBUTE = re.compile(rf"(?im)^[ \t]*@attribute\s+({_QUOTED}|[^\s{{]+)\s*(.*)")
_CELL = re.compile(rf"\s*+((?:{_QUOTED}|[^,\t])*+)[,\t]")


def read_arff(text: str, options: ReadOptions) -> Table:
    head, *body = re.split(r"(?im)^[ \t]*@data\b.*", text, maxsplit=1)
    attributes = [(_unquoted(name), kind.strip()) for name, kind in _ATTRIBUTE.findall(head)]
    if not body or not attributes:
        raise InputError("The ARFF file is cut short: it needs @attribute lines and then @data.")
    lines = [line for line in map(str.strip, body[0].splitlines()) if line and not line.startswith("%")]
    limits.check_shape(len(lines), len(attributes))
    # A sparse row leaves out zeros, and a nominal attribute's first value.
    defaults = [_cells(kind.strip("{}"))[0] if kind.startswith("{") else "0" for _, kind in attributes]
    rows = [_row(line, defaults, number) for number, line in enumerate(lines, 1)]
    cells = [pa.array([row[k] for row in rows], pa.string()) for k in range(len(attributes))]
    coded = [k for k, (_, kind) in enumerate(attributes) if re.match(r"\{[\s'\"]*[-\d]", kind)]
    return Table(
        [name for name, _ in attributes],
        cells,
        used=ReadOptions(decimal="."),
        declared=dict.fromkeys(coded, "category"),
    )


def _unquoted(cell: str) -> str:
    cell = cell.strip()
    return re.sub(r"\\(.)", r"\1", cell[1:-1]) if re.fullmatch(_QUOTED, cell) else cell


def _cells(line: str) -> list[str]:
    return [_unquoted(cell) for cell in _CELL.findall(f"{line},")]


def _row(line: str, defaults: list[str], number: int) -> list[str]:
    line = re.sub(r",\s*\{[\d.]+\}$", "", line)  # the row's weight
    if not line.startswith("{"):
        row = _cells(line.removesuffix(","))
        if len(row) != len(defaults):
            raise InputError(f"Row {number} of the ARFF file has {len(row)} values for {len(defaults)} attributes.")
        return row
    row = list(defaults)
    for entry in filter(None, _CELL.findall(f"{line[1:-1]},")):
        found = re.fullmatch(r"(\d{1,9})\s+(.*)", entry)
        if not found or int(found[1]) >= len(row) or not line.endswith("}"):
            raise InputError(
                f"Row {number} of the ARFF file has an entry that fits no attribute: '{shortened(entry)}'."
            )
        row[int(found[1])] = _unquoted(found[2])
    return row
