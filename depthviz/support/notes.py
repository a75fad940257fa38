"""A note to the user, with the settings that would mend what it reports. report/notes.py says where those are."""

from typing import Self


class Note(str):
    """A sentence that names no flag and no control. It is a string, because the library hands notes out as such.

    `remedy` maps each setting to a value worth trying, or to "".
    """

    remedy: dict[str, str]

    def __new__(cls, text: str, **remedy: str) -> Self:
        note = super().__new__(cls, text)
        note.remedy = remedy
        return note


def remedy_of(note: object) -> dict[str, str]:
    return note.remedy if isinstance(note, Note) else {}


def prefixed(prefix: str, note: str) -> Note:
    return Note(prefix + note, **remedy_of(note))
