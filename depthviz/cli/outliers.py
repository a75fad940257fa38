"""The `outliers` command."""

import json
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from depthviz.cleaning import hints, record
from depthviz.cleaning.cleaning import Cleaning
from depthviz.cleaning.file import Decisions, open_decisions, step_text
from depthviz.cleaning.opening import cloud_to_judge, detector_of, naming_the_way_on, other_table_note, with_given
from depthviz.cleaning.repairs import offered_steps
from depthviz.cleaning.steps import Drop, Scale, Swap
from depthviz.cleaning.table_outliers import TableOutliers
from depthviz.cleaning.targets import Where
from depthviz.cli.reading import about, announce, read_file, reading_of, tell
from depthviz.cli.targets import check_distinct, write
from depthviz.cli.terminal import ProgressLine, show, show_lines
from depthviz.cloud import Cloud
from depthviz.io.reader import read_bytes
from depthviz.io.tables.grouping import ungrouped_note
from depthviz.io.tables.table import cell_text
from depthviz.io.tables.values import Spelling
from depthviz.io.writing import writer
from depthviz.outliers.reasons import Explanation
from depthviz.planning.table_depths import Depths, table_depths
from depthviz.report.depth_notes import about_depths, would_all_tie
from depthviz.report.flags import decided, tally
from depthviz.report.results import depth_columns
from depthviz.support.checks import InputError
from depthviz.support.files import check_target, suffix_of
from depthviz.support.notes import Note
from depthviz.support.parallel import Workers
from depthviz.support.wording import listed


def run(args: Namespace) -> None:
    _check_targets(args)
    notes: list[str] = []
    stored = open_decisions(read_bytes(args.decisions)) if args.decisions else Decisions(unreviewed="drop")
    given = Decisions(reading=reading_of(args), rule=args.rule, strictness=args.strictness, group=args.group)
    chosen = with_given(stored, given)
    with naming_the_way_on(stored, given):
        cleaning, reference = _open(args, chosen)
    tell(notes, other_table_note(stored, Path(args.file).name))
    if args.keep:
        writer.check_kept_suffix(cleaning.as_read, suffix_of(args.keep))
    tell(notes, record.problem_summary(cleaning.effects, cleaning.problems))
    tell(notes, *record.step_notes(cleaning.effects, cleaning.edited))
    outliers = cleaning.outliers
    _tell_outliers(cleaning, notes)
    offers = offered_steps(outliers, cleaning.edited)
    tell(notes, *map(_offer_note, offers))
    explained = outliers.explanations(outliers.flagged_points, ProgressLine())
    if not args.json:
        _print(outliers, explained)
    if args.decisions or args.drop_point:
        tell(notes, decided(tally(cleaning.edited, outliers), unreviewed=cleaning.unreviewed))
    if args.keep:
        tell(notes, hints.staying_codes_note(hints.named_code_cells(cleaning.edited, chosen.reading.missing)))
    _write_files(args, cleaning, reference, notes)
    if args.json:
        show(
            _as_json(outliers, explained)
            | {"method": cleaning.detector.rule, "offers": [json.loads(step_text(step)) for step in offers]}
            | about(outliers.cloud, notes)
        )


def _check_targets(args: Namespace) -> None:
    targets = (args.out, args.keep, args.changes)
    for k, target in enumerate(targets):
        check_target(target, args.file, args.against, args.decisions)
        for earlier in targets[:k]:
            check_distinct(earlier, target)
    for target in filter(None, (args.out, args.changes)):
        writer.check_table_suffix(suffix_of(target))


def _open(args: Namespace, chosen: Decisions) -> tuple[Cleaning, Cloud | None]:
    """The cleaning of the file, and the reference that its rule is fitted to, if there is one."""
    name, is_strict = Path(args.file).name, args.columns is not None
    table = read_file(args.against or args.file, chosen.reading)
    detector = detector_of(chosen, table, seed=args.seed)
    cloud = announce(cloud_to_judge(table, chosen, name=name, is_strict=is_strict))
    reference = cloud if args.against else None
    if reference:
        cloud = announce(_read_like(reference, args.file, chosen, is_strict=is_strict))
        detector = replace(detector, reference=detector.detect(reference, ProgressLine()).found)
    steps = [*chosen.steps, *([_drop_point(cloud, args.drop_point)] if args.drop_point else [])]
    unreviewed = chosen.unreviewed or "keep"
    return Cleaning(cloud, steps, detector=detector, unreviewed=unreviewed, progress=ProgressLine()), reference


def _drop_point(cloud: Cloud, typed: str) -> Drop:
    values = [Spelling().read(part) for part in typed.split(",")]
    if len(values) != len(cloud.columns) or np.isnan(np.array(values, float)).any():
        raise InputError(f"--drop-point needs a number for each of {listed(cloud.columns)}, separated by commas.")
    return Drop(Where(dict(zip(cloud.columns, map(cell_text, values), strict=True))))


def _read_like(reference: Cloud, file: str, chosen: Decisions, *, is_strict: bool) -> Cloud:
    table = read_file(file, chosen.reading)
    if lacking := [name for name in reference.columns if name.casefold() not in map(str.casefold, table.names)]:
        problem = f"The reference has the columns {listed(reference.columns)}, but this file lacks {listed(lacking)}"
        raise InputError(Note(f"{problem}: choose those that both have.", columns=""))
    chosen = replace(chosen, reading=replace(chosen.reading, columns=reference.columns))
    return cloud_to_judge(table, chosen, name=Path(file).name, is_strict=is_strict)


def _tell_outliers(cleaning: Cleaning, notes: list[str]) -> None:
    outliers = cleaning.outliers
    if outliers.labels is not None:
        tell(notes, ungrouped_note(outliers.labels, outliers.group))
    tell(notes, *outliers.found.notes, hints.repeats_note(hints.repeated_rows(cleaning.as_read)))
    if grouping := hints.suggested_grouping(outliers):
        tell(notes, grouping.note)


def _offer_note(step: Scale | Swap) -> str:
    rows = listed(step.written()["rows"], 5)
    return f"A repair would settle some flags: {step} ({rows}). Take it on the page, or as a step of --decisions."


def _write_files(args: Namespace, cleaning: Cleaning, reference: Cloud | None, notes: list[str]) -> None:
    """All are made and checked before any is written."""
    files = {}
    if args.keep:
        tell(notes, *cleaning.kept_notes(suffix_of(args.keep)))
        files[args.keep] = cleaning.kept_file(suffix_of(args.keep))
    if args.changes:
        files[args.changes] = cleaning.changes_file(suffix_of(args.changes))
    if args.out:
        depths = depth_columns(cleaning.cloud, _depths(cleaning.cloud, reference or cleaning.cloud, notes))
        has_verdicts = bool(args.decisions or args.drop_point)
        tell(notes, *writer.table_notes(cleaning.table, suffix_of(args.out)))
        files[args.out] = cleaning.whole_file(suffix_of(args.out), before=depths, has_verdicts=has_verdicts)
    for path, data in files.items():
        write(path, data)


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


def _as_json(outliers: TableOutliers, explained: list[Explanation]) -> dict[str, Any]:
    found = outliers.found
    return {
        "rows": outliers.cloud.rows[outliers.flagged_points].tolist(),
        "outlyingness": outliers.outlyingness.tolist(),
        "all_rows": outliers.cloud.rows.tolist(),
        "reasons": [why.reason for why in explained],
        "suspects": [why.suspect and why.suspect._asdict() | {"predicted": why.is_predicted} for why in explained],
        "causes": outliers.causes,
        "cutoff": found.cutoff,
        "clusters": found.clusters.tolist() if outliers.is_fitted_here else None,
        "codes": [code._asdict() for code in found.codes],
    }


def _print(outliers: TableOutliers, explained: list[Explanation]) -> None:
    cloud, flagged, scores = outliers.cloud, outliers.flagged_points, outliers.outlyingness
    lines = [
        f"Flagged {len(flagged):,} of {len(cloud.rows):,} rows, at outlyingness above {outliers.found.cutoff:.3g}."
    ]
    for position in np.argsort(-scores[flagged], kind="stable"):
        point, explanation = flagged[position], explained[position]
        suspect = explanation.suspect
        line = f"{cloud.describe(point)}: {scores[point]:.3g}. {explanation.reason}"
        if suspect and explanation.is_predicted and not explanation.names_expected:
            line += f" Expected {suspect.column}: about {explanation.prediction}."
        lines.append(line)
    show_lines(lines)
