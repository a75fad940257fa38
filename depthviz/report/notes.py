"""Notes and errors as the shell and the pages show them: each says where its own settings are."""

import shlex

from depthviz.support.notes import remedy_of

_READING_OPTIONS = "under Preview and reading options"
_ON_PAGES = {
    "columns": "under Columns",
    "decimal": _READING_OPTIONS,
    "delimiter": _READING_OPTIONS,
    "encoding": _READING_OPTIONS,
    "missing": _READING_OPTIONS,
    "drop_point": "under To look at",
    "source": "under Data",
    "group": "under Group column",
    "sheet": "under Sheet",
    "kind": "under Depth",
    "epsilon": "under Depth, strategy and risk",
}


def for_shell(note: str | Exception) -> str:
    flags = [
        f"--{setting.replace('_', '-')} {shlex.quote(value) if value else ''}".rstrip()
        for setting, value in remedy_of(_sentence(note)).items()
    ]
    return _with_hint(note, " or ".join(flags))


def for_page(note: str | Exception) -> str:
    locations = dict.fromkeys(_ON_PAGES[setting] for setting in remedy_of(_sentence(note)))
    return _with_hint(note, " or ".join(locations))


def _sentence(note: str | Exception) -> object:
    return note.args[0] if isinstance(note, Exception) and note.args else note


def _with_hint(note: str | Exception, hint: str) -> str:
    return f"{str(note).removesuffix('.')} ({hint})." if hint else str(note)
