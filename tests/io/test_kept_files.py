"""A kept file against its source, cell by cell, each read by its format's own library."""

import csv
import datetime
import io

import laspy
import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import depthviz as dv
from depthviz.io.tables.table import Edit
from depthviz.io.tables.whole_table import table_of
from depthviz.io.writing import writer

TEXTS = ["007", "0.50", "<0.5", "1e3", "+4", "a,b;c", 'say "x"', "é", "12:30", ""]


def random_rows(rng, *, typed):
    others = (
        [*TEXTS[:-1], None, 3, 2.5, True, datetime.time(12, 30), datetime.datetime(9999, 12, 31)] if typed else TEXTS
    )
    number = (lambda value: value) if typed else (lambda value: f"{value:06.2f}")
    return [
        [*map(number, rng.uniform(0, 50, 2).round(2).tolist()), f"{k:04}", others[rng.integers(len(others))]]
        for k in range(40)
    ]


def text_format(delimiter):
    def write(rows):
        file = io.StringIO()
        csv.writer(file, delimiter=delimiter).writerows(rows)
        return file.getvalue().encode()

    return write, lambda data: list(csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=delimiter))


def write_workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def read_workbook(data):
    return [[(type(cell), cell) for cell in row] for row in openpyxl.load_workbook(io.BytesIO(data)).active.values]


def write_parquet(rows):
    file = io.BytesIO()
    columns = {name: list(cells) for name, *cells in zip(*rows, strict=True)}
    pq.write_table(pa.table(columns | {"x": pa.array(columns["x"]).cast(pa.float32())}), file)
    return file.getvalue()


def read_parquet(data):
    table = pq.read_table(io.BytesIO(data))
    return [table.schema.types, *table.to_pylist()]


def write_las(rows):
    scan, file = laspy.create(point_format=3), io.BytesIO()
    scan.x, scan.y, scan.z = np.array([row[:3] for row in rows[1:]], float).T
    scan.gps_time = np.array(scan.x) / 7
    scan.write(file)
    return file.getvalue()


def read_las(data):
    scan = laspy.read(io.BytesIO(data))
    return [(scan.header.scales.tolist(), scan.header.offsets.tolist()), *scan.points.array.tolist()]


FORMATS = {
    "a.csv": text_format(","),
    "semicolons.csv": text_format(";"),
    "a.tsv": text_format("\t"),
    "a.xlsx": (write_workbook, read_workbook),
    "a.parquet": (write_parquet, read_parquet),
    "a.las": (write_las, read_las),
}


def kept_of(path, kept, suffix=None):
    cloud = dv.read_points(path, keep_gaps=True)
    mask = kept if isinstance(kept, np.ndarray) else np.arange(len(table_of(cloud))) != kept
    suffix = suffix or writer.usual_kept_suffix(cloud)
    return writer.kept_file(cloud, mask, suffix), " ".join(writer.kept_notes(cloud, mask, suffix))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", FORMATS)
def test_every_kept_cell_is_the_sources(tmp_path, name, seed):
    rng = np.random.default_rng(seed)
    write, read = FORMATS[name]
    source = write([["x", "y", "code", "remark"], *random_rows(rng, typed=name.endswith(".xlsx"))])
    (tmp_path / name).write_bytes(source)
    kept = rng.random(40) < 0.8
    head, *rows = read(source)
    assert read(kept_of(tmp_path / name, kept)[0]) == [
        head,
        *(row for row, stays in zip(rows, kept, strict=True) if stays),
    ]


@pytest.mark.parametrize("name", ["lab.xlsx", "clinic.xlsx"])
def test_a_workbooks_cells_keep_their_values_and_types(cases, name):
    source, kept = read_workbook((cases / name).read_bytes()), read_workbook(kept_of(cases / name, -1)[0])
    assert kept[1:] == [row for row in source if any(cell is not None for _, cell in row)][1 - len(kept) :]


def test_a_limit_stays_text_in_a_workbook_and_a_footer_is_named(cases):
    cells = [cell for row in read_workbook(kept_of(cases / "below-limit.csv", 0, ".xlsx")[0]) for cell in row]
    assert any(kind is str and cell.startswith("<") for kind, cell in cells) and any(kind is float for kind, _ in cells)
    assert "footer" in kept_of(cases / "lab.xlsx", 0)[1]


def test_a_range_index_keeps_its_years(cases):
    source = pd.read_parquet(cases / "range-index.parquet")
    kept = pd.read_parquet(io.BytesIO(kept_of(cases / "range-index.parquet", 3)[0]))
    pd.testing.assert_frame_equal(kept, source.drop(source.index[3]), check_index_type=False)


@pytest.mark.parametrize("name", ["int96-9999", "string-view", "far-timestamp", "infinite-date"])
def test_parquet_keeps_odd_types_and_can_become_text(cases, name):
    path = cases / f"{name}.parquet"
    source, kept = (
        pq.read_table(io.BytesIO(data), coerce_int96_timestamp_unit="us")
        for data in (path.read_bytes(), kept_of(path, 0)[0])
    )
    assert kept.equals(source.slice(1))
    assert kept_of(path, 0, ".csv")[0].count(b"\n") == len(source)


@pytest.mark.parametrize("name", ["non-ascii-header.las", "version-1.0.las"])
def test_an_unusual_las_header_is_written(cases, name):
    data, notes = kept_of(cases / name, 0)
    head, _, *points = read_las((cases / name).read_bytes())
    assert read_las(data) == [head, *points] and ("1.1" in notes) == name.startswith("version")


def test_a_dropped_vertex_costs_only_its_own_faces_and_no_cell_of_a_grid(cases):
    assert b"element range_grid 30" in kept_of(cases / "range-grid.ply", 7)[0]
    assert len(kept_of(cases / "tristrips.ply", 7)[0]) > 0.9 * (cases / "tristrips.ply").stat().st_size


def test_a_cell_too_long_for_excel_is_named(tmp_path):
    (tmp_path / "a.csv").write_text(f"x,y,remark\n1,2,{'a' * 40_000}\n3,4,b\n")
    assert "32,767" in kept_of(tmp_path / "a.csv", 1, ".xlsx")[1]


def test_an_xyz_stays_one(tmp_path):
    (tmp_path / "a.xyz").write_text("1.50 2 3\n4 5 06\n7 8 9.0\n")
    assert kept_of(tmp_path / "a.xyz", 0)[0] == b"4 5 06\n7 8 9.0\n"


def test_without_lazrs_a_laz_file_gets_a_clear_message(tmp_path, monkeypatch):
    (tmp_path / "a.las").write_bytes(write_las([None, [1, 2, 3], [4, 5, 6]]))
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    with pytest.raises(dv.InputError, match="lazrs"):
        kept_of(tmp_path / "a.las", 0, ".laz")


def scan_text(head):
    return lambda rows: (head + "".join(" ".join(map(str, row[:3])) + "\n" for row in rows[1:])).encode()


PLY = "ply\nformat ascii 1.0\nelement vertex 40\nproperty float x\nproperty float y\nproperty float z\nend_header\n"
PCD = "VERSION .7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH 40\nHEIGHT 1\nPOINTS 40\nDATA ascii\n"
WRITERS = {name: write for name, (write, _) in FORMATS.items()}
WRITERS |= {"a.ply": scan_text(PLY), "a.pcd": scan_text(PCD), "a.xyz": scan_text("")}


@pytest.mark.parametrize("name", WRITERS)
def test_an_edit_changes_its_cell_and_no_other(tmp_path, name):
    rows = random_rows(np.random.default_rng(0), typed=name.endswith(".xlsx"))
    (tmp_path / name).write_bytes(WRITERS[name]([["x", "y", "code", "remark"], *rows]))
    cloud = dv.read_points(tmp_path / name)
    edits = {1: Edit(np.array([5]), np.array([12.25]))}
    kept = dv.read_points(writer.kept_file(cloud, np.arange(40) != 0, (tmp_path / name).suffix, edits=edits), [0, 1])
    wanted = cloud.points[:, :2].copy()
    wanted[5, 1] = 12.25
    assert kept.points.tolist() == wanted[1:].tolist()
    assert [cells.type for cells in table_of(kept).cells] == [cells.type for cells in table_of(cloud).cells]
