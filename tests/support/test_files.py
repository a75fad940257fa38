import signal
import subprocess
import sys

TERMINATED = """
import os, signal
from depthviz.support.files import write_atomically
os.fsync = lambda file: signal.raise_signal(signal.SIGTERM)
write_atomically("kept.csv", b"new")
"""


def test_a_terminated_write_leaves_the_old_file_and_no_other(tmp_path):
    (tmp_path / "kept.csv").write_text("old")
    assert subprocess.run([sys.executable, "-c", TERMINATED], cwd=tmp_path).returncode == -signal.SIGTERM
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"kept.csv": "old"}
