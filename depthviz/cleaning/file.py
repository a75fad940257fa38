"""The decisions file. docs/files.md has its format."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np

from depthviz.cleaning.steps import ON_COLUMNS, ON_ROWS, Step
from depthviz.io import limits
from depthviz.io.tables.table import ReadOptions
from depthviz.support.arrays import Ints
from depthviz.support.checks import InputError
from depthviz.support.wording import encodable, listed, shortened

FORMAT = "depthviz-decisions"
VERSION = 1
_KEYS = {
    "keep": {"rows"},
    "drop": {"rows"},
    "set": {"rows", "column", "value"},
    "missing": {"column", "value"},
    "real": {"column", "value"},
}
_MOST_ROWS = 10**12  # far past any table, and safe in 64 bits


@dataclass(frozen=True, kw_only=True)
class Judging:
    """How the table was read and judged, so that the same rows are flagged again. None leaves a choice open."""

    columns: list[str] | None = None
    missing: str | None = None
    rule: str | None = None
    strictness: float | None = None
    group: str | None = None
    reading: ReadOptions = field(default_factory=ReadOptions)


class Decisions(NamedTuple):
    steps: Sequence[Step]
    unreviewed: str | None = None  # "keep" or "drop"; None if nobody has said
    judging: Judging = Judging()


def save_decisions(decisions: Decisions) -> bytes:
    """With a step on each line, so that it can be read and edited by hand."""
    settings = asdict(decisions.judging)
    settings |= settings.pop("reading")
    head = {"format": FORMAT, "version": VERSION, "unreviewed": decisions.unreviewed, "settings": _given(settings)}
    steps = ",\n".join(f"  {json.dumps(_written(step))}" for step in decisions.steps)
    return f'{json.dumps(_given(head))[:-1]}, "steps": [\n{steps}\n]}}\n'.encode()


def merged(own: Sequence[Step], opened: Sequence[Step]) -> list[Step]:
    """The steps of a file come last, so they win. No step is lost, and none is taken twice."""
    in_file = {json.dumps(_written(step)) for step in opened}
    return [*(step for step in own if json.dumps(_written(step)) not in in_file), *opened]


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _written(step: Step) -> dict[str, Any]:
    written: dict[str, Any] = {"do": step.do}
    if step.do in ON_ROWS:
        written |= (
            {"row": int(step.rows[0])} if step.do == "set" and len(step.rows) == 1 else {"rows": step.rows.tolist()}
        )
    if step.column:
        written |= {"column": step.column, "value": None if math.isnan(step.value) else step.value}
    if step.note:
        written["note"] = step.note
    if step.do in ON_ROWS and step.marks is not None:
        written["marks"] = step.marks.tolist()
    return written


def open_decisions(data: bytes) -> Decisions:
    """All of the file is checked before any of it is used."""
    limits.check_bytes(len(data))
    try:
        content = json.loads(data)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"The decisions file is damaged: it is not valid JSON{where}.") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f'This is no decisions file: it lacks "format": "{FORMAT}".')
    if type(content.get("version")) is not int or content["version"] != VERSION:
        version = shortened(str(content.get("version")), most=20)
        raise InputError(f"The decisions file has version {version}, and this depthviz reads version {VERSION}.")
    try:
        return _decisions(content)
    except InputError as error:
        raise InputError(f"The decisions file is damaged: {error}.") from None


def _decisions(content: dict[str, Any]) -> Decisions:
    _check_keys(content, needed={"format", "version", "steps"}, optional={"unreviewed", "settings"}, what="it")
    if content.get("unreviewed") not in (None, "keep", "drop"):
        raise InputError('"unreviewed" must be "keep" or "drop"')
    if not isinstance(content["steps"], list):
        raise InputError('"steps" must be a list')
    steps = [_step(step, f"step {number}") for number, step in enumerate(content["steps"], 1)]
    return Decisions(steps, content.get("unreviewed"), _judging(content.get("settings", {})))


def _check_keys(given: dict[str, Any], *, needed: set[str], optional: set[str], what: str) -> None:
    if lacking := sorted(needed - given.keys()):
        raise InputError(f'{what} lacks "{lacking[0]}"')
    if unknown := sorted(given.keys() - needed - optional):
        raise InputError(f'{what} has the unknown key "{shortened(unknown[0])}"')


def _step(given: Any, what: str) -> Step:
    do = given.get("do") if isinstance(given, dict) else None
    if not isinstance(do, str) or do not in _KEYS:
        raise InputError(f'{what} must have a "do" of {listed(list(_KEYS))}')
    if "row" in given and "rows" not in given:
        given = {name: value for name, value in given.items() if name != "row"} | {"rows": [given["row"]]}
    _check_keys(given, needed={"do", *_KEYS[do]}, optional={"note", "marks"}, what=what)
    rows = _whole_numbers(given.get("rows", []), low=1, problem=f"the rows of {what} must be whole numbers from 1")
    marks = None
    if "marks" in given:
        marks = _whole_numbers(given["marks"], low=0, problem=f"the marks of {what} must be whole numbers")
        if len(marks) != len(rows):
            raise InputError(f"{what} must have one mark for each row")
    column, note, value = given.get("column", ""), given.get("note", ""), given.get("value")
    if not isinstance(column, str) or not isinstance(note, str):
        raise InputError(f"the column and the note of {what} must be text")
    if not _is_number(value) and (value is not None or do in ON_COLUMNS):
        raise InputError(f"the value of {what} must be a finite number{'' if do in ON_COLUMNS else ' or null'}")
    return Step(do, rows, encodable(column), math.nan if value is None else float(value), encodable(note), marks)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1.7e308


def _whole_numbers(given: Any, *, low: int, problem: str) -> Ints:
    if not isinstance(given, list) or not all(type(value) is int and low <= value < _MOST_ROWS for value in given):
        raise InputError(problem)
    return np.array(given, np.int64)


def _judging(given: Any) -> Judging:
    reading = {option.name for option in fields(ReadOptions)}
    types = dict.fromkeys([*reading, "missing", "rule", "group"], (str,))
    kinds: dict[str, tuple[type, ...]] = {
        **types,
        "columns": (list,),
        "strictness": (int, float),
        "header": (bool,),
        "skip": (int,),
    }
    if not isinstance(given, dict):
        raise InputError('"settings" must be an object')
    _check_keys(given, needed=set(), optional=set(kinds), what='"settings"')
    for name, value in given.items():
        if type(value) not in kinds[name] or (name == "columns" and not all(isinstance(part, str) for part in value)):
            raise InputError(f'the setting "{name}" has a value of the wrong kind')
    options = ReadOptions(**{name: value for name, value in given.items() if name in reading})
    return Judging(**{name: value for name, value in given.items() if name not in reading}, reading=options)
