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
from typing import Any, NamedTuple

from depthviz.io import limits
from depthviz.io.table import ReadOptions
from depthviz.support.checks import InputError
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
            with _unpacking(), open_stream(io.BytesIO(data)) as stream:
                size = 0
                while block := stream.read(1 << 22):  # measured first, so that a bomb takes no memory
                    limits.check_unpacked(size := size + len(block))
                stream.seek(0)
                return Inner(stream.read(), options, [], [])
    if not _is_plain_zip(data) or holds_arrays(data):
        return None
    members = members_of(data)
    name = _choose(list(members), options.sheet)
    inner_options = dataclasses.replace(options, sheet=None) if len(members) > 1 else options
    return Inner(
        members[name](), inner_options, [f"Read '{name}' from the archive."], list(members) if len(members) > 1 else []
    )


def _choose(names: list[str], wanted: str | None) -> str:
    if any(name.lower().endswith(".shp") for name in names):
        raise InputError("This is a zipped shapefile: export its points as GeoJSON or CSV.")
    if len(names) == 1 or wanted in names:
        return wanted if wanted in names else names[0]
    if not names:
        raise InputError("The zip archive holds no table.")
    raise InputError(f"The zip archive holds several files ({listed(names)}): unpack it, or name one with --sheet.")


def _is_plain_zip(data: bytes) -> bool:
    """A workbook is a zip too, and starts with one of its own parts."""
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")) or _WORKBOOK.match(data, 30):
        return False
    with _unpacking(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return not {"[Content_Types].xml", "content.xml"} & set(archive.namelist())


def holds_arrays(data: bytes) -> bool:
    return _is_plain_zip(data) and bool(names := members_of(data)) and all(name.endswith(".npy") for name in names)


def members_of(data: bytes) -> dict[str, Callable[[], bytes]]:
    """The files of a zip that could be tables, each with a way to unpack it."""

    def reader(member: zipfile.ZipInfo) -> Callable[[], bytes]:
        def read() -> bytes:
            with _unpacking():
                return archive.read(member)

        return read

    with _unpacking():
        archive = zipfile.ZipFile(io.BytesIO(data))
    members = [member for member in archive.infolist() if not _CLUTTER.fullmatch(member.filename)]
    limits.check_unpacked(sum(member.file_size for member in members))
    return {member.filename: reader(member) for member in members}
