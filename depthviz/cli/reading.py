"""The file that a command is given."""

from argparse import Namespace
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from depthviz.cli.terminal import note
from depthviz.cloud import Cloud
from depthviz.io.reader import Reading, chosen_cloud, read_bytes, read_table
from depthviz.io.tables.choosing import found_columns
from depthviz.io.tables.grouping import group_labels, ungrouped_note
from depthviz.io.tables.logs import in_logs
from depthviz.io.tables.longitudes import with_joined_longitudes
from depthviz.io.tables.table import ReadOptions, Table
from depthviz.report.depth_notes import data_warnings
from depthviz.report.notes import for_shell
from depthviz.support.arrays import Array
from depthviz.support.wording import counted, listed


def reading_of(args: Namespace) -> Reading:
    options = ReadOptions(**{option.name: getattr(args, option.name) for option in fields(ReadOptions)})
    return Reading(options=options, columns=args.columns, exclude=args.exclude, missing=args.missing, label=args.label)


def read_file(path: str, reading: Reading, *, data: bytes | None = None) -> Table:
    return read_table(read_bytes(path) if data is None else data, reading.options, name=Path(path).name)


def read_cloud(args: Namespace, *, data: bytes | None = None) -> Cloud:
    """Read the cloud for a question about depths."""
    reading = reading_of(args)
    table = read_file(args.file, reading, data=data)
    cloud = with_joined_longitudes(chosen_cloud(table, reading, name=Path(args.file).name, group=args.group))
    measured = in_logs(cloud, [table.names[column] for column in found_columns(table, args.log)])
    return announce(replace(measured, notes=[*measured.notes, *data_warnings(cloud, measured)]))


def announce(cloud: Cloud) -> Cloud:
    """Show what was read."""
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
