import html
import json
import re

from clouds import tied_grid

import depthviz as dv
from depthviz.app.player.export import page_html
from depthviz.cloud import plain_cloud


def test_an_export_keeps_text_out_of_its_markup():
    nasty = "</script><img src=x>"
    cloud = plain_cloud(tied_grid(0, 9, 2), nasty, [nasty] * 9)
    run = dv.solve(cloud.points)
    page = page_html(run, cloud)
    assert nasty not in page and html.escape(nasty) in page
    assert nasty in json.dumps(json.loads(re.search(r'id="run">(.*?)</script>', page)[1]))
