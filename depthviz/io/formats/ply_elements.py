"""The elements of a PLY file, and how each is written back once some vertices are dropped."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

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


def kept_body(body: bytes, elements: list[Element], order: str, kept: Mask) -> tuple[list[int], bytes]:
    """Each element's new size, and all that follows the header. Faces are renumbered, or go with their vertex."""
    new_numbers = np.where(kept, np.cumsum(kept) - 1, -1)
    rewriter = _BinaryRewriter(body, order) if order else _TextRewriter(body)
    sizes = []
    parts = []
    try:
        for element in elements:
            if element.name == "vertex":
                sizes.append(int(kept.sum()))
                parts.append(rewriter.vertices(element, kept))
            else:
                items = list(filter(None, (rewriter.item(element, new_numbers) for _ in range(element.size))))
                sizes.append(len(items))
                parts += items
    except (StopIteration, RuntimeError, struct.error, ValueError, IndexError, KeyError):
        raise InputError(_DAMAGED) from None
    return sizes, b"".join(parts)


def _renumbered(numbers: list[int], new_numbers: Ints) -> list[int] | None:
    """None if one of them is dropped. A strip of triangles marks its breaks with -1, which stays."""
    if any(number >= 0 and new_numbers[number] < 0 for number in numbers):
        return None
    return [int(new_numbers[number]) if number >= 0 else number for number in numbers]


class _TextRewriter:
    def __init__(self, body: bytes) -> None:
        self._lines: Iterator[bytes] = filter(None, map(bytes.strip, body.splitlines()))

    def vertices(self, element: Element, kept: Mask) -> bytes:
        return b"".join(line + b"\n" for is_kept, line in zip(kept, self._lines, strict=False) if is_kept)

    def item(self, element: Element, new_numbers: Ints) -> bytes | None:
        words = next(self._lines).split()
        at = 0
        for kind, *_, name in element.properties:
            count = 1
            if kind == "list":
                count = int(words[at])
                at += 1
            if name in _VERTEX_NUMBERS:
                numbers = _renumbered([int(word) for word in words[at : at + count]], new_numbers)
                if numbers is None:
                    return None
                words[at : at + count] = [b"%d" % number for number in numbers]
            at += count
        return b" ".join(words) + b"\n"


class _BinaryRewriter:
    def __init__(self, body: bytes, order: str) -> None:
        self._body = body
        self._order = order
        self._at = 0

    def vertices(self, element: Element, kept: Mask) -> bytes:
        records = np.frombuffer(self._body, element.record(self._order), element.size, self._at)
        self._at += records.nbytes
        return records[kept].tobytes()

    def item(self, element: Element, new_numbers: Ints) -> bytes | None:
        start = self._at
        changes = []
        for words in element.properties:
            count = self._take(self._layout(words[1], 1))[0] if words[0] == "list" else 1
            layout = self._layout(words[-2], count)
            offset = self._at - start
            values = self._take(layout)
            if words[-1] in _VERTEX_NUMBERS:
                changes.append((layout, offset, _renumbered(values, new_numbers)))
        item = bytearray(self._body[start : self._at])
        for layout, offset, numbers in changes:
            if numbers is None:
                return None
            struct.pack_into(layout, item, offset, *numbers)
        return bytes(item)

    def _layout(self, kind: str, count: int) -> str:
        return f"{self._order}{count}{_STRUCT_LETTERS[_TYPES[kind]]}"

    def _take(self, layout: str) -> list[int]:
        values = struct.unpack_from(layout, self._body, self._at)
        self._at += struct.calcsize(layout)
        return list(values)
