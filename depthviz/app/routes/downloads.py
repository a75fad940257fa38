"""The files that a visitor's page offers, and the scripts that all pages load."""

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from depthviz.app.display.scripts import SCRIPTS
from depthviz.app.routes.guards import visitor_of
from depthviz.support.checks import InputError

# Compressing a large answer would hold up every other visitor.
PRIVATE = {"Cache-Control": "no-store", "Content-Encoding": "identity"}
_UNCHANGING = {"Cache-Control": "max-age=31536000, immutable"}  # a year, the usual longest


def download(request: Request) -> Response:
    content = visitor_of(request).downloads.get(request.path_params["file"])
    if content is None:
        raise HTTPException(404, "The page no longer offers this file.")
    try:
        return Response(content(), headers=PRIVATE, media_type="application/octet-stream")
    except InputError as error:
        raise HTTPException(422, str(error)) from None


def script(request: Request) -> Response:
    if request.path_params["name"] not in SCRIPTS:
        raise HTTPException(404)
    return Response(SCRIPTS[request.path_params["name"]](), headers=_UNCHANGING, media_type="text/javascript")
