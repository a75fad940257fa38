"""Start the app from any folder, with the settings that `streamlit run app.py` gets in a clone."""

import socket
import tomllib
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from depthviz.app import launch_facts
from depthviz.app.start import launching
from depthviz.support import checks
from depthviz.support.checks import InputError


def run(args: Namespace) -> None:
    options = dict(_flattened(tomllib.loads(launching.CONFIG.read_text(encoding="utf-8"))))
    options |= {"server.address": args.host, "server.fileWatcherType": "none"}
    if args.no_browser:
        options["server.headless"] = True
    if args.port is not None:
        options["server.port"] = checks.whole(args.port, "The port", 1, 65535)
    if args.host in ("0.0.0.0", "::"):
        # Unless it is given a name to print, Streamlit asks a web service for this machine's address.
        options["browser.serverAddress"] = socket.gethostname()
    _check_address(args.host, args.port or 0)
    if args.file:
        _open_at_start(args.file)

    launching.prepare()
    launching.serve([f"--{name}={value}" for name, value in options.items()])


def _open_at_start(path: str) -> None:
    from depthviz.io import saved_runs  # the reader's libraries are slow to import
    from depthviz.io.reader import read_bytes

    data = read_bytes(path)
    if saved_runs.is_run_file(data):
        saved_runs.open_run(data)
    launch_facts.files.append((Path(path).name, data))


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        reason = (error.strerror or "it is not available").split(" (")[0].lower()
        raise InputError(f"Cannot listen on {host}{f', port {port}' if port else ''}: {reason}.") from None
