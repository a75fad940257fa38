"""The sweep from four dimensions up, which simplicial and halfspace depth share."""

from collections.abc import Iterator

from depthviz.depths.base import EXACT_STAGE, BoundDepth
from depthviz.depths.geometry.sweeps.hyperspace import MOST_RANK, missing_polynomial, pivot_sets
from depthviz.support.arrays import Ints
from depthviz.support.parallel import Workers, spans

SWEEPS = tuple(range(1, MOST_RANK + 1))
_JOB = 1e6  # vectors that one job sorts: about a tenth of a second


def missing_polynomials(depth: BoundDepth, sites: Ints, workers: Workers) -> Iterator[Ints]:
    """Each site's polynomial, which counts the subsets that miss it."""
    parts = spans(max(pivot_sets(depth.frame), 1), _JOB / depth.frame.sample_sites)
    results = workers.map(_sweep, depth, [(site, part) for site in sites.tolist() for part in parts], EXACT_STAGE)
    for _ in sites:
        yield sum((next(results) for _ in parts[1:]), next(results))


def _sweep(depth: BoundDepth, job: tuple[int, range]) -> Ints:
    return missing_polynomial(depth.frame, *job)
