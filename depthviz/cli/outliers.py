"""The `outliers` command."""

import math
from argparse import Namespace
from typing import Any, NamedTuple

import numpy as np

from depthviz.cleaning import steps
from depthviz.cleaning.file import Decisions, Judging, open_decisions
from depthviz.cleaning.record import decision_columns
from depthviz.cli.reading import about, cloud_of, groups_of, read_file, tell
from depthviz.cli.targets import check_distinct, check_target, suffix_of, write
from depthviz.cli.terminal import ProgressLine, show, show_lines
from depthviz.cloud import Cloud
from depthviz.io.reader import read_bytes
from depthviz.io.tables.whole_table import table_of
from depthviz.io.writing import writer
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.reasons import Explanation, Suspect
from depthviz.outliers.result import Outliers, causes_of, explain_new, explain_rows, groups_of_new
from depthviz.planning.table_depths import Depths, table_depths
from depthviz.report.depth_notes import about_depths, would_all_tie
from depthviz.report.flags import decided, gathering, tally
from depthviz.report.results import depth_columns, flag_columns
from depthviz.settings.table import Settings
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


def run(args: Namespace) -> None:
    _check_targets(args)
    decisions = open_decisions(read_bytes(args.decisions)) if args.decisions else Decisions([], "drop")
    args = _with_settings(args, decisions.judging)
    notes: list[str] = []
    table = read_file(args.against or args.file, args)
    lenient = table.names if args.columns is decisions.judging.columns else ()
    reference = cloud_of(table, args, args.columns, keep_missing=True, lenient=lenient)
    as_read = _read_like(reference, args) if args.against else reference
    if args.keep:
        writer.check_kept_suffix(table_of(as_read), suffix_of(args.keep))
    outcome = steps.apply(
        [steps.effect_of(step, table_of(as_read)) for step in decisions.steps], len(table_of(as_read))
    )
    tell(notes, *outcome.misfits)
    cloud = steps.edited(as_read, outcome.edits)
    reference = reference if args.against else cloud
    groups = groups_of(reference, args, notes)
    found = find_outliers(
        reference, args.strictness, args.seed, method=args.rule, groups=groups, progress=ProgressLine()
    )
    tell(notes, *found.notes)
    flags = _against(found, cloud, args, notes) if args.against else _own_flags(found)
    if not args.group and (gathered := gathering(cloud, flags.flagged)):
        tell(notes, gathered.note)
    if not args.json:
        _print(cloud, flags, found.cutoff)
    kept = steps.kept_rows(cloud, outcome, flags.flagged, unreviewed=decisions.unreviewed or "keep")
    if args.decisions:
        tell(notes, decided(tally(cloud, outcome, flags.flagged), unreviewed=decisions.unreviewed or "keep"))
    if args.keep:
        tell(notes, *writer.kept_notes(cloud, suffix_of(args.keep)))
        write(args.keep, writer.kept_file(cloud, kept, suffix_of(args.keep), edits=outcome.edits))
    if args.out:
        columns = depth_columns(cloud, _depths(cloud, reference, notes))
        columns |= flag_columns(flags.scores, flags.flagged, flags.reasons, flags.suspects)
        columns |= decision_columns(table_of(cloud), outcome, kept) if args.decisions else {}
        tell(notes, *writer.table_notes(table_of(cloud), suffix_of(args.out)))
        write(
            args.out, writer.table_file(writer.with_results(cloud, columns, edits=outcome.edits), suffix_of(args.out))
        )
    if args.json:
        show(_as_json(cloud, flags) | _rule_json(found, args) | about(cloud, notes))


def _with_settings(args: Namespace, judging: Judging) -> Namespace:
    """A flag wins over a decisions file, and that over the defaults."""
    stored = vars(judging) | vars(judging.reading)
    defaults = {"rule": Settings().rule, "strictness": Settings().strictness}
    layers = [{name: value for name, value in layer.items() if value is not None} for layer in (stored, vars(args))]
    return Namespace(**vars(args) | defaults | layers[0] | layers[1])


def _own_flags(found: Outliers) -> _Flags:
    explained = explain_rows(found, found.flagged, progress=ProgressLine())
    return _Flags(found.outlyingness, found.flagged, explained, found.causes)


def _rule_json(found: Outliers, args: Namespace) -> dict[str, Any]:
    return {
        "cutoff": found.cutoff,
        "clusters": None if args.against else found.clusters.tolist(),
        "method": args.rule,
        "codes": [code._asdict() for code in found.codes],
    }


def _check_targets(args: Namespace) -> None:
    check_target(args.out, args.file, args.against, args.decisions)
    check_target(args.keep, args.file, args.against, args.decisions)
    check_distinct(args.out, args.keep)
    if args.out:
        writer.check_table_suffix(suffix_of(args.out))


def _read_like(reference: Cloud, args: Namespace) -> Cloud:
    table = read_file(args.file, args)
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
    points = reference.points[reference.complete]
    if tie := would_all_tie(points):
        tell(notes, f"{tie} So the depth columns are left empty.")
        return None
    depths = table_depths(points, Workers(progress=ProgressLine()), at=at)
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
