"""What deserves a look besides the flags: groups to judge within, repeated rows, and text or codes among numbers."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from depthviz.cleaning.edited_table import EditedTable, Origin
from depthviz.cleaning.table_outliers import TableOutliers
from depthviz.cloud import Cloud
from depthviz.io.tables.codes import Codes, named_codes
from depthviz.io.tables.grouping import group_columns, group_labels
from depthviz.io.tables.whole_table import table_of
from depthviz.io.text.numbers import trimmed
from depthviz.outliers.auto.whitening import systematic
from depthviz.outliers.rule import Rule
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.notes import Note
from depthviz.support.wording import counted, listed, shortened

_FEWEST_GATHERED = 10  # flags; fewer can fall on one value by chance
_GATHERED_RATIO = 2  # times the value's share of all rows
_MUCH_EXPLAINED = 0.4  # of the variance of ranks; two equal groups that are 1.5 standard deviations apart reach it
_MOST_RANKED = 5000  # rows; more would hardly move that share


class Grouping(NamedTuple):
    """A column within whose values the rows might better be judged, and the evidence for that."""

    column: str
    fact: str

    @property
    def note(self) -> Note:
        return Note(f"{self.fact} If those are kinds of their own, judge within that column.", group=self.column)


def suggested_grouping(outliers: TableOutliers) -> Grouping | None:
    cloud = outliers.cloud
    is_generated = cloud.source is None  # judged within their own label, its planted outliers would be hidden
    if outliers.labels is not None or cloud.is_scan or is_generated:
        return None
    labels = {name: group_labels(cloud, name) for name in group_columns(cloud) if name not in cloud.columns}
    return _gathered_flags(labels, outliers.flagged_points) or _explained_spread(labels, cloud.points)


def _gathered_flags(labels: dict[str, Array], flagged: Ints) -> Grouping | None:
    """The value of a text column that has most of the flags, and more than its share."""
    found = []
    for column, groups in labels.items() if len(flagged) >= _FEWEST_GATHERED else ():
        value, flags = Counter(groups[flagged].tolist()).most_common(1)[0]
        if flags / len(flagged) >= max(0.5, _GATHERED_RATIO * np.mean(groups == value)):
            fact = f"{flags:,} of the {len(flagged):,} flagged rows have {column} = {shortened(value)}."
            found.append((flags, Grouping(column, fact)))
    return max(found, key=lambda pair: pair[0])[1] if found else None


def _explained_spread(labels: dict[str, Array], points: Floats) -> Grouping | None:
    """The column whose values explain much of the spread in half of the measurements or more."""
    rows = systematic(np.arange(len(points)), _MOST_RANKED)
    found = []
    for column, names in labels.items():
        _, groups, sizes = np.unique(names[rows], return_inverse=True, return_counts=True)
        can_be_judged_alone = sizes * len(points) / len(rows) >= Rule.fewest_rows(points.shape[1])
        shares = np.sort([_explained_share(values, groups) for values in points[rows].T])
        share = shares[len(shares) // 2]
        if share >= _MUCH_EXPLAINED and sizes[can_be_judged_alone].sum() > len(rows) / 2:
            fact = f"The {len(sizes)} values of {column} explain {share:.0%} of the spread in a typical column."
            found.append((share, Grouping(column, fact)))
    return max(found, key=lambda pair: pair[0])[1] if found else None


def _explained_share(values: Floats, groups: Ints) -> float:
    """The share of the ranks' variance that lies between the groups, less what chance gives (Kelley's ε², 1935)."""
    from scipy.stats import rankdata

    groups = np.unique(groups[~np.isnan(values)], return_inverse=True)[1]
    ranks = rankdata(values[~np.isnan(values)])
    sizes = np.bincount(groups)
    if len(ranks) <= len(sizes) or not np.ptp(ranks):
        return 0.0
    within = ((ranks - (np.bincount(groups, ranks) / sizes)[groups]) ** 2).sum() / (len(ranks) - len(sizes))
    return float(1 - within / ranks.var(ddof=1))


def repeated_rows(cloud: Cloud) -> Ints:
    """The rows that equal an earlier one in every cell, from 0."""
    import pandas as pd

    table = table_of(cloud)
    rows = cloud.rows[pd.DataFrame(cloud.points).duplicated(keep=False).to_numpy()] - 1
    if not len(rows):
        return rows
    codes = [trimmed(cells.take(rows)).dictionary_encode().indices.to_numpy() for cells in table.cells]
    return rows[pd.DataFrame(np.transpose(codes)).duplicated().to_numpy()]


def repeats_note(rows: Ints) -> str:
    if not len(rows):
        return ""
    verb = "repeats an earlier one" if len(rows) == 1 else "repeat earlier ones"
    return f"{counted(len(rows), 'row')} {verb} in every cell: {listed((rows + 1).tolist(), 5)}."


def text_cells(edited: EditedTable, column: int) -> Ints:
    """The rows in which a column of numbers holds text, other than a word such as NA."""
    is_unread = np.isnan(edited.in_file(column).values) & (edited.origins_of(column) == Origin.FILE)
    rows = np.flatnonzero(is_unread & edited.table.is_data)
    return rows[~edited.are_blank(column, rows)]


def named_code_cells(edited: EditedTable, missing: Codes) -> dict[float, dict[str, int]]:
    """How many cells of each column still hold each number that the reader was told to take as missing."""
    table = edited.table
    found: dict[float, dict[str, int]] = {}
    for code in named_codes(table, missing):
        for column in [code.column] if code.column is not None else map(table.find, table.named("number")):
            is_coded = (edited.in_file(column).values == code.value) & (edited.origins_of(column) == Origin.FILE)
            if is_coded.any():
                found.setdefault(code.value, {})[table.names[column]] = int(np.count_nonzero(is_coded))
    return found


def staying_codes_note(cells: dict[float, dict[str, int]]) -> str:
    count = sum(sum(by_column.values()) for by_column in cells.values())
    codes = listed([f"{code:.15g}" for code in cells])
    return f"The kept rows still hold {codes} in up to {counted(count, 'cell')} taken as missing." if count else ""
