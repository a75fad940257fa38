import errno
import json
import os
import subprocess
import sys

import numpy as np
import pytest

import depthviz as dv


@pytest.mark.skipif(sys.platform == "win32", reason="there is no limit on a file's size to set")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_output_that_does_not_fit_is_an_error(folder, unbuffered):
    np.savetxt("many.csv", np.arange(30_000.0), header="x", comments="")
    limited = (
        "import resource, sys; from depthviz.cli import main; resource.setrlimit(resource.RLIMIT_FSIZE, (600_000, "
        "600_000)); sys.exit(main())"
    )
    with open("out.csv", "wb") as out:
        environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
        command = [sys.executable, "-c", limited, "depth", "many.csv"]
        done = subprocess.run(command, stdout=out, stderr=subprocess.PIPE, text=True, env=environment, check=False)
    assert done.returncode == 2 and done.stderr.endswith("Cannot write the output: file too large.\n")


def test_a_folder_that_cannot_be_written_is_noticed_before_the_work(run, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr("pathlib.Path.touch", refuse)
    assert (
        run("outliers stars.csv --keep kept.csv", 2).err
        == "depthviz: Cannot write 'kept.csv': read-only file system.\n"
    )


def test_a_median_is_found_across_the_date_line(run, cases):
    answer = json.loads(run(f"median {cases}/dateline.csv --json").out)
    assert answer["point"][0] == pytest.approx(179.6, abs=0.5) and "wrap around" in answer["notes"][-1]


def test_our_epsilon_separates_depths_that_are_all_near_one(run, monkeypatch):
    monkeypatch.setattr("depthviz.planning.wide_tables.EXACT_SECONDS", 0)
    monkeypatch.setattr("depthviz.planning.wide_tables._SAMPLING_SECONDS", 20)
    points = np.random.default_rng(0).normal(0, 0.1, (40, 4))
    np.savetxt("small.csv", points)
    answer = json.loads(run("deepest small.csv --kind oja -k 10 --json").out)
    depths = dv.depth(points, "oja")
    assert 0 < answer["epsilon"] < np.ptp(depths) / 10
    assert len(set(answer["rows"]) & set(np.argsort(-depths)[:10] + 1)) >= 9
