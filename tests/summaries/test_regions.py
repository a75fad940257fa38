from fractions import Fraction

import numpy as np
import pytest
from clouds import gaussian, tied_grid
from hypothesis import given
from hypothesis import strategies as st

import depthviz as dv
from depthviz.summaries.plane import Plane


def naive_region(points, count):
    """The corners of the hull of all crossings of lines through two points that are deep enough, in fractions."""
    rows = [tuple(Fraction(str(value)) for value in row) for row in points]
    sites = sorted(set(rows))
    normals = {(1, 0), (0, 1), (-1, 0), (0, -1)} | {(q[1] - p[1], p[0] - q[0]) for p in sites for q in sites if p != q}
    lines = [(a, b, sorted(a * x + b * y for x, y in rows)[-count]) for a, b in normals]
    shape = [(-99, -99), (99, -99), (99, 99), (-99, 99)]
    for a, b, c in lines:
        heights = [a * x + b * y - c for x, y in shape]
        cut = []
        for k, corner in enumerate(shape):
            before, low, high = shape[k - 1], heights[k - 1], heights[k]
            if low * high < 0:
                cut.append(tuple(u + (v - u) * low / (low - high) for u, v in zip(before, corner, strict=True)))
            if high <= 0:
                cut.append(corner)
        shape = cut
    return {(float(x), float(y)) for x, y in shape}


@given(st.lists(st.tuples(st.integers(-3, 3), st.integers(-2, 2)), min_size=3, max_size=12), st.booleans())
def test_regions_of_tied_decimals_equal_those_in_fractions(pairs, on_a_line):
    points = (np.array([(x, 2 * x if on_a_line else y) for x, y in pairs]) / 10 + 0.3).round(1)
    for count in range(1, len(points) + 1):
        corners = dv.depth_region(points, count / len(points))
        assert sorted(map(tuple, corners.tolist())) == sorted(naive_region(points.tolist(), count))


CLOUDS = {
    "general": gaussian(0, 1500, 2),
    "rounded": gaussian(1, 1500, 2).round(1),
    "grid": tied_grid(2, 200, 2, 6).astype(float),
    "skewed": gaussian(3, 300, 2) ** 3 * [1e-6, 1e6],
    "offset": (gaussian(4, 300, 2) + [5e5, 5e6]).round(2),
    "far": np.r_[gaussian(5, 100, 2), [[1e150, -1e150]] * 3],
}


@pytest.mark.parametrize("name", CLOUDS)
@pytest.mark.parametrize("level", [0.05, 0.2, 0.35])
def test_depth_passes_the_level_just_inside_every_edge_and_not_just_outside(name, level):
    points = CLOUDS[name]
    corners = dv.depth_region(points, level)
    ahead = np.roll(corners, -1, axis=0)
    centre = corners.mean(axis=0)
    spokes, next_spokes = corners - centre, ahead - centre
    assert len(corners) > 2 and (spokes[:, 0] * next_spokes[:, 1] > spokes[:, 1] * next_spokes[:, 0]).all()
    outline = np.r_[spokes, (spokes + next_spokes) / 2]
    assert (dv.depth(points, "halfspace", centre + outline * (1 - 1e-6)) >= level).all()
    assert (dv.depth(points, "halfspace", centre + outline * (1 + 1e-6)) < level).all()


def test_a_huge_value_does_not_send_the_other_rows_to_exact_arithmetic(monkeypatch):
    sizes = []
    heights = Plane.heights
    monkeypatch.setattr(
        Plane, "heights", lambda plane, line, sites: sizes.append(len(sites)) or heights(plane, line, sites)
    )
    dv.depth_region(np.r_[gaussian(0, 1000, 2), [[1e37, 1e37]]], 0.25)
    assert np.mean(sizes) < 50


def test_the_tukey_median_of_the_stars_is_deeper_than_any_star():
    stars = dv.example("stars")
    median = dv.tukey_median(stars)
    assert dv.depth(stars, "halfspace").max() == 18 / 47
    assert dv.depth(stars, "halfspace", median)[0] == 19 / 47
    assert dv.depth_region(stars, 20 / 47).shape == (0, 2)


def test_the_median_of_flat_clouds():
    assert dv.tukey_median([[1, 2]] * 4).tolist() == [1, 2]
    assert dv.tukey_median([[0, 0], [1, 1], [2, 2], [9, 9]]).tolist() == [1.5, 1.5]
    assert dv.tukey_median([[0, 0], [3, 0], [0, 3]]).tolist() == [1, 1]


def test_bad_input_names_its_cause():
    points = gaussian(0, 9, 2)
    for call, cause in (
        (lambda: dv.depth_region(points, 0), "above 0"),
        (lambda: dv.depth_region(points, 3), "at most 1"),
        (lambda: dv.depth_region(points, "deep"), "finite number"),
        (lambda: dv.depth_region(points[:2], 0.1), "at least 3"),
        (lambda: dv.tukey_median(gaussian(0, 9, 4)), "two or three columns, not 4"),
        (lambda: dv.tukey_median([[0, np.nan]] * 4), "missing"),
        (lambda: dv.example("moons"), "choose from faithful"),
    ):
        with pytest.raises(dv.InputError, match=cause):
            call()


def test_changing_an_example_does_not_change_the_next():
    dv.example("stars").points[:] = 0
    assert dv.example("stars").points.all()
