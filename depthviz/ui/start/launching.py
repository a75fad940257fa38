"""What is done once, before the server listens. Streamlit is loaded late, because the commands do not need it."""

import atexit
import gc
import subprocess
import sys
import threading
from collections.abc import Sequence
from pathlib import Path

from depthviz.api import solve
from depthviz.datasets.generators import generate

SCRIPT = Path(__file__).parent / "script.py"
CONFIG = Path(__file__).parent / "config.toml"
files: list[tuple[str, bytes]] = []  # the name and content of `depthviz FILE`


def prepare() -> None:
    gc.set_threshold(50_000)  # at the default, a fifth of the start goes on collecting during imports
    from depthviz.ui.streamlit_internals import stop_address_lookup

    stop_address_lookup()
    threading.Thread(target=_compile_first_screen, daemon=True).start()


def serve(flags: Sequence[str]) -> None:
    from depthviz.ui.streamlit_internals import run_server

    run_server([str(SCRIPT), *flags])


def _compile_first_screen() -> None:
    """Load or compile the 2D kernels while the server and the browser start, and then have the others compiled."""
    solve(generate("gaussian", 100).points)
    # In this process the compiler would hold up every page.
    command = [sys.executable, "-m", "depthviz.ui.start.warming"]
    atexit.register(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).terminate)
