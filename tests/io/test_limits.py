"""Oversized input is refused by its counts. benchmarks/files.py measures what that takes."""

import gzip

import pytest
from in_memory import read

import depthviz as dv
from depthviz.io import limits


@pytest.mark.parametrize(
    ("file", "message"),
    [("stray-cell.xlsx", "stray cell"), ("stray-cell.ods", "stray cell"), ("binary.stl", "STL mesh")],
)
def test_a_refusal_names_its_cause(cases, file, message):
    with pytest.raises(dv.InputError, match=message):
        dv.read_points(cases / file)


def test_short_rows_count_at_the_width_of_their_header():
    header = ",".join(f"c{k}" for k in range(5000))
    with pytest.raises(dv.InputError, match="200,000 rows by 5,000 columns"):
        read(header + "\n" + "1.5,2,3\n" * 200_000)


def test_json_values_are_counted_before_they_are_parsed(monkeypatch):
    monkeypatch.setattr(limits, "MAX_JSON_VALUES", 1000)
    with pytest.raises(dv.InputError, match="more values than the limit of 1,000"):
        read(gzip.compress(b"[" + b"0," * 5000 + b"this would not parse]"))


def test_a_lock_file_is_told_from_its_workbook(tmp_path):
    (lock := tmp_path / "~$sales.xlsx").write_bytes(
        b"\x04Anna".ljust(55) + b"\x04\0" + "Anna".ljust(54).encode("utf-16-le")
    )
    with pytest.raises(dv.InputError, match="lock file"):
        dv.read_points(lock)
