"""A user's table with results added, or with rows dropped, as a file. Each is read back before it is handed over."""

import codecs
import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pyarrow as pa

from depthviz.cloud import Cloud
from depthviz.io.tables.choosing import in_main_table
from depthviz.io.tables.table import Edit, Edits, Table
from depthviz.io.tables.values import read_column
from depthviz.io.tables.whole_table import by_row, table_of
from depthviz.io.text.body import are_rows
from depthviz.io.text.delimited import DELIMITERS
from depthviz.io.text.numbers import is_numeric_type, matches, trimmed
from depthviz.io.text.source_lines import SourceLines
from depthviz.io.writing import read_back
from depthviz.io.writing.edits import edited_texts, with_edits
from depthviz.io.writing.read_back import Wanted
from depthviz.io.writing.text_files import to_csv
from depthviz.io.writing.typed_files import to_excel, to_parquet, too_long_note
from depthviz.support.arrays import Array, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import counted, joined

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".out", "")
_KEPT_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".xyz", ".pts", ".dat", ".tab", ".asc")
_TYPED_SUFFIXES = (".xlsx", ".parquet")


def with_results(cloud: Cloud, results: Mapping[str, Array | pa.Array]) -> Table:
    """The cloud's whole table and one column a result. An array of the cloud's points is empty in the other rows."""
    table = table_of(cloud)
    taken = {name.casefold() for name in table.names}
    headers = list(table.headers if any(table.headers) else table.names)
    for name in results:
        while name.casefold() in taken:
            name += "_depthviz"
        headers.append(name)
    added = [values if isinstance(values, pa.Array) else by_row(cloud, values) for values in results.values()]
    declared = dict(enumerate(table.kinds))
    return Table(headers, [*table.cells, *added], used=table.used, declared=declared, originals=table.originals)


def kept_file(cloud: Cloud, kept: Mask, suffix: str, *, edits: Edits | None = None) -> bytes:
    """Some rows of the cloud's table. Every cell that is not edited stays as it was."""
    check_kept_suffix(cloud, suffix)
    table, edits = table_of(cloud), edits or {}
    if table.native and suffix in table.native.suffixes:
        data = table.native.write(kept, edits, suffix)
        read_back.check_typed(data, Wanted(table, np.flatnonzero(kept), range(len(table.names)), edits))
        return data
    if table.lines and _copies_lines(cloud, suffix):
        return _kept_lines(table, table.lines, *_sparing_second_table(cloud, kept, edits))
    wanted = Wanted(table, np.flatnonzero(kept & _in_main_table(cloud)), _main_columns(cloud), edits)
    if suffix in _TYPED_SUFFIXES:
        return _typed_file(wanted, suffix)
    # Text that was plain text stays as it was. Text from a workbook must not turn into a formula on the way.
    data = _text_file(wanted, delimiter=_kept_delimiter(cloud, suffix), guarded=table.used.delimiter is None)
    return data if data.isascii() else codecs.BOM_UTF8 + data


def _kept_lines(table: Table, lines: SourceLines, kept: Mask, edits: Edits) -> bytes:
    data = lines.written(kept, _texts_by_row(table, edits), has_counts=table.is_scan)
    if any(np.isnan(edit.values.astype(float)).any() for edit in edits.values()):
        kept = kept & are_rows(with_edits(table, edits).cells)  # a line that was blanked whole is no row any more
    read_back.check_lines(data, Wanted(table, np.flatnonzero(kept), range(len(table.names)), edits), lines)
    return data


def _sparing_second_table(cloud: Cloud, kept: Mask, edits: Edits) -> tuple[Mask, Edits]:
    """The lines to keep and their edits. A dropped row is blanked instead if a second table shares its line."""
    table, main = table_of(cloud), _main_columns(cloud)
    is_shared = np.zeros(len(table), bool)
    for column in set(range(len(table.names))) - set(main):
        is_shared |= ~kept & matches(trimmed(table.cells[column]), ".")
    if not is_shared.any():
        return kept, edits
    blanks = Edit(np.flatnonzero(is_shared), np.full(is_shared.sum(), np.nan))
    return kept | is_shared, {**edits, **{k: edits[k].then(blanks) if k in edits else blanks for k in main}}


def _typed_file(wanted: Wanted, suffix: str) -> bytes:
    write, check = (to_excel, read_back.check_workbook) if suffix == ".xlsx" else (to_parquet, read_back.check_typed)
    data = write(_part(wanted))
    check(data, wanted)
    return data


def _text_file(wanted: Wanted, *, delimiter: str, decimal: str = ".", guarded: bool = True) -> bytes:
    part = _part(wanted)
    data = to_csv(part, delimiter=delimiter, decimal=decimal, guarded=guarded).encode()
    read_back.check_text(data, wanted, delimiter=delimiter, decimal=decimal, has_header=any(part.headers))
    return data


def _copies_lines(cloud: Cloud, suffix: str) -> bool:
    """Whether a kept file of this kind is the source's own lines."""
    lines = table_of(cloud).lines
    return lines is not None and suffix not in _TYPED_SUFFIXES and _kept_delimiter(cloud, suffix) == lines.mark


def _texts_by_row(table: Table, edits: Edits) -> dict[int, dict[int, str]]:
    """The new text of each edited cell, by row and column."""
    texts: dict[int, dict[int, str]] = {}
    for column, (indices, values) in edits.items():
        for index, text in zip(indices.tolist(), edited_texts(table, column, values), strict=True):
            texts.setdefault(index, {})[column] = text
    return texts


def _main_columns(cloud: Cloud) -> list[int]:
    """All columns but those of a second table, whose rows have nothing to do with the cloud's."""
    table = table_of(cloud)
    if table.coordinates or set(table.named("aside")) & set(cloud.columns):
        return list(range(len(table.names)))
    return [k for k, kind in enumerate(table.kinds) if kind != "aside"]


def _in_main_table(cloud: Cloud) -> Mask:
    table = table_of(cloud)
    return in_main_table(table, [table.find(name) for name in cloud.columns])


def _part(wanted: Wanted) -> Table:
    """The wanted rows and columns with their edits in. Each column keeps its kind and its decimal mark."""
    source, rows, columns, edits = wanted
    table = with_edits(source, edits)
    numbered = list(enumerate(columns))
    written = [
        (k, index)
        for k, index in numbered
        if source.kinds[index] == "number" and not is_numeric_type(table.cells[index])
    ]
    return Table(
        [table.headers[column] for column in columns],
        [table.cells[column].take(rows) for column in columns],
        used=table.used,
        declared={
            k: source.kinds[column] for k, column in numbered if column not in edits or source.kinds[column] != "empty"
        },
        originals={
            k: [table.originals[index][row] for row in rows] for k, index in numbered if index in table.originals
        },
        decimals={k: read_column(source, column).spelling.decimal for k, column in written},
    )


def _kept_delimiter(cloud: Cloud, suffix: str) -> str:
    name = table_of(cloud).used.delimiter or ""
    original = DELIMITERS.get(name, name)
    if original == DELIMITERS["none"] or (original and suffix == _own_suffix(cloud)):
        return original
    if suffix == ".csv":
        return original if original in (";", "|") else ","
    return {".tsv": "\t", ".xyz": " ", ".pts": " "}.get(suffix, original or ",")


def _own_suffix(cloud: Cloud) -> str:
    """The ending of the source's name, inside any packing."""
    return Path(re.sub(r"\.(gz|bz2|xz|zip)$", "", cloud.name.lower())).suffix


def usual_kept_suffix(cloud: Cloud) -> str:
    """The file's own format if we can write it, and CSV for any other table."""
    table = table_of(cloud)
    native = table.native.suffixes if table.native else ()
    source_suffix = _own_suffix(cloud)
    if source_suffix in (*native, *_TYPED_SUFFIXES) or (source_suffix and table.lines):
        return source_suffix
    return native[0] if native else ".csv"


def kept_notes(cloud: Cloud, kept: Mask, suffix: str) -> list[str]:
    """How the kept file differs from the source, besides its dropped rows and edits, and what else it holds."""
    table = table_of(cloud)
    notes = []
    is_written = np.ones(len(table), bool)
    if table.native and suffix in table.native.suffixes:
        notes += [table.native.note, "" if kept.all() else table.native.note_on_drops]
    elif not _copies_lines(cloud, suffix):
        is_written = _in_main_table(cloud)
        extras = [*table.extras, *(["the lines above the table"] if table.used.skip else [])]
        extras += ["the row of units"] if table.units else []
        extras += ["the second table"] if len(_main_columns(cloud)) < len(table.names) else []
        notes += [f"The kept rows are written without {joined(list(dict.fromkeys(extras)))}."] if extras else []
    footer = int(np.count_nonzero(~table.is_data)) - len(table.ragged)
    if footer:
        notes.append(
            f"They end with the footer of {counted(footer, 'row')} as it was, so any total there is not updated."
        )
    if unjudged := int(np.count_nonzero(is_written & table.is_data)) + len(table.ragged) - len(cloud.rows):
        notes.append(f"They include {counted(unjudged, 'row')} with nothing to judge.")
    return [note for note in [*notes, *table_notes(table, suffix)] if note]


def table_notes(table: Table, suffix: str) -> list[str]:
    return [note] if suffix == ".xlsx" and (note := too_long_note(table)) else []


def check_kept_suffix(cloud: Cloud, suffix: str) -> None:
    table = table_of(cloud)
    native = table.native.suffixes if table.native else ()
    possible = dict.fromkeys((*native, usual_kept_suffix(cloud), *_KEPT_TEXT_SUFFIXES, *_TYPED_SUFFIXES))
    if suffix not in possible:
        raise InputError(f"The kept rows of this file cannot be written as '{suffix}': use {', '.join(possible)}.")


def check_table_suffix(suffix: str) -> None:
    if suffix not in (*_TEXT_SUFFIXES, *_TYPED_SUFFIXES):
        raise InputError(f"The table cannot be written as '{suffix}': use .csv, .tsv, .xlsx or .parquet.")


def table_file(table: Table, suffix: str, *, edits: Edits | None = None) -> bytes:
    """A whole table. Plain text gets a byte-order mark, without which Excel misreads anything but ASCII."""
    check_table_suffix(suffix)
    wanted = Wanted(table, np.arange(len(table)), range(len(table.names)), edits or {})
    if suffix in _TYPED_SUFFIXES:
        return _typed_file(wanted, suffix)
    usual = ";" if table.used.delimiter == "semicolon" else ","
    decimal = table.decimal if table.used.delimiter else "."
    return codecs.BOM_UTF8 + _text_file(wanted, delimiter="\t" if suffix == ".tsv" else usual, decimal=decimal)
