import numpy as np
import pytest
from clouds import gaussian

import depthviz as dv
from depthviz.depths import DEPTHS
from depthviz.summaries.contours import level_holding, tracer_of, usual_levels
from depthviz.support.parallel import Workers

CLOUDS = {
    "stars": dv.example("stars").points,
    "thin": gaussian(0, 120, 2) @ [[1, 1], [0, 0.002]],
    "rounded": (3 * gaussian(1, 120, 2)).round(),
}


def is_within(outlines, points):
    """Whether a ray to the right of each point crosses the outlines an odd number of times."""
    crossings = np.zeros(len(points), int)
    for outline in outlines:
        for (x0, y0), (x1, y1) in zip(outline, np.roll(outline, 1, axis=0), strict=True):
            if y0 != y1:
                spans = (y0 > points[:, 1]) != (y1 > points[:, 1])
                crossings += spans & (points[:, 0] < x0 + (points[:, 1] - y0) / (y1 - y0) * (x1 - x0))
    return crossings % 2 == 1


def bands_of(points, kind, depths, levels):
    tracer = tracer_of(points, kind, depths, Workers(), drawn=points, is_shown=np.ones(len(points), bool))
    return tracer.source.bands(levels, Workers())


def test_no_band_is_cut_by_the_edge_of_the_grid():
    """The stars' outer Mahalanobis band is an ellipse that reaches far past the rows."""
    points = CLOUDS["stars"]
    depths = dv.depth(points, "mahalanobis")
    (band,) = bands_of(points, "mahalanobis", depths, [level_holding(depths, 0.95)])
    assert dv.depth(points, "mahalanobis", band.outlines[0]) == pytest.approx(band.level, rel=0.15)


@pytest.mark.parametrize("name", CLOUDS)
@pytest.mark.parametrize("kind", [kind for kind in DEPTHS if kind != "halfspace"])
def test_a_band_holds_just_the_rows_that_reach_its_depth(kind, name):
    points = CLOUDS[name]
    depths = dv.depth(points, kind)
    shares = (0.7, 0.5, 0.1)
    bands = bands_of(points, kind, depths, [level_holding(depths, share) for share in shares])
    for share, band in zip(shares, bands, strict=True):
        assert is_within(band.outlines, points).tolist() == (depths >= band.level).tolist()
        assert band.share == np.mean(depths >= band.level) >= share


@pytest.mark.parametrize("name", CLOUDS)
def test_an_exact_band_states_the_share_of_rows_that_reach_it(name):
    depths = dv.depth(CLOUDS[name], "halfspace")
    levels = usual_levels(depths, 2)
    bands = bands_of(CLOUDS[name], "halfspace", depths, levels)
    assert [band.share for band in bands] == [np.mean(depths >= level) for level in levels]
