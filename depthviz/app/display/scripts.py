"""The two scripts that the browser loads, both from installed files."""

import hashlib
from functools import cache
from importlib import resources

from depthviz.web import bundle


@cache
def _depthviz() -> bytes:
    """All modules as one, because fetching them one by one would delay the first screen."""
    modules = bundle.script("component.js")
    return f'const PLOTLY_URL = "{address("plotly")}";\nexport const {{ mount }} = {modules};'.encode()


@cache
def _plotly() -> bytes:
    return (resources.files("plotly") / "package_data" / "plotly.min.js").read_bytes()


SCRIPTS = {"depthviz": _depthviz, "plotly": _plotly}


def address(name: str) -> str:
    """A script's relative address. It changes with the content, so a browser may keep what it has fetched."""
    return f"api/scripts/{name}?{hashlib.sha256(SCRIPTS[name]()).hexdigest()[:8]}"
