"""The `outliers` command."""

import math
from argparse import Namespace
from typing import Any, NamedTuple

import numpy as np

from depthviz.cli.reading import about, cloud_of, groups_of, table_of, tell
from depthviz.cli.targets import check_distinct, check_target, suffix_of, write
from depthviz.cli.terminal import ProgressLine, show, show_lines
from depthviz.io.cloud import Cloud
from depthviz.io.writing import writer
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.reasons import Explanation, Suspect
from depthviz.outliers.result import Outliers, causes_of, explain_new, explain_rows, groups_of_new
from depthviz.planning.table_depths import Depths, table_depths
from depthviz.report.depth_notes import about_depths
from depthviz.report.flags import gathering
from depthviz.report.results import depth_columns, flag_columns
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.parallel import Workers
from depthviz.support.wording import listed, told_apart


class _Flags(NamedTuple):
    scores: Floats
    flagged: Ints
    explanations: list[Explanation]
    causes: list[str]

    @property
    def reasons(self) -> list[str]:
        return [explanation.reason for explanation in self.explanations]

    @property
    def suspects(self) -> list[Suspect | None]:
        return [explanation.suspect for explanation in self.explanations]


def outliers(args: Namespace) -> None:
    _check_targets(args)
    notes: list[str] = []
    fitted = cloud_of(table_of(args.against or args.file, args), args, args.columns, keep_missing=True)
    cloud = _read_like(fitted, args) if args.against else fitted
    if args.keep:
        writer.check_kept_suffix(cloud.table, suffix_of(args.keep))
    groups = groups_of(fitted, args, notes)
    found = find_outliers(fitted, args.strictness, args.seed, method=args.rule, groups=groups, progress=ProgressLine())
    tell(notes, *found.notes)
    if args.against:
        flags = _against(found, cloud, args, notes)
    else:
        explained = explain_rows(found, found.flagged, progress=ProgressLine())
        flags = _Flags(found.outlyingness, found.flagged, explained, found.causes)
    if not args.group and (gathered := gathering(cloud, flags.flagged)):
        tell(notes, gathered.note)
    if args.out:
        columns = depth_columns(cloud, _depths(cloud, fitted, notes))
        columns |= flag_columns(flags.scores, flags.flagged, flags.reasons, flags.suspects)
        write(args.out, writer.table_file(writer.with_results(cloud, columns), suffix_of(args.out)))
    if args.keep:
        tell(notes, *writer.kept_notes(cloud.table, suffix_of(args.keep)))
        write(args.keep, writer.kept_file(cloud, flags.flagged, suffix_of(args.keep)))
    if args.json:
        clusters = None if args.against else found.clusters.tolist()
        rule = {"cutoff": found.cutoff, "clusters": clusters, "method": args.rule}
        rule["codes"] = [code._asdict() for code in found.codes]
        show(_as_json(cloud, flags) | rule | about(cloud, notes))
    else:
        _print(cloud, flags, found.cutoff)


def _check_targets(args: Namespace) -> None:
    check_target(args.out, args.file, args.against)
    check_target(args.keep, args.file, args.against)
    check_distinct(args.out, args.keep)
    if args.out:
        writer.check_table_suffix(suffix_of(args.out))


def _read_like(reference: Cloud, args: Namespace) -> Cloud:
    table = table_of(args.file, args)
    if lacking := [name for name in reference.columns if name.casefold() not in map(str.casefold, table.names)]:
        problem = f"The reference has the columns {listed(reference.columns)}, but this file lacks {listed(lacking)}"
        raise InputError(Note(f"{problem}: choose those that both have.", columns=""))
    return cloud_of(table, args, reference.columns, keep_missing=True, lenient=() if args.columns else table.names)


def _against(found: Outliers, cloud: Cloud, args: Namespace, notes: list[str]) -> _Flags:
    groups = groups_of(cloud, args, notes)
    scores = found.score(cloud.points, groups=groups)
    flagged = np.flatnonzero(scores > found.cutoff)
    rows = cloud.points[flagged]
    members = groups_of_new(found, len(rows), None if groups is None else groups[flagged])
    explained = explain_new(found, rows, members, progress=ProgressLine())
    return _Flags(scores, flagged, explained, causes_of(found, rows, members))


def _depths(cloud: Cloud, reference: Cloud, notes: list[str]) -> Depths | None:
    """Of the cloud's complete rows, among the reference's."""
    if len(reference.complete) <= len(reference.columns) or not len(cloud.complete):
        tell(notes, "Too few rows are complete to give depths.")
        return None
    at = None if cloud is reference else cloud.points[cloud.complete]
    depths = table_depths(reference.points[reference.complete], Workers(progress=ProgressLine()), at=at)
    tell(
        notes,
        about_depths(depths, "simplicial"),
        "A row with a missing cell has no depth." if cloud.has_missing else "",
    )
    return depths


def _as_json(cloud: Cloud, flags: _Flags) -> dict[str, Any]:
    return {
        "rows": cloud.rows[flags.flagged].tolist(),
        "outlyingness": flags.scores.tolist(),
        "all_rows": cloud.rows.tolist(),
        "reasons": flags.reasons,
        "suspects": [suspect and _suspect_json(suspect) for suspect in flags.suspects],
        "causes": flags.causes,
    }


def _suspect_json(suspect: Suspect) -> dict[str, Any]:
    return suspect._asdict() | {"expected": None if math.isnan(suspect.expected) else suspect.expected}


def _print(cloud: Cloud, flags: _Flags, cutoff: float) -> None:
    lines = [f"Flagged {len(flags.flagged):,} of {len(cloud.rows):,} rows, at outlyingness above {cutoff:.3g}."]
    for position in np.argsort(-flags.scores[flags.flagged], kind="stable"):
        row = flags.flagged[position]
        explanation = flags.explanations[position]
        suspect = explanation.suspect
        line = f"{cloud.describe(row)}: {flags.scores[row]:.3g}. {explanation.reason}"
        if suspect and not math.isnan(suspect.expected) and not explanation.names_expected:
            line += f" Expected {suspect.column}: about {told_apart(suspect.expected, suspect.value)[0]}."
        lines.append(line)
    show_lines(lines)
