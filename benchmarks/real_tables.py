"""The automatic rule on clean real tables, with entry errors planted in them and after changes that mean nothing.

TABLES names a folder of all-numeric CSV files with no missing cell.
"""

import itertools
import os
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.spatial.distance import cdist

import depthviz as dv
from benchmarks.measure import Row

ERRORS_A_TABLE = 3
OF_A_KIND = 5  # cells with one kind of error, for an offer or a code
CODE = -999
REPEATS = 2
TRIES = 300
# Distances are in a scatterplot of two columns, whose axes have length 1. An error counts only if it is plain to see.
PLAIN = 0.2
GROSS = 1.0
USUAL_SPACING = 0.98  # a plain error is also twice as isolated as this share of the clean rows
UNIT_FACTORS = (2.54, 2.2046, 3.281, 1.609, 60, 1000)  # inches, pounds, feet, miles, minutes and kilos

# A slip gets a row, the table and two different columns, and returns the new values of those two cells.
Slip = Callable[[np.ndarray, np.ndarray, list[int], Generator], list[float]]
SLIPS: dict[str, Slip] = {
    "a digit too many": lambda row, table, pair, rng: row[pair] * [10, 1],
    "a digit too few": lambda row, table, pair, rng: row[pair] * [0.1, 1],
    "the wrong sign": lambda row, table, pair, rng: row[pair] * [-1, 1],
    "the wrong unit": lambda row, table, pair, rng: row[pair] * [rng.choice(UNIT_FACTORS) ** rng.choice([-1, 1]), 1],
    "swapped cells": lambda row, table, pair, rng: row[pair[::-1]],
    "a code for no value": lambda row, table, pair, rng: [rng.choice([-99, 999]), row[pair[1]]],
    "another row's value": lambda row, table, pair, rng: [rng.choice(table[:, pair[0]]), row[pair[1]]],
}


class Scatterplots:
    """All pairs of a clean table's columns, as a person would look through them."""

    def __init__(self, table: np.ndarray) -> None:
        self._ranges = np.ptp(table, axis=0)
        self._scaled = table / self._ranges
        self._pairs = [list(pair) for pair in itertools.combinations(range(table.shape[1]), 2)]
        self._least = np.array([max(PLAIN, 2 * self._spacing(pair)) for pair in self._pairs])

    def _spacing(self, pair: list[int]) -> float:
        distances = cdist(self._scaled[:, pair], self._scaled[:, pair])
        np.fill_diagonal(distances, np.inf)
        return float(np.quantile(distances.min(axis=1), USUAL_SPACING))

    def oddness(self, row: np.ndarray) -> float:
        """The row's greatest distance from all clean rows in a plot where that is plain; 0 if there is none."""
        squares = (self._scaled - row / self._ranges) ** 2
        distances = np.sqrt(squares[:, self._pairs].sum(axis=2).min(axis=0))
        return float(distances[distances >= self._least].max(initial=0))


def _planted(table: np.ndarray, slip: Slip, plots: Scatterplots, rng: Generator) -> tuple[np.ndarray, dict[int, float]]:
    """A copy with a few plain errors, and the oddness of each wrong row."""
    spoiled = table.copy()
    oddness: dict[int, float] = {}
    for index in rng.integers(len(table), size=TRIES).tolist():
        pair = rng.permutation(table.shape[1])[:2].tolist()
        row = table[index].copy()
        row[pair] = slip(row, table, pair, rng)
        if index not in oddness and plots.oddness(row):
            spoiled[index] = row
            oddness[index] = plots.oddness(row)
        if len(oddness) == ERRORS_A_TABLE:
            break
    return spoiled, oddness


def _flags(table: np.ndarray, **options: int) -> np.ndarray:
    found = dv.find_outliers(table, **options)
    return found.outlyingness > found.cutoff


def _errors(table: np.ndarray, rng: Generator) -> Iterator[tuple[float, bool]]:
    """Each planted error's oddness, and whether it was found."""
    plots = Scatterplots(table)
    for slip in list(SLIPS.values()) * REPEATS:
        spoiled, oddness = _planted(table, slip, plots, rng)
        flags = _flags(spoiled)
        for index, value in oddness.items():
            yield value, flags[index]


def _is_invariant(table: np.ndarray, rng: Generator) -> bool:
    n, d = table.shape
    flags = _flags(table)
    order = rng.permutation(n)
    changed = [
        _flags(table[order])[order.argsort()],
        _flags(table[:, rng.permutation(d)]),
        _flags(table * rng.choice([-1, 1], d)),
        _flags(table * rng.choice(UNIT_FACTORS, d)),
        _flags(table, seed=1),
    ]
    return all(np.array_equal(flags, other) for other in changed)


def _survives_one_row_less(table: np.ndarray, rng: Generator) -> bool:
    flags = _flags(table)
    removed = rng.choice(np.flatnonzero(~flags), 3)
    return all(np.array_equal(np.delete(flags, row), _flags(np.delete(table, row, axis=0))) for row in removed)


def _offers_and_codes(tables: list[np.ndarray], rng: Generator) -> Iterator[Row]:
    """Each column in turn gets five cells that are ten times too large, and then five that hold a code."""
    edits, codes, columns = [], [], sum(table.shape[1] for table in tables)
    for table in tables:
        for column in range(table.shape[1]):
            wrong = rng.choice(len(table), OF_A_KIND, replace=False)
            spoiled = table.copy()
            spoiled[wrong, column] = (table[wrong, column] * 10).round(10)
            mended = dv.clean(spoiled, dv.clean(spoiled, []).offers).frame().to_numpy(float)
            edits += np.isclose(mended, table)[mended != spoiled].tolist()
            spoiled[wrong, column] = CODE
            codes += [code.value == CODE for code in dv.find_outliers(spoiled).codes if code.value]
    measured = f"{sum(edits)} of {len(edits)} edits are right, of {OF_A_KIND * columns:,} wrong cells"
    yield Row("Offers for tenfold cells", "", measured, None)
    yield Row("Suspected codes", "", f"{sum(codes)} of {len(codes)} are right, of {columns} planted", None)


def rows() -> Iterator[Row]:
    if not (folder := os.environ.get("TABLES")):
        return
    tables = [pd.read_csv(path).to_numpy(float) for path in sorted(Path(folder).glob("*.csv"))]
    rng = np.random.default_rng(0)
    flagged = np.mean([_flags(table).mean() for table in tables])
    yield Row(f"Rows flagged in {len(tables)} untouched tables", "at most 0.75%", f"{flagged:.2%}", flagged <= 0.0075)
    columns = sum(table.shape[1] for table in tables)
    suspected = sum(len({code.column for code in dv.find_outliers(table).codes}) for table in tables)
    yield Row(
        "Their columns with a suspected code", "at most 2%", f"{suspected} of {columns}", suspected <= columns / 50
    )
    offers = sum(len(dv.clean(table, []).offers) for table in tables)
    yield Row("Repairs that are offered for them", "at most 1", str(offers), offers <= 1)
    yield from _offers_and_codes(tables, np.random.default_rng(1))
    oddness, found = np.transpose([error for table in tables for error in _errors(table, rng)])
    for name, chosen, least in (("Planted", oddness > 0, 0.87), ("Gross", oddness >= GROSS, 0.98)):
        share = found[chosen].mean()
        yield Row(f"{name} errors found", f"{least:.0%}", f"{share:.1%} of {chosen.sum():,}", share >= least)
    varying = sum(not _is_invariant(table, rng) for table in tables)
    yield Row("Tables whose flags change with order, sign, units or seed", "none", str(varying), not varying)
    unsteady = np.mean([not _survives_one_row_less(table, rng) for table in tables])
    yield Row("Tables whose flags change with one row less", "at most 15%", f"{unsteady:.0%}", unsteady <= 0.15)
