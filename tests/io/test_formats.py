import gzip
import json
import struct
import zipfile

import laspy
import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest
from hypothesis import given
from hypothesis import strategies as st
from in_memory import read, written

import depthviz as dv
from depthviz.io import limits
from depthviz.io.formats import lzf
from depthviz.io.tables.whole_table import table_of
from depthviz.io.writing import writer

POINTS = [[0.1, -2.25, 3.0], [513866.47, 0.3, -0.07], [1.0, 1.0, 1.0], [7.5, 8.01, 9.0]]


SHADES = [7, 200, 13, 0]


FRAME = pd.DataFrame(POINTS, columns=list("xyz"))


def records(order):
    return np.array([(*p, s) for p, s in zip(POINTS, SHADES, strict=True)], f"{order}f4,{order}f4,{order}f4,u1")


def as_text():
    return "".join(f"{x} {y}  {z} {shade}\n" for (x, y, z), shade in zip(POINTS, SHADES, strict=True)).encode()


def ply(form, body):
    properties = "property float x\nproperty float32 y\nproperty float z\nproperty uchar shade\n"
    faces = "element face 0\nproperty list uchar int vertex_indices\n"
    return f"ply\nformat {form} 1.0\ncomment mine\nelement vertex 4\n{properties}{faces}end_header\n".encode() + body


def pcd(form, body):
    fields = "FIELDS x y z shade\nSIZE 4 4 4 1\nTYPE F F F U\nCOUNT 1 1 1 1"
    return f"# .PCD v0.7\nVERSION 0.7\n{fields}\nWIDTH 2\nHEIGHT 2\nPOINTS 4\nDATA {form}\n".encode() + body


def compressed():
    stored = lzf.store(b"".join(records("<")[name].tobytes() for name in records("<").dtype.names))
    return struct.pack("<II", len(stored), 52) + stored


def las(compress, version="1.2"):
    header = laspy.LasHeader(version=version, point_format=3 if version == "1.2" else 7)
    header.scales = [0.01] * 3
    header.offsets = [1000.1, 0, -5]
    scan = laspy.LasData(header)
    scan.x, scan.y, scan.z = np.array(POINTS).T
    scan.intensity = SHADES
    return written(lambda out: scan.write(out, do_compress=compress))


def zipped(**members):
    def write(out):
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in members.items():
                archive.writestr(name, data)

    return written(write)


def geojson(*geometries):
    features = [{"type": "Feature", "geometry": own, "properties": {"size": 3.5}} for own in geometries]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


SCANS = {
    "ascii.ply": ply("ascii", as_text()),
    "little.ply": ply("binary_little_endian", records("<").tobytes()),
    "big.ply": ply("binary_big_endian", records(">").tobytes()),
    "ascii.pcd": pcd("ascii", as_text()),
    "binary.pcd": pcd("binary", records("<").tobytes()),
    "compressed.pcd": pcd("binary_compressed", compressed()),
    "a.las": las(False),
    "new.las": las(False, "1.4"),
    "a.laz": las(True),
}


CSV = FRAME.to_csv(index=False).encode()


ARFF = (
    "% mine\n@relation r\n@attribute x real\n@ATTRIBUTE 'y' NUMERIC\n@attribute z real\n@attribute class {0,1}\n@data\n"
)


FILES = {
    **SCANS,
    "obj": b"# mesh\no thing\n" + b"".join(b"v %r %r %r\nvn 0 0 1\n" % tuple(p) for p in POINTS) + b"f 1 2 3\n",
    "gz": gzip.compress(CSV),
    "gzipped scan": gzip.compress(SCANS["big.ply"]),
    "zip": zipped(**{"README.md": "hello", "data/a.csv": CSV, "__MACOSX/._a.csv": "x"}),
    "npz": written(lambda out: np.savez(out, points=POINTS, labels=SHADES)),
    "npz of columns": written(lambda out: np.savez_compressed(out, **FRAME)),
    "arff": (ARFF + "".join(f"{x}, {y},{z},1\n" for x, y, z in POINTS)).encode(),
    "sparse arff": (ARFF + "".join(f"{{0 {x}, 1 {y}, 2 {z}}}\n" for x, y, z in POINTS)).encode(),
    "dta": written(lambda out: FRAME.to_stata(out, write_index=False)),
    "new dta": written(lambda out: FRAME.to_stata(out, write_index=False, version=118)),
    "geojson": geojson(*({"type": "Point", "coordinates": point} for point in POINTS)),
}


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_exact_decimals(name):
    cloud = read(FILES[name])
    assert cloud.points.tolist() == POINTS and cloud.is_scan == (name in (*SCANS, "obj", "gzipped scan"))


@pytest.mark.parametrize("name", SCANS)
def test_kept_points_go_back_in_their_own_format_with_their_fields(name):
    cloud = read(SCANS[name])
    data = writer.kept_file(cloud, np.arange(4) != 1, name[-4:])
    assert data[:3] == SCANS[name][:3] and read(data).points.tolist() == [POINTS[0], *POINTS[2:]]
    assert read(data, [3]).points[:, 0].tolist() == [7, 13, 0] and table_of(read(data)).names == table_of(cloud).names


@pytest.mark.parametrize("name", SCANS)
def test_a_scan_that_is_cut_short_is_refused(name):
    with pytest.raises(dv.InputError, match="cut short"):
        read(SCANS[name][:-25])


@pytest.mark.parametrize("name", FILES)
@given(at=st.floats(0, 1), new=st.binary(max_size=4), cut=st.booleans())
def test_a_mangled_file_is_read_or_refused_in_a_sentence(name, at, new, cut):
    data = FILES[name]
    place = int(at * len(data))
    try:
        assert np.isfinite(read(data[:place] + new + (b"" if cut else data[place + len(new) :])).points).all()
    except dv.InputError as error:
        assert str(error).endswith(".")


def test_lzf_copies_from_what_it_has_written():
    assert lzf.decompress(b"\x01ab\x40\x01\xe0\x01\x00", 16).tobytes() == b"ababab" + b"b" * 10
    assert lzf.decompress(b"\x01ab\x40\x05", 6) is None


def test_nan_points_are_counted_and_xyz_keeps_its_colours_apart(tmp_path):
    cloud = read(SCANS["ascii.pcd"].replace(b"1.0 1.0  1.0", b"nan nan nan"))
    assert cloud.rows.tolist() == [1, 2, 4] and cloud.notes == ["Skipped 1 row with a missing value: 3."]
    (tmp_path / "a.pts").write_bytes(b"4\n" + as_text())
    assert dv.read_points(tmp_path / "a.pts").points.tolist() == POINTS


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (SCANS["big.ply"].replace(b"vertex 4", b"vertex 4000000"), "promises 4,000,000 points"),
        (SCANS["binary.pcd"].replace(b"POINTS 4", b"POINTS 9000000000"), "past the limit"),
        (SCANS["a.laz"][:107] + struct.pack("<I", 2**31) + SCANS["a.laz"][111:], "past the limit"),
        (b"$FL2@(#) IBM SPSS", "an SPSS file: export"),
        (gzip.compress(b"X\n\0\0\0\3\0\4"), "R data file"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 12\n", "git lfs pull"),
        (geojson({"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [0, 1]]]}), "holds polygons"),
        (zipped(a=CSV, b=CSV), r"several files \(a, b\)"),
        (FILES["zip"][:60], "archive cannot be unpacked"),
        ("1 2\n" * 5_000_001, "5,000,001 rows"),
        ('{"a":1}\n' * 5_000_001, "5,000,001 rows"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_is_not_read_is_named(data, message):
    with pytest.raises(dv.InputError, match=message):
        read(data)


def test_the_real_size_of_a_packed_file_counts(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED", 100_000)
    texts = written(
        lambda out: pyarrow.parquet.write_table(pa.table({"a": ["x" * 1000] * 1000, "b": [1.5] * 1000}), out)
    )
    for data in (texts, pd.DataFrame({"a": np.zeros(100_000)}).to_parquet(), gzip.compress(b"1,2\n" * 100_000)):
        with pytest.raises(dv.InputError, match="unpacks to"):
            read(data)


def test_hidden_sheets_error_rows_merged_cells_and_percentages():
    book = openpyxl.Workbook()
    hidden = book.active
    sheet = book.create_sheet("shown")
    for row in [["p", "q"], [9, 9]]:
        hidden.append(row)
    for row in (["A title"], ["x", "y"], [1.5, 0.12], ["#N/A", "#N/A"], [2.5, 7], [None, 8]):
        sheet.append(row)
    sheet.merge_cells("A1:B1")
    sheet.merge_cells("A5:A6")
    hidden.sheet_state = "hidden"
    book.active = 1
    sheet["B3"].number_format = "0%"
    cloud = read(written(book.save))
    assert (cloud.columns, cloud.rows.tolist()) == (["x", "y"], [1, 3, 4])
    assert cloud.points.tolist() == [[1.5, 0.12], [2.5, 7], [2.5, 8]] and "missing value: 2." in cloud.notes[-1]
