"""A DataFrame or an array as a table, and a table's kept rows as a DataFrame."""

import math
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from depthviz.cloud import plain_cloud
from depthviz.io import limits
from depthviz.io.formats.parquet import simple_column
from depthviz.io.tables.table import Edit, Edits, Table, tidy_name, typed_column
from depthviz.io.tables.values import read_column
from depthviz.io.text.numbers import is_missing, trimmed
from depthviz.support import checks
from depthviz.support.arrays import Mask


def table_of_frame(source: Any) -> Table:
    """The table of a DataFrame, or of an array, all of whose columns are measurements."""
    declared = {}
    if isinstance(source, pd.DataFrame | pd.Series):
        frame = pd.DataFrame(source).copy()
    else:
        points = checks.as_points(source, missing=True)
        frame = pd.DataFrame(points, columns=plain_cloud(points).columns)
        declared = dict.fromkeys(range(points.shape[1]), "number")
    if frame.empty:
        raise checks.InputError("The table is empty.")
    limits.check_shape(*frame.shape)
    cells = [_cells(series) for _, series in frame.items()]
    declared |= {
        k: "date" for k, kind in enumerate(frame.dtypes) if kind.kind == "m" or isinstance(kind, pd.PeriodDtype)
    }
    return Table(list(map(str, frame.columns)), cells, declared=declared, as_frame=lambda: frame)


def _cells(series: pd.Series) -> pa.Array:
    try:
        cells = pa.array(series, from_pandas=True)
    except (pa.ArrowException, OverflowError):  # text among numbers
        return typed_column(series.astype(object).where(series.notna(), None).tolist())
    return simple_column(cells if isinstance(cells, pa.ChunkedArray) else pa.chunked_array([cells]))


def kept_frame(table: Table, kept: Mask, edits: Edits) -> pd.DataFrame:
    """The kept rows with their edits. A file's rows are indexed from 0, as pandas would read them."""
    if table.as_frame:
        frame = table.as_frame().copy()
    else:
        frame = pd.DataFrame({name: _series(table, k) for k, name in enumerate(table.names)})
    names = [tidy_name(str(name)) for name in frame.columns]
    for column, edit in edits.items():
        if len(names) == len(table.names) or table.names[column] in names:  # Parquet's index is among its columns
            position = column if len(names) == len(table.names) else names.index(table.names[column])
            frame.isetitem(position, _edited(frame.iloc[:, position], edit))
    return frame[kept]


def _series(table: Table, index: int) -> pd.Series:
    """A column for pandas. Text gives its numbers unless it is a code, and a word or a limit among them stays."""
    cells = table.cells[index]
    if not pa.types.is_string(cells.type) or table.kinds[index] not in ("number", "count"):
        is_whole = pa.types.is_integer(cells.type) and cells.null_count
        return pd.array(cells.to_pylist(), "Int64") if is_whole else cells.to_pandas()
    column = read_column(table, index)
    if column.kind != "number":
        return cells.to_pandas()
    texts = trimmed(cells).to_numpy(zero_copy_only=False)
    is_text = np.isnan(column.values)
    is_text[is_text] = [not is_missing(text) for text in texts[is_text]]
    is_text |= False if column.is_limit is None else column.is_limit
    if is_text.any():
        return pd.Series(np.where(is_text, texts, column.exact.astype(object)))
    is_whole = (
        not column.spelling.shows_decimal and (column.values % 1 == 0).all() and np.abs(column.values).max() < 2**63
    )
    return pd.Series(column.exact.astype(np.int64) if is_whole else column.exact)


def _edited(series: pd.Series, edit: Edit) -> pd.Series:
    """A column with new values, in its own type if that holds them, and else in the narrowest that does."""
    new = [
        int(value) if math.isfinite(value) and value % 1 == 0 and abs(value) < 2**63 else value
        for value in edit.values.tolist()
    ]
    cells = series.astype(object).copy()
    cells.iloc[edit.indices] = np.array(new, object)
    for kind in (series.dtype, float):
        try:
            typed = cells.astype(kind)
        except (TypeError, ValueError, OverflowError):
            continue
        is_held = (typed.astype(object) == cells) | cells.isna()
        is_narrow_float = getattr(kind, "kind", "") == "f" and edit.values.dtype == float  # which rounds, as it should
        if is_held.all() or is_narrow_float:
            return typed
    return cells
