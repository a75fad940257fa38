"""The parts of the st.App: the script of its pages, its routes, and what runs beside them."""

import threading
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from depthviz.app import memory
from depthviz.app.background.waiting import JOBS
from depthviz.app.routes import downloads, guards, jobs
from depthviz.app.start import launching
from depthviz.app.visitors import registry
from depthviz.support.garbage import collect_rarely

_API = "/{base:path}api"  # under any base path, which is not yet known when the routes are made
_MOST_BYTES = 50_000_000  # of a request; ten times the steps that a tab's storage holds
_TIDYING_INTERVAL = 10  # seconds; short beside the minute after which a closed tab is idle


async def _commands(request: Request) -> Response:
    from depthviz.app.routes import commands  # it needs Arrow, which the first screen does not wait for

    return await run_in_threadpool(commands.respond, guards.visitor_of(request), await request.body())


def _keep_house() -> None:
    while True:
        time.sleep(_TIDYING_INTERVAL)
        if any([registry.let_go(), JOBS.let_go()]):
            memory.give_back()


@asynccontextmanager
async def _lifespan(_app: object) -> AsyncIterator[None]:
    collect_rarely()
    for task in (launching.prepare_kernels, _keep_house):
        threading.Thread(target=task, daemon=True).start()
    yield


PARTS: dict[str, Any] = {
    "script_path": Path(__file__).parent / "start" / "script.py",
    "lifespan": _lifespan,
    "middleware": [Middleware(guards.own_pages_only)],
    "routes": [
        Route(_API + "/scripts/{name}", downloads.script),
        Route(_API + "/downloads/{file}", downloads.download),
        Route(_API + "/jobs/{job}", jobs.progress),
        Route(_API + "/jobs/{job}", jobs.cancel, methods=["DELETE"]),
        Route(_API + "/commands", _commands, methods=["POST"], max_body_size=_MOST_BYTES),
    ],
}
