import numpy as np
import pytest
from clouds import HARD, gaussian, tied_grid

import depthviz as dv
from depthviz.bandit.engine.intervals import kl_interval
from depthviz.depths import DEPTHS
from depthviz.support.parallel import Workers

SAMPLED = [name for name, kind in DEPTHS.items() if kind.sampled]


@pytest.mark.parametrize("kind", SAMPLED)
@pytest.mark.parametrize(("d", "cloud"), [(1, "grid"), (2, "grid"), (3, "binary"), (3, "decimals"), (4, "grid")])
def test_samplers_are_unbiased_on_tied_data(kind, d, cloud):
    points = HARD[cloud](1, 12, d)
    count = 40_000 if d in (2, 3) else 2500
    bound = DEPTHS[kind](points)
    mean = bound.sample(np.arange(12), count, (0, 1), Workers())[0] / count
    _, lower, upper = bound.to_depths(mean, *kl_interval(mean, 10 / count))
    truth = dv.depth(points, kind)
    assert ((lower <= truth) & (truth <= upper)).all()


def test_shown_samples_are_the_ones_counted():
    class Eight:
        def samples(self, number, n, delta):
            return 8 * number

        def interval(self, mean, samples, number, n, delta):
            return mean - 1, mean + 1

    points = tied_grid(0, 30, 2, 5)
    step = next(dv.rounds(points, schedule=Eight()))
    hits = sum(dv.simplicial_counts(points[subset], points) for subset in step.samples)
    assert (step.estimate * 8).tolist() == hits.tolist()


def test_majority_pays_for_every_point_a_sample_touches():
    run = dv.solve(gaussian(0, 500, 2), kind="majority")
    assert run.pulls.sum() >= 500 * run.rounds[-1].pulls and run.exact.all()
