"""The files that a command writes. They are checked before the work, so that none is wasted and no input is lost."""

from pathlib import Path

from depthviz.cli.terminal import note
from depthviz.support.checks import InputError
from depthviz.support.files import is_same_file, suffix_of, write_file

# Endings that promise a format. A name with any other ending promises none.
_FORMATS = {".csv", ".tsv", ".xlsx", ".xls", ".ods", ".parquet", ".json", ".html", ".htm", ".xml", ".npy", ".npz"}
_FORMATS |= {".ply", ".pcd", ".las", ".laz", ".obj", ".gz", ".zip", ".pdf", ".png", ".svg", ".gif", ".mp4", ".webm"}


def check_distinct(one: str | None, other: str | None) -> None:
    """Neither need exist yet, and some file systems ignore letter case."""
    if not one or not other:
        return
    if is_same_file(one, other) or str(Path(one).resolve()).casefold() == str(Path(other).resolve()).casefold():
        raise InputError(f"Writing to '{other}' would overwrite '{one}': choose another name.")


def check_format(path: str | None, *suffixes: str) -> None:
    if path and suffix_of(path) in _FORMATS - set(suffixes):
        raise InputError(f"This is written as {suffixes[0]}, so it cannot be called '{path}'.")


def write(path: str | Path, data: bytes) -> None:
    write_file(path, data)
    note(f"Wrote {path}.")
