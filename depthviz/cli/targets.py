"""The files that a command writes. They are checked before the work, so that none is wasted and no input is lost."""

import contextlib
import os
from pathlib import Path

from depthviz.cli.terminal import note
from depthviz.support.checks import InputError
from depthviz.support.files import cannot_write, check_writable, write_atomically

# Endings that promise a format. A name with any other ending promises none.
_FORMATS = {".csv", ".tsv", ".xlsx", ".xls", ".ods", ".parquet", ".json", ".html", ".htm", ".xml", ".npy", ".npz"}
_FORMATS |= {".ply", ".pcd", ".las", ".laz", ".obj", ".gz", ".zip", ".pdf", ".png", ".svg", ".gif", ".mp4", ".webm"}


def suffix_of(path: str) -> str:
    return Path(path).suffix.lower()


def check_target(path: str | None, *sources: str | None) -> None:
    if path is None:
        return
    if any(_is_same_file(path, source) for source in sources if source):
        raise InputError(f"Writing to '{path}' would overwrite the input: choose another name.")
    if os.path.isdir(path) or not os.path.isdir(Path(path).resolve().parent):
        raise InputError(f"Cannot write '{path}': it is a folder, or its folder does not exist.")
    try:
        check_writable(path)
    except OSError as error:
        raise cannot_write(f"'{path}'", error) from None


def check_distinct(one: str | None, other: str | None) -> None:
    """Neither need exist yet, and some file systems ignore letter case."""
    if not one or not other:
        return
    if _is_same_file(one, other) or str(Path(one).resolve()).casefold() == str(Path(other).resolve()).casefold():
        raise InputError(f"Writing to '{other}' would overwrite '{one}': choose another name.")


def check_format(path: str | None, *suffixes: str) -> None:
    if path and suffix_of(path) in _FORMATS - set(suffixes):
        raise InputError(f"This is written as {suffixes[0]}, so it cannot be called '{path}'.")


def _is_same_file(path: str, source: str) -> bool:
    """Whether two names are one file, by identity and not by name, so that links and letter case cannot hide it.

    "-" is standard input.
    """
    with contextlib.suppress(OSError):
        return os.path.isfile(path) and os.path.samestat(os.stat(path), os.stat(0 if source == "-" else source))
    return False


def write(path: str | Path, data: bytes) -> None:
    try:
        write_atomically(path, data)
    except OSError as error:
        raise cannot_write(f"'{path}'", error) from None
    note(f"Wrote {path}.")
