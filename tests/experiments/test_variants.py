import numpy as np
import pytest
from clouds import gaussian

import depthviz as dv
from depthviz import plots
from depthviz.io.saved_runs import open_run

POINTS = gaussian(0, 300, 2)


class Hoeffding:
    def __init__(self, shrink=1):
        self.shrink = shrink

    def samples(self, number, n, delta):
        return 40 * 2**number

    def interval(self, mean, samples, number, n, delta):
        half = np.sqrt(np.log(4 * n * number**2 / delta) / (2 * samples)) / self.shrink
        return mean - half, mean + half


def test_an_interval_that_is_too_narrow_is_caught():
    table = dv.compare(POINTS, {"valid": {"schedule": Hoeffding()}, "<b>narrow": {"schedule": Hoeffding(8)}}, seeds=8)
    assert (table["valid"].wrong, table["valid"].missed, table["<b>narrow"].missed) == (0, 0, 1)
    assert table["<b>narrow"].costs.max() < table["valid"].costs.min()
    assert str(table).splitlines()[2].split()[:2] == ["<b>narrow", "8"]
    assert "<b>" not in plots.compare_plot(table).data[0].x[-1]


def test_each_cost_is_that_of_solve_under_its_seed():
    shares = []
    variants = {"halfspace": {"kind": "halfspace"}, "top": {"task": dv.Deepest(3), "seed": 5}}
    table = dv.compare(POINTS, variants, seeds=2, delta=0.1, progress=lambda stage, done: shares.append(done))
    runs = [dv.solve(POINTS, dv.Deepest(3), delta=0.1, seed=seed) for seed in (5, 6)]
    assert table["top"].costs.tolist() == [run.cost / run.every_depth_cost for run in runs]
    assert table["halfspace"].wrong == table["top"].wrong == 0 and shares[-1] == 1


@pytest.mark.parametrize(
    ("variants", "cause"),
    [({}, "each name its keywords"), ({"a": {"shedule": 1}}, "'a' has shedule"), ({"b": {"delta": 2}}, "variant 'b'")],
)
def test_a_bad_variant_is_named(variants, cause):
    with pytest.raises(dv.InputError, match=cause):
        dv.compare(POINTS, variants)


def test_the_champion_warns_that_it_ignores_an_interval():
    with pytest.warns(UserWarning, match="ignores its interval"):
        dv.solve(POINTS, schedule=Hoeffding(), strategy="champion")


def test_a_run_with_ones_own_schedule_is_saved_whole(tmp_path):
    run = dv.solve(POINTS, schedule=Hoeffding())
    run.save(tmp_path / "run.json")
    opened, _ = open_run((tmp_path / "run.json").read_bytes())
    assert (opened.setup.schedule, opened.cost_by_round) == ("custom", run.cost_by_round)
    with pytest.raises(dv.InputError, match="Cannot write"):
        run.save(tmp_path / "no" / "run.json")


def test_a_wrong_answer_is_found():
    table = dv.compare(POINTS, {"hasty": {"schedule": Hoeffding(1000)}}, seeds=8)
    deepest = dv.solve(POINTS).selected.tolist()
    runs = [dv.solve(POINTS, schedule=Hoeffding(1000), seed=seed) for seed in range(8)]
    assert table["hasty"].wrong == np.mean([run.selected.tolist() != deepest for run in runs]) > 0
    assert table["hasty"].tests.tolist() == [run.cost for run in runs]


class RoughlyDeep:
    """The points of depth over 0.15, give or take epsilon."""

    epsilon = 0.05

    def decide(self, state):
        is_narrow = state.upper - state.lower < self.epsilon
        return dv.Decision(accept=is_narrow & (state.estimate > 0.15), reject=is_narrow & (state.estimate <= 0.15))


class Judged(RoughlyDeep):
    def __init__(self, slack):
        self.slack = slack

    def is_right(self, selected, depths):
        return depths[selected].min() >= 0.15 - self.slack


def test_a_tolerant_task_of_ones_own_is_judged_only_by_its_own_word():
    tasks = {"silent": RoughlyDeep(), "kept": Judged(0.05), "broken": Judged(-0.05)}
    table = dv.compare(POINTS, {name: {"task": task} for name, task in tasks.items()}, seeds=3)
    assert [table[name].wrong for name in tasks] == [None, 0, 1]
    assert "not judged" in str(table).splitlines()[1]
