"""Lessons on what depth is, and why its median is worth having."""

import math

from depthviz import api
from depthviz.ui.background import waiting
from depthviz.ui.display import widgets
from depthviz.ui.lessons import scenes
from depthviz.ui.lessons.words import Words, drawn_scene


def what_is_depth() -> Words:
    points = scenes.DOZEN
    n = len(scenes.DOZEN)
    triangles = math.comb(n, 3)
    widgets.show("probe", "probe", points=points.tolist(), probe=[2.2, 4.0], triangles=triangles)
    outside, middle = api.simplicial_counts(points, [[9.5, 6.5], [5.1, 3.8]])
    best = api.simplicial_counts(points).max()
    return Words(
        f"Any three of these {n} points make a triangle: {triangles} in all. The **depth** of a place is the share of "
        "the triangles that hold it.\n\nThe deepest data point is the **simplicial median**. A *simplex* is a "
        "triangle in 2D and a tetrahedron in 3D.",
        "How many triangles hold the probe in the top right corner?",
        ["None", "A few", "About half"],
        "None",
        f"Outside the points' outline, {outside} triangles can reach it. Near the middle {middle} do. The deepest data "
        f"point has {best}, since a triangle holds its own corners too.",
        drawn_scene(points),
    )


def why_not_the_mean() -> Words:
    clean = scenes.CLEAN.tolist()
    scatter = scenes.SCATTER.tolist()
    far = scenes.FAR.tolist()
    widgets.show("centres", "centres", {"points": widgets.nothing}, points=clean, scatter=scatter, far=far)
    arrangements = (scenes.IN_A_CLUMP, scenes.ON_A_RAY, scenes.ALL_EQUAL)
    loose, on_a_ray, equal = waiting.need(
        "breakdown", lambda job: list(map(scenes.breakdown_counts, arrangements)), "Preparing the lesson"
    )
    mean, by_axis, simplicial = (loose[name] for name in ("Mean", "Coordinate-wise median", "Simplicial median"))
    choices = {"Two or three": 2.5, "About a quarter": len(clean) / 4, "About half": len(clean) / 2}
    return Words(
        "Drag the bad point: the **mean** follows it, and the medians hardly move. Then add more bad points.\n\n"
        "Now rotate and shear. A good centre moves with the cloud, so its *slip* stays 0. The coordinate-wise "
        "median slips, because it depends on the axes.",
        "In a loose clump far away, how many bad points carry off the medians?",
        list(choices),
        min(choices, key=lambda choice: abs(choices[choice] - by_axis)),
        f"In such a clump, {mean} of the {len(clean)} carries off the mean, {by_axis} the coordinate-wise median and "
        f"{simplicial} the simplicial one. Placed with care, far fewer take that one: "
        f"{on_a_ray['Simplicial median']} along one ray, or {equal['Simplicial median']} that are exactly equal.",
        drawn_scene(widgets.reported("centres", "points") or scenes.spoiled(1)),
    )
