"""Conditions on a column of text."""

import re
import unicodedata
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.cleaning.alternatives import EMPTY, any_of, split_alternatives, split_sign, two_readings, unquoted
from depthviz.io.tables.values import Column
from depthviz.io.text.numbers import MISSING, matches
from depthviz.support.arrays import Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened


def meets_text(column: Column, typed: str) -> Mask:
    typed = unicodedata.normalize("NFC", typed).strip()
    is_match = any_of(_alternatives(column.levels, typed), partial(_matching_levels, column.levels))
    if not is_match.any() and typed[0] in "<>":
        raise InputError(f"'{shortened(column.name)}' holds text, which cannot be compared by size.")
    return np.isin(column.values, np.flatnonzero(is_match))


def _alternatives(levels: pa.Array, typed: str) -> list[str]:
    """Split at commas, unless they may be part of a text, as in Smith, Jo."""
    parts = split_alternatives(typed)
    sign, rest = split_sign(typed)
    if len(parts) == 1 or _holding(levels, rest).any():
        return [typed]
    first = split_sign(parts[0])[1]
    is_marked = unquoted(first) != first or all(split_sign(part)[0] for part in parts[1:])
    is_whole_cell = _holding(levels, first, whole=True).any() and not _holding(levels, f"{first},").any()
    if is_marked or is_whole_cell or not _holding(levels, ",").any():
        return parts
    each = ", ".join(f'{own_sign}"{text}"' for own_sign, text in map(split_sign, parts))
    raise two_readings(typed, f'{sign}"{shortened(rest)}" for one text', f"{shortened(each)} for several")


def _matching_levels(levels: pa.Array, sign: str, text: str) -> Mask:
    """The levels that hold the text; after "=", that are it; and after "!=", that are not."""
    if sign not in ("", "=", "!="):
        sign, text = "", sign + text
    if text.casefold() == EMPTY and sign != "=":
        if _holding(levels, EMPTY, whole=True).any():
            raise two_readings(text, f'{sign}"" for a missing cell', f'{sign}"{text}" for the word')
        text = '""'
    if text == '""':
        is_match = pc.is_in(pc.utf8_lower(levels), pa.array(sorted(MISSING - {"none"}))).to_numpy(zero_copy_only=False)
    else:
        text = text if _holding(levels, text).any() else unquoted(text)  # the quotes may be the cells' own
        is_match = _holding(levels, text, whole=bool(sign) or not text)
    return is_match != (sign == "!=")


def _holding(levels: pa.Array, text: str, *, whole: bool = False) -> Mask:
    return matches(levels, f"(?i)^{re.escape(text)}$" if whole else f"(?i){re.escape(text)}")
