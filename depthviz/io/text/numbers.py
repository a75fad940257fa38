"""Numbers as people write them. Patterns here are shared by Python's re and Arrow's RE2."""

import re
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.support.arrays import Array, Floats, Mask
from depthviz.support.widening import widened

MISSING = frozenset(
    ["", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "nil", "missing", "<na>", "\\n", "?", ".", ".."]
    + ["-", "--", "---", "–", "—", "#n/a", "#na", "#nv", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!"]
    + ["#spill!", "#calc!", "*", "**", "***", ":", "...", "…"]
)
SLIPS = 0.1  # up to this share of a column's cells, or one cell, may be slips; more are a second way of writing it
_SPACES = " \t\r\n\u00a0\u202f\u2009\u200b\u200e\u200f\u3000\ufeff"
CURRENCY = r"(?:US|R|A|C|NZ|HK)?\$|[€£¥￥₹₩₽₺₪]|USD|EUR|GBP|CHF|JPY|kr\.?|zł|Kč"
_UNIT = f"{CURRENCY}|%"
_MEASURE = r"[kcmµ]?[mg]|mL|ml|[mnuµμ]s|min|[kKMGT]i?B|[kMG]?Hz|[mk][VAW]|[hkM]?Pa|lbs?|ft|°[CF]?"
TYPED = r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?"  # by a user, with either decimal mark
# A number and any unit. The unit has at most two words, and a digit only as a power.
AFTER_NUMBER = (
    r"(?P<number>[-+−]?[0-9][0-9.,]*|[-+]?[.,][0-9]+)\s?"
    r"(?P<unit>[^\s0-9.,:+/=<>()_'-][^\s0-9,;:+=<>_]{0,14}(?:-?[123])?(?:[ /][^\s0-9,;:+=<>_]{1,10}[23]?)?)"
)
_LIMIT = "^[<>≤≥]=? ?"
_TIDY = [
    (f"[{_SPACES}]+", " "),
    ("[−–‒‐‑－]", "-"),
    *((chr(ord(letter) + 0xFEE0), letter) for letter in "0123456789.,+%"),  # their full-width forms
    ('^\'|^="|"$', ""),  # how spreadsheets mark a number as text
    (f"^([-+(]?) ?(?:{_UNIT}) ?", r"\1"),
    (f"([0-9]) ?(?:{_UNIT}|{_MEASURE})(\\)?)$", r"\1\2"),
    (r"^\(([0-9.,].*)\)$", r"-\1"),
    (r"^([0-9.,]+)-$", r"-\1"),
    (r"(\.[0-9]+)[dD]([-+][0-9])", r"\1e\2"),
]


def _pattern(decimal: str, grouping: str) -> str:
    marks = [re.escape(mark) if mark == "." else mark for mark in grouping + " '’"]
    grouped = "|".join(f"[1-9][0-9]{{0,2}}(?:{mark}[0-9]{{3}})+" for mark in marks)
    indian = "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if grouping == "," else ""
    body = f"(?:(?:[0-9]+|{grouped}{indian})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][-+]?[0-9]+)?"
    return f"^[-+]?(?:{body}|(?i:inf|infinity))$"


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_EITHER = re.compile("|".join(_PATTERNS.values()))
_TIDY_COMPILED = [(re.compile(pattern), new) for pattern, new in _TIDY]


def is_missing(cell: str) -> bool:
    return cell.strip(_SPACES).lower() in MISSING


def is_number(cell: str) -> bool:
    cell = cell.strip(_SPACES)
    if len(cell) > 400:
        return False
    if _EITHER.match(cell):
        return True
    for pattern, new in _TIDY_COMPILED:
        cell = pattern.sub(new, cell)
    return bool(_EITHER.match(cell))


def are_slips(count: int, total: int) -> bool:
    """Whether so many irregular cells or rows are a few mistakes, and not a second way of writing the table."""
    return count <= max(1, SLIPS * total) and count < total / 3


def is_limit(cell: str) -> bool:
    """Such as <0.5, which a laboratory writes for a value that is too small to measure."""
    bare, count = re.subn(_LIMIT, "", cell.strip(_SPACES))
    return bool(count) and is_number(bare)


class Readings(NamedTuple):
    """A column read with a decimal point and with a decimal comma; NaN where a cell is no such number."""

    point: Floats
    comma: Floats
    missing: Mask
    is_limit: Mask  # such as the <0.5 of a value below a detection limit
    units: Array  # each cell's currency, percent sign or unit, or ""

    def needing(self, decimal: str) -> Mask:
        """The cells that are numbers with this decimal mark, and not with the other."""
        usual, other = (self.point, self.comma) if decimal == "." else (self.comma, self.point)
        return ~np.isnan(usual) & np.isnan(other)


def trimmed(cells: pa.Array) -> pa.Array:
    return pc.utf8_trim(pc.fill_null(cells.cast(pa.string()), ""), _SPACES)


def matches(text: pa.Array, pattern: str) -> Mask:
    return pc.match_substring_regex(text, pattern).to_numpy(zero_copy_only=False)


def _doubles(cells: pa.Array) -> Floats:
    return cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)


def plain_numbers(cells: pa.Array) -> Floats | None:
    """The column as doubles, if it needs no interpreting."""
    if pa.types.is_floating(cells.type):
        return widened(cells.to_numpy(zero_copy_only=False))
    if not (pa.types.is_string(cells.type) or is_numeric_type(cells)):
        return None
    try:
        return _doubles(cells.cast(pa.string()) if pa.types.is_decimal(cells.type) else cells)
    except pa.ArrowInvalid:
        return None


def is_numeric_type(cells: pa.Array) -> bool:
    return any(check(cells.type) for check in (pa.types.is_floating, pa.types.is_integer, pa.types.is_decimal))


def read_both_ways(cells: pa.Array, *, unit: str = "") -> Readings:
    """Read a column of text. Each distinct cell is read once, as real columns repeat a lot.

    `unit` is the column's own, which is dropped as the well-known ones are.
    """
    coded = pc.dictionary_encode(trimmed(cells))
    original = coded.dictionary
    which = coded.indices.to_numpy()
    missing = pc.is_in(pc.utf8_lower(original), pa.array(sorted(MISSING))).to_numpy(zero_copy_only=False)
    text = original
    limits = np.zeros(len(text), bool)
    units = np.full(len(text), "")
    if (matches(text, "[^0-9.,eE+-]|-$") & ~missing).any():
        limits = matches(text, _LIMIT)
        units = _units(text)
        if unit:
            has_unit = pc.ends_with(text, unit)
            units = np.where(has_unit.to_numpy(zero_copy_only=False), unit, units)
            text = pc.if_else(has_unit, trimmed(pc.utf8_slice_codeunits(text, 0, -len(unit))), text)
        for pattern, new in [(_LIMIT, ""), *_TIDY]:
            text = pc.replace_substring_regex(text, pattern, new)
    return Readings(
        *(by_distinct[which] for by_distinct in (_read(text, ".", ","), _read(text, ",", "."), missing, limits, units))
    )


def _read(text: pa.Array, decimal: str, grouping: str) -> Floats:
    valid = pc.if_else(pc.match_substring_regex(text, _PATTERNS[decimal]), text, None)
    bare = pc.replace_substring_regex(valid, f"[{grouping} '’]", "")
    return _doubles(pc.replace_substring(bare, decimal, "."))


def _units(text: pa.Array) -> Array:
    found = pc.struct_field(pc.extract_regex(text, f"(?P<unit>{_UNIT}|(?:{_MEASURE})$)"), "unit")
    return pc.fill_null(found, "").to_numpy(zero_copy_only=False).astype(str)


def long_whole(text: str) -> int | None:
    """A whole number with more digits than a double holds, such as an ID. None for any other text."""
    return int(text) if re.fullmatch(r"[-+]?[0-9]{16,40}", text) else None
