"""Exports of instruments and statistical offices."""

import numpy as np
import pytest
from in_memory import read

import depthviz as dv
from depthviz.io.tables.grouping import group_labels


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


@pytest.mark.parametrize("name", ["formulas-without-values.xlsx", "formulas-with-placeholder-zero.xlsx"])
def test_formulas_that_were_never_computed_are_named_and_not_judged(cases, name):
    cloud = dv.read_points(cases / name)
    assert len(cloud.columns) == 2 and "no stored results" in " ".join(cloud.notes)


def test_accents_that_are_written_apart_are_the_same_name_and_the_same_group(cases):
    done = dv.clean(cases / "decomposed-accents.csv", columns="H\u00f6he,L\u00e4nge")
    assert [change.row for change in done.changes] == [10]
    cloud = dv.read_points("x,y,town\n1,2,K\u00f6ln\n3,5,Ko\u0308ln\n".encode())
    assert len(set(group_labels(cloud, "town"))) == 1


@pytest.mark.parametrize("strays", [1, 2])
def test_a_stray_quotation_mark_costs_no_row(cases, strays):
    text = (cases / "tsv-quote.tsv").read_text().replace("part 12", '"part 12' if strays == 2 else "part 12")
    cloud = dv.read_points(text.encode())
    assert len(cloud.rows) == 30 and "Row 9" in cloud.notes[0]


@pytest.mark.parametrize(
    ("name", "cause"), [("well-log.las", "well log"), ("only-an-id.csv", "'id' is taken for an ID")]
)
def test_a_file_without_measurements_is_named_for_what_it_is(cases, name, cause):
    with pytest.raises(dv.InputError, match=cause):
        dv.read_points(cases / name)


def test_a_running_number_is_left_out_unless_it_is_one_of_two_axes(cases):
    assert dv.read_points(cases / "running-number.csv").columns == ["capital", "output"]
    assert dv.read_points(("t,y\n" + "".join(f"{k},{k % 3}.5\n" for k in range(1, 30))).encode()).columns == ["t", "y"]


def test_a_german_total_is_a_footer(cases):
    assert len(dv.read_points(cases / "summe-footer.csv", keep_gaps=True).rows) == 60
