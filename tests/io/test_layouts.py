"""Ordinary files whose table is not simply their lines, and the kept files that are made of them."""

import datetime
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from in_memory import cleaning_of, read, written

import depthviz as dv
from depthviz.cli import main
from depthviz.io.tables.grouping import group_labels

BODY = "".join(f"{50 + k % 7}.5,{20 + k % 5}.25\n" for k in range(30))


@pytest.mark.parametrize(
    ("name", "columns", "rows", "flagged", "says"),
    [
        ("one-extra-cell.csv", "len mass", 39, [], "Row 25 has 5 cells"),
        ("unit-in-some-cells.csv", "foot ear Weight_grams", 50, [30], "without the g"),
        ("units-under-names.csv", "Länge Breite Preis", 60, [6], "for units"),
        ("units-row-and-preamble.csv", "mass mass_flag length length_flag", 50, [17], "for units"),
        ("date-yymmdd.csv", "mass length", 90, [], "Left out 'Date'"),
        ("side-table.xlsx", "mass length", 20, [], "a second table"),
        ("annual-row.csv", "rain tmean", 12, [], "'Annual', taken for a footer"),
        ("unit-suffix.csv", "year price engine power", 60, None, "without the bhp"),
        ("settings-longer-than-table.csv", "mass length width", 12, None, "Skipped 92 lines"),
        ("percent-two-headers.dat", "year day mass length width oxygen", 60, None, "Skipped 2 lines"),
    ],
)
def test_the_table_is_found(cases, name, columns, rows, flagged, says):
    cloud = dv.read_points(cases / name, keep_gaps=True)
    assert (cloud.columns, len(cloud.rows)) == (columns.split(), rows) and says in " ".join(cloud.notes)
    assert flagged is None or cloud.rows[dv.find_outliers(cloud).flagged].tolist() == flagged


@pytest.mark.parametrize("units", ["kg,m/s", "DBAR,", "EUR,1", "furlongs,"])
def test_a_row_of_units_is_neither_the_names_nor_a_row(units):
    text = f"mass,speed\n{units}\n{BODY}"
    book = written(lambda out: pd.read_csv(io.StringIO(text), dtype=str).to_excel(out, index=False))
    for cloud in map(read, (text, book)):
        assert cloud.columns == ["mass", "speed"] and cloud.rows.tolist() == list(range(1, 31))


def test_a_title_is_not_taken_for_the_names():
    assert read(f"Lab report,May\nx,y\n{BODY}").columns == ["x", "y"]


@pytest.mark.parametrize("unit", [" kg/m3", "mph", " µmol/L", " square feet", " m²"])
def test_any_one_unit_is_dropped_even_from_every_column(unit):
    text = "a,b\n" + BODY.replace(",", f"{unit},").replace("\n", f"{unit}\n")
    assert read(text).points.tolist() == read(f"a,b\n{BODY}").points.tolist()


@pytest.mark.parametrize("cells", [["3 May", "4 May"], ["5th", "6th"], ["12A", "12B", "7C"], ["9 am", "10 am"]])
def test_dates_places_and_seats_are_no_numbers_with_a_unit(cells):
    lines = [f"{line},{cells[k % len(cells)]}" for k, line in enumerate(BODY.splitlines())]
    assert read("\n".join(["a,b,c", *lines])).columns == ["a", "b"]


@pytest.mark.parametrize("columns", [None, "a,b"])
def test_an_infinite_cell_is_named_and_its_row_is_judged_on_the_rest(columns):
    cloud = read(f"a,b\n{BODY}-inf,900\n", columns, keep_gaps=True)
    assert "Row 31 of column 'a' is '-inf'" in cloud.notes[0] and dv.find_outliers(cloud).flagged.tolist() == [30]


def test_a_year_alone_is_a_measurement_and_a_date_in_three_columns_is_not():
    table = pd.DataFrame({"Year": 2000 + np.arange(40) % 9, "mass": np.arange(40) * 1.5})
    assert read(table.to_csv(index=False)).columns == ["Year", "mass"]
    assert read(table.assign(Month=3, Day=np.arange(40) % 28 + 1).to_csv(index=False)).columns == ["mass"]


def test_one_empty_column_between_equally_long_ones_is_only_a_space():
    assert read("a,,b\n" + BODY.replace(",", ",,")).columns == ["a", "b"]


def test_the_kept_rows_of_a_workbook_leave_out_its_second_table(cases):
    kept = pd.read_excel(io.BytesIO(cleaning_of(cases / "side-table.xlsx").kept_file(".xlsx")), engine="openpyxl")
    assert kept.dropna(axis=1, how="all").shape == (20, 2)


def test_namibia_is_a_group_and_a_missing_species_is_not(cases):
    assert np.sum(group_labels(dv.read_points(cases / "group-named-NA.csv"), "country") == "NA") == 40
    assert group_labels(read("kind,a\nowl,1\nNA,2\njay,3\n"), "kind")[1] == "(empty)"


@st.composite
def text_files(draw):
    """A file, and the line of each of its rows."""
    mark, end = draw(st.sampled_from([",", ";", "\t", "  "])), draw(st.sampled_from(["\n", "\r\n", "\r"]))
    looks = st.sampled_from(["{}", '"{}"', " {}", "{} "] if mark != "  " else ["{}"])
    names = st.sampled_from(["Köln", '"two\nlines"', '"a ""b"""'] if mark != "  " else ["Köln"])
    rows = [
        mark.join([draw(looks).format(f"{k % 4}.50"), draw(names), draw(looks).format(20 + k % 3)]) + end
        for k in range(12)
    ]
    between = st.sampled_from(["", "", "", end, f"# a remark{end}"])
    head = draw(st.sampled_from(["", f"A title{end}{end}"])) + mark.join("xny") + end
    return head, rows, [draw(between) for _ in rows], draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@given(text_files(), st.integers(1, 12), st.booleans())
def test_a_kept_text_file_is_the_source_less_its_dropped_lines_and_with_one_cell_rewritten(file, row, ends_bare):
    head, rows, gaps, encoding = file

    def source(rows):
        text = head + "".join(gap + line for gap, line in zip(gaps, rows, strict=True))
        return (text.rstrip("\r\n") if ends_bare and rows[-1] else text).encode(encoding)

    def kept(*steps):
        return cleaning_of(source(rows), list(steps)).kept_file(".txt")

    before, after = rows[: row - 1], rows[row:]
    assert kept() == source(rows)
    assert kept({"do": "drop", "row": row}) == source([*before, "", *after])
    edited = rows[row - 1].replace(f"{(row - 1) % 4}.50", "1.75")
    assert kept({"do": "set", "row": row, "column": "x", "value": 1.75}) == source([*before, edited, *after])


@pytest.mark.parametrize("name", ["one-extra-cell.csv", "annual-row.csv", "percent-two-headers.dat"])
def test_a_ragged_line_a_footer_and_comments_are_kept_as_they_were(cases, name):
    assert cleaning_of(cases / name, []).kept_file(name[-4:]) == (cases / name).read_bytes()


def test_an_edited_cell_keeps_its_unit(cases):
    done = cleaning_of(cases / "unit-suffix.csv", [{"do": "scale", "row": 7, "column": "engine", "by": 0.1}])
    assert done.kept_file(".csv") == (cases / "unit-suffix.csv").read_bytes().replace(b"14980 CC", b"1498 CC")


@pytest.mark.parametrize("suffix", [".pts", ".xyz"])
def test_a_scan_in_text_keeps_its_form_and_a_true_count(tmp_path, suffix):
    lines = [f"{k % 20}.000  {k // 20}.000  0.{k % 7}00 {k % 9}\r\n" for k in range(400)]
    count = "{}\r\n" if suffix == ".pts" else ""
    (tmp_path / f"a{suffix}").write_bytes("".join([count.format(401), "9.0 9.0 500.0 3\r\n", *lines]).encode())
    assert main(["outliers", str(tmp_path / f"a{suffix}"), "--keep", str(tmp_path / f"b{suffix}")]) == 0
    assert (tmp_path / f"b{suffix}").read_bytes() == "".join([count.format(400), *lines]).encode()
    assert np.loadtxt(tmp_path / f"b{suffix}", skiprows=1 if count else 0).shape == (400, 4)


def test_cells_keep_their_types_from_parquet_to_excel(cases):
    table = pd.read_parquet(cases / "typed-cells.parquet")
    sheet = openpyxl.load_workbook(io.BytesIO(cleaning_of(cases / "typed-cells.parquet", []).kept_file(".xlsx"))).active
    cells = {column[0]: column[1:] for column in zip(*sheet.values, strict=True)}
    assert list(cells["price"]) == [float(price) for price in table["price"]]
    assert cells["when"][1] == datetime.datetime(1900, 1, 1, 12)
    assert [cell is None for name in "xyz" for cell in cells[name]] == table[
        list("xyz")
    ].isna().values.T.ravel().tolist()


def test_a_workbooks_whole_numbers_gain_no_decimal():
    book = written(lambda out: pd.DataFrame({"a": [1, 2, 3, 4], "b": [2.5, 3, 1, 2]}).to_excel(out, index=False))
    assert cleaning_of(book).kept_file(".csv") == b"a,b\n1,2.5\n2,3\n3,1\n4,2\n"
