"""Start the app from any folder, with the settings that `streamlit run app.py` gets in a clone."""

import contextlib
import socket
import sys
import threading
import time
import tomllib
import webbrowser
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from depthviz.app import launch_facts
from depthviz.support import checks
from depthviz.support.checks import InputError

_CONFIG = Path(__file__).parents[1] / "app" / "start" / "config.toml"
_USUAL_PORTS = range(8501, 8601)  # those that Streamlit itself would try
_EVERY_ADDRESS = ("0.0.0.0", "::")


def run(args: Namespace) -> None:
    port = _free_port(args.host, _USUAL_PORTS if args.port is None else [checks.whole(args.port, "The port", 1, 65535)])
    options = dict(_flattened(tomllib.loads(_CONFIG.read_text(encoding="utf-8"))))
    options |= {"server.address": args.host, "server.port": port}
    if args.host not in options["server.allowedHosts"]:
        options["server.allowedHosts"] = ["*"]  # a class may know this machine by any name
    options["browser.serverAddress"] = socket.gethostname() if args.host in _EVERY_ADDRESS else args.host
    if args.file:
        _open_at_start(args.file)

    import streamlit as st  # the other commands do without it

    from depthviz.app import server

    if not args.no_browser:
        host = "localhost" if args.host in _EVERY_ADDRESS else args.host
        threading.Thread(target=_open_browser, args=(host, port), daemon=True).start()
    sys.argv.clear()  # or Streamlit puts the program's folder on the import path, where our modules would hide others
    st.App(**server.PARTS).run(config=options)


def _open_browser(host: str, port: int) -> None:
    """Open the app as soon as it listens."""
    import streamlit as st

    while True:
        with contextlib.suppress(OSError), socket.create_connection((host, port)):
            break
        time.sleep(0.05)
    base_path = st.get_option("server.baseUrlPath").strip("/")
    webbrowser.open(f"http://{f'[{host}]' if ':' in host else host}:{port}/{base_path}")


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


def _free_port(host: str, ports: Sequence[int]) -> int:
    for port in ports:
        try:
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
        except OSError as error:
            reason = (error.strerror or "it is not available").split(" (")[0].lower()
        else:
            return port
    raise InputError(f"Cannot listen on {host}{f', port {port}' if len(ports) == 1 else ''}: {reason}.")
