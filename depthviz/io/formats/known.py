"""The table of formats: how each is recognised, and who reads it or what to do instead."""

import dataclasses
import re
from collections.abc import Callable

from depthviz.io.formats import arff, containers, json_tables, las, npy, obj, off, parquet, pcd, ply, stata, workbooks
from depthviz.io.tables.table import ReadOptions, Table
from depthviz.io.text.decoding import Encoded, decode
from depthviz.io.text.delimited import read_delimited
from depthviz.support.checks import InputError

Reader = Callable[[bytes, ReadOptions], Table]

LOCK_FILE = "This is the lock file that Excel keeps beside an open workbook: choose the workbook itself."
_AS_CSV = "export the table as CSV"
# Two counts, the scanner's place and axes, and a matrix of four rows.
_PTX = rb"(\d+[ \r]*\n){2}(\S+ \S+ \S+[ \r]*\n){4}(\S+ \S+ \S+ [01](\.0+)?[ \r]*\n){4}"
# Each pattern is matched at the start of the file.
_NOT_READ = {
    rb"\$FL[23]": f"an SPSS file: {_AS_CSV} or Stata",
    rb"[XB]\n\x00\x00\x00[\x02\x03]|A\n[23]\n\d+\n|RD[XA][23]\n": "an R data file: load it in R and use write.csv",
    rb"version https://git-lfs": "a Git LFS pointer, not the data itself: fetch that with `git lfs pull`",
    rb"\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": f"a SAS file: {_AS_CSV}",
    rb"\x89HDF|CDF[\x01\x02]": f"an HDF5 or NetCDF file: {_AS_CSV} or .npy",
    rb"MATLAB \d": f"a MATLAB file: {_AS_CSV} with writematrix",
    rb"ARROW1|FEA1": f"an Arrow or Feather file: {_AS_CSV} or Parquet",
    rb"SQLite format": f"an SQLite database: {_AS_CSV}",
    rb"\x00\x00\x27\x0a": "a shapefile: export its points as GeoJSON or CSV",
    _PTX: "a PTX scan: export it as LAS or PLY",
    rb"(\xef\xbb\xbf)?(#[^\n]*\n|\s)*+~[Vv]": f"a well log in the other LAS format, which is not read: {_AS_CSV}",
    rb"ASTM-E57": "an E57 scan: export it as LAS or PLY",
    rb"glTF|solid[^\n]*\n\s*facet": "a glTF or STL mesh: export it as PLY or OBJ",
    rb"\x80[\x02-\x05]": f"a Python pickle, which is never loaded: {_AS_CSV} or Parquet",
    rb"%PDF-": "a PDF: copy the table into a spreadsheet",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar": "a 7z, RAR, Zstandard or tar archive: unpack it first",
    rb"(?i:(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml))": f"a web page or XML: fetch the raw file, or {_AS_CSV}",
}
_LOCK_FILE_SIZES = (162, 165)  # bytes, as Word and Excel write them
_BINARY: dict[bytes, Reader] = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": workbooks.read_workbook,
    rb"PAR1\x15": parquet.read_parquet,
    rb"\x93NUMPY": npy.read_npy,
    rb"ply\s*\n": ply.read_ply,
    rb"(#[^\n]*\n|\s)*+(VERSION [\d.]+\s+)?FIELDS ": pcd.read_pcd,
    rb"LASF(?=.{0,20}\x00)": las.read_las,
    rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01[\x00\x01]": stata.read_stata,
}
_TEXT: dict[re.Pattern[str], Callable[[str, ReadOptions], Table]] = {
    json_tables.START: json_tables.read_json,
    arff.START: arff.read_arff,
    off.START: off.read_off,
    obj.START: obj.read_obj,
}


def read_any(data: bytes, options: ReadOptions, *, depth: int = 0) -> Table:
    if depth < 2 and (inner := containers.unpack(data, options)):
        table = read_any(inner.data, inner.options, depth=depth + 1)
        return dataclasses.replace(table, notes=inner.notes + table.notes, sheets=inner.members or table.sheets)
    if containers.holds_arrays(data):
        return npy.read_npz(containers.members_of(data), options)
    if _is_binary_stl(data):
        raise InputError("This is an STL mesh: export it as PLY or OBJ.")
    if _is_lock_file(data):
        raise InputError(LOCK_FILE)
    for start, what in _NOT_READ.items():
        if _starts(data, start):
            raise InputError(f"This is {what}.")
    for start, read in _BINARY.items():
        if _starts(data, start):
            return read(data, options)
    text, encoding, notes = decode(data, options.encoding)
    read_text = next((read for start, read in _TEXT.items() if start.match(text)), None)
    table = read_text(text, options) if read_text else read_delimited(text, options, Encoded(data, encoding))
    return dataclasses.replace(
        table, notes=notes + table.notes, used=dataclasses.replace(table.used, encoding=encoding)
    )


def _is_lock_file(data: bytes) -> bool:
    """Whether this is Office's lock file: the length of its owner's name, that name, and padding."""
    if len(data) not in _LOCK_FILE_SIZES or not 0 < data[0] < 54:
        return False
    return not data[1 + data[0] : 54].strip(b" \0") and b"\n" not in data[1:54]


def _is_binary_stl(data: bytes) -> bool:
    """Whether this is a binary STL, which has no signature: 80 free bytes, a count of triangles, and 50 for each."""
    triangles = int.from_bytes(data[80:84], "little")
    return triangles > 0 and len(data) == 84 + 50 * triangles


def _starts(data: bytes, pattern: bytes) -> bool:
    return re.match(pattern, data[:10_000], re.DOTALL) is not None
