"""`clean`, the library's way to the Outliers page's work."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from depthviz.cleaning.cleaning import Cleaning
from depthviz.cleaning.file import Decisions, open_decisions, read_decisions, read_steps, step_text
from depthviz.cleaning.opening import cloud_to_judge, detector_of, naming_the_way_on, with_given
from depthviz.cleaning.record import Change, problem_summary
from depthviz.cleaning.repairs import offered_steps
from depthviz.cloud import Cloud
from depthviz.io.reader import Reading, Source, name_of, read_bytes, read_table
from depthviz.io.tables.choosing import Columns
from depthviz.io.tables.codes import Codes
from depthviz.io.tables.frames import kept_frame, table_of_frame
from depthviz.io.tables.longitudes import with_written_longitudes
from depthviz.io.tables.table import ReadOptions
from depthviz.io.tables.whole_table import table_of
from depthviz.support import checks
from depthviz.support.checks import InputError
from depthviz.support.files import Input, check_target, input_of, suffix_of, write_file
from depthviz.support.parallel import Progress


def clean(
    source: Source | Cloud | ArrayLike,
    decisions: Source | Iterable[Mapping[str, Any]] | None = None,
    *,
    unreviewed: str | None = None,
    columns: Columns = None,
    label: str | int | None = None,
    exclude: Columns = None,
    missing: Codes = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    skip: int | None = None,
    method: str | None = None,
    strictness: float | None = None,
    seed: int = 0,
    group: str | None = None,
    groups: ArrayLike | None = None,
    progress: Progress | None = None,
) -> "Cleaned":
    """Apply steps to a table and judge the result, as the Outliers page and `depthviz outliers` do.

    Parameters
    ----------
    source : path, bytes, open file, Cloud, DataFrame or array
        An array's columns are called x, y and z, or x1, x2 and so on if there are more.
    decisions : path, bytes, open file or list of dict, optional
        A decisions file, or its list of steps; see docs/files.md. A keyword wins over the file's settings.
    unreviewed : {"keep", "drop"}, optional
        What becomes of flagged rows that no step keeps or drops. They are dropped if there are no `decisions`, and
        otherwise kept unless the file says so.
    columns, label, exclude, missing, sheet, encoding, delimiter, decimal, header, skip : optional
        As for `read_points`.
    method, strictness, seed, groups, progress : optional
        As for `find_outliers`.
    group : str, optional
        A column within whose values the rows are judged, in place of `groups`.

    Returns
    -------
    Cleaned
        It has `found`, `kept`, `changes`, `offers`, `notes`, `frame()` and `write(path)`.

    Examples
    --------
    >>> table = b"name,height\\na,171\\nb,1680\\nc,175\\nd,182\\ne,166\\n"
    >>> clean(table).kept.tolist()
    [1, 3, 4, 5]
    >>> done = clean(table, [{"do": "scale", "where": {"height": ">1000"}, "column": "height", "by": 0.1}])
    >>> [(change.label, change.old_value, change.new_value) for change in done.changes]
    [('b', 1680.0, 168.0)]
    """
    if unreviewed is not None:
        checks.choice({"keep": None, "drop": None}, unreviewed, "choice for unreviewed rows")
    if group is not None and groups is not None:
        raise InputError("Give a column as group, or a label for each row as groups, but not both.")
    options = ReadOptions(
        sheet=sheet, encoding=encoding, delimiter=delimiter, decimal=decimal, header=header, skip=skip
    )
    reading = Reading(options=options, columns=columns, exclude=exclude, missing=missing, label=label)
    given = Decisions(unreviewed=unreviewed, reading=reading, rule=method, strictness=strictness, group=group)
    stored = _opened(decisions)
    chosen = with_given(stored, given if groups is None else replace(given, group=""))
    with naming_the_way_on(stored, given):
        cloud = _cloud(source, chosen, is_strict=columns is not None)
    detector = detector_of(
        chosen, table_of(cloud), seed=seed, labels=None if groups is None else np.asarray(groups, object)
    )
    done = Cleaning(cloud, chosen.steps, detector=detector, unreviewed=chosen.unreviewed or "keep", progress=progress)
    done.accept(done.outliers)  # so that bad settings are refused here, and not at the first look at the result
    if done.problems:
        warnings.warn(problem_summary(done.effects, done.problems), stacklevel=2)
    return Cleaned(done, [source.file if isinstance(source, Cloud) else input_of(source), input_of(decisions)])


class Cleaned:
    """A table with steps applied to it, as `clean` gives it.

    Attributes
    ----------
    found : Outliers
        What the rule finds in the edited table.
    kept : ndarray of int
        The numbers of the rows that stay, from 1.
    notes : list of str
        What was guessed in reading, which steps do not fit, and what a written file leaves behind.
    """

    def __init__(self, cleaning: Cleaning, inputs: list[Input | None]) -> None:
        self._cleaning = cleaning
        self._inputs = inputs
        self.found = cleaning.found
        self.kept = cleaning.kept
        self.notes = cleaning.notes

    @property
    def changes(self) -> list[Change]:
        """A record for each changed cell and each dropped row."""
        return self._cleaning.changes

    @property
    def offers(self) -> list[dict[str, Any]]:
        """The repairs that the Outliers page would offer, as steps that `clean` takes."""
        return [json.loads(step_text(step)) for step in offered_steps(self._cleaning.outliers, self._cleaning.edited)]

    def frame(self) -> Any:
        """The kept rows with their edits, as a DataFrame with the source's index."""
        return kept_frame(self._cleaning.table, self._cleaning.is_kept, self._cleaning.edited.edits())

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write the kept rows, in the format that the name's ending asks for. What differs besides joins the notes."""
        check_target(path, *self._inputs)
        write_file(path, self._cleaning.kept_file(suffix_of(path)))
        if fresh := [note for note in self._cleaning.kept_notes(suffix_of(path)) if note not in self.notes]:
            self.notes += fresh
            warnings.warn(" ".join(fresh), stacklevel=2)

    def __repr__(self) -> str:
        counts = f"{len(self._cleaning.effects):,} steps, {len(self.found.flagged):,} rows flagged"
        return f"<Cleaning of {len(self._cleaning.table):,} rows: {counts}, {len(self.kept):,} kept>"


def _opened(decisions: Any) -> Decisions:
    if decisions is None:
        return Decisions(unreviewed="drop")
    if isinstance(decisions, Mapping):
        return read_decisions(dict(decisions))
    if not isinstance(decisions, list | tuple):
        return open_decisions(read_bytes(decisions))
    try:
        return Decisions(steps=read_steps(decisions))
    except InputError as error:
        raise InputError(f"The steps cannot be used: {error}.") from None


def _cloud(source: Any, chosen: Decisions, *, is_strict: bool) -> Cloud:
    if isinstance(source, Cloud):
        if chosen.reading == Reading():
            return with_written_longitudes(source)
        reading = replace(chosen.reading, columns=chosen.reading.columns or source.columns)
        reading = replace(reading, missing=source.missing) if reading.missing is None else reading
        return cloud_to_judge(table_of(source), replace(chosen, reading=reading), name=source.name, is_strict=is_strict)
    if isinstance(source, list | tuple) or hasattr(source, "__array__"):
        return cloud_to_judge(table_of_frame(source), chosen, name="", is_strict=is_strict)
    table = read_table(read_bytes(source), chosen.reading.options, name=name_of(source))
    return cloud_to_judge(table, chosen, name=name_of(source), is_strict=is_strict)
