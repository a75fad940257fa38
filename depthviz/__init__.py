"""Exact and adaptive data depth. __init__.pyi lists the public interface, and docs/library.md describes it."""

from typing import Any

import lazy_loader

from depthviz.support import run_hooks as _run_hooks

__version__ = "0.6.0"
# Each name is imported when it is first used, so that a command or a page pays only for what it needs.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def _html_of_run(run: Any) -> str:
    from depthviz.app.player.export import notebook_html

    return notebook_html(run)


def _save_run(run: Any, path: Any) -> None:
    from depthviz.io.saved_runs import write_run

    write_run(run, path)


_run_hooks.html_of_run = _html_of_run
_run_hooks.save_run = _save_run
