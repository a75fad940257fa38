import numpy as np
import pytest
from clouds import gaussian

import depthviz as dv
from depthviz.bandit.engine.records import Run
from depthviz.bandit.theory.verdict import judge


@pytest.mark.parametrize(
    "task",
    [
        dv.Median(),
        dv.Deepest(5, 0.01),
        dv.Ranking([10, 290]),
        dv.Threshold(0.2, epsilon=0.01),
        dv.LStatistic(np.arange(300) == 0, 0.01),
    ],
)
def test_the_verdict_tells_right_from_wrong(task):
    points = gaussian(0, 300, 2)
    run = dv.solve(points, task)
    depths = dv.depth(points)
    right = judge(run, depths)
    wrong = judge(Run(run.setup, run.rounds), depths[::-1] / 2)
    assert (right.right, right.misses, wrong.right) == (True, 0, False)
    assert wrong.misses > 0
