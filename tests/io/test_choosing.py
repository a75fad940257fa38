import numpy as np
import pandas as pd
import pytest
from in_memory import read, written

import depthviz as dv

POINTS = [[0.1, -2.25, 3.0], [513866.47, 0.3, -0.07], [1.0, 1.0, 1.0], [7.5, 8.01, 9.0]]


FRAME = pd.DataFrame(POINTS, columns=list("xyz"))


@pytest.mark.parametrize(
    ("file", "columns", "rows", "note"),
    [
        ("mesh.obj", "x y z", range(1, 41), ""),
        ("ascii.ply", "x y z", range(1, 41), ""),
        ("simple.arff", "x y", range(1, 21), "'class'"),
        ("data-row-as-header.csv", "jobs share", range(2, 7), "Skipped 1 row"),
        ("hash-line-in-quoted-cell.csv", "x y", range(1, 5), "'note'"),
        ("mixed-text-column.csv", "age fare", range(1, 6), "'ticket', which mixes"),
        ("sparse-column.csv", "x y", range(1, 41), "'extra': only 4 of 40"),
        ("x1-dropped.csv", "X1 Y1 Y2", range(1, 6), ""),
        ("zip-as-coordinate.csv", "sales staff", range(1, 21), "'Zip Code': taken for a code"),
        ("date-as-number.csv", "a b", range(1, 41), "'date': dates"),
    ],
)
def test_small_awkward_files(cases, file, columns, rows, note):
    cloud = dv.read_points(cases / file)
    assert (cloud.columns, cloud.rows.tolist()) == (columns.split(), list(rows)) and note in " ".join(cloud.notes)
    if len(rows) == 40 and "sparse" not in file:
        assert dv.find_outliers(cloud).flagged.tolist() == [6]
    assert "hash" not in file or cloud.labels[0] == "great day\n#sunny"


def test_codes_are_left_out_and_measurements_are_not():
    codes = ["county_fips", "Subject", "AccountNumber", "postal code", "patient_no"]
    measurements = ["year", "dose", "number_of_accounts", "account_balance", "cost per patient", "subjects", "key_rate"]
    frame = pd.DataFrame({name: [2001, 2002, 2003, 2004] for name in codes + measurements}).assign(dose=[1, 2, 3, 4])
    assert read(frame[["dose", *frame.columns.drop("dose")]].to_csv(index=False)).columns == [
        "dose",
        "year",
        *measurements[2:],
    ]
    assert read(frame.to_csv(index=False), "Subject,year").columns == ["Subject", "year"]


def test_exclude_missing_and_a_bad_column_asked_for_by_name():
    data = "a,b,c,stamp\n1.5,-999,x,1700000000000000001\n2.5,3,4,1700000000000000002\n0,5,6,1700000000000000003\n"
    assert read(data, missing="-999, x").rows.tolist() == [2, 3] and read(data, missing=[0, -999.0]).rows.tolist() == [
        2
    ]
    assert read(data, exclude="a", missing="x").columns == ["b", "c"]
    for columns, message in (("a,c", "'x', which is not a number"), ("a,stamp", "a double cannot hold")):
        with pytest.raises(dv.InputError, match=message):
            read(data, columns)


def test_dates_are_never_silently_coordinates():
    days = pd.date_range("2024-01-01", periods=4)
    frame = FRAME.assign(month=days.to_period("D"), spent=days - days[0], key=[9, 4, 7, 1]).set_index("key")
    cloud = read(frame.to_parquet())
    assert cloud.columns == list("xyz") and all(name in " ".join(cloud.notes) for name in ("month", "spent", "key"))
    assert read(FRAME.assign(date=days.as_unit("ms").astype("int64")).to_json(orient="records")).columns == list("xyz")
    with pytest.raises(dv.InputError, match="'date' of the points holds dates"):
        dv.depth(FRAME[["x"]].assign(date=days))


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Łódź Gdańsk", "cp1250"),
        ("Příbram Třebíč", "cp1250"),
        ("Şanlıurfa Iğdır", "cp1254"),
        ("Søren Besançon", "cp1252"),
    ],
)
def test_a_guessed_code_page_is_named_and_can_be_set(names, encoding):
    data = "".join(f"{name},1.5,2\n" for name in names.split()).encode(encoding)
    assert read(data).points.tolist() == [[1.5, 2]] * 2 and "a guess" in read(data).notes[0]
    assert read(data, encoding=encoding).labels == names.split()


def test_full_width_digits_and_utf8_field_names():
    assert read("a,b\n１２．５,－３\n4.5,６\n").points.tolist() == [[12.5, -3], [4.5, 6]]
    array = np.array([(1.5, 2.5)], [("東", "f8"), ("北", "f8")])
    assert read(written(lambda out: np.lib.format.write_array(out, array, (3, 0)))).columns == ["東", "北"]


@pytest.mark.parametrize(
    ("file", "columns", "rows", "note"),
    [
        ("below-detection-limit.csv", "ph,temp_c,lead_ugL", 80, "'<0.5', read as that limit"),
        ("two-mixed-columns.csv", "rate,deaths", 24, "'Unreliable', which is not a number"),
        ("one-percent-sign.csv", "height,weight,raise", 30, "Row 5 of column 'raise' is '5%'"),
        ("legend-below-table.csv", "beam,diffuse,temp", 20, "taken for a footer"),
        ("station-block-above.csv", "Year,Month,Temp,Wind,Pressure", 40, "Skipped 2 lines above"),
        ("survey-three-header-rows.csv", "Progress,Duration (in seconds),Q1,Q2,Q3", 60, "further lines of headings"),
        ("us-thousands.csv", "Students,Teachers", 12, "read as 44073"),
        ("yes-no-columns.csv", "yes,no,unsure", 12, ""),
        ("points-only.off", "x,y,z", 50, ""),
    ],
)
def test_tables_as_people_save_them(cases, file, columns, rows, note):
    cloud = dv.read_points(cases / file)
    assert (cloud.columns, len(cloud.rows)) == (columns.split(","), rows)
    assert note in " ".join(cloud.notes)


def test_a_text_cell_is_a_gap_unless_its_column_is_asked_for_by_name():
    data = "a,b\n1.5,2\n3,oops\n5,6\n"
    assert read(data).rows.tolist() == [1, 3] and "Row 2 of column 'b' is 'oops'" in read(data).notes[0]
    assert np.isnan(read(data, keep_gaps=True).points).tolist() == [[False, False], [False, True], [False, False]]
    with pytest.raises(dv.InputError, match="Row 2 of column 'b' is 'oops'"):
        read(data, "a,b")


def test_a_sparse_row_takes_the_declared_spelling_of_its_label(cases):
    assert "yes" not in dv.read_points(cases / "sparse.arff").labels


def test_a_column_of_mixed_units_is_left_out_unless_it_is_named():
    rows = [f"{k * k % 7}.5,{k * 3 % 5}.25,{k + 2}.5 {'kg' if k % 2 else 'lb'}" for k in range(12)]
    text = "\n".join(["x,y,weight", *rows])
    cloud = read(text)
    assert cloud.columns == ["x", "y"]
    assert any("Left out 'weight', which mixes units. Row 2" in note for note in cloud.notes)
    with pytest.raises(dv.InputError, match="one unit"):
        read(text, columns=["x", "y", "weight"])
