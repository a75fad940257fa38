import numpy as np
import pytest
from clouds import gaussian

from depthviz.depths import DEPTHS
from depthviz.depths.geometry.subsets import draw_subsets
from depthviz.support.parallel import Workers


@pytest.mark.parametrize(("kind", "d"), [("likelihood", 4), ("simplicial", 2)])
def test_batches_that_share_a_job_draw_what_each_would_alone(kind, d):
    """Seeded runs depend on it."""
    n = 5000
    depth = DEPTHS[kind](gaussian(0, n, d))
    batches = depth.batching.batches(300, n)
    assert len(depth.batching.jobs(300, n, (7, 1))) < len(batches)
    subsets = np.concatenate(
        [draw_subsets(n, depth.subset_size(d), len(span), (7, 1, k)) for k, span in enumerate(batches)]
    )
    totals, shown = depth.sample(np.arange(n), 300, (7, 1), Workers())
    np.testing.assert_allclose(totals, depth.score(depth.frame.rows[subsets], depth.frame.rows), rtol=1e-12)
    assert shown.tolist() == subsets[: len(shown)].tolist()
