"""Simulate the MCD on Gaussian rows, and fit the polynomials of depthviz/covariance/cutoffs.py.

Run `python -m scripts.calibrate_mcd` after any change to the search. It takes about twenty minutes on one core.
"""

import json
import math
from collections.abc import Iterator

import numpy as np
from threadpoolctl import threadpool_limits

from depthviz.covariance import cutoffs
from depthviz.covariance.cutoffs import Sizes
from depthviz.covariance.fast_mcd import fast_mcd
from depthviz.covariance.mcd import MOST_ROWS, raw_covariance, reweight_covariance
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Workers

COLUMNS = (1, 2, 3, 4, 5, 7, 10, 14, 20, 27, 36, 50)  # past the most that are accepted, where a fit is at its worst
GROWTH = (1, 1.1, 1.3, 1.6, 2, 3, 5, 9, 20, 60)  # of the rows, from the fewest
TRIMMINGS = (1, 0.75, 0.5, 0.2, 0)  # from the least support to all rows; the first is the default, and gets most tables
TAIL = 0.15  # of the tables; beyond it, the logarithm of their greatest distance is about exponential


def designs() -> Iterator[tuple[Sizes, int]]:
    """Each size to simulate, with its number of tables."""
    for d in COLUMNS:
        for k, growth in enumerate(GROWTH):
            n = min(round(growth * cutoffs.fewest_rows(d)), MOST_ROWS)
            for trimming in (1, *TRIMMINGS[1 + k % 2 :: 2], *([0] if k == 0 else [])):
                support = max(cutoffs.least_support(n, d), round(n - trimming * (n - d) / 2))
                tables = (150_000 if trimming == 1 else 40_000) / (n + 100) / (1 + (d / 18) ** 2)
                yield Sizes(n, d, support), max(round(tables), 30)


def tables_of(sizes: Sizes, count: int) -> Floats:
    return np.random.default_rng(sizes).normal(size=(count, sizes.n, sizes.d))


def fitted(name: str, quantiles: dict[Sizes, float], counts: dict[Sizes, int]) -> Floats:
    """The coefficients, by least squares. A size counts by its tables, and more if its distances vary little."""
    weights = np.sqrt([counts[sizes] * math.sqrt(sizes.n) * sizes.d for sizes in quantiles])
    terms = np.array([sizes.terms() for sizes in quantiles])
    logs = np.log([quantile / sizes.limit(name) for sizes, quantile in quantiles.items()])
    return np.linalg.lstsq(terms * weights[:, None], logs * weights, rcond=1e-9)[0]


def extreme_quantile(greatest: Floats) -> float:
    logs = np.log(greatest)
    start = np.quantile(logs, 1 - TAIL)
    return math.exp(start + (logs[logs > start] - start).mean() * math.log(TAIL / cutoffs.BY_CHANCE))


def main() -> None:
    counts = dict(designs())
    supports: dict[Sizes, list[Ints]] = {}
    raw, final, extreme = {}, {}, {}
    for sizes, count in counts.items():
        tables = tables_of(sizes, count)
        supports[sizes] = [fast_mcd(rows, sizes.support, Workers()) for rows in tables]
        fits = [raw_covariance(rows, own, sizes) for rows, own in zip(tables, supports[sizes], strict=True)]
        distances = [fit.distances(rows) for rows, fit in zip(tables, fits, strict=True) if fit]
        raw[sizes] = np.quantile(distances, cutoffs.REWEIGHTED)
    coefficients = {"raw": fitted("raw", raw, counts)}
    for sizes, count in counts.items():
        tables = tables_of(sizes, count)
        cutoff = sizes.limit("raw") * math.exp(sizes.terms() @ coefficients["raw"])
        fits = [
            reweight_covariance(rows, own, sizes, cutoff)[0] for rows, own in zip(tables, supports[sizes], strict=True)
        ]
        distances = [fit.distances(rows) for rows, fit in zip(tables, fits, strict=True) if fit]
        final[sizes] = np.quantile(distances, cutoffs.COVERAGE)
        extreme[sizes] = extreme_quantile(np.max(distances, axis=1))
    coefficients |= {"final": fitted("final", final, counts), "extreme": fitted("extreme", extreme, counts)}
    cutoffs.COEFFICIENTS.write_text(
        json.dumps({name: own.round(8).tolist() for name, own in coefficients.items()}) + "\n"
    )


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
