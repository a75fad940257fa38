"""Units: written after each number of a column, or in a row of their own under the names."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from depthviz.io.text.numbers import AFTER_NUMBER, is_missing, is_number

Row = list[str]

_WITH_UNIT = re.compile(AFTER_NUMBER)
# These follow a number too, but make it a date, a time of day or a place in an order.
_NO_UNIT = re.compile(
    r"(?i)((jan|feb|ma[ryi]|apr|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?\b.*|[ap]\.?m\.?|st|nd|rd|th)"
)
_FEWEST_CELLS = 2  # that must share a unit; one cell such as "2020 sales" may be a name
_MOST_COLUMNS = 200  # that are looked at
# Units that join a column's name, as in "mass (kg)". Programs know columns by such names, so this cannot grow.
_NAME_UNIT = re.compile(r"[(\[].*[)\]]|[kcmµn]?[mgsl]|min|h|°[CF]?|%|[$€£]|-|")
_SYMBOL = re.compile(
    r"(?i)[\w.^ *-]{0,8}[/°%²³^‰][\w.^ /*°²³-]{0,10}|[kcmdhµμunM]?(m|g|s|l|pa|bar|hz|w|v|mol|j)[23]?|1"
    r"|eur|usd|gbp|chf|pp[mbt]|psu|ntu|deg(rees?)?[ _]?[cfkne]?|sec(onds?)?|min(utes?)?|h(ou)?rs?|days?|y(ea)?rs?"
    r"|met(er|re)s?|lbs?|ft|mph|knots?|[rb]pm|mmhg|db|volts?|percent|counts?|units?|utc|[ymdhs:/. -]{6,}"
)


class UnitsRow(NamedTuple):
    """The row of units between a table's names and its data."""

    cells: Sequence[object]
    looks_like_names: bool  # whether only the line above it shows that it is not the header


def usual_unit(cells: Iterable[str]) -> str:
    """The unit that most of a column's cells have or leave out, as "1498 CC" has; "" if there is none."""
    filled = [cell.strip() for cell in cells if not is_missing(cell)]
    found = [match["unit"] for cell in filled if not is_number(cell) and (match := _WITH_UNIT.fullmatch(cell))]
    if not found:
        return ""
    unit, count = Counter(found).most_common(1)[0]
    is_usual = (
        count >= _FEWEST_CELLS and 2 * count > len(found) and 2 * (count + sum(map(is_number, filled))) > len(filled)
    )
    return unit if is_usual and not _NO_UNIT.fullmatch(unit) else ""


def without_unit(cell: str, unit: str) -> str:
    match = _WITH_UNIT.fullmatch(cell.strip()) if unit else None
    return match["number"] if match and match["unit"] == unit else cell


def without_units(rows: list[Row]) -> list[Row]:
    """Rows in which each column's usual unit is taken off, so that its cells are seen to be numbers."""
    width = min(max(map(len, rows), default=0), _MOST_COLUMNS)
    units = {k: unit for k in range(width) if (unit := usual_unit(row[k] for row in rows if k < len(row)))}
    return [[without_unit(cell, units.get(k, "")) for k, cell in enumerate(row)] for row in rows] if units else rows


def are_name_units(row: Row) -> bool:
    """Whether a row holds only units of the kind that join the names."""
    is_unit = (_NAME_UNIT.fullmatch(cell.strip()) and not is_number(cell) for cell in row)
    return not all(map(is_missing, row)) and all(is_unit)


def are_units(row: Row, numeric: list[int]) -> bool:
    """Whether the row under the names describes the numeric columns, and is neither their names nor data."""
    words = [row[k].strip() for k in numeric if k < len(row) and not is_missing(row[k])]
    if all(map(is_number, words)) or any(is_number(word) and word != "1" for word in words):
        return False
    if 2 * sum(bool(_SYMBOL.fullmatch(word) or _NAME_UNIT.fullmatch(word)) for word in words) > len(words):
        return True
    # Of unknown units we know only that they leave text columns blank, and that they repeat or leave gaps.
    has_label = any(cell.strip() for k, cell in enumerate(row) if k not in numeric)
    is_one_mark = len(words) == len(numeric) > 1 and len(set(words)) == 1  # as for withheld values
    return not has_label and not is_one_mark and len(set(words)) < len(row) and "1" not in words
