"""A run as one JSON file: its data, settings and rounds. The format is described in docs/files.md."""

import base64
import dataclasses
import hashlib
import json
import math
import os
import zlib
from typing import Any

import numpy as np

from depthviz.bandit.engine.protocols import Tie
from depthviz.bandit.engine.records import Contest, Round, Run, Setup
from depthviz.bandit.engine.tasks import TASKS
from depthviz.cloud import Cloud, plain_cloud
from depthviz.io import limits
from depthviz.support import checks
from depthviz.support.arrays import Array
from depthviz.support.checks import InputError
from depthviz.support.files import check_format, check_target, write_file

FORMAT = "depthviz-run"
VERSION = 2
_ROUND_ARRAYS = ("active", "estimate", "lower", "upper", "accepted", "rejected", "samples", "boundaries", "group")
_SETTINGS = ("kind", "delta", "seed", "schedule", "exact_method", "switch", "exact_cost", "exact_is_shared", "strategy")


def is_run_file(data: bytes) -> bool:
    return f'"{FORMAT}"'.encode() in data[:200] and data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def write_run(run: Run, path: str | os.PathLike[str]) -> None:
    if type(run.setup.task) not in TASKS.values():
        raise InputError("A run of your own task cannot be saved, since a file cannot hold its rule. A schedule can.")
    cloud = run.setup.cloud or plain_cloud(run.setup.points)
    check_target(path, cloud.file)
    check_format(path, ".json")
    write_file(path, save_run(run, cloud))


def save_run(run: Run, cloud: Cloud) -> bytes:
    task = run.setup.task
    content = {
        "data": {
            "name": cloud.name,
            "columns": cloud.columns,
            "labels": cloud.labels,
            "rows": _pack(cloud.rows),
            "points": _pack(cloud.points),
            **({"logs": cloud.logs} if cloud.logs else {}),
        },
        "question": {
            "name": run.task.name,
            **{field.name: np.asarray(getattr(task, field.name)).tolist() for field in dataclasses.fields(task)},
        },
        "settings": {name: getattr(run.setup, name) for name in _SETTINGS},
        "rounds": [_stored_round(step) for step in run.rounds],
    }
    return json.dumps({"format": FORMAT, "version": VERSION, "sha256": _digest(content), "run": content}).encode()


def open_run(data: bytes) -> tuple[Run, Cloud]:
    """The run just as it was stored. Nothing is computed again."""
    try:
        file = json.loads(data)
    except (ValueError, RecursionError):
        file = None
    if not isinstance(file, dict) or file.get("format") != FORMAT:
        problem = "is damaged: its JSON is cut short or broken" if is_run_file(data) else "is not a saved depthviz run"
        raise InputError(f"The file {problem}.")
    version = file.get("version")
    if isinstance(version, int) and version > VERSION:
        raise InputError(f"This run was saved in format {version} by a newer depthviz: upgrade to open it.")
    if version not in (1, VERSION) or file.get("sha256") != _digest(file.get("run")):
        raise InputError("The saved run is damaged: its content does not match its checksum.")
    try:
        return _build(_from_version_1(file["run"]) if version == 1 else file["run"])
    except (KeyError, TypeError, ValueError, IndexError, AttributeError, zlib.error):
        raise InputError("The saved run is damaged: its parts do not fit together.") from None


def _from_version_1(content: dict[str, Any]) -> dict[str, Any]:
    """Migrate a run of version 1, which had one strategy and so no contests."""
    rounds = [step | {"contest": None} for step in content["rounds"]]
    return content | {"settings": content["settings"] | {"strategy": "elimination"}, "rounds": rounds}


def _build(content: dict[str, Any]) -> tuple[Run, Cloud]:
    data = content["data"]
    question = dict(content["question"])
    points = checks.as_points(_unpack(data["points"]))
    labels = [str(label) for label in data["labels"]] if data["labels"] else None
    cloud = Cloud(
        points, [str(name) for name in data["columns"]], _unpack(data["rows"]), labels, name=str(data["name"])
    )
    cloud = dataclasses.replace(cloud, logs=tuple(map(str, data.get("logs", ()))))
    task = TASKS[question.pop("name")](**question)
    task.check(len(points))
    run = Run(Setup(points=points, task=task, **content["settings"]), [_round(step) for step in content["rounds"]])
    active = np.arange(len(points))
    for step in run.rounds:
        if not np.array_equal(step.active, active) or {v.shape for v in (step.estimate, step.lower, step.upper)} != {
            active.shape
        }:
            raise ValueError
        points[step.samples]  # raises if a sample names no row
        if step.contest and not step.contest.wins.shape == step.contest.losses.shape == active.shape:
            raise ValueError
        active = np.setdiff1d(active, np.r_[step.accepted, step.rejected], assume_unique=True)
    if len(active) or points.shape != (len(cloud.rows), len(cloud.columns)) or len(labels or points) != len(points):
        raise ValueError
    return run, cloud


def _stored_round(step: Round) -> dict[str, Any]:
    stored = {name: _pack(value) if name in _ROUND_ARRAYS else value for name, value in vars(step).items()}
    if step.contest:
        parts = step.contest._asdict().items()
        stored["contest"] = {name: value if name == "opponent" else _pack(value) for name, value in parts}
    return stored


def _round(stored: dict[str, Any]) -> Round:
    fields: dict[str, Any] = stored | {name: _unpack(stored[name]) for name in _ROUND_ARRAYS if stored[name]}
    fields["ties"] = tuple(Tie(*tie) for tie in stored["ties"])
    if stored["value"]:
        fields["value"] = tuple(stored["value"])
    if contest := stored["contest"]:
        arrays = {name: _unpack(value) for name, value in contest.items() if name != "opponent"}
        fields["contest"] = Contest(opponent=int(contest["opponent"]), **arrays)
    return Round(**fields)


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _pack(array: Array | None) -> dict[str, Any] | None:
    if array is None:
        return None
    dtype = "<f8" if array.dtype.kind == "f" else "<i8"
    packed = zlib.compress(array.astype(dtype).tobytes(), 1)
    return {"dtype": dtype, "shape": list(array.shape), "zlib": base64.b64encode(packed).decode()}


def _unpack(stored: dict[str, Any]) -> Array:
    size = 8 * math.prod(stored["shape"])
    limits.check_unpacked(size)
    data = zlib.decompressobj().decompress(base64.b64decode(stored["zlib"]), size + 1)
    return np.frombuffer(data, {"<f8": "<f8", "<i8": "<i8"}[stored["dtype"]]).reshape(stored["shape"])
