"""The decisions file. docs/files.md has its format."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from depthviz.cleaning.base_step import Step
from depthviz.cleaning.fields import Fields
from depthviz.cleaning.steps import STEPS
from depthviz.io import limits
from depthviz.io.reader import Reading
from depthviz.io.tables.table import ReadOptions
from depthviz.outliers.finding import RULES
from depthviz.support.checks import InputError
from depthviz.support.wording import listed, shortened

FORMAT = "depthviz-decisions"
VERSION = 3
MOST_STEPS = 100_000  # they take some ten seconds to apply
_MOST_SKIPPED = 10**9  # lines; more than a file within the limit can have


@dataclass(frozen=True, kw_only=True)
class Decisions:
    """Steps, with the settings under which the same rows are flagged again. None leaves a setting open."""

    steps: Sequence[Step] = ()
    unreviewed: str | None = None  # "keep" or "drop"
    table: str = ""  # the name of the file that they were made on
    reading: Reading = field(default_factory=Reading)
    rule: str | None = None
    strictness: float | None = None
    group: str | None = None


def save_decisions(decisions: Decisions) -> bytes:
    """The file's bytes, with a step on each line, so that it can be read and edited by hand."""
    settings = written_reading(decisions.reading)
    settings |= {"rule": decisions.rule, "strictness": decisions.strictness, "group": decisions.group}
    head = {"format": FORMAT, "version": VERSION, "table": decisions.table or None}
    head |= {"unreviewed": decisions.unreviewed, "settings": _given(settings)}
    steps = ",\n".join(f"  {step_text(step)}" for step in decisions.steps)
    return f'{json.dumps(_given(head), ensure_ascii=False)[:-1]}, "steps": [\n{steps}\n]}}\n'.encode(errors="replace")


def written_reading(reading: Reading) -> dict[str, Any]:
    columns = list(reading.columns) if isinstance(reading.columns, tuple) else reading.columns or None
    chosen = {"columns": columns, "missing": reading.missing, "label": reading.label}
    return _given(chosen | asdict(reading.options))


def step_text(step: Step) -> str:
    return json.dumps(_given({"do": step.do, "note": step.note or None}) | step.written(), ensure_ascii=False)


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def open_decisions(data: bytes) -> Decisions:
    """Read a file of any version. All of it is checked before any of it is used."""
    limits.check_bytes(len(data), what="decisions file")
    try:
        content = json.loads(data)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"The decisions file is damaged: it is not valid JSON{where}.") from None
    return read_decisions(content)


def read_decisions(content: Any) -> Decisions:
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f'This is no decisions file: it lacks "format": "{FORMAT}".')
    if type(content.get("version")) is not int or content["version"] not in range(1, VERSION + 1):
        version = shortened(str(content.get("version")), most=20)
        raise InputError(f"The decisions file has version {version}, and this depthviz reads versions 1 to {VERSION}.")
    if isinstance(content.get("steps"), list) and len(content["steps"]) > MOST_STEPS:
        raise InputError(f"The decisions file has {len(content['steps']):,} steps, past the limit of {MOST_STEPS:,}.")
    try:
        return _decisions(Fields(content, "it", version=content["version"]))
    except InputError as error:
        raise InputError(f"The decisions file is damaged: {error}.") from None


def _decisions(fields: Fields) -> Decisions:
    fields.take("format")
    fields.take("version")
    unreviewed, steps = fields.take("unreviewed", None), fields.take("steps")
    if unreviewed not in (None, "keep", "drop"):
        raise InputError('"unreviewed" must be "keep" or "drop"')
    if not isinstance(steps, list):
        raise InputError('"steps" must be a list')
    settings = Fields(fields.take("settings", {}), '"settings"', version=fields.version)
    decisions = Decisions(
        steps=read_steps(steps, version=fields.version),
        unreviewed=unreviewed,
        table=fields.text("table", ""),
        reading=read_reading(settings),
        rule=settings.text("rule", None),
        strictness=settings.number("strictness") if settings.has("strictness") else None,
        group=settings.text("group", None),
    )
    if decisions.rule not in (None, *RULES):
        raise settings.wrong("rule", f"one of {listed(list(RULES))}")
    if (decisions.strictness or 0) < 0:
        raise settings.wrong("strictness", "at least 0")
    settings.check_nothing_is_left()
    fields.check_nothing_is_left()
    return decisions


def read_steps(given: Iterable[Any], *, version: int = VERSION) -> list[Step]:
    return [_step(Fields(step, f"step {number}", version=version)) for number, step in enumerate(given, 1)]


def _step(fields: Fields) -> Step:
    do = fields.take("do", None)
    if not isinstance(do, str) or do not in STEPS:
        raise InputError(f'{fields.what} must have a "do" of {listed(list(STEPS))}')
    step = replace(STEPS[do].read(fields), note=fields.text("note", ""))
    fields.check_nothing_is_left()
    return step


def read_reading(settings: Fields) -> Reading:
    skip = settings.take("skip", None)
    if skip is not None and (type(skip) is not int or not 0 <= skip < _MOST_SKIPPED):
        raise settings.wrong("skip", "a number of lines")
    texts = {name: settings.text(name, None) for name in ("sheet", "encoding", "delimiter", "decimal")}
    return Reading(
        options=ReadOptions(**texts, header=settings.truth("header", None), skip=skip),
        columns=settings.texts("columns") if settings.has("columns") else None,
        missing=settings.text("missing", None),
        label=settings.text("label", None),
    )
