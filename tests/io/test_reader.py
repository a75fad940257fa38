import csv
import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from in_memory import read, written

import depthviz as dv
from depthviz.io import limits

POINTS = [[1.5, -20.25], [1234.5, 3.0], [-0.75, 40.5], [8.0, 0.125], [2.5, 7.0]]


LABELS = ["Zoë", "café", "c", "d", "e"]


FRAME = pd.DataFrame(POINTS, columns=["x", "y"]).assign(name=LABELS)


CLEAN = FRAME.to_csv(index=False, lineterminator="\n")


def styled(form, delimiter="\t"):
    return FRAME.assign(x=FRAME.x.map(form), y=FRAME.y.map(form)).to_csv(index=False, sep=delimiter)


FORMS = {
    **{name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "semicolons and decimal commas": FRAME.to_csv(index=False, sep=";", decimal=","),
    "quoted decimal commas": FRAME.to_csv(index=False, decimal=","),
    "Excel's sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "all quoted": FRAME.to_csv(index=False, quoting=csv.QUOTE_ALL),
    "thousands": styled("{:,.4f}".format, ","),
    "German thousands": styled(lambda value: f"{value:,.4f}".translate(str.maketrans(",.", ".,")), ";"),
    "French thousands": styled(lambda value: f"{value:,.4f}".translate(str.maketrans(",.", "\u202f,")), ";"),
    "percent": styled("{}%".format),
    "dollars": styled(lambda value: f"{'-' * (value < 0)}${abs(value)}"),
    "euros": styled("{} €".format),
    "brackets": styled(lambda value: f"({-value})" if value < 0 else value),
    "Unicode minus": CLEAN.replace("-", "−"),
    "title": "Survey 2024, wave 3\n\n" + CLEAN,
    "comments": "# made by a logger, v2\n# 5 rows\n" + CLEAN.replace("\n8.0", "\n# a pause\n8.0"),
    "empty rows and columns": ",,,,\n" + "".join(f",{line},\n,,,,\n\n" for line in CLEAN.splitlines()),
    "footer": CLEAN + "Source: our own survey",
    "pandas index": FRAME.to_csv(),
    "R row names": FRAME.set_axis(range(1, 6)).to_csv(index_label=False, sep=" "),
    "ID": FRAME.assign(ID=[901, 77, 350, 12, 58]).to_csv(index=False),
    "xlsx": written(lambda out: FRAME.to_excel(out, startrow=2, startcol=1)),
    "ods": written(lambda out: FRAME.to_excel(out, engine="odf", index=False)),
    "parquet": FRAME.to_parquet(),
    "JSON Lines": FRAME.to_json(orient="records", lines=True),
    "JSON in a fence": f"```json\n{FRAME.to_json(orient='records', indent=1)}\n```\n",
    "JSON under a comment": f"// exported\n{FRAME.to_json(orient='records')}",
    "padded with NUL": CLEAN.replace("é", "é\0\0"),
    "JSON lists": json.dumps(FRAME.to_dict("list")),
    **{f"JSON {orient}": FRAME.to_json(orient=orient) for orient in ("records", "split", "columns", "index", "table")},
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_table(form):
    cloud = read(FORMS[form])
    assert (cloud.points.tolist(), cloud.columns, cloud.labels) == (POINTS, ["x", "y"], LABELS)
    assert cloud.rows.tolist() == [1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    "data",
    [
        FRAME.to_csv(index=False, header=False),
        written(lambda out: np.savetxt(out, POINTS)),
        written(lambda out: np.savetxt(out, POINTS, header="x y")),
        written(lambda out: np.save(out, np.asfortranarray(POINTS, ">f4"))),
        json.dumps(POINTS),
    ],
)
def test_tables_without_a_header_keep_their_first_row(data):
    assert read(data).points.tolist() == POINTS


@given(
    rows=st.lists(st.tuples(*[st.integers(-(10**8), 10**8)] * 2), min_size=3, max_size=12),
    delimiter=st.sampled_from(",;\t|"),
    comma=st.booleans(),
    grouped=st.booleans(),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    above=st.sampled_from(["", "Results of 2021", "# a comment"]),
    header=st.booleans(),
    label=st.sampled_from(["é", "a, b", 'say "so"', "x;y"]),
)
def test_random_dialects_read_back(rows, delimiter, comma, grouped, quoting, end, encoding, above, header, label):
    def number(value):
        text = f"{value / 100:{',' * grouped}.2f}"
        return text.translate(str.maketrans(",.", ".,")) if comma else text

    out = io.StringIO(newline="")
    out.write(above and above + end)
    table = [["name", "x", "y"]] * header + [[label, *map(number, row)] for row in rows]
    csv.writer(out, delimiter=delimiter, quoting=quoting, lineterminator=end).writerows(table)
    cloud = read(out.getvalue().encode(encoding))
    assert cloud.points.tolist() == (np.array(rows) / 100).tolist()
    assert cloud.labels == [label] * len(rows)


def test_missing_values_are_listed_and_rows_keep_their_numbers():
    cloud = read("a,b,c\n1.5,2,\n,3,1\nNA,4,1\n\n5,NaN,1\n6,#N/A,1\n7,8,n/a\n", ["a", "b"])
    assert (cloud.points.tolist(), cloud.rows.tolist()) == ([[1.5, 2], [7, 8]], [1, 6])
    assert cloud.notes == ["Skipped 4 rows with a missing value: 2, 3, 4, 5."]


def test_columns_by_padded_repeated_or_other_case_names():
    data = " Height ,w,w\n1.5,2,3\n4,5,6\n"
    assert read(data).columns == ["Height", "w", "w (2)"]
    for columns in ("HEIGHT,w (2)", "1,3", [0, 2]):
        assert read(data, columns).points.tolist() == [[1.5, 3], [4, 6]]


def test_a_cyrillic_code_page_is_guessed_and_said():
    cloud = read("город;широта;долгота\nМосква;55,75;37,62\nКазань;55,79;49,12\n".encode("cp1251"))
    assert (cloud.columns, cloud.labels) == (["широта", "долгота"], ["Москва", "Казань"])
    assert "cp1251" in cloud.notes[0]


@pytest.mark.parametrize("seed", range(150))
def test_a_guessed_code_page_never_changes_a_number(seed):
    rng = np.random.default_rng(seed)
    names = rng.choice(["Café", "Köln", "Søren", "São", "André", "Niño", "°C", "µm²", "Ñ", "É"], rng.integers(3, 9))
    numbers, mark = rng.integers(1, 99, (len(names), 2)) + 0.5, "|;|\t"[seed % 4]
    text = "".join(mark.join(map(str, [name, *row])) + "\n" for name, row in zip(names, numbers, strict=True))
    try:
        assert read(text.encode("cp1252")).points.tolist() == numbers.tolist()
    except dv.InputError as error:
        assert mark == "|" and "set the encoding" in str(error)


def test_an_ambiguous_number_is_asked_about_and_can_be_settled():
    data = "a\tb\n7\t5\n1,234\t6\n"
    with pytest.raises(
        ValueError, match="Row 2 of column 'a' is '1,234', which could be 1234 or 1.234: set the decimal mark"
    ):
        read(data)
    assert [read(data, decimal=mark).points[1, 0] for mark in ("point", "comma")] == [1234, 1.234]


def test_bare_pairs_are_two_columns_with_a_note_on_the_other_reading():
    data = "1,5\n2,5\n3,25\n"
    assert read(data).points.shape == (3, 2) and "decimal comma" in read(data).notes[-1]
    assert read(data, decimal="comma").points.tolist() == [[1.5], [2.5], [3.25]]


def test_guesses_can_be_overridden():
    assert read("9,9\n1,2\n3,5\n", delimiter="comma", header=True).points.tolist() == [[1, 2], [3, 5]]
    assert read("9 9\n1 2\n3 5\n", skip=2).points.tolist() == [[3, 5]]
    assert read(FORMS["ID"], "ID,x", label="y").labels[0] == "-20.25"
    assert read("ł,b\n1.5,2\n".encode("cp1250"), encoding="cp1250").columns == ["ł", "b"]
    out = io.BytesIO()
    with pd.ExcelWriter(out) as book:
        pd.DataFrame({"About": ["notes"]}).to_excel(book, sheet_name="Cover")
        FRAME.to_excel(book, sheet_name="One")
        FRAME[:3].to_excel(book, sheet_name="Two")
    assert [len(read(out.getvalue(), sheet=sheet).points) for sheet in (None, "two", "3")] == [5, 3, 3]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "is empty"),
        (" \n\n", "is empty"),
        ("a,b\n", "no data rows"),
        ("a,b\nx,y\nz,w\n", "No column holds numbers"),
        ("a,b\n1.5,2\n3,4,5\n6,7\n", "Row 2 has 3 cells"),
        ("a;b\n1,5;2\n2.5;3\n3,5;1\n", "other decimal mark"),
        ("a,b\n$5,2\n€6,3\n", "one unit"),
        ("x\n1,5\n2,5\n3,25\n", "two columns or one number"),
        ('[{"a": 1},', "JSON breaks at line 1"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a table"),
        (FORMS["xlsx"][:900], "not a workbook"),
        (FORMS["parquet"][:200], "Parquet file is damaged"),
        (written(lambda out: np.save(out, np.array([{}]))), "pickled"),
        (written(lambda out: np.save(out, np.zeros((2, 2, 2)))), "shape"),
    ],
)
def test_bad_files_name_their_cause(data, message):
    with pytest.raises(ValueError, match=message):
        read(data)


def test_limits_are_enforced(tmp_path, monkeypatch):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(ValueError, match="limit of 200 MB"):
        dv.read_points(tmp_path / "huge.csv")
    with pytest.raises(ValueError, match="rows, past the limit of 5,000,000"):
        read(b"1\n" * 5_001_000)
    with pytest.raises(ValueError, match="columns, past the limit of 10,000"):
        read("1," * 10_001)
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as book:
        book.writestr("xl/worksheets/sheet1.xml", '<c r="ZZZ1000000"><v>1</v></c>')
    with pytest.raises(ValueError, match="past the limit"):
        read(out.getvalue())
    monkeypatch.setattr(limits, "MAX_UNPACKED", 100)
    for form in ("xlsx", "ods", "parquet"):
        with pytest.raises(ValueError, match="unpacks to"):
            read(FORMS[form])
