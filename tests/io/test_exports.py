"""Exports of instruments and statistical offices."""

import numpy as np
import pytest
from in_memory import read

import depthviz as dv


@pytest.mark.parametrize(
    ("name", "rows", "columns"),
    [
        ("index-sheet-first.xlsx", 80, ["north", "south", "west"]),
        ("settings-then-two-columns.csv", 200, ["Angle", "Counts"]),
        ("type-row-under-header.tab", 40, ["length", "mass", "width"]),
        ("short-rows-long-header.tsv", 24, ["Conc (ng/uL)", "Ratio A", "Ratio B"]),
        ("padded-settings-above.txt", 60, ["time/s", "E/V", "I/mA"]),
        ("spaced-quotes.csv", 60, ["length", "mass, dry", "width"]),
        ("stata8.dta", 40, ["rain", "temp", "deaths"]),
        ("total-row.csv", 30, ["length", "mass"]),
        ("year-and-group-code.csv", 60, ["year", "mass", "length"]),
        ("units-in-cells.csv", 40, ["Size", "Iterations", "Mean", "StdDev", "Allocated"]),
    ],
)
def test_the_table_is_found(cases, name, rows, columns):
    cloud = dv.read_points(cases / name)
    assert (cloud.rows.tolist(), cloud.columns) == (list(range(1, rows + 1)), columns)


@pytest.mark.parametrize(
    "name",
    [
        "index-sheet-first.xlsx",
        "type-row-under-header.tab",
        "short-rows-long-header.tsv",
        "padded-settings-above.txt",
        "spaced-quotes.csv",
    ],
)
def test_the_slip_in_row_17_is_flagged(cases, name):
    assert 16 in dv.find_outliers(dv.read_points(cases / name)).flagged


def test_hidden_rows_are_named(cases):
    assert "Used 3 rows that the sheet hides: 5, 10, 31." in dv.read_points(cases / "hidden-rows.xlsx").notes


def test_a_very_wide_table_is_read_and_no_message_quotes_its_header():
    values = np.random.default_rng(0).normal(10, 1, (20, 1000)).round(4)
    text = "\n".join(",".join(map(str, row)) for row in [[f"c{k}" for k in range(1000)], *values.tolist()])
    assert np.array_equal(read(text).points, values)
    for options in ({"delimiter": "tab"}, {"delimiter": "tab", "columns": "nothing"}):
        with pytest.raises(dv.InputError) as refusal:
            dv.read_points(text.encode(), **options)
        assert len(str(refusal.value)) < 250


def test_a_word_in_an_early_row_costs_no_rows_above_it():
    assert read("a,b\n" + "1,2\n" * 5 + "x,y\n" + "3,4\n" * 60).source.text(0)[4:7] == ["1", "x", "3"]


def test_a_ptx_scan_is_named():
    with pytest.raises(dv.InputError, match="PTX"):
        read("1\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n1 2 3 0.5\n")
