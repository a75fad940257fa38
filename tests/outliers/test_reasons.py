import re

import numpy as np
import pandas as pd
import pytest
from clouds import gaussian

import depthviz as dv


def suspects_in(path):
    return dv.find_outliers(dv.read_points(path)).suspects


def test_each_typo_is_named_with_the_value_that_was_there(cases, real):
    iris = real("iris.csv")
    first, second = suspects_in(cases / "iris-two-typos.csv")
    assert (first.column, second.column) == ("petal_width", "sepal_width")
    assert [first.expected, second.expected] == pytest.approx([iris.petal_width[20], iris.sepal_width[120]], abs=0.3)


def test_a_wrong_total_is_expected_to_be_its_sum(cases):
    (suspect,) = suspects_in(cases / "one-wrong-total.csv")
    assert abs(suspect.value - suspect.expected) == pytest.approx(9, abs=0.05)


def test_a_value_outside_all_others_is_named_first():
    young = np.c_[20 + 2 * gaussian(0, 90, 1), 60 + 8 * gaussian(1, 90, 1)]
    old = np.c_[70 + 4 * gaussian(2, 90, 1), 90 + 12 * gaussian(3, 90, 1)]
    table = pd.DataFrame(np.r_[young, old], columns=["age", "span"])
    table.loc[170, "span"] *= -1
    found = dv.find_outliers(table)
    position = found.flagged.tolist().index(170)
    assert found.suspects[position].column == "span" and found.reasons[position].startswith("Far out: span is -")


def test_no_one_cell_is_blamed_for_a_row_that_is_wrong_throughout():
    assert dv.find_outliers(np.r_[gaussian(0, 100, 3), [[40, 40, 40]]]).suspects == [None]


def test_a_reason_shows_enough_digits_to_tell_its_numbers_apart():
    values = np.r_[1e6 + np.linspace(0, 0.001, 50), 1e6 + 0.01]
    (reason,) = dv.find_outliers(values).reasons
    assert "is 1000000.01, while the ordinary rows have 1000000 to 1000000.001" in reason


def test_the_expected_value_is_predicted_where_other_columns_can_and_is_otherwise_the_ordinary_median():
    table = gaussian(0, 300, 3)
    table[:, 2] = table[:, 1] + 0.1 * table[:, 2]
    true = table[1, 2]
    table[0, 0] = table[1, 2] = 30
    found = dv.find_outliers(table)
    unrelated, related = found.suspects[:2]
    assert unrelated.column == "column 1" and unrelated.expected == np.median(np.delete(table[:, 0], found.flagged))
    assert related.expected == pytest.approx(true, abs=0.3)


@pytest.mark.parametrize("seed", range(8))
def test_the_numbers_in_every_reason_are_true_of_its_row(seed):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame((rng.normal(size=(300, 1)) + rng.normal(size=(300, 3)) / 4 + 20).round(2), columns=list("abc"))
    for row in range(9):
        table.iloc[row, row % 3] = round(table.iloc[row, row % 3] + rng.choice([-1, 1]) * rng.uniform(2, 9), 2)
    found = dv.find_outliers(table)
    ordinary, checked = table.drop(found.flagged), 0
    for row, reason in zip(found.flagged, found.reasons, strict=True):
        for name, value, low, high in re.findall(
            r"(\w) is ([\d.]+), while [a-z ]+ have ([\d.]+) to ([\d.]*\d)", reason
        ):
            assert [float(low), float(high)] == [ordinary[name].min(), ordinary[name].max()]
            assert float(value) == table[name][row] and not float(low) <= float(value) <= float(high)
            checked += 1
        for name, value, expected in re.findall(r"(\w) is ([\d.]+), while rows with .* about ([\d.]*\d)", reason):
            mended = table.iloc[[row]].assign(**{name: float(expected)})
            assert float(value) == table[name][row] and found.score(mended)[0] <= found.cutoff
            checked += 1
    assert checked >= 6


def test_a_reason_spells_numbers_as_its_table_does(tmp_path):
    rows = [f"{1990 + k % 25};{20 + k % 7},5" for k in range(80)] + ["20014;22,5", "2001;950,5"]
    (file := tmp_path / "years.csv").write_text("\n".join(["built;width", *rows]))
    reasons = " ".join(dv.clean(file, []).found.reasons)
    assert "is 20014, while" in reasons and "1990 to 2014" in reasons and "is 950,5, while" in reasons
