"""Reading and flagging large files."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import depthviz as dv
from benchmarks.measure import Row, in_new_process, in_turns
from benchmarks.speed import gaussian


def rows() -> Iterator[Row]:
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
    time, memory = large[0] / small[0], (large[1] - base[1]) / (small[1] - base[1])
    measured = f"time {time:.1f}× ({large[0]:.1f} s), added memory {memory:.1f}× ({large[1]:.0f} MB in all)"
    yield Row(
        "Read and flag 1,000,000 rows against 100,000", "about linear: at most 12×", measured, max(time, memory) <= 12
    )
