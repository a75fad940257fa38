"""What the browser computes in a lesson, against the library and against implementations that share no code with it."""

import itertools
import json
import math

import numpy as np
import pytest
from clouds import tied_grid
from scipy import stats

import depthviz as dv
from depthviz.app.learn import demos, inference, robustness
from depthviz.app.learn.strategies import MEANS
from depthviz.bandit.engine.intervals import kl_interval
from depthviz.covariance import mcd
from depthviz.summaries import two_samples
from depthviz.support.parallel import Workers
from depthviz.web import bundle

DELTA = 0.05


@pytest.fixture
def compute(browser):
    """Maps a function over some inputs, with a module's exports as `m`."""
    with browser.new_page() as page:
        yield lambda module, function, inputs: page.evaluate(
            f"(inputs) => {{ const m = {bundle.script(f'course/maths/{module}.js')}; return inputs.map({function}); }}",
            inputs,
        )


def test_depths_and_centres_equal_the_librarys(compute):
    clouds = [(tied_grid(seed, 14, 2, 2 + seed % 5) / 10 + 0.3).round(1) for seed in range(30)]
    clouds += [demos.DOZEN, np.ones((5, 2)), np.c_[range(6), range(6)] / 10]
    for bad, count in itertools.product(robustness.arrangements(robustness.FAR).values(), (5, 14, 21)):
        clouds.append(np.r_[bad[:count], robustness.CLEAN[count:]])
    function = """(points) => ({
        triangles: points.map((point) => m.trianglesHolding(points, point).length),
        sides: points.map((point) => m.emptiestSide(points, point)),
        counts: points.map((point) => m.tukeyCount(points, point)),
        centres: [m.meanOf, m.coordinateMedian, m.tukeyMedian, m.simplicialMedian].map((centreOf) => centreOf(points)),
    })"""
    for points, found in zip(clouds, compute("depths", function, [cloud.tolist() for cloud in clouds]), strict=True):
        assert found["triangles"] == dv.simplicial_counts(points).tolist()
        counts = np.rint(dv.depth(points, "halfspace") * len(points))
        assert found["counts"] == counts.tolist()
        for point, count, side in zip(points, counts, found["sides"], strict=True):
            normal = [math.cos(side["angle"]), math.sin(side["angle"])]
            assert side["count"] == count == ((points - point) @ normal >= 0).sum()
        assert np.allclose(found["centres"], list(robustness.centres(points).values()), atol=1e-4)


def test_ellipses_equal_the_librarys(compute):
    clumps = itertools.product((1, 12, 20), ([3, -2], [9.5, -3.5], [-3, 3.5]))
    clouds = [np.r_[robustness.CLUMP[:size] + place, robustness.ORDINARY] for size, place in clumps]
    function = """([points, rawCutoff]) => {
        const fits = [new m.Ellipse(points), m.minimumCovarianceDeterminant(points, 0.9, rawCutoff)];
        return fits.map((ellipse) => points.map((point) => ellipse.distance(point)));
    }"""
    inputs = [[cloud.tolist(), robustness.mcd_cutoffs(len(cloud))["raw"]] for cloud in clouds]
    for points, distances in zip(clouds, compute("ellipses", function, inputs), strict=True):
        robust = dv.mcd(points)
        assert np.allclose(distances, [mcd.classical(points).distances(points), robust.distances])
        assert robustness.mcd_cutoffs(len(points))["final"] == robust.cutoff


def test_the_kl_interval_equals_the_engines(compute):
    means = np.linspace(0, 1, 21)
    found = compute("intervals", f"(mean) => m.klInterval(mean, 40, {DELTA})", means.tolist())
    assert np.allclose(np.transpose(found), kl_interval(means, math.log(2 / DELTA) / 40), atol=1e-6)


def bounds(rewards):
    """Each arm's estimate, lower bound and upper bound after 1, 2, … pulls."""
    t = np.arange(1, rewards.shape[1] + 1)
    means = rewards.cumsum(axis=1) / t
    radii = np.sqrt(np.log(4 * len(rewards) * t**2 / DELTA) / (2 * t))
    return means, means - radii, means + radii


def uniform(rewards):
    means, lower, upper = bounds(rewards)
    t = np.flatnonzero(np.sort(upper, axis=0)[-2] < lower.max(axis=0))[0]
    return {"best": means[:, t].argmax(), "pulls": [t + 1] * len(rewards)}


def elimination(rewards):
    _, lower, upper = bounds(rewards)
    pulls = np.zeros(len(rewards), int)
    alive = np.arange(len(rewards))
    while len(alive) > 1:
        t = pulls[alive[0]]
        pulls[alive] += 1
        alive = alive[upper[alive, t] >= lower[alive, t].max()]
    return {"best": alive[0], "pulls": pulls.tolist()}


def lucb(rewards):
    tables = bounds(rewards)
    arms = np.arange(len(rewards))
    pulls = np.ones(len(rewards), int)
    while True:
        means, lower, upper = (table[arms, pulls - 1] for table in tables)
        leader = means.argmax()
        upper[leader] = -np.inf
        if upper.max() < lower[leader]:
            return {"best": leader, "pulls": pulls.tolist()}
        pulls[[leader, upper.argmax()]] += 1


def halving(rewards, luck, budget):
    pulls = [0] * len(rewards)
    alive = list(range(len(rewards)))
    stages = math.ceil(math.log2(len(alive)))
    for _ in range(stages):
        each = budget // (stages * len(alive))
        paid = {arm: rewards[arm, pulls[arm] : pulls[arm] + each].sum() for arm in alive}
        pulls = [count + each * (arm in alive) for arm, count in enumerate(pulls)]
        alive = sorted(alive, key=lambda arm: (paid[arm], luck[arm]))[len(alive) // 2 :]
    return {"best": alive[0], "pulls": pulls}


@pytest.mark.parametrize("means", [MEANS, [0.3, 0.9, 0.7, 0.02, 0.6]])
def test_the_four_textbook_algorithms_equal_independent_ones_on_the_same_rewards(compute, means):
    function = f"""(seed) => {{
        const rewards = new m.Rewards({means}, seed);
        const outcomes = [m.uniformSampling, m.successiveElimination, m.lucb].map((rule) => rule(rewards, {DELTA}));
        outcomes.push(m.successiveHalving(rewards, 100));
        for (const arm of rewards.arms) rewards.total(arm, 12000);
        const totals = rewards.totals.map((own) => own.slice(0, 12001));
        return JSON.stringify({{ outcomes, totals, luck: rewards.luck }});
    }}"""
    for found in map(json.loads, compute("textbook", function, list(range(8)))):
        rewards = np.diff(found["totals"])
        assert np.allclose(rewards.mean(axis=1), means, atol=0.02)
        assert found["outcomes"] == [
            uniform(rewards),
            elimination(rewards),
            lucb(rewards),
            halving(rewards, found["luck"], 100),
        ]


def test_the_dd_plot_and_its_statistic_equal_the_librarys(compute):
    pairs = [(inference.FIRST, (inference.SECOND * width + [shift, 0]).round(2)) for shift, width in ((0, 1), (1, 2))]
    function = (
        "(groups) => [m.depthsInBoth(groups).flat(), m.statisticsOf(m.rankScores(groups.flat()), groups[0].length)]"
    )
    for pair, (depths, statistic) in zip(pairs, compute("samples", function, np.array(pairs).tolist()), strict=True):
        test = dv.two_sample_test(*pair, permutations=1)
        scores = two_samples.rank_scores(np.vstack(pair), "halfspace", Workers())
        expected = two_samples.statistics_of(np.arange(len(scores))[None] < len(pair[0]), scores)[0]
        assert np.allclose(depths, test.depths) and statistic == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("freedom", [3, 5, math.inf])
def test_the_efficiency_lessons_samples_have_their_distribution_and_the_librarys_centres(compute, freedom):
    function = f"(seed) => m.sampleOf(seed, 40, {str(freedom).replace('inf', 'Infinity')})"
    samples = np.array(compute("samples", function, list(range(100))))
    law = stats.norm() if freedom == math.inf else stats.t(freedom)
    assert stats.kstest(samples[:, :, 0].ravel(), law.cdf).pvalue > 0.01
    function = "(points) => [m.meanOf, m.coordinateMedian, m.tukeyMedian, m.simplicialMedian].map((of) => of(points))"
    for sample, found in zip(samples, compute("depths", function, samples[:5].tolist()), strict=False):
        assert np.allclose(found, list(robustness.centres(sample).values()), atol=1e-4)
