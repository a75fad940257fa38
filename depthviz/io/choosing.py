"""From a table to a cloud: which columns are the coordinates, and which rows have them all."""

import re
from collections.abc import Sequence

import numpy as np

from depthviz.io.cloud import Cloud
from depthviz.io.columns import Numbers, cell_at, read_numbers
from depthviz.io.roles import LEFT_OUT
from depthviz.io.table import Table
from depthviz.io.text.numbers import is_number, trimmed
from depthviz.support.arrays import Mask
from depthviz.support.checks import InputError
from depthviz.support.parallel import Work
from depthviz.support.wording import counted, listed

Columns = Sequence[str | int] | str | None
Codes = Sequence[str | float] | str | float | None
_GET_BACK = "To use it, name it in --columns."


def choose_points(
    table: Table,
    columns: Columns = None,
    *,
    exclude: Columns = None,
    missing: Codes = None,
    label: str | int | None = None,
    name: str = "",
) -> Cloud:
    """The rows that have a number in each chosen column. `label` "" asks for no labels."""
    notes = list(table.notes)
    chosen = _choose_columns(table, columns, _found(table, [] if exclude is None else exclude), notes)
    kept = np.ones(len(table), bool) if table.coordinates else ~_footer(table, notes)
    codes = _codes(missing)
    read = dict(
        zip(chosen, Work().map(lambda _, k: _without_codes(table, k, codes), table, chosen, "Reading"), strict=True)
    )
    if columns is None and not table.coordinates:
        _leave_out_mixed(table, read, kept, notes)
        _leave_out_sparse(table, read, kept, notes)
    gaps = np.zeros(len(table), bool)
    for column, numbers in read.items():
        notes += numbers.notes
        _check_numbers(table, column, numbers, kept)
        gaps |= kept & numbers.missing
    if gaps.any():
        skipped = (np.flatnonzero(gaps) + 1).tolist()
        notes.append(f"Skipped {counted(len(skipped), 'row')} with a missing value: {listed(skipped, 50)}.")
    indices, names = np.flatnonzero(kept & ~gaps), [table.names[k] for k in read]
    if not len(indices):
        raise InputError(f"No row has a number in all of {listed(names)}.")
    points = np.column_stack([numbers.values for numbers in read.values()])
    points = points if len(indices) == len(points) else points[indices]
    return Cloud(points, names, indices + 1, _labels(table, label, list(read), indices), notes, name, table)


def _found(table: Table, columns: Sequence[str | int] | str | int) -> list[int]:
    if isinstance(columns, str):
        columns = [columns] if columns in table.names else columns.split(",")
    return [table.find(column) for column in ([columns] if isinstance(columns, int) else columns)]


def _choose_columns(table: Table, columns: Columns, excluded: list[int], notes: list[str]) -> list[int]:
    if columns is not None:
        chosen = _found(table, columns)
    elif table.coordinates:
        chosen = list(table.coordinates)
    elif chosen := [k for k, kind in enumerate(table.kinds) if kind == "number"]:
        for kind, why in LEFT_OUT.items():
            if names := [
                repr(table.names[k]) for k, own in enumerate(table.kinds) if own == kind and k not in excluded
            ]:
                notes.append(f"Left out {listed(names)}: {why}." + ("" if kind == "text" else f" {_GET_BACK}"))
    else:
        first = next((k for k, kind in enumerate(table.kinds) if kind == "text"), 0)
        raise InputError(f"No column holds numbers: r{cell_at(table, first, 0)[1:]}.")
    chosen = [column for column in chosen if column not in excluded]
    if not chosen or len(set(chosen)) < len(chosen):
        raise InputError("Choose at least one column, and each only once.")
    return chosen


def _codes(missing: Codes) -> list[str]:
    if missing is None:
        return []
    given = missing.split(",") if isinstance(missing, str) else np.atleast_1d(np.array(missing, object)).tolist()
    return [str(code).strip() for code in given if str(code).strip()]


def _without_codes(table: Table, column: int, codes: list[str]) -> Numbers:
    numbers = read_numbers(table, column)
    if table.is_scan:
        numbers = numbers._replace(missing=numbers.missing | np.isinf(numbers.values))  # a ray that hit nothing
    if not codes:
        return numbers
    values = [float(code) for code in codes if re.fullmatch(r"(?i)[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf)", code)]
    as_text = np.isin(trimmed(table.cells[column]).to_numpy(zero_copy_only=False), codes)
    return numbers._replace(missing=numbers.missing | as_text | np.isin(numbers.values, values))


def _leave_out_mixed(table: Table, read: dict[int, Numbers], kept: Mask, notes: list[str]) -> None:
    """Unless that leaves no cloud: then the text is more likely a slip, and is reported as one."""
    texts = {column: kept & ~numbers.missing & np.isnan(numbers.values) for column, numbers in read.items()}
    mixed = [column for column, is_text in texts.items() if is_text.any()]
    for column in mixed if len(read) - len(mixed) >= 2 else []:
        del read[column]
        notes.append(
            f"Left out '{table.names[column]}', which mixes text with numbers. "
            f"{cell_at(table, column, int(texts[column].argmax()))}: correct it or list it in --missing, "
            "and name the column in --columns."
        )


def _leave_out_sparse(table: Table, read: dict[int, Numbers], kept: Mask, notes: list[str]) -> None:
    """Each column that costs over half of the rows that the fuller ones have."""
    filled = {column: kept & ~numbers.missing for column, numbers in read.items()}
    complete = None
    for column in sorted(read, key=lambda column: -np.count_nonzero(filled[column])):
        with_it = filled[column] if complete is None else complete & filled[column]
        if complete is None or 2 * np.count_nonzero(with_it) >= np.count_nonzero(complete):
            complete = with_it
            continue
        del read[column]
        have = f"only {filled[column].sum():,} of {kept.sum():,} rows have a value"
        notes.append(f"Left out '{table.names[column]}': {have}. {_GET_BACK}")


def _check_numbers(table: Table, column: int, numbers: Numbers, kept: Mask) -> None:
    unusual = np.flatnonzero(~(np.abs(numbers.values) < 2**53))
    unusual = unusual[kept[unusual] & ~numbers.missing[unusual]]
    for index, cell in zip(unusual.tolist(), trimmed(table.cells[column].take(unusual)).to_pylist(), strict=True):
        value = numbers.values[index]
        if not np.isfinite(value):
            raise InputError(
                f"{cell_at(table, column, index)}, which is {'infinite' if np.isinf(value) else 'not a number'}."
            )
        # Digits that fit a 64-bit integer are a count or a stamp; longer ones are a double written out.
        if re.fullmatch(r"-?\d{16,19}", cell) and len(cell.strip("-0")) > 15 and int(cell) != int(value):
            raise InputError(f"{cell_at(table, column, index)}, which a double cannot hold: subtract a common offset.")


_SUMMARY = re.compile(r"(?i)(grand )?(totals?|sum|mean|average):?")
NO_LABEL = ""


def _footer(table: Table, notes: list[str]) -> Mask:
    """The last rows, if they are a remark or a total and not data."""
    footer = np.zeros(len(table), bool)
    for index in range(len(table) - 1, max(len(table) - 10, 2), -1):
        cells = [str(column[index].as_py() or "").strip() for column in table.cells[:50]]
        filled = [cell for cell in cells if cell]
        remark = len(cells) > 1 and filled == cells[:1] and " " in cells[0] and not is_number(cells[0])
        if not filled or not (remark or _SUMMARY.fullmatch(filled[0])):
            break
        footer[index] = True
        notes.append(f"Skipped row {index + 1}, '{filled[0][:60]}', taken for a footer.")
    return footer


def default_label(table: Table) -> str:
    if table.is_scan:
        return NO_LABEL
    return next(iter(table.named("text") + table.named("id", "code")), NO_LABEL)


def _labels(table: Table, label: str | int | None, chosen: list[int], indices: np.ndarray) -> list[str] | None:
    wanted = default_label(table) if label is None else label
    if wanted == NO_LABEL or (label is None and table.find(wanted) in chosen):
        return None
    text = table.text(table.find(wanted))
    return text if len(indices) == len(text) else [text[i] for i in indices]
