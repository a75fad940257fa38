import pytest

import depthviz as dv
from depthviz.datasets.generators import generate
from depthviz.experiments.race import race


def test_the_race_charges_uniform_sampling_for_every_point_and_stops_it_at_its_best_round():
    run = dv.solve(generate("gaussian", 2000).points)
    uniform, elimination, champion = race(run.setup).lanes
    stopping_costs = [2000 * step.pulls + step.left * run.exact_cost for step in run.rounds if not step.exact]
    assert uniform.costs[-1] == pytest.approx(min(stopping_costs))
    assert champion.costs[-1] < elimination.costs[-1] == pytest.approx(run.cost)
    assert len(elimination.alive_at(elimination.costs[0] - 1, 2000)) == 2000
    assert champion.alive_at(run.cost, 2000).tolist() == run.selected.tolist()


def test_the_race_is_the_same_whichever_strategy_was_chosen():
    points = generate("gaussian", 40, 4).points
    one, other = (race(dv.solve(points, dv.Median(0.05), strategy=name).setup) for name in ("elimination", "champion"))
    assert [lane.costs for lane in one.lanes] == [lane.costs for lane in other.lanes]
