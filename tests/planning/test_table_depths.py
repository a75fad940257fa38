import numpy as np
from clouds import gaussian

import depthviz as dv
from depthviz.planning.table_depths import table_depths
from depthviz.support.parallel import Workers


def test_sampled_table_depths_keep_their_stated_error():
    points = gaussian(2, 500, 2)
    sampled = table_depths(points, Workers(), seconds=1e-9, epsilon=0.01)
    assert 0 < np.abs(sampled.values - dv.depth(points)).max() <= sampled.error < 0.01
