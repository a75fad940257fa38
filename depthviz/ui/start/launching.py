"""What is done once, before the server listens. Streamlit is loaded late, because the commands do not need it."""

import gc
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
    """Load or compile the 2D kernels while the server and the browser start."""
    solve(generate("gaussian", 100).points)
