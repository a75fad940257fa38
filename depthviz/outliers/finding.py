"""`find_outliers`, and the table of its rules."""

from collections.abc import Hashable
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from depthviz.cloud import Cloud, plain_cloud
from depthviz.io.tables.longitudes import map_lengths, with_written_longitudes
from depthviz.outliers.auto import Auto, Local
from depthviz.outliers.codes import suspected_codes, suspicion_notes
from depthviz.outliers.fitted import Fitted
from depthviz.outliers.mcd_rule import McdRule
from depthviz.outliers.projection import Projection
from depthviz.outliers.result import EVERYONE, Outliers, on_common_scale
from depthviz.outliers.rule import STRICTNESS, Context, Rule
from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints
from depthviz.support.blas import one_blas_thread
from depthviz.support.notes import prefixed
from depthviz.support.parallel import Progress, Workers
from depthviz.support.wording import Separators, listed

RULES: dict[str, type[Rule]] = {"auto": Auto, "projection": Projection, "local": Local, "mcd": McdRule}
_MOST_GROUP_NOTES = 6
FEWEST_ROWS = 3  # one extreme value, and two to set it against


@runtime_checkable
class _MayBeScan(Protocol):
    is_scan: bool


def find_outliers(
    points: ArrayLike,
    strictness: float = STRICTNESS,
    seed: int = 0,
    *,
    method: str = "auto",
    groups: ArrayLike | None = None,
    progress: Progress | None = None,
) -> Outliers:
    """Flag the rows that are far from the rest, or isolated among them. docs/outliers.md states the rules.

    Parameters
    ----------
    points : array-like, DataFrame or Cloud of shape (n, d)
        Column names are used in the reasons. A Cloud from a scan, or a latitude and a longitude, has one unit.
        A NaN is a missing cell: its row is judged on the columns that it has.
    strictness : float, default 2.576
        Higher flags fewer.
    seed : int, default 0
        Only "projection" draws anything at random.
    method : {"auto", "projection", "local", "mcd"}
        "auto" allows for skew, rounding, missing cells and separate groups. "projection" assumes one symmetric bulk.
        "local" looks only at each row's neighbours. "mcd" is the textbook's rule, and flags what `mcd` does.
    groups : array-like of shape (n,), optional
        A label for each row. Each row is then judged within its group.
    progress : callable, optional
        Called with a stage's name and its finished share. If it raises, the work stops.

    Returns
    -------
    Outliers

    References
    ----------
    Stahel (1981) and Donoho (1982) for projection outlyingness.

    Examples
    --------
    >>> find_outliers([[1, 2], [2, 3], [3, 3], [2, 1], [3, 2], [1, 1], [2, 2], [40, 9]]).flagged.tolist()
    [7]
    """
    points = with_written_longitudes(points) if isinstance(points, Cloud) else points
    rows = checks.as_points(points, missing=True)
    rule = checks.choice(RULES, method, "method")
    check_enough_rows(rows, rule)
    strictness = checks.number(strictness, "The strictness", 0)
    seed = checks.whole(seed, "The seed", 0)
    labels = checks.column_labels(points)
    workers = Workers(progress=progress)
    names = [str(label) for label in labels] if labels else [f"column {k + 1}" for k in range(rows.shape[1])]
    is_scan = isinstance(points, _MayBeScan) and points.is_scan is True
    suspicions = suspected_codes(rows, names, is_scan=is_scan)
    lengths = np.ones(len(names)) if is_scan else map_lengths(rows, names)
    cloud = points if isinstance(points, Cloud) else plain_cloud(rows)
    separators = [cloud.separators.get(name, Separators()) for name in names]
    context = Context(names, seed, lengths, suspicions, is_scan, cloud.rows, separators)
    codes = [suspicion.code for suspicion in suspicions]
    members = None if groups is None else checks.as_groups(groups, len(rows))
    with one_blas_thread():
        scores, fits, notes = _fit(rule, rows, members, context, workers)
    notes = [*notes, *suspicion_notes(codes), *_missing_notes(rows)]
    return Outliers(scores, strictness, codes, rows, labels, fits, members, notes)


def check_enough_rows(rows: Floats, rule: type[Rule]) -> None:
    needed = rows.shape[1] + 1
    checks.enough_points(rows, needed if rule.needs_more_rows_than_columns else min(needed, FEWEST_ROWS))


def _missing_notes(rows: Floats) -> list[str]:
    count = int(np.isnan(rows).any(axis=1).sum())
    if count == 1:
        return ["One row has a missing cell, and is judged on the columns that it has."]
    return [f"{count:,} rows have missing cells, and are judged on the columns that they have."] if count else []


def _fit(
    rule: type[Rule], rows: Floats, members: dict[Hashable, Ints] | None, context: Context, workers: Workers
) -> tuple[Floats, dict[Any, Fitted], list[str]]:
    if members is None:
        fit = Fitted(rule, rows, context, workers)
        return fit.scores, {EVERYONE: fit}, fit.notes
    least = rule.fewest_rows(rows.shape[1])
    fits = {
        group: Fitted(rule, rows[indices], context.of(indices), workers)
        for group, indices in members.items()
        if len(indices) >= least
    }
    notes: list[str] = [
        prefixed(f"In '{group}': ", note) for group, fit in list(fits.items())[:_MOST_GROUP_NOTES] for note in fit.notes
    ]
    if small := [f"'{group}' ({len(indices)})" for group, indices in members.items() if group not in fits]:
        fits[EVERYONE] = Fitted(rule, rows, context, workers)
        notes.insert(0, f"Too small to judge alone (under {least} rows), so judged against all rows: {listed(small)}.")
    scores = np.zeros(len(rows))
    for group, indices in members.items():
        fit = fits.get(group) or fits[EVERYONE]
        scores[indices] = on_common_scale(fit, fit.scores if group in fits else fit.scores[indices])
    return scores, fits, notes
