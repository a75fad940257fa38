"""Who may ask. Routes lie outside Streamlit's own guards, so these stand before all requests."""

from fnmatch import fnmatch
from urllib.parse import urlsplit

import streamlit as st
from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection, Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from depthviz.app.visitors.registry import VISITORS
from depthviz.app.visitors.visitor import Visitor

_REFUSAL = "depthviz answers only its own pages, and under this name only if it is started with --host."


def visitor_of(request: Request) -> Visitor:
    """The visitor whose tab sent a request. Their name is in a header, so that no address or log shows it."""
    visitor = VISITORS.get(request.headers.get("depthviz-tab", ""))
    if visitor is None:
        raise HTTPException(404, "The server no longer knows this tab. Reload the page.")
    return visitor


def own_pages_only(app: ASGIApp) -> ASGIApp:
    """Middleware that refuses other sites. Streamlit would first ask outside hosts for this machine's addresses."""

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or _is_allowed(HTTPConnection(scope)):
            await app(scope, receive, send)
        elif scope["type"] == "websocket":
            await WebSocketClose()(scope, receive, send)
        else:
            await PlainTextResponse(_REFUSAL, 403)(scope, receive, send)

    return guarded


def _is_allowed(request: HTTPConnection) -> bool:
    host, origin = request.headers.get("host", ""), request.headers.get("origin")
    try:
        return _is_own_host(host) and (origin is None or _is_own_origin(origin, host))
    except ValueError:  # no address at all
        return False


def _is_own_host(host: str) -> bool:
    name = urlsplit(f"//{host}").hostname or ""
    return any(fnmatch(name, pattern.lower()) for pattern in st.get_option("server.allowedHosts") or ["*"])


def _is_own_origin(origin: str, host: str) -> bool:
    """Behind a proxy the two may differ, and Streamlit's options then say which origins are ours."""
    if urlsplit(origin).netloc == host or not st.get_option("server.enableCORS"):
        return True
    named = [*st.get_option("server.corsAllowedOrigins"), st.get_option("browser.serverAddress")]
    hosts = {urlsplit(name if "//" in name else f"//{name}").hostname for name in named}
    return urlsplit(origin).hostname in hosts - {"localhost", None}  # the default, which other ports share
