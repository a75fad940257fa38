"""Results as the columns of a table."""

from typing import Any

import numpy as np

from depthviz.bandit.engine.records import Run
from depthviz.cloud import Cloud
from depthviz.planning.table_depths import Depths
from depthviz.support.arrays import Array


def depth_columns(cloud: Cloud, depths: Depths | None) -> dict[str, Array]:
    """The columns of depths and of their ranks.

    `depths` are those of the complete rows. The others' cells stay empty.
    """
    values = np.full(len(cloud.rows), np.nan)
    ranks = np.full(len(cloud.rows), None, object)
    if depths is not None:
        values[cloud.complete] = depths.values
        ranks[cloud.complete] = depths.ranks
    return {"depth": values, "depth_rank": ranks}


def answer_columns(run: Run, cloud: Cloud) -> dict[str, Any]:
    """Every row's part in a run's answer: by group or with the chosen rows first, and then by estimated depth."""
    is_chosen = np.isin(np.arange(run.n), run.selected)
    place = run.group if run.groups else ~is_chosen
    order = np.lexsort((-run.task.sign * run.last("estimate"), place))
    columns: dict[str, Array] = {"row": cloud.rows}
    if cloud.labels:
        columns["label"] = np.array(cloud.labels, object)
    columns |= {"group": run.group + 1} if run.groups else {"in_answer": is_chosen}
    columns |= {
        "depth_estimate": run.last("estimate"),
        "depth_lower": run.last("lower"),
        "depth_upper": run.last("upper"),
    }
    if run.value is not None:
        columns |= {"value": np.full(run.n, run.value), "epsilon": np.full(run.n, run.task.epsilon)}
    return {name: values[order] for name, values in columns.items()}
