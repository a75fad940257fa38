import numpy as np
import pandas as pd
import pytest

import depthviz as dv


def pressures(seed, n=600):
    rng = np.random.default_rng(seed)
    high = rng.normal(125, 11, n).round()
    return pd.DataFrame(
        {"high": high, "low": (0.6 * high + rng.normal(4, 5, n)).round(), "age": rng.integers(30, 70, n)}
    )


@pytest.mark.parametrize("seed", range(5))
def test_the_offers_cure_their_rows_and_edit_no_others(seed):
    right = pressures(seed)
    typed = right.copy()
    typed.loc[:7, "low"] *= 10
    typed.loc[10:14, ["high", "low"]] = right.loc[10:14, ["low", "high"]].to_numpy()
    offers = dv.clean(typed, []).offers
    assert sorted(step["do"] for step in offers) == ["scale", "swap"]

    done = dv.clean(typed, offers)
    is_edited = (done.frame() != typed).any(axis=1)
    assert is_edited.sum() >= 11 and done.frame()[is_edited].equals(right[is_edited])
    assert not is_edited[done.found.flagged].any()


@pytest.mark.parametrize("seed", range(5))
def test_a_clean_table_with_a_long_tail_gets_no_offer(seed):
    table = pressures(seed).assign(income=np.random.default_rng(seed).pareto(1.5, 600).round(2) + 1)
    assert dv.clean(table, []).offers == []


@pytest.mark.parametrize(
    ("file", "flagged"),
    [
        ("offer-real-tail.csv", []),
        ("offer-latitude-sign.csv", []),
        ("offer-fraction.csv", [41]),
        ("offer-against-expected.csv", [6]),
    ],
)
def test_a_doubtful_repair_is_not_offered(cases, file, flagged):
    done = dv.clean(cases / file, [])
    assert done.offers == [] and set(flagged) <= set(done.found.flagged + 1)


def test_new_values_keep_the_steps_of_their_column():
    table = pressures(0)
    table.loc[:4, "low"] = table.loc[:4, "low"] * 10 + 3
    assert dv.clean(table, []).offers == []


def test_the_end_of_a_tail_that_crosses_another_column_is_no_swap():
    table = pressures(0, 20_000).assign(weight=np.random.default_rng(1).normal(75, 13, 20_000).round())
    table.loc[:5, ["high", "low", "weight"]] = [[95 + k, 88, 138 + k] for k in range(6)]
    assert dv.clean(table, []).offers == []
