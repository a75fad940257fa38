"""Files that hold another: gzip, bzip2, xz and zip. Nothing is unpacked past the limit."""

import bz2
import contextlib
import dataclasses
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any, NamedTuple

from depthviz.io import limits
from depthviz.io.tables.table import ReadOptions
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.wording import listed

_STREAMS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_WORKBOOK = re.compile(rb"\[Content_Types\]|_rels/|xl/|docProps/|mimetype|META-INF/|content\.xml")
_CLUTTER = re.compile(
    r"(?i)__MACOSX/.*|(.*/)?(\..*|(readme|licen[cs]e|citation|thumbs)[^/]*|[^/]*\.(md|pdf|html?|names|png|jpe?g)|)"
)
_BLOCK = 1 << 22  # bytes
_DAMAGE = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError)


class Inner(NamedTuple):
    data: bytes
    options: ReadOptions
    notes: list[str]
    members: list[str]  # to choose from, as from a workbook's sheets


@contextlib.contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("The archive cannot be unpacked: it is cut short, damaged or has a password.") from None


def unpack(data: bytes, options: ReadOptions) -> Inner | None:
    """What the file holds; None if it is no such container."""
    for start, open_stream in _STREAMS.items():
        if re.match(start, data):
            return Inner(_read_within_limits(partial(open_stream, io.BytesIO(data))), options, [], [])
    if not _is_plain_zip(data) or holds_arrays(data):
        return None
    members = members_of(data)
    name = _choose(list(members), options.sheet)
    inner_options = dataclasses.replace(options, sheet=None) if len(members) > 1 else options
    return Inner(
        members[name](), inner_options, [f"Read '{name}' from the archive."], list(members) if len(members) > 1 else []
    )


def _read_within_limits(open_stream: Callable[[], IO[bytes]]) -> bytes:
    """The unpacked bytes. They are measured first, so that what is too large takes no memory."""
    size = 0
    separators = 0
    with _unpacking(), open_stream() as stream:
        while block := stream.read(_BLOCK):
            size += len(block)
            separators += len(block) - len(block.translate(None, b",;\t\n"))
            limits.check_unpacked(size)
            limits.check_cells(separators)
        stream.seek(0)
        return stream.read(size)


def _choose(names: list[str], wanted: str | None) -> str:
    if any(name.lower().endswith(".shp") for name in names):
        raise InputError("This is a zipped shapefile: export its points as GeoJSON or CSV.")
    if len(names) == 1 or wanted in names:
        return wanted if wanted in names else names[0]
    if not names:
        raise InputError("The zip archive holds no table.")
    problem = f"The zip archive holds several files ({listed(names)})"
    raise InputError(Note(f"{problem}: unpack it, or name one as the sheet.", sheet=""))


def _is_plain_zip(data: bytes) -> bool:
    """Whether a zip is no workbook, which would start with one of its own parts."""
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")) or _WORKBOOK.match(data, 30):
        return False
    with _unpacking(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return not {"[Content_Types].xml", "content.xml"} & set(archive.namelist())


def holds_arrays(data: bytes) -> bool:
    return _is_plain_zip(data) and bool(names := members_of(data)) and all(name.endswith(".npy") for name in names)


def members_of(data: bytes) -> dict[str, Callable[[], bytes]]:
    """The files of a zip that could be tables, each with a way to unpack it."""
    with _unpacking():
        archive = zipfile.ZipFile(io.BytesIO(data))
    members = [member for member in archive.infolist() if not _CLUTTER.fullmatch(member.filename)]
    limits.check_unpacked(sum(member.file_size for member in members))
    return {member.filename: partial(_read_within_limits, partial(archive.open, member)) for member in members}
