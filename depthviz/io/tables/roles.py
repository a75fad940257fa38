"""What a column is for: a measurement, or a code that only looks like one."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from depthviz.io.tables.footers import footer_rows
from depthviz.io.text.numbers import is_limit, is_missing, is_number, is_numeric_type, matches, plain_numbers, trimmed
from depthviz.io.text.readings import FAR_LARGER_SHEET, best_of
from depthviz.io.text.units import usual_unit, without_unit

LEFT_OUT = {
    "count": "taken for a row number",
    "id": "taken for an ID",
    "code": "taken for a code, not a measurement",
    "date": "dates or times, not measurements",
    "index": "the table's index",
    "category": "categories, not measurements",
    "text": "text, not numbers",
    "aside": "a second table, beyond empty columns",
    "result": "results that depthviz added",
}
_RESULTS = {"outlyingness", "outlier", "suspect_column", "suspect_value", "suspect_expected"}
_RESULTS |= {"edited_column", "old_value", "new_value", "note"}
_SAMPLE = 400  # cells that decide what kind of column it is
_ID_NAME = re.compile(
    r"(?i:(.*[ _.-])?id|id[ _.-].*|index|idx|row|row[ _.]?(names?|number|num|no)|no\.?|nr\.?|#|unnamed: ?\d+"
    r"|__index_level_\d+__|\.\.\.1)|.*[a-z](ID|Id)"
)
# These are matched against a name's words, in lower case and with single spaces between.
_COUNT_NAME = re.compile(
    r"obs(ervation)?|case|seq(uence)?|entry|record|item|line|point|pt|sample|i|n|(.* )?(no|nr|num(ber)?)"
)
_THINGS = "subj(ect)?|participant|patient|respondent|account|acct|customer|employee|member|serial|phone|telephone"
_CODE_NAME = re.compile(
    r"(?!(n|num|number|count|total) |.*\bper\b|.*\bof\b)"
    r"((.* )?(zip|zip ?code|zip ?5|post ?code|postal|plz|\w*fips|geoid|zcta ?5?|code|key|sku|isbn|ssn|iban)"
    rf"|fips .*|(.* )?({_THINGS}|order|invoice|ticket|case|card|record|policy|id) ?(no|nr|num|number|#)|{_THINGS})"
)
_GROUP_NAME = re.compile(
    r"(?!.*\b(per|of|in|by)\b)(.* )?(group|grp|cluster|batch|stratum|category)( (no|nr|num|number))?"
)
_DATE_NAME = re.compile(r".*(date|time|month|period|\bday\b|\bat$|created|updated|\bts\b|\bwhen\b).*")
_MONTH = r"(19|20)\d\d(0[1-9]|1[0-2])"
_DAY = re.compile(rf"{_MONTH}(0[1-9]|[12]\d|3[01])(([01]\d|2[0-3])([0-5]\d){{0,2}})?")
_SURE_DATE_NAME = re.compile(r"\b(date|datum|fecha|timestamp|yymmdd|ddmmyy(yy)?)\b")
_MM, _DD, _YEAR = "(0[1-9]|1[0-2])", r"(0[1-9]|[12]\d|3[01])", r"(19|20)?\d\d"
_DATE_ORDERS = (rf"\d\d{_MM}{_DD}", f"{_DD}{_MM}{_YEAR}", f"{_MM}{_DD}{_YEAR}")
_SERIAL_DATE = r"[2-5]\d{4}|[12]\d{9}|(19|20)\d\d[0-3]\d\d"  # Excel's days, Unix seconds, or a year and its day
_FEWEST_COUNTED = 10  # rows; a shorter column of 1, 2, 3 may be doses or grades
_FIRST_NUMBERS = (0, 1, 101, 1001, 10_001, 100_001)  # at which a running number starts; ages and years start elsewhere
_FEWEST_DATES = 32  # more than one month has; 4% of numbers of six digits look like a date
_DATE_PARTS = {
    "year": ("year|yr|yy|yyyy|jahr|année|annee|año|ano|anno", 0, 2200),
    "month": ("month|mon|mo|mm|monat|mois|mes|mese", 1, 12),
    "day": ("day|dy|da|dd|tag|jour|día|dia|giorno", 1, 31),
    "hour": ("hour|hr|hh|stunde|heure|hora", 0, 24),
    "minute": ("minute|min|mn", 0, 59),
    "second": ("second|sec|ss", 0, 60),
}
_WHOLE = re.compile(r"[0-9]*(\.0)?")


def column_kinds(headers: list[str], cells: Sequence[pa.Array], declared: Mapping[int, str]) -> list[str]:
    if footer := int(footer_rows(cells, []).sum()):
        cells = [column[:-footer] for column in cells]
    kinds = [declared.get(k) or _kind(column) for k, column in enumerate(cells)]
    leftmost = next((k for k, kind in enumerate(kinds) if kind != "empty"), 0)
    for k, kind in enumerate(kinds):
        others = kinds.count("number") - 1 if kind == "number" else 0
        header = headers[k].strip()
        is_lone_id = kind == "number" and "text" in kinds and bool(_ID_NAME.fullmatch(header))
        sample = sample_of(cells[k]) if others or is_lone_id else []
        if k in declared or not sample or not all(map(_WHOLE.fullmatch, sample)):
            continue
        if _counts_rows(header, headers, cells[k], leftmost=k == leftmost, others=others + ("text" in kinds)):
            kinds[k] = "count"
        elif header.lower() != "no" or not _counts_noes(headers, sample, leftmost=k == leftmost):
            whole = [cell.removesuffix(".0") for cell in sample]
            kinds[k] = _role(header, whole, unnamed=k == leftmost and not header and any(headers))
    for k in _date_parts(headers, cells, kinds):
        kinds[k] = "date"
    for k in _second_tables(headers, cells, kinds):
        kinds[k] = "aside"
    for k in _our_results(headers):
        kinds[k] = "result" if kinds[k] not in ("text", "empty") else kinds[k]
    return kinds


def _date_parts(headers: list[str], cells: Sequence[pa.Array], kinds: list[str]) -> list[int]:
    """The columns that together spell a date. A year alone is a measurement, as of a car's age."""
    parts = {}
    for k, header in enumerate(headers):
        for part, (names, low, high) in _DATE_PARTS.items():
            if kinds[k] in ("number", "code", "text") and re.fullmatch(rf"(\w+ )?({names})", _words(header)):
                sample = [cell.removesuffix(".0") for cell in sample_of(cells[k])]
                if kinds[k] == "text" or all(cell.isdecimal() and low <= float(cell) <= high for cell in sample):
                    parts[k] = part
    is_date = {"year", "month", "day"} <= set(parts.values())
    return [k for k in parts if kinds[k] != "text"] if is_date else []


def _second_tables(headers: list[str], cells: Sequence[pa.Array], kinds: list[str]) -> list[int]:
    """The columns of any other table than the main one. One empty column between equally long ones is only a space."""
    filled = [k for k, kind in enumerate(kinds) if kind != "empty" or headers[k].strip()]
    runs = [run.tolist() for run in np.split(np.array(filled, int), np.flatnonzero(np.diff(filled) > 1) + 1)]
    if len(runs) < 2:
        return []

    def length(columns: list[int]) -> int:
        return max(int(np.flatnonzero(matches(trimmed(cells[k]), ".")).max(initial=0)) + 1 for k in columns)

    def numbers(columns: list[int]) -> int:
        return length(columns) * sum(kinds[k] == "number" for k in columns)

    tables = [runs[0]]
    for run in runs[1:]:
        is_space = run[0] - tables[-1][-1] == 2 and (length(run) == length(tables[-1]) or not numbers(tables[-1]))
        tables[-1:] = [tables[-1] + run] if is_space else [tables[-1], run]
    main = best_of(tables[0], tables[1:], numbers, margin=FAR_LARGER_SHEET)
    return [k for table in tables if table is not main for k in table]


def _our_results(headers: list[str]) -> list[int]:
    """The columns that were added to a whole table, which are known by their names and their order."""
    names = [header.strip().replace("_depthviz", "") for header in headers]
    ours = []
    for start in range(len(names)):
        if names[start : start + 3] == ["outlyingness", "outlier", "reason"]:
            ours += [start - 2, start - 1] if names[max(start - 2, 0) : start] == ["depth", "depth_rank"] else []
            ours += [k for k in range(start, len(names)) if names[k] in _RESULTS]
    return ours


def _counts_noes(headers: list[str], sample: list[str], *, leftmost: bool) -> bool:
    """Whether a column called "no" is the word, and not short for "number"."""
    has_yes = any(header.strip().lower() == "yes" for header in headers)
    return has_yes or (not leftmost and len(set(sample)) < len(sample))


def _kind(cells: pa.Array) -> str:
    if is_numeric_type(cells):
        return "number" if cells.null_count < len(cells) else "empty"
    sample = sample_of(cells)
    if not sample:
        return "empty"
    unit = usual_unit(sample)
    numbers = [cell for cell in sample if is_number(without_unit(cell, unit))]
    limits = list(filter(is_limit, sample))
    # A few limits may fill most of a column of measurements. With no more numbers than that, they are categories.
    count = len(numbers) + len(limits) if len(set(numbers)) > len(set(limits)) else len(numbers)
    return "number" if 2 * count >= len(sample) else "text"


def sample_of(cells: pa.Array) -> list[str]:
    """Some filled cells, from all along a column."""
    spread = np.linspace(0, len(cells) - 1, min(len(cells), _SAMPLE)).astype(np.int64)
    sample = [cell for cell in trimmed(cells.take(spread)).to_pylist() if not is_missing(cell)]
    return sample or [cell for cell in trimmed(cells).unique()[:_SAMPLE].to_pylist() if not is_missing(cell)]


def _words(header: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|#", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).lower()))


def _counts_rows(header: str, headers: list[str], cells: pa.Array, *, leftmost: bool, others: int) -> bool:
    """Whether a column is a running number. Beside just one other column it is an axis, unless its name says so."""
    by_r = header == "X" and "Y" not in headers  # R's name for the row names that it reads back
    is_named = leftmost and (not header or by_r or bool(_COUNT_NAME.fullmatch(_words(header))))
    is_likely = len(cells) > 3 if is_named else len(cells) >= _FEWEST_COUNTED
    is_certain = _ID_NAME.fullmatch(header) or (leftmost and not header and any(headers))
    if not (is_certain or (is_likely and others >= 2)):
        return False
    values = plain_numbers(cells)
    return values is not None and values[0] in _FIRST_NUMBERS and bool((np.diff(values) == 1).all())


def _are_short_dates(words: str, whole: list[str]) -> bool:
    """Whether digits such as 911209 are dates. The name must say so, unless they are too many to fit by chance."""
    if _SURE_DATE_NAME.search(words) and all(re.fullmatch(_SERIAL_DATE, cell) for cell in whole):
        return True
    is_named = _SURE_DATE_NAME.search(words) or words == "day"
    if min(map(len, whole)) < 5 or not (is_named or len(set(whole)) >= _FEWEST_DATES):
        return False
    padded = [cell.zfill(len(cell) + len(cell) % 2) for cell in whole]  # a number has lost its leading zero
    return any(all(re.fullmatch(order, cell) for cell in padded) for order in _DATE_ORDERS[: None if is_named else 1])


def _role(header: str, whole: list[str], *, unnamed: bool) -> str:
    """The kind of a column of whole numbers."""
    words = _words(header)
    lengths = set(map(len, whole))
    if unnamed or _ID_NAME.fullmatch(header):
        return "id"
    is_stamp = all(re.fullmatch(rf"{_MONTH}|[1-9]\d{{11,12}}|\d{{16}}|\d{{19}}", cell) for cell in whole)
    if all(map(_DAY.fullmatch, whole)) or (is_stamp and _DATE_NAME.fullmatch(words)) or _are_short_dates(words, whole):
        return "date"
    is_padded = any(cell.startswith("0") and len(cell) > 1 for cell in whole)
    names_groups = _GROUP_NAME.fullmatch(words) and 2 * len(set(whole)) <= len(whole)
    return "code" if is_padded or names_groups or _CODE_NAME.fullmatch(words) or min(lengths) > 15 else "number"
