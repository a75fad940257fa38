"""The elements of a PLY file, and how each is written back once some vertices are dropped."""

import itertools
import struct
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from depthviz.io.formats.scans import kept_lines
from depthviz.io.tables.table import Edits
from depthviz.support.arrays import Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

_TYPES = {"char": "i1", "uchar": "u1", "short": "i2", "ushort": "u2", "int": "i4", "uint": "u4"}
_TYPES |= {"float": "f4", "double": "f8"}
_TYPES |= {np.dtype(code).name: code for code in [*_TYPES.values(), "i8", "u8"]}  # as in float32
_STRUCT_LETTERS = dict(zip(("i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"), "bBhHiIqQfd", strict=True))
_VERTEX_NUMBERS = ("vertex_indices", "vertex_index", "vertex1", "vertex2")  # of faces and of edges
_DAMAGED = "The PLY file is cut short or damaged after its vertices, so keep its rows in another format."


class Element(NamedTuple):
    name: str
    size: int
    properties: list[list[str]]  # the words of each line after "property"

    @property
    def joins_vertices(self) -> bool:
        return self.name != "vertex" and any(words[-1] in _VERTEX_NUMBERS for words in self.properties if words)

    def record(self, order: str) -> np.dtype:
        if unknown := [words for words in self.properties if len(words) != 2 or words[0] not in _TYPES]:
            declared = shortened(" ".join(unknown[0]))
            raise InputError(f"The PLY file's {self.name} has the property '{declared}', which is no single number.")
        return np.dtype([(f"f{k}", order + _TYPES[kind]) for k, (kind, _) in enumerate(self.properties)])


def kept_body(body: bytes, elements: list[Element], order: str, kept: Mask, edits: Edits) -> tuple[list[int], bytes]:
    """Each element's new size, and all that follows the header. Faces are renumbered, or go with their vertex."""
    new_numbers = np.where(kept, np.cumsum(kept) - 1, -1)
    rewriter = _BinaryRewriter(body, order) if order else _TextRewriter(body)
    sizes = []
    parts = []
    try:
        for element in elements:
            if element.name == "vertex":
                sizes.append(int(kept.sum()))
                parts.append(rewriter.vertices(element, kept, edits))
            else:
                items = list(filter(None, (rewriter.item(element, new_numbers) for _ in range(element.size))))
                sizes.append(len(items))
                parts += items
    except (StopIteration, RuntimeError, struct.error, ValueError, IndexError, KeyError):
        raise InputError(_DAMAGED) from None
    return sizes, b"".join(parts)


def _renumbered(element: Element, numbers: list[int], new_numbers: Ints) -> list[int] | None:
    """An item's vertices as they are now numbered. None if the item goes with a dropped one."""
    if element.name == "tristrips":
        return _strips(numbers, new_numbers)
    left = [int(new_numbers[number]) for number in numbers if new_numbers[number] >= 0]
    is_cell_of_grid = element.name == "range_grid"  # it stays, though empty, since its place is its meaning
    return left if len(left) == len(numbers) or is_cell_of_grid else None


def _strips(numbers: list[int], new_numbers: Ints) -> list[int]:
    """Strips of triangles, with -1 between them. Each is cut in two at a dropped vertex."""
    strips: list[list[int]] = [[]]
    position = 0  # in the original strip, whose triangles face one way and the other in turn
    for number in numbers:
        if number < 0 or new_numbers[number] < 0:
            strips.append([])
        else:
            keeps_facing = not strips[-1] and position % 2  # an empty first triangle does that
            strips[-1] += [int(new_numbers[number])] * (2 if keeps_facing else 1)
        position = 0 if number < 0 else position + 1
    return [number for strip in strips if len(set(strip)) > 2 for number in (*strip, -1)]


class _TextRewriter:
    def __init__(self, body: bytes) -> None:
        self._lines: Iterator[bytes] = filter(None, map(bytes.strip, body.splitlines()))

    def vertices(self, element: Element, kept: Mask, edits: Edits) -> bytes:
        return kept_lines(list(itertools.islice(self._lines, element.size)), kept, edits)

    def item(self, element: Element, new_numbers: Ints) -> bytes | None:
        words = iter(next(self._lines).split())
        written = []
        for kind, *_, name in element.properties:
            values = [next(words) for _ in range(int(next(words)) if kind == "list" else 1)]
            if name in _VERTEX_NUMBERS:
                numbers = _renumbered(element, [int(value) for value in values], new_numbers)
                if numbers is None:
                    return None
                values = [b"%d" % number for number in numbers]
            written += [b"%d" % len(values), *values] if kind == "list" else values
        return b" ".join(written) + b"\n"


class _BinaryRewriter:
    def __init__(self, body: bytes, order: str) -> None:
        self._body = body
        self._order = order
        self._at = 0

    def vertices(self, element: Element, kept: Mask, edits: Edits) -> bytes:
        records = np.frombuffer(self._body, element.record(self._order), element.size, self._at).copy()
        self._at += records.nbytes
        for column, (indices, values) in edits.items():
            records[f"f{column}"][indices] = values
        return records[kept].tobytes()

    def item(self, element: Element, new_numbers: Ints) -> bytes | None:
        written = []
        for words in element.properties:
            count = self._take(self._layout(words[1], 1))[0] if words[0] == "list" else 1
            values = self._take(self._layout(words[-2], count))
            written.append(_renumbered(element, values, new_numbers) if words[-1] in _VERTEX_NUMBERS else values)
        item = b""
        for words, own in zip(element.properties, written, strict=True):
            if own is None:
                return None
            item += struct.pack(self._layout(words[1], 1), len(own)) if words[0] == "list" else b""
            item += struct.pack(self._layout(words[-2], len(own)), *own)
        return item

    def _layout(self, kind: str, count: int) -> str:
        return f"{self._order}{count}{_STRUCT_LETTERS[_TYPES[kind]]}"

    def _take(self, layout: str) -> list[int]:
        values = struct.unpack_from(layout, self._body, self._at)
        self._at += struct.calcsize(layout)
        return list(values)
