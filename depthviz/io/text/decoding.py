"""Bytes to text."""

import codecs
import contextlib
import re
from typing import NamedTuple

from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 949, 950)] + ["gb18030"]
# Each code page's languages. Where several fit equally, the first wins.
_ALPHABETS = {
    "cp1252": ["àâæçèéêëîïôœùûüÿ", "äåéöüß", "áéíñóúü", "àáâãçéêíóôõú", "àèéìíïòóùúç", "åæéøóò"],
    "cp1250": ["ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"],
    "cp1254": ["çğıiöşüâîû"],
    "latin-1": ["áðéíóúýþæö"],
}
_NOT_TEXT = "This is not a table in a format that depthviz reads: save it as CSV, Excel, ODS, JSON or Parquet."


class Encoded(NamedTuple):
    """Text as its file holds it."""

    data: bytes
    encoding: str | None  # None for UTF-8 with a few broken bytes


def decode(data: bytes, encoding: str | None) -> tuple[str, str | None, list[str]]:
    """The text, its encoding, and a note if that was a guess."""
    encoding = encoding or _marked(data)
    notes = []
    if encoding is None:
        with contextlib.suppress(UnicodeDecodeError):
            return _checked(data.decode()), "utf-8", []
        if text := _nearly_utf8(data):
            return _checked(text), None, ["The text is UTF-8 with a few broken bytes, which are shown as \ufffd."]
        encoding = _code_page(data)
        notes = [
            f"The text is not UTF-8, so it was read as {encoding}, which is a guess; set the encoding if it is wrong."
        ]
    try:
        return _checked(data.decode(encoding)), encoding, notes
    except InputError:
        raise
    except UnicodeError:
        raise InputError(f"The file is not valid {shortened(encoding)} text: set another encoding.") from None
    except (LookupError, ValueError):  # the latter for a null in the name
        raise InputError(f"Unknown encoding {shortened(encoding)!r}: try utf-8, utf-16 or cp1252.") from None


def _checked(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        text = re.sub('(?<!\x00)\x00+(?=[,;\t|"\r\n])', "", text)  # fixed-width exports pad their cells so
    if "\x00" in text:
        raise InputError(_NOT_TEXT)
    return text


def _nearly_utf8(data: bytes) -> str | None:
    """A code page seldom forms valid UTF-8 by chance, so far more good letters than bad bytes settle it."""
    text = data.decode(errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return text if beyond_ascii > 4 * text.count("\ufffd") else None


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Digits in UTF-16 have a zero in every other byte.
    even = data[:2000:2].count(0)
    odd = data[1:2000:2].count(0)
    half = len(data[:2000]) / 2
    if max(even, odd) > half / 2 and min(even, odd) < half / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(data: bytes) -> str:
    """Latin scripts have lone accented letters, and detectors often miss them in a table."""
    from charset_normalizer import from_bytes

    if 0 in data[:2000].rstrip(b"\0"):
        raise InputError(_NOT_TEXT)
    sample = b"\n".join([line for line in data[: 1 << 22].splitlines() if not line.isascii()][:500])
    high = "".join("x" if byte > 127 else " " for byte in sample[:20_000])
    latin = [page for page in _ALPHABETS if _decodes(data, page)]
    if latin and "xxxx" not in high:
        return min(latin, key=lambda page: _foreign_letters(sample.decode(page), _ALPHABETS[page]))
    words = b" ".join(sample.translate(None, b"0123456789.,;").split())
    matches = from_bytes(words, cp_isolation=_CODE_PAGES)
    return next((match.encoding for match in matches if _decodes(data, match.encoding)), "latin-1")


def _decodes(data: bytes, encoding: str) -> bool:
    with contextlib.suppress(UnicodeError):
        return bool(data.decode(encoding))
    return False


def _foreign_letters(text: str, alphabets: list[str]) -> int:
    """The letters and signs within words that each word's best-fitting language does not have."""
    text = re.sub("m[²³ł](?![a-z])|[°µ‘’“”„«»´–—…·ºª¿¡®™\xa0]", " ", text.replace("İ", "i").lower())
    words = [word for word in re.findall(r"[a-z\x80-\uffff]+", text) if re.search("[a-z]", word)]
    return sum(
        min(sum(not letter.isascii() and letter not in alphabet for letter in word) for alphabet in alphabets)
        for word in words
    )
