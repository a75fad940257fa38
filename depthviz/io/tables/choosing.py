"""From a table to a cloud: which columns are the coordinates, and which rows have them all."""

import functools
import re
from collections.abc import Sequence

import numpy as np

from depthviz.cloud import Cloud
from depthviz.io.tables.codes import Codes, hit_note, named_codes
from depthviz.io.tables.columns import (
    MixedUnitsError,
    Numbers,
    cell_at,
    infinite_as_missing,
    read_numbers,
    shown_separators,
    text_as_missing,
)
from depthviz.io.tables.footers import footer_rows
from depthviz.io.tables.roles import LEFT_OUT
from depthviz.io.tables.table import Table
from depthviz.io.text.numbers import matches, trimmed
from depthviz.support.arrays import Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.parallel import Workers
from depthviz.support.wording import Separators, counted, listed, shortened

Columns = Sequence[str | int] | str | None
NO_LABEL = ""
_GET_BACK = "Name a column to use it anyway."
_MOST_LISTED = 50  # rows in a note
_SPARSE = 0.3  # where missing cells are kept, a column that is filled less than this, against the fullest, is left out


def choose_points(
    table: Table,
    columns: Columns = None,
    *,
    exclude: Columns = None,
    missing: Codes = None,
    label: str | int | None = None,
    name: str = "",
    keep_missing: bool = False,
    lenient: Sequence[str] = (),
) -> Cloud:
    """The rows that have a number in each chosen column or, with `keep_missing`, in any. `label` "" asks for no labels.

    Text in a column that is asked for by name is an error, unless the column is among the `lenient`.
    """
    notes = list(table.notes)
    chosen = _choose_columns(table, columns, found_columns(table, exclude), notes)
    is_data = table.is_data & in_main_table(table, chosen)
    if not table.coordinates:
        footer_rows(table.cells, notes)
    is_automatic = columns is None and not table.coordinates
    strict = {column for column in chosen if not is_automatic and table.names[column] not in lenient}
    codes = named_codes(table, missing)
    hits: dict[int, list[int]] = {}  # of each code, by column

    def read_column(table: Table, column: int) -> Numbers | MixedUnitsError:
        try:
            numbers = read_numbers(table, column, strict=column in strict)
        except MixedUnitsError as error:
            if not is_automatic:
                raise
            return error
        no_value = [code.hits(table, column, numbers.values) for code in codes]
        hits[column] = [int(np.count_nonzero(cells & is_data)) for cells in no_value]
        numbers = numbers._replace(missing=functools.reduce(np.logical_or, no_value, numbers.missing))
        numbers = infinite_as_missing(table, column, numbers)
        return numbers if column in strict else text_as_missing(table, column, numbers, is_data)

    tried = dict(zip(chosen, Workers().map(read_column, table, chosen, "Reading"), strict=True))
    read = _without_mixed_units(table, tried, notes)
    if is_automatic:
        _leave_out_mixed(table, read, notes)
        _leave_out_sparse(table, read, is_data, notes, keep_missing=keep_missing)
    for column, numbers in read.items():
        notes += numbers.notes
        _check_numbers(table, column, numbers, is_data)
    if codes:
        notes.append(
            hit_note(table, {code: sum(counts[k] for counts in hits.values()) for k, code in enumerate(codes)})
        )
    indices = _usable_rows(read, is_data, notes, keep_missing=keep_missing and not table.is_scan)
    names = [table.names[column] for column in read]
    if not len(indices):
        raise InputError(f"No row has a number in all of {listed(names)}.")
    separators = {
        table.names[column]: shown_separators(table, column, numbers) or Separators(table.decimal)
        for column, numbers in read.items()
    }
    points = np.column_stack([numbers.with_missing for numbers in read.values()])
    points = points if len(indices) == len(points) else points[indices]
    labels = _labels(table, label, list(read), indices)
    return Cloud(points, names, indices + 1, labels, notes, name, table, missing=missing, separators=separators)


def in_main_table(table: Table, chosen: Sequence[int]) -> Mask:
    """Whether each row has a cell outside any second table. All have, if that table's columns are chosen."""
    aside = set() if table.coordinates else {k for k, kind in enumerate(table.kinds) if kind == "aside"}
    if not aside or aside & set(chosen):
        return np.ones(len(table), bool)
    return np.any([matches(trimmed(cells), ".") for k, cells in enumerate(table.cells) if k not in aside], axis=0)


def _usable_rows(read: dict[int, Numbers], is_data: Mask, notes: list[str], *, keep_missing: bool) -> Ints:
    combine = np.logical_and if keep_missing else np.logical_or
    is_skipped = is_data & functools.reduce(combine, (numbers.missing for numbers in read.values()))
    if is_skipped.any():
        skipped = (np.flatnonzero(is_skipped) + 1).tolist()
        why = "with no value" if keep_missing else "with a missing value"
        notes.append(f"Skipped {counted(len(skipped), 'row')} {why}: {listed(skipped, _MOST_LISTED)}.")
    return np.flatnonzero(is_data & ~is_skipped)


def found_columns(table: Table, columns: Columns | int) -> list[int]:
    if columns is None:
        return []
    if isinstance(columns, str):
        columns = [columns] if columns in table.names else columns.split(",")
    return [table.find(column) for column in ([columns] if isinstance(columns, int) else columns)]


def _choose_columns(table: Table, columns: Columns, excluded: list[int], notes: list[str]) -> list[int]:
    if columns is not None:
        chosen = found_columns(table, columns)
    elif table.coordinates:
        chosen = list(table.coordinates)
    elif chosen := [k for k, kind in enumerate(table.kinds) if kind == "number"]:
        for kind, why in LEFT_OUT.items():
            if names := [
                repr(shortened(table.names[k]))
                for k, its_kind in enumerate(table.kinds)
                if its_kind == kind and k not in excluded
            ]:
                fact = f"Left out {listed(names)}: {why}."
                notes.append(fact if kind == "text" else Note(f"{fact} {_GET_BACK}", columns=""))
    elif names := [repr(shortened(name)) for name in table.named("id", "count")]:
        raise InputError(
            Note(f"No column holds measurements: {listed(names)} is taken for an ID. {_GET_BACK}", columns="")
        )
    else:
        first = next((k for k, kind in enumerate(table.kinds) if kind == "text"), 0)
        raise InputError(f"No column holds numbers: r{cell_at(table, first, 0)[1:]}.")
    chosen = [column for column in chosen if column not in excluded]
    if not chosen or len(set(chosen)) < len(chosen):
        raise InputError("Choose at least one column, and each only once.")
    return chosen


def _without_mixed_units(
    table: Table, tried: dict[int, Numbers | MixedUnitsError], notes: list[str]
) -> dict[int, Numbers]:
    """The columns that are in one unit. Any other is an error if fewer than two columns would be left."""
    read = {column: numbers for column, numbers in tried.items() if isinstance(numbers, Numbers)}
    for column, error in tried.items():
        if isinstance(error, MixedUnitsError):
            if len(read) < 2:
                raise error
            notes.append(f"Left out '{shortened(table.names[column])}', which mixes units. {error}")
    return read


def _leave_out_mixed(table: Table, read: dict[int, Numbers], notes: list[str]) -> None:
    """Drop the columns that mix text with numbers, unless fewer than two columns would be left."""
    mixed = [column for column, numbers in read.items() if numbers.is_mixed]
    if len(read) - len(mixed) < 2:
        return
    for column in mixed:
        example = cell_at(table, column, read.pop(column).first_text)
        fact = f"Left out '{shortened(table.names[column])}', which mixes text with numbers. {example}"
        advice = "correct it or name it as a code for a missing value, and name the column among the columns"
        notes.append(Note(f"{fact}: {advice}.", missing="", columns=""))


def _leave_out_sparse(
    table: Table, read: dict[int, Numbers], is_data: Mask, notes: list[str], *, keep_missing: bool
) -> None:
    """Drop a column that would cost over half of the rows. If missing cells are kept, drop only a nearly empty one."""
    filled = {column: is_data & ~numbers.missing for column, numbers in read.items()}
    fullest, *others = sorted(read, key=lambda column: -np.count_nonzero(filled[column]))
    complete = filled[fullest]
    for column in others:
        with_it = complete & filled[column]
        if keep_missing and filled[column].sum() >= _SPARSE * filled[fullest].sum():
            continue
        if not keep_missing and 2 * with_it.sum() >= complete.sum():
            complete = with_it
            continue
        del read[column]
        have = f"only {filled[column].sum():,} of {is_data.sum():,} rows have a value"
        notes.append(Note(f"Left out '{shortened(table.names[column])}': {have}. {_GET_BACK}", columns=""))


def _check_numbers(table: Table, column: int, numbers: Numbers, kept: Mask) -> None:
    unusual = np.flatnonzero(~(np.abs(numbers.values) < 2**53))
    unusual = unusual[kept[unusual] & ~numbers.missing[unusual]]
    for index, cell in zip(unusual.tolist(), trimmed(table.cells[column].take(unusual)).to_pylist(), strict=True):
        value = numbers.values[index]
        if np.isnan(value):
            raise InputError(f"{cell_at(table, column, index)}, which is not a number.")
        # Digits that fit a 64-bit integer are a count or a stamp; longer ones are a double written out.
        if re.fullmatch(r"-?\d{16,19}", cell) and len(cell.strip("-0")) > 15 and int(cell) != int(value):
            raise InputError(f"{cell_at(table, column, index)}, which a double cannot hold: subtract a common offset.")


def default_label(table: Table, *, besides: str = NO_LABEL) -> str:
    if table.is_scan:
        return NO_LABEL
    return next((name for name in table.named("text") + table.named("id", "code") if name != besides), NO_LABEL)


def _labels(table: Table, label: str | int | None, chosen: list[int], indices: np.ndarray) -> list[str] | None:
    wanted = default_label(table) if label is None else label
    if wanted == NO_LABEL or (label is None and table.find(wanted) in chosen):
        return None
    text = table.text(table.find(wanted))
    return text if len(indices) == len(text) else [text[i] for i in indices]
