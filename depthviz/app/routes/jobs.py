"""A job's progress, and Cancel. A tab can name only the jobs that its own pages have shown."""

from collections.abc import Hashable

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from depthviz.app.background.waiting import JOBS
from depthviz.app.routes.guards import visitor_of
from depthviz.report.countdown import compiling_note


async def progress(request: Request) -> Response:
    job = JOBS.find(_key(request))
    if job is None:
        return JSONResponse({"stamp": "stopped", "status": "", "done": 0})
    return JSONResponse({"stamp": job.stamp, "status": compiling_note() or job.status, "done": job.done})


async def cancel(request: Request) -> Response:
    visitor_of(request).cancelled.add(_key(request))
    return Response()


def _key(request: Request) -> Hashable:
    watched = visitor_of(request).watched
    if request.path_params["job"] not in watched:
        raise HTTPException(404, "This tab has no such job.")
    return watched[request.path_params["job"]]
