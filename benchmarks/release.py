"""The last release, which speed is compared with, taken from this repository's history."""

import atexit
import compileall
import io
import shutil
import subprocess
import tarfile
import tempfile
from functools import cache
from pathlib import Path

COMMIT = "3b0e740"
TODAY = Path(__file__).parent.parent


@cache
def released() -> Path:
    """A folder with that commit's files. Python that is started there imports its depthviz, and not today's."""
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    archive = subprocess.run(["git", "archive", COMMIT], cwd=TODAY, capture_output=True, check=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    compile_bytecode(folder)
    compile_bytecode(TODAY)
    return folder


def compile_bytecode(folder: Path) -> None:
    """Compile the package, as pip does on installing.

    Otherwise a start that may write no bytecode would be timed compiling it.
    """
    compileall.compile_dir(folder / "depthviz", quiet=1)
