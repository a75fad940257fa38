"""The elements of a PLY file, and how each is written back once some vertices are dropped."""

import itertools
import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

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
_FAULTS = (StopIteration, RuntimeError, struct.error, ValueError, IndexError, KeyError)
_DAMAGED = "The PLY file is cut short or damaged after its vertices, so keep its rows in another format."


Item = list[list[Any]]  # the values of each property: one, or those of a list


class Element(NamedTuple):
    name: str
    size: int
    properties: list[list[str]]  # the words of each line after "property"

    @property
    def joins_vertices(self) -> bool:
        return self.name != "vertex" and any(words[-1] in _VERTEX_NUMBERS for words in self.properties if words)

    @property
    def has_lists(self) -> bool:
        return any(words[0] == "list" for words in self.properties)

    @property
    def numbers(self) -> "Element":
        """The element without its lists."""
        return self._replace(properties=[words for words in self.properties if words[0] != "list"])

    def record(self, order: str) -> np.dtype:
        if unknown := [words for words in self.properties if len(words) != 2 or words[0] not in _TYPES]:
            declared = shortened(" ".join(unknown[0]))
            raise InputError(f"The PLY file's {self.name} has the property '{declared}', which is no single number.")
        return np.dtype([(f"f{k}", order + _TYPES[kind]) for k, (kind, _) in enumerate(self.properties)])


def numbers_between_lists(body: bytes, elements: list[Element], order: str) -> list[tuple[float, ...]]:
    """The single numbers of each item of the last element, where lists make the items differ in length."""
    items = _BinaryItems(body, order) if order else _TextItems(body)
    try:
        read = [[items.read(element) for _ in range(element.size)] for element in elements][-1]
        return [tuple(float(values[0]) for values in _singles(elements[-1], item)) for item in read]
    except _FAULTS:
        raise InputError("The PLY file is cut short or damaged within its vertices.") from None


def _singles(element: Element, item: Item) -> Item:
    return [values for words, values in zip(element.properties, item, strict=True) if words[0] != "list"]


def kept_body(body: bytes, elements: list[Element], order: str, kept: Mask, edits: Edits) -> tuple[list[int], bytes]:
    """Each element's new size, and all that follows the header. Faces are renumbered, or go with their vertex."""
    new_numbers = np.where(kept, np.cumsum(kept) - 1, -1)
    items = _BinaryItems(body, order) if order else _TextItems(body)
    sizes = []
    parts = []
    try:
        for element in elements:
            if element.name == "vertex" and not element.has_lists:
                sizes.append(int(kept.sum()))
                parts.append(items.kept_vertices(element, kept, edits))
                continue
            read = (items.read(element) for _ in range(element.size))
            if element.name == "vertex":
                left = _kept_vertices(element, list(read), kept, edits)
            else:
                left = filter(None, (_updated(element, item, new_numbers) for item in read))
            written = [items.written(element, item) for item in left]
            sizes.append(len(written))
            parts += written
    except _FAULTS:
        raise InputError(_DAMAGED) from None
    return sizes, b"".join(parts)


def _kept_vertices(element: Element, vertices: list[Item], kept: Mask, edits: Edits) -> Iterator[Item]:
    for column, (indices, values) in edits.items():
        for index, value in zip(indices.tolist(), values.tolist(), strict=True):
            _singles(element, vertices[index])[column][0] = int(value) if value % 1 == 0 else value
    return itertools.compress(vertices, kept)


def _updated(element: Element, item: Item, new_numbers: Ints) -> Item | None:
    """A face, an edge or a camera once some vertices are dropped. None if it goes with one of them."""
    by_name = {words[-1]: values for words, values in zip(element.properties, item, strict=True)}
    for name in by_name.keys() & _VERTEX_NUMBERS:
        if (numbers := _renumbered(element, list(map(int, by_name[name])), new_numbers)) is None:
            return None
        by_name[name][:] = numbers
    if element.name == "camera" and {"viewportx", "viewporty"} <= by_name.keys() and (new_numbers < 0).any():
        # PCL takes these for the width and the height of the cloud, and reads that many points.
        by_name["viewportx"][0] = int(np.count_nonzero(new_numbers >= 0))
        by_name["viewporty"][0] = 1
    return item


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


class _TextItems:
    """Reads items in turn from the lines of a text file, and writes them."""

    def __init__(self, body: bytes) -> None:
        self._lines: Iterator[bytes] = filter(None, map(bytes.strip, body.splitlines()))

    def kept_vertices(self, element: Element, kept: Mask, edits: Edits) -> bytes:
        return kept_lines(list(itertools.islice(self._lines, element.size)), kept, edits)

    def read(self, element: Element) -> Item:
        words = iter(next(self._lines).decode("latin-1").split())
        return [
            [next(words) for _ in range(int(next(words)) if declared[0] == "list" else 1)]
            for declared in element.properties
        ]

    def written(self, element: Element, item: Item) -> bytes:
        words: list[Any] = []
        for declared, values in zip(element.properties, item, strict=True):
            words += [len(values), *values] if declared[0] == "list" else values
        return " ".join(map(str, words)).encode("latin-1") + b"\n"


class _BinaryItems:
    """Reads items in turn from the bytes of a binary file, and writes them."""

    def __init__(self, body: bytes, order: str) -> None:
        self._body = body
        self._order = order
        self._at = 0

    def kept_vertices(self, element: Element, kept: Mask, edits: Edits) -> bytes:
        records = np.frombuffer(self._body, element.record(self._order), element.size, self._at).copy()
        self._at += records.nbytes
        for column, (indices, values) in edits.items():
            records[f"f{column}"][indices] = values
        return records[kept].tobytes()

    def read(self, element: Element) -> Item:
        item = []
        for words in element.properties:
            count = self._take(self._layout(words[1], 1))[0] if words[0] == "list" else 1
            item.append(self._take(self._layout(words[-2], count)))
        return item

    def written(self, element: Element, item: Item) -> bytes:
        parts = []
        for words, values in zip(element.properties, item, strict=True):
            parts += [struct.pack(self._layout(words[1], 1), len(values))] if words[0] == "list" else []
            parts.append(struct.pack(self._layout(words[-2], len(values)), *values))
        return b"".join(parts)

    def _layout(self, kind: str, count: int) -> str:
        return f"{self._order}{count}{_STRUCT_LETTERS[_TYPES[kind]]}"

    def _take(self, layout: str) -> list[int]:
        values = struct.unpack_from(layout, self._body, self._at)
        self._at += struct.calcsize(layout)
        return list(values)
