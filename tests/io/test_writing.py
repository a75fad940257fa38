import csv
import datetime
import io

import numpy as np
import openpyxl
import pandas as pd
from in_memory import read, written

import depthviz as dv
from depthviz.io.tables.whole_table import table_of
from depthviz.io.writing import writer


def test_excel_keeps_long_numbers_dates_and_booleans():
    day = datetime.datetime(2024, 2, 29)
    moment = datetime.datetime(2024, 1, 2, 3, 4, 5)
    frame = pd.DataFrame({"card": ["4111111111111111111"], "day": [day], "at": [moment], "ok": [True], "x": [0.1]})
    for data in (written(lambda out: frame.to_excel(out, index=False)), frame.to_parquet()):
        book = openpyxl.load_workbook(io.BytesIO(writer.to_excel(table_of(read(data, "x")))))
        assert [cell.value for cell in book.active[2]] == ["4111111111111111111", day, moment, True, 0.1]


def test_no_spreadsheet_runs_a_label_and_kept_rows_are_unchanged():
    data = 'name;x;y\n"a;=1+1";1,5;007\n=b;NA;2,0\nc;2,5;3\n'
    cloud = read(data, "x")
    assert '"a;\'=1+1"' in writer.to_csv(table_of(cloud))
    assert writer.kept_file(cloud, np.arange(3) != 2, ".csv").decode() == data.removesuffix("c;2,5;3\n")


RISKY = b"=x,-y,name,id,depth\n-1.5,2,=1+1,007,5\n3,NA,@sum,008,6\n4,-5e-1,+a,009,7\n6,7,-b,010,8\n"


def results():
    cloud = dv.read_points(RISKY, [0, 1])
    return writer.with_results(cloud, {"depth": np.array([0.25, 0.5, 1])})


def test_csv_keeps_every_row_and_defuses_formulas():
    assert list(csv.reader(io.StringIO(writer.to_csv(results())))) == [
        ["'=x", "'-y", "name", "id", "depth", "depth_depthviz"],
        ["-1.5", "2", "'=1+1", "007", "5", "0.25"],
        ["3", "NA", "'@sum", "008", "6", ""],
        ["4", "-5e-1", "'+a", "009", "7", "0.5"],
        ["6", "7", "'-b", "010", "8", "1"],
    ]


def test_excel_holds_text_as_typed_and_numbers_as_numbers():
    rows = list(openpyxl.load_workbook(io.BytesIO(writer.to_excel(results()))).active)
    assert [[cell.value for cell in row] for row in rows[:3]] == [
        ["=x", "-y", "name", "id", "depth", "depth_depthviz"],
        [-1.5, 2, "=1+1", "007", 5, 0.25],
        [3, "NA", "@sum", "008", 6, None],
    ]
    assert {cell.data_type for row in rows for cell in row} == {"s", "n"}


def test_the_page_offers_the_kept_rows_in_the_format_that_they_came_in(tmp_path):
    frame = pd.DataFrame({"x": [1.5, 2, 3], "y": [2.5, 1, 7]})
    files = {
        "t.XLSX": written(lambda out: frame.to_excel(out, index=False)),
        "t.parquet": frame.to_parquet(),
        "t.json": frame.to_json(orient="records").encode(),
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    offered = [writer.usual_kept_suffix(dv.read_points(tmp_path / name)) for name in files]
    assert offered == [".xlsx", ".parquet", ".csv"]
