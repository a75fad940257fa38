"""The automatic rule beside scikit-learn's detectors.

SCANS may name a folder of small scans, and ANOMALIES one of CSV files with a 0/1 column `anomaly`.
"""

import os
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.covariance import MinCovDet
from sklearn.ensemble import IsolationForest
from sklearn.metrics import roc_auc_score
from sklearn.neighbors import LocalOutlierFactor

import depthviz as dv
from benchmarks.measure import Row, in_new_process
from depthviz.covariance.mcd import classical_cutoff
from depthviz.datasets.bundled import load_example
from tests.helpers import shapes

# The rows, from 1, that the literature calls outliers, and those that it calls borderline.
CLASSICS = {
    "stars": ({11, 20, 30, 34}, {7}),
    "animals": ({6, 16, 26}, set()),
    "hbk": (set(range(1, 15)), set()),
    "faithful": (set(), set()),
    "iris": (set(), set()),
}
Scored = tuple[np.ndarray, np.ndarray]  # scores, higher being odder, and flags


def _ours(points: Any, method: str = "auto") -> Scored:
    found = dv.find_outliers(points, method=method)
    return found.outlyingness, found.outlyingness > found.cutoff


def _standard(points: Any) -> np.ndarray:
    values = np.asarray(points, float)
    return (values - values.mean(axis=0)) / np.maximum(values.std(axis=0), 1e-300)


def _local_factor(points: Any) -> Scored:
    flags = (model := LocalOutlierFactor()).fit_predict(_standard(points)) < 0
    return -model.negative_outlier_factor_, flags


def _forest(points: Any) -> Scored:
    scores = -IsolationForest(random_state=0).fit(_standard(points)).decision_function(_standard(points))
    return scores, scores > 0


def _covariance(points: Any) -> Scored:
    values = _standard(points)
    try:
        scores = np.sqrt(MinCovDet(random_state=0).fit(values).mahalanobis(values))
    except ValueError:  # over half of the rows coincide
        scores = np.zeros(len(values))
    return scores, scores > classical_cutoff(values.shape[1])


DETECTORS: dict[str, Callable[[Any], Scored]] = {
    "auto": _ours,
    "projection": lambda points: _ours(points, "projection"),
    "LocalOutlierFactor": _local_factor,
    "IsolationForest": _forest,
    "MinCovDet": _covariance,
}


def _row(work: str, target: str, measure: Callable[[Callable[[Any], Scored]], float], least: float) -> Row:
    with warnings.catch_warnings(action="ignore"):
        found = {name: measure(detector) for name, detector in DETECTORS.items()}
    return Row(work, target, ", ".join(f"{name} {value:.3g}" for name, value in found.items()), found["auto"] >= least)


def _handled(clouds: list[Any], strays: int, least: int) -> Callable[[Callable[[Any], Scored]], float]:
    def count(detector: Callable[[Any], Scored]) -> float:
        flags = [detector(cloud)[1] for cloud in clouds]
        return sum(own[-strays:].sum() >= least and own[:-strays].mean() <= 0.01 for own in flags)

    return count


def _classics_right(detector: Callable[[Any], Scored]) -> float:
    right = 0
    for name, (outliers, borderline) in CLASSICS.items():
        flagged = set(np.flatnonzero(detector(load_example(name))[1]) + 1)
        right += flagged - borderline == outliers
    return right


def rows() -> Iterator[Row]:
    yield _row(
        "Classic data sets with just their known outliers", f"all {len(CLASSICS)}", _classics_right, len(CLASSICS)
    )
    for n in (150, 1500):
        clouds = [shapes.planted(name, n, 100) for name in shapes.SHAPES]
        yield _row(
            f"Shapes of {n:,} rows with 8 of 10 strays found and at most 1% false",
            f"all {len(clouds)}",
            _handled(clouds, 10, 8),
            len(clouds),
        )
    clean = [np.random.default_rng(d).normal(size=(5000, d)) for d in (2, 3, 10)]
    share = max(100 * _ours(cloud)[1].mean() for cloud in clean)
    yield Row("Clean Gaussian rows flagged, worst of 2D, 3D and 10D", "under 0.5%", f"{share:.2f}%", share < 0.5)
    if folder := os.environ.get("SCANS"):
        scans = [
            _with_strays(path) for path in sorted(Path(folder).glob("*.pcd")) if b"DATA ascii" in path.read_bytes()
        ]
        yield _row(
            "Scans with 27 of 30 strays found and at most 1% false",
            f"all {len(scans)}",
            _handled(scans, 30, 27),
            len(scans),
        )
    if folder := os.environ.get("ANOMALIES"):
        tables = [pd.read_csv(path) for path in sorted(Path(folder).glob("*.csv"))]

        def mean_auc(detector: Callable[[Any], Scored]) -> float:
            return np.mean([roc_auc_score(own["anomaly"], detector(own.drop(columns="anomaly"))[0]) for own in tables])

        yield _row(f"Mean ROC AUC on {len(tables)} tables", "0.92", mean_auc, 0.92)
    found = np.mean([0 in dv.find_outliers(shapes.races(seed)).flagged for seed in range(200)])
    yield Row("An hour added to a short one of 36 races is found", "80%", f"{found:.0%}", found >= 0.8)
    yield _million()
    yield from _wide_and_incomplete()


def _cpu_seconds(table: str) -> float:
    """The CPU time to flag a table and explain the flags."""
    setup = [
        "rng = np.random.default_rng(0); dv.find_outliers(rng.normal(size=(200, 3)) ** 3).reasons",
        "def make(n, d): x = rng.normal(size=(n, d)) + rng.normal(size=(n, 1)); x[range(10), range(10)] = 40; return x",
        table,
        "spent = time.process_time()",
    ]
    work = "dv.find_outliers(x).reasons; print(time.process_time() - spent)"
    return min(in_new_process("\n".join(setup), work)[0] for _ in range(3))


def _wide_and_incomplete() -> Iterator[Row]:
    yield Row("CPU time for 5,000 × 100", "", f"{_cpu_seconds('x = make(5000, 100)'):.1f} s", None)
    whole = _cpu_seconds("x = make(10000, 30)")
    holed = _cpu_seconds("x = make(10000, 30); x[10:][rng.random((9990, 30)) < 0.05] = np.nan")
    measured = f"{holed / whole:.2f} ({holed:.1f} s against {whole:.1f} s)"
    yield Row("CPU time for 10,000 × 30 with 5% missing, against none", "at most 2", measured, holed <= 2 * whole)


def _with_strays(path: Path) -> dv.Cloud:
    scan = dv.read_points(path)
    points = shapes.with_scattered_strays(scan.points)
    return replace(scan, points=points, rows=np.arange(1, len(points) + 1), labels=None)


def _million() -> Row:
    setup = "x = np.random.default_rng(0).normal(size=(10**6, 3)); dv.find_outliers(x[:500])"
    (auto, memory), (plain, _) = (
        in_new_process(setup, f"dv.find_outliers(x, method={own!r})") for own in ("auto", "projection")
    )
    measured = f"{auto / plain:.1f}× ({auto:.1f} s), {memory / 1000:.2f} GB"
    return Row(
        "Flagging a million rows in 3D",
        "within 3× the projection rule, under 2 GB",
        measured,
        auto <= 3 * plain and memory < 2000,
    )
