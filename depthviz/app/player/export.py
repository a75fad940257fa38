"""The player as one HTML file that needs no server and no network."""

import html
import json
from typing import Any

from depthviz.api import depth
from depthviz.app.player.evaluation import make_evaluation
from depthviz.app.player.payload import make_payload
from depthviz.bandit.engine.records import Run
from depthviz.cloud import Cloud, plain_cloud
from depthviz.depths import DEPTHS
from depthviz.depths.costs.timing import exact_seconds
from depthviz.support.arrays import Floats
from depthviz.web import bundle

_QUICK = 5  # seconds: exact depths that take no longer are computed for the overlay

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ margin: 16px; font-family: system-ui, sans-serif; color: light-dark(#1f2530, #eceff4);
  background: light-dark(#fff, #11151c); }}
{styles}
</style>
</head>
<body>
<main>{without_script}</main>
<script type="application/json" id="run">{data}</script>
<script type="module">
const {{ start }} = {script};
start(document.querySelector("main"), JSON.parse(document.getElementById("run").textContent));
</script>
</body>
</html>
"""


def standalone(
    title: str, module: str, data: dict[str, Any], *, without_script: str = "This page needs JavaScript."
) -> str:
    """A page that hands its main element and the data to a module's `start`. Until then it shows some HTML."""
    return _PAGE.format(
        title=html.escape(title),
        without_script=without_script,
        styles=bundle.styles(),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),  # so that no label can close the script
        script=bundle.script(module),
    )


def for_player(run: Run, cloud: Cloud, *, depths: Floats | None, name: str) -> dict[str, Any]:
    bound = DEPTHS[run.setup.kind](run.setup.points) if run.setup.kind in DEPTHS else None
    payload = make_payload(run, cloud, bound)
    return {"id": name, "record": payload.record, "evaluation": make_evaluation(run, payload.drawn, bound, depths)}


def page_html(run: Run, cloud: Cloud, *, depths: Floats | None = None) -> str:
    data = for_player(run, cloud, depths=_quick_depths(run) if depths is None else depths, name="export")
    return standalone(f"depthviz: {cloud.name}" if cloud.name else "depthviz", "player/file.js", data)


def _quick_depths(run: Run) -> Floats | None:
    kind = run.setup.kind
    n, d = run.setup.points.shape
    if kind not in DEPTHS or DEPTHS[kind].refusal(n, d, "sweep") or n * exact_seconds(kind, n, d) > _QUICK:
        return None
    return depth(run.setup.points, kind)


def notebook_html(run: Run) -> str:
    page = html.escape(page_html(run, plain_cloud(run.setup.points)))
    return f'<iframe title="depthviz player" srcdoc="{page}" style="width: 100%; height: 720px; border: 0"></iframe>'
