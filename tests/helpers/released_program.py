"""A program written against the release ecbbb58. files/released.json holds what it printed there."""

import contextlib
import inspect
import io
import json
from importlib.metadata import entry_points
from pathlib import Path

import numpy as np

import depthviz as dv

FAITHFUL = str(Path(__file__).parents[2] / "assets" / "faithful.csv")
PLANE, SPACE, WIDE = (np.random.RandomState(0).normal(size=shape) for shape in ((300, 2), (60, 3), (60, 4)))
KINDS = ("simplicial", "burr", "majority", "oja", "likelihood", "halfspace")
TASKS = {
    "median": dv.Median(),
    "near median": dv.Median(0.3, True),
    "deepest": dv.Deepest(4),
    "shallowest": dv.Shallowest(4, 0.05),
    "ranking": dv.Ranking([3, 290, 7]),
    "threshold": dv.Threshold(0.95, True),
    "lstatistic": dv.LStatistic(np.arange(300) < 3, 0.1),
}


def summary(run):
    return [run.selected.tolist(), len(run.rounds), int(run.pulls.sum()), int(run.exact.sum()), round(run.cost)]


def runs():
    found = {
        f"{name}, {schedule}": summary(dv.solve(PLANE, task, "simplicial", 0.05, 3, schedule))
        for name, task in TASKS.items()
        for schedule in ("tight", "paper", "experiment")
    }
    found |= {f"{kind} in 3D": summary(dv.solve(SPACE, kind=kind, seed=1)) for kind in KINDS}
    found["4D"] = summary(dv.solve(WIDE, dv.Median(0.02)))
    found["enumeration"] = summary(dv.solve(SPACE, exact_method="enumeration", switch=0.5))
    return found


def numbers():
    return {
        **{kind: dv.depth(PLANE, kind, PLANE[:2]).tolist() for kind in KINDS},
        "counts": dv.simplicial_counts(SPACE)[:3].tolist(),
        "bound": [dv.median_cost_bound(dv.depth(PLANE), 0.01, 1e4)],
        "read": dv.read_points(FAITHFUL, ["waiting"]).points[:2, 0].tolist(),
    }


def signatures():
    """Each export's parameters, with their kinds. Protocols have none."""
    protocols = ("Depth", "Schedule", "Task")
    return {
        name: [f"{p.name}: {p.kind.name}" for p in inspect.signature(getattr(dv, name)).parameters.values()]
        for name in dv.__all__
        if callable(getattr(dv, name)) and name not in (*protocols, "InputError")
    } | {name: [method for method in vars(getattr(dv, name)) if not method.startswith("_")] for name in protocols}


def json_keys():
    main = entry_points(group="console_scripts")["depthviz"].load()
    keys = {}
    for command in ("median", "deepest", "shallowest", "ranking", "threshold", "lstatistic", "depth", "outliers"):
        with contextlib.redirect_stdout(io.StringIO()) as out:
            main([command, FAITHFUL, "--json"])
        keys[command] = " ".join(json.loads(out.getvalue()))
    return keys
