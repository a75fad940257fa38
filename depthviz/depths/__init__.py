"""One module for each notion of depth: how to sample it, and how to compute it exactly."""

from depthviz.depths.base import BoundDepth
from depthviz.depths.halfspace import Halfspace
from depthviz.depths.likelihood import Likelihood
from depthviz.depths.mahalanobis import Mahalanobis
from depthviz.depths.majority import Majority
from depthviz.depths.oja import Oja
from depthviz.depths.projection import Projection
from depthviz.depths.simplicial import Burr, Simplicial
from depthviz.depths.spatial import Spatial

DEPTHS: dict[str, type[BoundDepth]] = {
    "simplicial": Simplicial,
    "burr": Burr,
    "majority": Majority,
    "oja": Oja,
    "likelihood": Likelihood,
    "halfspace": Halfspace,
    "mahalanobis": Mahalanobis,
    "spatial": Spatial,
    "projection": Projection,
}


def depth_name(kind: str) -> str:
    """A depth's name as it stands within a sentence."""
    is_a_surname = kind in ("burr", "oja", "mahalanobis")
    return f"{kind.title() if is_a_surname else kind} depth"
