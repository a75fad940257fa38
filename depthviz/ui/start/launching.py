"""What is done once, before the server listens. Streamlit is loaded late, because the commands do not need it."""

import gc
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path

from depthviz.api import solve
from depthviz.datasets.generators import generate

SCRIPT = Path(__file__).parent / "script.py"
CONFIG = Path(__file__).parent / "config.toml"
# The priority is lowered before anything is imported.
_GENTLY = "import os; hasattr(os, 'nice') and os.nice(19); from depthviz.ui.start.warming import main; main()"
files: list[tuple[str, bytes]] = []  # the name and content of `depthviz FILE`


def prepare() -> None:
    gc.set_threshold(50_000)  # at the default, a fifth of the start goes on collecting during imports
    from depthviz.ui.streamlit_internals import stop_address_lookup

    stop_address_lookup()
    first = threading.Thread(target=_compile_first_screen, daemon=True)
    first.start()
    threading.Thread(target=_compile_the_rest, args=(first,), daemon=True).start()


def serve(flags: Sequence[str]) -> None:
    from depthviz.ui.streamlit_internals import run_server

    run_server([str(SCRIPT), *flags])


def _compile_first_screen() -> None:
    """Load or compile the 2D kernels while the server and the browser start."""
    solve(generate("gaussian", 100).points)


def _compile_the_rest(first: threading.Thread) -> None:
    """In a process of its own, because in this one the compiler would hold up every page."""
    first.join(6)
    if not first.is_alive():  # its kernels came from the cache, so the others probably will: there is no hurry
        time.sleep(20)
    quiet, home = subprocess.DEVNULL, Path(__file__).parents[3]
    # It ends when its input closes, which happens however this process ends.
    with subprocess.Popen(
        [sys.executable, "-c", _GENTLY], stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, cwd=home
    ) as child:
        child.wait()
