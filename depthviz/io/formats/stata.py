"""Stata's .dta, through pandas."""

import io
import warnings

import pyarrow as pa

from depthviz.io import limits
from depthviz.io.formats.parquet import simple_column
from depthviz.io.tables.table import ReadOptions, Table
from depthviz.support.checks import InputError


def read_stata(data: bytes, options: ReadOptions) -> Table:
    """Read a Stata file. A column with value labels is read as its labels, unless they do not all differ."""
    import pandas as pd

    for labelled in (True, False):
        try:
            with warnings.catch_warnings(action="ignore"):
                frame = pd.read_stata(io.BytesIO(data), convert_categoricals=labelled)
        except Exception:  # pandas lets whatever a mangled byte causes pass through
            continue
        limits.check_shape(*frame.shape)
        columns = [column.astype("string") if column.dtype == "category" else column for _, column in frame.items()]
        cells = [simple_column(pa.table({"own": column})[0]) for column in columns]
        return Table(list(frame.columns), cells, extras=("Stata's variable labels and value codes",))
    raise InputError("The Stata file is cut short or damaged, and cannot be read.")
