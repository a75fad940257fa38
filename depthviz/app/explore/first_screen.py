"""The default run as the player gets it, stored with the package, so that the first screen needs no compiled code.

`make first-screen` writes it, and a test proves that it equals a fresh run.
"""

import gzip
import json
from functools import cache
from pathlib import Path
from typing import Any

from depthviz.app.display.widgets import Json, as_json
from depthviz.app.runs.current_run import RunRequest, request_of
from depthviz.app.visitors.visitor import Loaded
from depthviz.datasets.generators import generate
from depthviz.settings.table import Settings

FILE = Path(__file__).parent / "first_screen.json.gz"


@cache
def default_request() -> RunRequest:
    settings = Settings()
    return request_of(Loaded(generate(settings.shape, settings.n, settings.d, settings.cloud_seed)), settings)


@cache
def stored() -> dict[str, Json]:
    return {name: as_json(part) for name, part in json.loads(gzip.decompress(FILE.read_bytes())).items()}


def fresh() -> dict[str, Any]:
    from depthviz import api
    from depthviz.app.player.evaluation import make_evaluation
    from depthviz.app.player.payload import make_payload
    from depthviz.depths import DEPTHS

    request = default_request()
    run = request.solve()
    depth = DEPTHS[request.kind](request.cloud.points)
    payload = make_payload(run, request.cloud, depth)
    evaluation = make_evaluation(run, payload.drawn, depth, api.depth(request.cloud.points))
    return {"record": payload.record, "evaluation": evaluation}


if __name__ == "__main__":
    FILE.write_bytes(gzip.compress(json.dumps(fresh()).encode(), mtime=0))
