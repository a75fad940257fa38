import numpy as np
import pandas as pd
import pytest
from clouds import gaussian

import depthviz as dv
from depthviz.cli import main
from depthviz.outliers.codes import suspected_codes


def patients(n=600):
    columns = gaussian(0, n, 3) * [25, 11, 6] + [120, 70, 32]
    table = pd.DataFrame(columns.round(), columns=["glucose", "pressure", "bmi"])
    return table.assign(children=np.random.default_rng(0).geometric(0.25, n) - 1.0)


def test_a_zero_that_stands_apart_is_suspected_and_that_of_a_count_is_not():
    table = patients()
    table.loc[:4, "glucose"] = table.loc[10:209, "pressure"] = 0
    found = dv.find_outliers(table)
    assert found.codes == [("glucose", 0, 5), ("pressure", 0, 200)]
    assert "glucose is 0 in 5 rows and pressure is 0 in 200 rows" in " ".join(found.notes)
    assert dv.find_outliers(patients()).codes == []


@pytest.mark.parametrize("columns", [["bmi"], ["bmi", "glucose"], ["bmi", "glucose", "pressure", "children"]])
@pytest.mark.parametrize("count", [5, 45, 100, 350])
def test_a_far_code_is_never_a_cluster_an_ordinary_range_or_an_expected_value(columns, count):
    table = patients()
    table.loc[: count - 1, columns] = -999
    table.loc[599, "bmi"] = 300
    found = dv.find_outliers(table)
    assert {(code.column, code.value, code.count) for code in found.codes} == {(name, -999, count) for name in columns}
    assert found.clusters.max() == 0
    assert found.flagged.tolist() == ([*range(count), 599] if count == 5 else [599])
    assert "have -999" not in " ".join(found.reasons) and "is often -999" not in " ".join(found.notes)
    assert not any(suspect and suspect.expected < 0 for suspect in found.suspects)


def test_codes_of_a_survey_are_suspected_and_the_steps_of_a_dose_are_not():
    rng = np.random.default_rng(0)
    table = np.c_[rng.choice([1, 2, 3, 4, 5, 98, 99], 300), rng.choice([0, 1, 2, 20], 300)]
    assert [(code.column, code.value) for code in dv.find_outliers(table).codes] == [("column 1", 98), ("column 1", 99)]


@pytest.mark.parametrize("missing", ["a=0", "A=0;b=7", {"a": 0}, ["a=0"]])
def test_a_code_can_be_named_for_one_column(missing):
    cloud = dv.read_points(b"a,b\n0,1.5\n2.5,0\n3,4", missing=missing, keep_gaps=True)
    assert np.isnan(cloud.points).tolist() == [[True, False], [False, False], [False, False]]
    assert "0 in 'a' (1 cell)" in " ".join(cloud.notes)


def test_a_code_for_a_column_that_is_not_there_is_an_error():
    with pytest.raises(dv.InputError, match="no column 'c'"):
        dv.read_points(b"a,b\n0,1.5\n2.5,0", missing="c=0")


@pytest.mark.parametrize(
    ("missing", "cells"), [("-99,9", 2), ("a=-99,9,b=9", 3), ("-88,9", 0), ("9,5", 2), ("-99,9;9", 3), ("9,-99,9", 3)]
)
def test_a_code_may_have_a_decimal_comma(missing, cells):
    cloud = dv.read_points(b"a;b;c\n-99,9;9;1,5\n1,5;5;2\n-99,9;6;3\n2,5;7;4", missing=missing, keep_gaps=True)
    assert np.isnan(cloud.points).sum() == cells


@pytest.mark.parametrize(("name", "values"), [("survey-8-9.csv", [8, 9]), ("survey-int-min.csv", [-(2**31)])])
def test_codes_beside_a_short_scale_are_suspected(cases, name, values):
    codes = dv.find_outliers(dv.read_points(cases / name)).codes
    assert [code[:2] for code in codes] == [(f"q{k}", value) for k in range(1, 5) for value in values]


def test_counts_and_cylinders_have_no_codes():
    rng = np.random.default_rng(0)
    for n in (30, 100, 1000):
        counts = rng.poisson(rng.uniform(0.5, 4, 100), (n, 100))
        table = np.c_[counts, rng.choice([3, 4, 5, 6, 8], n)].astype(float)
        assert not suspected_codes(table, ["a"] * 101, is_scan=False)


def test_no_reason_calls_all_values_ordinary_beside_a_far_code():
    table = gaussian(0, 600, 3)
    table[:, 1] = table[:, 0] + 0.15 * table[:, 1]
    table[0, :2] = [1.2, -1.2]
    table[:100, 2] = -200
    found = dv.find_outliers(table)
    assert found.flagged[0] == 0 and found.reasons[0].startswith("Isolated, leaving aside its suspected code")


def test_a_code_that_is_found_in_one_column_is_sought_in_all(cases):
    codes = dv.clean(cases / "code-in-most-cells.csv", []).found.codes
    assert [tuple(code)[:2] for code in codes] == [("gust", -9999), ("snow", -9999), ("fog", -9999)]


@pytest.mark.parametrize("file", ["code-real-zero.csv", "code-panel-constant.csv", "two-kinds-of-zero.csv"])
def test_no_flag_is_advised_for_zeros_or_a_repeated_maximum(cases, file, capsys):
    main(["outliers", str(cases / file)])
    assert "--missing" not in "".join(capsys.readouterr())
