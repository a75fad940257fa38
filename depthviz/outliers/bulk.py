"""One group of rows, fitted: how far a row lies from it, and how isolated."""

from typing import NamedTuple

import numpy as np

from depthviz.geometry.outlyingness import make_rulers, measure
from depthviz.geometry.subsets import sample_rows
from depthviz.outliers.clusters import thins_outwards
from depthviz.outliers.isolation import NEIGHBOURS, Isolation
from depthviz.outliers.neighbours import make_graph, sheet_share
from depthviz.outliers.projection import log_cutoff
from depthviz.outliers.rule import STRICTNESS, Context
from depthviz.outliers.space import Space, bent_space, fit_columns, linear_space, one_unit_space
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Work

FIT_ROWS = 20_000  # enough to fix any scale
LAYOUT_ROWS = 3000  # enough to see any group of 3%
FEWEST_FOR_GAPS = 50
_DIRECTIONS = 500
_SETTLED = 0.85  # the most that a settled row scores for being far


def at_most(rows: Floats, count: int, seed: int) -> Floats:
    return rows if len(rows) <= count else rows[sample_rows(len(rows), count, seed)]


def choose_space(rows: Floats, context: Context, work: Work) -> Space:
    """Columns are bent only if that leaves one bulk that thins outwards: a ring or a surface has no tails."""
    rows, seed = at_most(rows, FIT_ROWS, context.seed), context.seed
    columns = fit_columns(rows, seed)
    if context.lengths is not None:
        return one_unit_space(columns, context.lengths)
    space = bent_space(columns, rows, seed)
    graph = (
        make_graph(space.spread_out(at_most(rows, LAYOUT_ROWS, seed), seed), NEIGHBOURS, work)
        if space.is_bent
        else None
    )
    return space if graph and thins_outwards(graph) else linear_space(columns, rows, seed)


def _reference(space: Space, rows: Floats, context: Context) -> Floats:
    """The places that isolation is measured against: all of a scan, and as many as leave a surface thin.

    In a solid cloud more rows would only shrink the spacing, until its own outskirts looked isolated.
    """
    places = space.spread_out(rows, context.seed)
    while len(places) > LAYOUT_ROWS and context.lengths is None and sheet_share(places) < 0.3:
        size = max(LAYOUT_ROWS, len(places) // 8) if places.shape[1] <= 3 else LAYOUT_ROWS
        places = at_most(places, size, context.seed)
    return places


class Distance:
    """Projection outlyingness in a space, as a share of its usual cutoff."""

    def __init__(self, space: Space, rows: Floats, seed: int, work: Work) -> None:
        self.space = space
        places = space.spread_out(at_most(rows, FIT_ROWS, seed), seed)
        self._rulers = make_rulers(places, seed, work, directions=_DIRECTIONS)
        own = measure(self._rulers, places, work)
        # With few rows for each column, some direction makes any row stick out.
        self._limit = log_cutoff(own, STRICTNESS) * (1 + 2 * places.shape[1] / len(places))
        self.typical = max(float(np.median(own)), 0.5) / self._limit

    def score(self, places: Floats, work: Work) -> Floats:
        return measure(self._rulers, places, work) / self._limit


class Scores(NamedTuple):
    """`far` and `isolated` are 1 at their usual limits."""

    far: Floats
    isolated: Floats
    distance: Floats  # from the centre, as a multiple of the median row's


class Bulk:
    def __init__(self, space: Space, rows: Floats, context: Context, work: Work, *, gaps_only: bool) -> None:
        self.space, self._distance = space, Distance(space, rows, context.seed, work)
        wanted = gaps_only or (len(space.centre) > 1 and len(rows) >= FEWEST_FOR_GAPS)
        graph = make_graph(_reference(space, rows, context), NEIGHBOURS, work) if wanted else None
        self._isolation = Isolation(graph) if graph else None

    @property
    def sees_gaps(self) -> bool:
        return self._isolation is not None

    def score(self, rows: Floats, work: Work) -> Scores:
        places = self.space(rows)
        distance, pinned = self._distance.score(places, work), self.space.off_pins(rows) / 5
        if self._isolation is None:
            return Scores(np.maximum(distance, pinned), pinned, distance / self._distance.typical)
        isolated, anchors = self._isolation.score(places, work)
        # A row is far only as much as it is further out than the settled rows beside it, such as a lamp's arm.
        beside = np.zeros(len(rows))
        outer = np.flatnonzero((distance > _SETTLED / 2) & self._isolation.settled[anchors])
        beside[outer] = self._distance.score(self._isolation.places[anchors[outer]], work)
        far = distance / (1 + (beside / _SETTLED) ** 4) ** 0.25
        return Scores(np.maximum(far, pinned), np.maximum(isolated, pinned), distance / self._distance.typical)
