"""The files that a command writes. They are checked before the work, so that none is wasted and no input is lost."""

from pathlib import Path

from depthviz.cli.terminal import note
from depthviz.support.checks import InputError
from depthviz.support.files import full_name, is_same_file, write_file


def check_distinct(one: str | None, other: str | None) -> None:
    """Refuse two names of one file. Neither need exist yet."""
    if not one or not other:
        return
    if is_same_file(one, other) or full_name(one) == full_name(other):
        raise InputError(f"Writing to '{other}' would overwrite '{one}': choose another name.")


def write(path: str | Path, data: bytes) -> None:
    write_file(path, data)
    note(f"Wrote {path}.")
