"""A written file holds exactly what the steps decided, and the read-back stops a writer that does otherwise."""

import csv
import io
import json
import random
import re
from decimal import Decimal

import laspy
import numpy as np
import openpyxl
import pandas as pd
import pytest
from in_memory import cleaning_of, written

import depthviz as dv
from depthviz.cli import main
from depthviz.io.formats import scans
from depthviz.io.tables.values import Spelling
from depthviz.io.text.source_lines import SourceLines
from depthviz.io.writing import typed_files

LONG = 1234567890123456789
REMARKS = ["none", "ring twice\nside door", "a, b; c", 'the 5" one', "x\n\n# y", "é"]
SPELLINGS = {
    "plain": ("", "", "{:f}"),
    "three decimals": ("", "", "{:.3f}"),
    "exponent": ("", "", "{:e}"),
    "unit": ("", " kg", "{:f}"),
    "rare unit": ("", " kmpl", "{:f}"),
    "currency": ("$", "", "{:f}"),
}


class Oracle:
    """A random table as exact values, and steps that are taken on those values alone."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.delimiter, self.mark = rng.choice([",.", ";.", ";,", "\t.", "\t,", "|.", ",,"])
        self.spellings = {name: SPELLINGS[rng.choice(list(SPELLINGS))] for name in "ab"}
        self.day = rng.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d-%b-%Y", "%Y-%m-%dT23:00:00-05:00"])
        sign = rng.choice(["", "#", "%", "//"])
        self.rows = [
            {
                "name": f"{sign}r{k}",
                "remark": rng.choice(REMARKS),
                "day": pd.Timestamp("2024-05-01") + pd.Timedelta(days=3 * k),
                "id": LONG + k,
                "key": LONG + 100 + k,
                "a": Decimal(rng.randrange(1, 999)) / 100 if k else Decimal("0.25"),
                "b": Decimal(rng.randrange(1, 999)) / 100 if k else Decimal("0.75"),
            }
            for k in range(16)
        ]
        self.source = self._text().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        self.dropped = set()

    def _text(self):
        out, end = io.StringIO(), self.rng.choice(["\n", "\r\n"])
        writer = csv.writer(out, delimiter=self.delimiter, lineterminator=end)
        writer.writerow(self.rows[0])
        for row in self.rows:
            writer.writerow([self._cell(name, value) for name, value in row.items()])
            out.write(self.rng.choice([""] * 12 + [end, f'# checked by "Jo{end}']))
        return out.getvalue()

    def _cell(self, name, value):
        if name in self.spellings:
            before, after, form = self.spellings[name]
            return before + form.format(value).replace(".", self.mark) + after
        return value.strftime(self.day) if name == "day" else value

    def step(self):
        rng = self.rng
        row, column = rng.choice(self.rows), rng.choice("ab")
        target, rows = rng.choice(
            [
                ({"row": self.rows.index(row) + 1}, [row]),
                ({"where": {"id": str(row["id"])}}, [row]),
                (
                    {"where": {"day": f">{row['day'].strftime(self.day)}"}},
                    [r for r in self.rows if r["day"] > row["day"]],
                ),
            ]
        )
        value = rng.choice([Decimal("1.55"), Decimal("0.00004"), Decimal(-1250), None])
        do = rng.choice(["drop", "set", "scale", "swap"])
        pair = rng.choice([["a", "b"], ["id", "key"]])
        for own in rows:
            if do == "drop":
                self.dropped.add(own["name"])
            elif do == "set":
                own[column] = value
            elif do == "scale":
                own[column] = own[column] and own[column] / 10
            else:
                own[pair[0]], own[pair[1]] = own[pair[1]], own[pair[0]]
        keys = {"set": {"column": column, "value": value and float(value)}, "scale": {"column": column, "by": 0.1}}
        return {"do": do, **target, **(keys | {"swap": {"columns": pair}}).get(do, {})}

    def values_in(self, data):
        text = data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8-sig")
        lines = io.StringIO(re.sub('# checked by "Jo\r?\n', "", text), newline="")
        return [
            {name: self._value(name, cell) for name, cell in row.items()}
            for row in csv.DictReader(lines, delimiter=self.delimiter)
        ]

    def _value(self, name, cell):
        if name in self.spellings and cell:
            before, after, _ = self.spellings[name]
            assert cell.startswith(before) and cell.endswith(after) and set(cell) & set(".,") <= {self.mark}
            return Decimal(cell.removeprefix(before).removesuffix(after).replace(",", "."))
        return int(cell) if name in ("id", "key") else cell or None


@pytest.mark.parametrize("seed", range(120))
def test_the_kept_file_holds_what_an_oracle_makes_of_the_steps(seed):
    oracle = Oracle(seed)
    done = cleaning_of(oracle.source, [oracle.step() for _ in range(4)], columns=["a", "b"])
    wanted = [
        row | {"day": row["day"].strftime(oracle.day)} for row in oracle.rows if row["name"] not in oracle.dropped
    ]
    assert not done.problems and oracle.values_in(done.kept_file(".txt")) == wanted
    for suffix in (".csv", ".xlsx", ".parquet"):
        assert done.kept_file(suffix) and done.whole_file(suffix)


def spans_one_off(monkeypatch):
    write = SourceLines.written
    monkeypatch.setattr(SourceLines, "written", lambda self, kept, *a, **k: write(self, np.roll(kept, -1), *a, **k))


def wrong_mark(monkeypatch):
    monkeypatch.setattr(Spelling, "number", lambda self, value: repr(value).replace(".", ","))


def stale_exponent(monkeypatch):
    monkeypatch.setattr(Spelling, "cell", lambda self, value: f"{value}e-2")


def rounding_workbook(monkeypatch):
    write = typed_files._write_cell
    monkeypatch.setattr(
        typed_files,
        "_write_cell",
        lambda *given: write(*given[:2], round(cell) if isinstance(cell := given[2], float) else cell, given[3]),
    )


def scan_without_edits(monkeypatch):
    write = scans.kept_lines
    monkeypatch.setattr(scans, "kept_lines", lambda lines, kept, edits: write(lines, kept, {}))


@pytest.mark.parametrize(
    ("name", "out", "damage", "where"),
    [
        ("three-decimals.csv", "--keep=a.csv", spans_one_off, "row 4 of column 'name'"),
        ("three-decimals.csv", "--keep=a.csv", wrong_mark, "row 2 of column 'a'"),
        ("three-decimals.csv", "--out=a.csv", stale_exponent, "row 2 of column 'a'"),
        ("three-decimals.csv", "--keep=a.parquet", stale_exponent, "row 2 of column 'a'"),
        ("three-decimals.csv", "--keep=a.xlsx", rounding_workbook, "row 1 of column 'a'"),
        ("organised.pcd", "--keep=a.pcd", scan_without_edits, "row 2 of column 'x'"),
    ],
)
def test_the_read_back_stops_a_broken_writer(cases, tmp_path, monkeypatch, capsys, name, out, damage, where):
    steps = [{"do": "drop", "row": 5}, {"do": "set", "row": 2, "column": "x" if "pcd" in name else "a", "value": 1.55}]
    (tmp_path / "s.json").write_text(json.dumps({"format": "depthviz-decisions", "version": 3, "steps": steps}))
    monkeypatch.chdir(tmp_path)
    damage(monkeypatch)
    assert main(["outliers", str(cases / name), "--decisions", "s.json", out, "--changes=c.csv"]) == 2
    assert where in capsys.readouterr().err and [path.name for path in tmp_path.iterdir()] == ["s.json"]


@pytest.mark.parametrize(
    ("name", "steps", "old", "new"),
    [
        ("hash-id.csv", None, "#1009,none,999.5,7.25\n", ""),
        ("second-table.csv", None, "rc,999.5,5.25,", ",,,"),
        ("exponent.csv", [{"do": "scale", "row": 2, "column": "conc", "by": 0.1}], "4.2e-2", "0.0042"),
        ("three-decimals.csv", [{"do": "set", "row": 2, "column": "a", "value": 1.55}], "1.507", "1.55"),
        ("long-ids.csv", [{"do": "swap", "row": 2, "columns": ["id", "x"]}], f"{LONG + 1},3.5", f"3.5,{LONG + 1}"),
    ],
)
def test_only_what_was_decided_changes(cases, name, steps, old, new):
    assert cleaning_of(cases / name, steps).kept_file(".csv").decode() == (cases / name).read_text().replace(old, new)


def test_a_cell_that_is_more_than_a_number_is_left_and_named(cases):
    with pytest.warns(UserWarning, match="not applied to row 2, 3"):
        done = cleaning_of(cases / "text-cell.csv", [{"do": "swap", "rows": [1, 2, 3], "columns": ["w", "h"]}])
    assert done.kept_file(".csv").splitlines()[1:4] == [b"ra,1000,100", b"rb,<0.5,1013", b"rc,torn,1026"]


def test_every_download_spells_an_edited_cell_alike(cases):
    done = cleaning_of(cases / "unit-suffix.csv", [{"do": "set", "row": 1, "column": "engine", "value": 1234}])
    files = [done.kept_file(".csv"), done.kept_file(".tsv"), done.whole_file(".csv")]
    files += [done.kept_file(".xlsx"), done.whole_file(".xlsx"), done.kept_file(".parquet")]
    assert {dv.read_points(data, label="engine").labels[0] for data in files} == {"1234 CC"}


def test_a_workbook_keeps_its_errors_and_the_name_of_its_sheet_and_a_write_says_what_it_leaves(cases, tmp_path):
    dv.clean(cases / "error-cell.xlsx", []).write(tmp_path / "a.xlsx")
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "a.xlsx").active for cell in row]
    assert [cell.value for cell in cells if cell.data_type in "ef"] == ["#DIV/0!"]
    done = dv.clean(cases / "two-sheets.xlsx", sheet="Feb")
    with pytest.warns(UserWarning, match="without the other sheets"):
        done.write(tmp_path / "b.xlsx")
    assert "other sheets" in done.notes[-1] and openpyxl.load_workbook(tmp_path / "b.xlsx").sheetnames == ["Feb"]


def test_times_in_a_zone_stay_distinct_in_a_workbook(cases):
    kept = pd.read_excel(io.BytesIO(cleaning_of(cases / "time-zone.parquet", []).kept_file(".xlsx")), engine="openpyxl")
    assert kept.iloc[:, 0].nunique() == 20


def test_a_scans_grid_stays_if_no_point_goes_and_is_otherwise_one_row(cases):
    three = [{"do": "drop", "rows": [1, 2, 3]}]
    assert cleaning_of(cases / "saved-by-pcl.ply", three).kept_file(".ply").endswith(b" 381 1 0 0\n")
    whole, less = (cleaning_of(cases / "organised.pcd", steps) for steps in ([], three))
    assert b"WIDTH 24\nHEIGHT 16" in whole.kept_file(".pcd") and not whole.kept_notes(".pcd")
    assert b"WIDTH 381\nHEIGHT 1\n" in less.kept_file(".pcd") and "24 × 16" in less.kept_notes(".pcd")[0]


def test_vertices_keep_their_lists(cases):
    source = (cases / "vertex-lists.ply").read_bytes()
    assert cleaning_of(source, []).kept_file(".ply") == source
    steps = [{"do": "drop", "row": 1}, {"do": "set", "row": 2, "column": "z", "value": 2.5}]
    points = dv.read_points(cleaning_of(source, steps).kept_file(".ply")).points
    assert points.shape == (383, 3) and points[0, 2] == 2.5


def test_a_las_fields_no_data_is_missing_and_a_coordinate_stays_on_its_grid():
    scan = laspy.create(point_format=3)
    scan.add_extra_dim(laspy.ExtraBytesParams("height", "i2", no_data=[-9999]))
    scan.x, scan.y, scan.z = np.random.default_rng(0).uniform(0, 9, (3, 20))
    scan.height = [-9999, *range(19)]
    data = written(scan.write)
    assert dv.read_points(data, ["x", "height"]).rows[0] == 2
    with pytest.warns(UserWarning, match="multiples of 0.01"):
        done = cleaning_of(
            data,
            [
                {"do": "set", "row": 1, "column": "x", "value": 1.234},
                {"do": "scale", "row": 2, "column": "x", "by": 0.1},
            ],
        )
    kept = laspy.read(io.BytesIO(done.kept_file(".las")))
    assert kept.height[0] == -9999 and kept.X[:2].tolist() == [scan.X[0], round(scan.X[1] / 10)]
