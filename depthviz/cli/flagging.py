"""The `outliers` command."""

from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from depthviz.cli.reading import about, cloud_of, groups_of, read_cloud, table_of, tell
from depthviz.cli.terminal import ProgressLine, check_target, show, show_lines, write
from depthviz.io import writer
from depthviz.io.cloud import Cloud
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.result import Outliers, explain_new
from depthviz.outliers.table_depths import table_depths
from depthviz.report.depth_notes import about_depths
from depthviz.report.results import depth_columns, flag_columns
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Work
from depthviz.support.wording import listed


class _Flags(NamedTuple):
    scores: Floats
    flagged: Ints
    reasons: list[str]


def outliers(args: Namespace) -> None:
    for target in (args.out, args.keep):
        for source in filter(None, (args.file, args.against)):
            check_target(target, source)
    if args.out and args.keep:
        check_target(args.keep, args.out)
    notes: list[str] = []
    reference = cloud_of(table_of(args.against, args), args, args.columns) if args.against else None
    cloud = _read_like(reference, args) if reference else read_cloud(args)
    if args.keep:
        writer.check_suffix(cloud.table, _suffix(args.keep))
    fitted = reference or cloud
    groups = groups_of(fitted, args, notes)
    found = find_outliers(fitted, args.strictness, args.seed, method=args.rule, groups=groups, progress=ProgressLine())
    tell(notes, *found.notes)
    flags = (
        _against(found, cloud, args, notes) if reference else _Flags(found.outlyingness, found.flagged, found.reasons)
    )
    if args.out:
        _write_table(args.out, cloud, reference, flags, notes)
    if args.keep:
        write(args.keep, writer.kept_file(cloud, flags.flagged, _suffix(args.keep)))
    if not args.json:
        _print(cloud, flags, found.cutoff)
        return
    scores = {"outlyingness": flags.scores.tolist(), "all_rows": cloud.rows.tolist(), "cutoff": found.cutoff}
    more = {"reasons": flags.reasons, "clusters": None if reference else found.clusters.tolist(), "method": args.rule}
    show({"rows": cloud.rows[flags.flagged].tolist(), **scores, **more, **about(cloud, notes)})


def _suffix(path: str) -> str:
    return Path(path).suffix.lower()


def _read_like(reference: Cloud, args: Namespace) -> Cloud:
    table = table_of(args.file, args)
    if lacking := [name for name in reference.columns if name.casefold() not in map(str.casefold, table.names)]:
        raise InputError(
            f"The reference has the columns {listed(reference.columns)}, but this file lacks {listed(lacking)}: "
            "choose those that both have with --columns."
        )
    return cloud_of(table, args, reference.columns)


def _against(found: Outliers, cloud: Cloud, args: Namespace, notes: list[str]) -> _Flags:
    groups = groups_of(cloud, args, notes)
    scores = found.score(cloud.points, groups=groups)
    flagged = np.flatnonzero(scores > found.cutoff)
    return _Flags(
        scores, flagged, explain_new(found, cloud.points[flagged], None if groups is None else groups[flagged])
    )


def _print(cloud: Cloud, flags: _Flags, cutoff: float) -> None:
    worst = sorted(zip(flags.flagged, flags.reasons, strict=True), key=lambda own: -flags.scores[own[0]])
    lines = [f"{cloud.describe(i)}: {flags.scores[i]:.3g}. {reason}" for i, reason in worst]
    show_lines([f"Flagged {len(worst):,} of {len(cloud.rows):,} rows, at outlyingness above {cutoff:.3g}.", *lines])


def _write_table(path: str, cloud: Cloud, reference: Cloud | None, flags: _Flags, notes: list[str]) -> None:
    work = Work(progress=ProgressLine())
    depths = table_depths(reference.points, work, at=cloud.points) if reference else table_depths(cloud.points, work)
    tell(notes, about_depths(depths, "simplicial"))
    table = writer.with_results(cloud, depth_columns(depths) | flag_columns(*flags))
    write(path, writer.to_excel(table) if _suffix(path) == ".xlsx" else writer.csv_file(table))
