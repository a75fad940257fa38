"""Bytes to text."""

import re
from typing import NamedTuple

from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

# What spreadsheets save text in.
_UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
_CODE_PAGES = [*(f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 949)), "big5", "gb18030"]
_NOT_TEXT = "This is not a table in a format that depthviz reads: save it as CSV, Excel, ODS, JSON or Parquet."


class Encoded(NamedTuple):
    """Text as its file holds it."""

    data: bytes
    encoding: str


def decode(data: bytes, encoding: str | None) -> tuple[str, str, list[str]]:
    """The text, its encoding, and a note if that was a guess."""
    name = encoding or _detected(data)
    try:
        text = data.decode(name)
    except UnicodeError:
        invalid = f"The file is not valid {shortened(name)} text: set another encoding."
        raise InputError(invalid if encoding else f"{_NOT_TEXT} If it is text, set its encoding.") from None
    except (LookupError, ValueError):  # the latter for a null in the name
        raise InputError(f"Unknown encoding {shortened(name)!r}: try utf-8, utf-16 or cp1252.") from None
    if encoding or name in _UNICODE:
        return _checked(text), name, []

    # A code page of two bytes can take the bar between two cells for half of a letter, which would shift the numbers.
    if 0 < text.count("|") < data.count(b"|"):
        raise InputError("The text is not UTF-8, and its cells depend on what it is: set the encoding.")
    note = f"The text is not UTF-8, so it was read as {name}, which is a guess; set the encoding if it is wrong."
    return _checked(text), name, [note]


def _detected(data: bytes) -> str:
    import chardet

    candidates = ["ascii", *_UNICODE, *_CODE_PAGES]
    name = chardet.detect(data, include_encodings=candidates, max_bytes=len(data) + 1, compat_names=False)["encoding"]
    return "utf-8" if name is None or name == "ascii" else name  # cells that are padded with nulls pass for no text


def _checked(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        text = re.sub('(?<!\x00)\x00+(?=[,;\t|"\r\n])', "", text)  # fixed-width exports pad their cells so
    if "\x00" in text:
        raise InputError(_NOT_TEXT)
    return text
