"""Past three columns: the exact sweep, and the depths for wide tables beside the peer."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import depthviz as dv
from benchmarks import peer
from benchmarks.measure import Row, in_turns, seconds
from benchmarks.speed import gaussian
from depthviz.datasets.bundled import load_example


def rows() -> Iterator[Row]:
    points = gaussian(50, 4)
    sweep, enumeration = in_turns([partial(dv.depth, points, exact_method=own) for own in ("sweep", "enumeration")], 2)
    ratio = enumeration / sweep
    yield Row("Exact depth, 4D, n = 50", "10× enumeration", f"{ratio:.0f}× ({sweep:.2f} s)", ratio >= 10)
    iris = load_example("iris", ("sepal_length", "sepal_width", "petal_length", "petal_width")).points
    spent = seconds(lambda: dv.depth(iris), 1)
    yield Row("All depths of iris's four columns", "within 30 s", f"{spent:.0f} s", spent <= 30)
    table = gaussian(2000, 10)
    for kind, options in {"mahalanobis": {}, "spatial": {"mah_estimate": "none"}, "projection": {}}.items():
        theirs = partial(peer.in_python(kind), table[:50], table, **options)
        ours = seconds(partial(dv.depth, table, kind), 2)
        own = dv.depth(table, kind)[:50]
        their = theirs()
        values = f"differ by at most {np.abs(own - their).max():.0e}, correlation {np.corrcoef(own, their)[0, 1]:.3f}"
        times = f"{ours:.3f} s against the peer's {40 * seconds(theirs, 1):.2g} s"
        yield Row(f"All {kind} depths, 10D, n = 2,000", "", f"{times}; values {values}", None)
