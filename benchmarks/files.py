"""Reading and flagging large files."""

import gzip
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import laspy
import numpy as np
import pandas as pd

import depthviz as dv
from benchmarks.measure import Row, in_new_process, in_turns, seconds
from benchmarks.release import COMMIT, TODAY, released
from benchmarks.speed import gaussian


def rows() -> Iterator[Row]:
    yield from _tables()
    yield from _kept_rows()
    yield from _scans()
    yield from _oversized()


def _oversized() -> Iterator[Row]:
    """Small files that stand for huge tables."""
    header = ",".join(f"c{k}" for k in range(5000))
    files = {
        "5,000 columns over 200,000 short rows": (header + "\n" + "1.5,2,3,4\n" * 200_000).encode(),
        "a .json.gz of 50 million numbers": gzip.compress(b"[" + b"0," * 49_999_999 + b"0]", 1),
        "a .csv.gz of 2,000,000 × 100 cells": gzip.compress((b"1," * 99 + b"1\n") * 2_000_000, 1),
    }
    cap = "import resource; resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30, 4 * 2**30))"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "file"
        for name, content in files.items():
            path.write_bytes(content)
            work = f"try: dv.read_points({str(path)!r}); print(0)\nexcept dv.InputError: print(1)"
            is_refused, time, megabytes = in_new_process(cap, work)
            is_met = bool(is_refused) and time < 10 and megabytes < 1500
            yield Row(f"Refuse {name}", "10 s and 1.5 GB", f"{time:.1f} s, {megabytes:.0f} MB", is_met)


def _kept_rows() -> Iterator[Row]:
    """The read-back must stay cheap, and steps must not pile up in memory."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "rows.csv"
        frame = pd.DataFrame(gaussian(100_000, 3).round(4), columns=["a", "b", "c"])
        frame.assign(name=[f"row {k}" for k in frame.index]).to_csv(path, index=False)
        for suffix in (".csv", ".xlsx"):
            command = [sys.executable, "-m", "depthviz", "outliers", path, "--keep", path.with_name(f"kept{suffix}")]
            runs = [
                partial(subprocess.run, command, cwd=own, capture_output=True, check=True)
                for own in (TODAY, released())
            ]
            now, before = in_turns(runs, 3)
            measured = f"{now / before:.2f} times ({now:.1f} s)"
            yield Row(
                f"--keep of 100,000 rows as {suffix}",
                f"at most 1.5 times commit {COMMIT}",
                measured,
                now <= 1.5 * before,
            )
        steps = (
            "[{'do': 'scale', 'where': {'a': '!=empty'}, 'column': 'b', 'by': (10, 0.1)[k % 2]} for k in range(600)]"
        )
        time, megabytes = in_new_process("", f"dv.clean({str(path)!r}, {steps})")
        yield Row(
            "600 steps on all of 100,000 rows", "within 600 MB", f"{megabytes:.0f} MB, {time:.0f} s", megabytes <= 600
        )


def _scans() -> Iterator[Row]:
    """PLY has no library here but NumPy, so it has no target."""
    points = gaussian(10**6, 3)
    with tempfile.TemporaryDirectory() as folder:
        scan = laspy.create(point_format=3)
        scan.x, scan.y, scan.z = points.T
        for suffix in ("las", "laz"):
            scan.write(path := Path(folder) / f"scan.{suffix}")
            ours, theirs = in_turns(
                [lambda path=path: dv.read_points(path), lambda path=path: np.asarray(laspy.read(path).xyz)]
            )
            yield Row(
                f"Read a million points of {suffix.upper()}",
                "within 3× laspy",
                f"{ours / theirs:.1f}× ({ours:.2f} s)",
                ours <= 3 * theirs,
            )
        fields = "".join(f"property float {name}\n" for name in "xyz")
        header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(points)}\n{fields}end_header\n"
        (path := Path(folder) / "scan.ply").write_bytes(header.encode() + points.astype("<f4").tobytes())
        yield Row("Read a million points of binary PLY", "", f"{seconds(lambda: dv.read_points(path)):.2f} s", None)


def _tables() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        paths = {n: Path(folder) / f"{n}.csv" for n in (1000, 100_000, 1_000_000)}
        for n, path in paths.items():
            pd.DataFrame(gaussian(n, 3).round(6), columns=["a", "b", "c"]).to_csv(path, index=False)
        ours, theirs = in_turns([lambda: dv.read_points(paths[10**6]), lambda: pd.read_csv(paths[10**6])])
        yield Row(
            "Read a CSV of a million rows",
            "within 3× pandas",
            f"{ours / theirs:.1f}× ({ours:.2f} s)",
            ours <= 3 * theirs,
        )
        flag = "dv.find_outliers(dv.read_points({!r}).points).flagged".format
        base, small, large = (in_new_process(flag(str(paths[1000])), flag(str(path))) for path in paths.values())
    time = large[0] / small[0]
    memory = (large[1] - base[1]) / (small[1] - base[1])
    measured = f"time {time:.1f}× ({large[0]:.1f} s), added memory {memory:.1f}× ({large[1]:.0f} MB in all)"
    yield Row(
        "Read and flag 1,000,000 rows against 100,000", "about linear: at most 12×", measured, max(time, memory) <= 12
    )
