"""Have the usual kernels ready soon after the start of the server."""

import contextlib
import gc
import inspect
import subprocess
import sys
import threading
import time
from pathlib import Path

from depthviz.app import launch_facts
from depthviz.support import jit

_PATIENCE = 5  # seconds to wait for a first visitor, before kernels are prepared anyway
_DRAWING_TIME = 1  # seconds that their browser is left to draw the first screen in peace
_WARMERS = 2  # processes; warming.py has a share of the kernels for each
# The priority is lowered before anything is imported.
_GENTLY = "import os; hasattr(os, 'nice') and os.nice(19); from depthviz.app.start.warming import main; main({})"


def prepare_kernels() -> None:
    """Load the kernels while the first screen, which needs none, is being watched."""
    if launch_facts.first_page_served.wait(_PATIENCE):
        time.sleep(_DRAWING_TIME)
    from threadpoolctl import threadpool_limits

    from depthviz.app.start import warming

    threading.Thread(target=fill_cache, daemon=True).start()
    warming.first_change()
    threadpool_limits(1, "blas")  # its threads spin after each small product, on cores that the visitors need
    from depthviz.app.explore import page  # noqa: F401  in case no visitor has come yet

    inspect.stack()  # as Streamlit does in a first page; only the first call is slow, as it finds every module's file
    gc.freeze()  # the modules and kernels live for ever, so no later collection need look at them


def fill_cache() -> None:
    """Compile the usual kernels in other processes, because in this one the compiler would hold up every page."""
    marker = jit.full_cache_marker()
    if not marker or marker.exists():
        return
    with contextlib.ExitStack() as stack:
        warmers = [stack.enter_context(_start_warmer(share)) for share in range(_WARMERS)]
        failures = [warmer.wait() for warmer in warmers]
        if not any(failures):
            with contextlib.suppress(OSError):
                marker.touch()


def _start_warmer(share: int) -> subprocess.Popen[bytes]:
    """Start a process that compiles. It ends when its input closes, which happens however this process ends."""
    command = [sys.executable, "-c", _GENTLY.format(share)]
    quiet = subprocess.DEVNULL
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, cwd=Path(__file__).parents[3])
