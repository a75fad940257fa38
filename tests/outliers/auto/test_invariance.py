"""Harmless changes to a table change no flag."""

import numpy as np
import pytest
import shapes

import depthviz as dv


def real_looking(seed):
    """Skewed, rounded, related columns in two groups, with gaps and entry errors of all sizes."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(40, 400))
    size = rng.normal(size=n) + 6 * (rng.random(n) < 0.4) * (seed % 2)
    table = np.c_[
        np.exp(0.5 * size + 0.2 * rng.normal(size=n)).round(2),
        (50 + 5 * size + 3 * rng.normal(size=n)).round(),
        rng.poisson(3, n),
        rng.gamma(2, size=n).round(1) * (rng.random(n) < 0.6),
    ]
    table[rng.integers(n, size=8), rng.integers(4, size=8)] *= np.geomspace(1.3, 20, 8)
    table[rng.integers(n, size=seed % 3 * 5), 1] = np.nan
    return table


TABLES = {f"table {seed}": real_looking(seed) for seed in range(12)}
TABLES |= {name: shapes.planted(name, 600) for name in ("likert", "clusters", "waves", "thin and skewed")}
TABLES["sampled"] = shapes.planted("heavy tails", 8000)


@pytest.mark.parametrize("name", TABLES)
def test_order_signs_units_and_seed_change_no_score(name):
    table = TABLES[name]
    n, d = table.shape
    rng = np.random.default_rng(0)
    order = rng.permutation(n)
    scores = dv.find_outliers(table).outlyingness
    changed = {
        "row order": dv.find_outliers(table[order]).outlyingness[np.argsort(order)],
        "column order": dv.find_outliers(table[:, ::-1]).outlyingness,
        "sign": dv.find_outliers(table * np.resize([-1, 1], d)).outlyingness,
        "units": dv.find_outliers(table * rng.lognormal(0, 4, d) + 32).outlyingness,
        "seed": dv.find_outliers(table, seed=5).outlyingness,
    }
    for change, other in changed.items():
        assert other == pytest.approx(scores, rel=1e-3, abs=1e-3), change


def test_one_ordinary_row_less_seldom_changes_a_flag():
    changes = 0
    for seed in range(40):
        table = real_looking(seed)
        found = dv.find_outliers(table)
        row = np.random.default_rng(seed).choice(np.flatnonzero(found.outlyingness <= found.cutoff))
        kept = np.delete(np.arange(len(table)), row)
        changes += kept[dv.find_outliers(table[kept]).flagged].tolist() != found.flagged.tolist()
    assert changes <= 0.15 * 40
