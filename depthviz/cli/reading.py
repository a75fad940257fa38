"""The file that a command is given."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from depthviz.cli.terminal import note
from depthviz.cloud import Cloud
from depthviz.io.reader import read_bytes, read_table
from depthviz.io.tables.choosing import choose_points
from depthviz.io.tables.grouping import group_labels, ungrouped_note
from depthviz.io.tables.longitudes import with_joined_longitudes
from depthviz.io.tables.table import ReadOptions, Table
from depthviz.report.notes import for_shell
from depthviz.support.arrays import Array
from depthviz.support.wording import counted, listed


def read_cloud(args: Namespace, *, data: bytes | None = None) -> Cloud:
    """Read the cloud for a question about depths."""
    as_read = cloud_of(read_file(args.file, args, data=data), args, args.columns)
    cloud = with_joined_longitudes(as_read)
    for text in cloud.notes[len(as_read.notes) :]:
        note(text)
    return cloud


def read_file(path: str, args: Namespace, *, data: bytes | None = None) -> Table:
    options = ReadOptions(**{option.name: getattr(args, option.name) for option in fields(ReadOptions)})
    return read_table(read_bytes(path) if data is None else data, options, name=Path(path).name)


def cloud_of(
    table: Table, args: Namespace, columns: Any, *, keep_missing: bool = False, lenient: Sequence[str] = ()
) -> Cloud:
    """A group column is never a coordinate."""
    exclude = [args.group] if args.group else []
    if args.exclude:
        exclude += [args.exclude] if args.exclude in table.names else args.exclude.split(",")
    name = Path(args.file).name
    cloud = choose_points(
        table,
        columns,
        exclude=exclude,
        missing=args.missing,
        label=args.label,
        name=name,
        keep_missing=keep_missing,
        lenient=lenient,
    )
    for text in cloud.notes:
        note(text)
    note(f"Using {counted(len(cloud.rows), 'row')} of {listed(cloud.columns, 30)}.")
    return cloud


def groups_of(cloud: Cloud, args: Namespace, notes: list[str]) -> Array | None:
    if not args.group:
        return None
    labels = group_labels(cloud, args.group)
    tell(notes, ungrouped_note(labels, args.group))
    return labels


def tell(notes: list[str], *texts: str) -> None:
    """Show notes, and keep them for the JSON."""
    for text in filter(None, texts):
        note(text)
        notes.append(text)


def about(cloud: Cloud, notes: list[str]) -> dict[str, Any]:
    return {"n": len(cloud.rows), "columns": cloud.columns, "notes": [for_shell(text) for text in cloud.notes + notes]}
