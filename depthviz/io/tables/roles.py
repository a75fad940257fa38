"""What a column is for: a measurement, or a code that only looks like one."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from depthviz.io.tables.footers import footer_rows
from depthviz.io.text.numbers import is_limit, is_missing, is_number, is_numeric_type, plain_numbers, trimmed

LEFT_OUT = {
    "count": "taken for a row number",
    "id": "taken for an ID",
    "code": "taken for a code, not a measurement",
    "date": "dates or times, not measurements",
    "index": "the table's index",
    "category": "categories, not measurements",
    "text": "text, not numbers",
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
_WHOLE = re.compile(r"[0-9]*(\.0)?")


def column_kinds(headers: list[str], cells: Sequence[pa.Array], declared: Mapping[int, str]) -> list[str]:
    if footer := int(footer_rows(cells, []).sum()):
        cells = [column[:-footer] for column in cells]
    kinds = [declared.get(k) or _kind(column) for k, column in enumerate(cells)]
    leftmost = next((k for k, kind in enumerate(kinds) if kind != "empty"), 0)
    for k, kind in enumerate(kinds):
        others = kinds.count("number") - 1 if kind == "number" else 0
        sample = _sample(cells[k]) if others else []
        header = headers[k].strip()
        if not sample or not all(map(_WHOLE.fullmatch, sample)):
            continue
        if _counts_rows(header, headers, cells[k], leftmost=k == leftmost, others=others):
            kinds[k] = "count"
        elif header.lower() != "no" or not _counts_noes(headers, sample, leftmost=k == leftmost):
            whole = [cell.removesuffix(".0") for cell in sample]
            kinds[k] = _role(header, whole, unnamed=k == leftmost and not header and any(headers))
    for k in _our_results(headers):
        kinds[k] = "result" if kinds[k] not in ("text", "empty") else kinds[k]
    return kinds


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
    sample = _sample(cells)
    if not sample:
        return "empty"
    numbers = list(filter(is_number, sample))
    limits = list(filter(is_limit, sample))
    # A few limits may fill most of a column of measurements. With no more numbers than that, they are categories.
    count = len(numbers) + len(limits) if len(set(numbers)) > len(set(limits)) else len(numbers)
    return "number" if 2 * count >= len(sample) else "text"


def _sample(cells: pa.Array) -> list[str]:
    spread = np.linspace(0, len(cells) - 1, min(len(cells), _SAMPLE)).astype(np.int64)
    sample = [cell for cell in trimmed(cells.take(spread)).to_pylist() if not is_missing(cell)]
    return sample or [cell for cell in trimmed(cells).unique()[:_SAMPLE].to_pylist() if not is_missing(cell)]


def _words(header: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|#", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).lower()))


def _counts_rows(header: str, headers: list[str], cells: pa.Array, *, leftmost: bool, others: int) -> bool:
    """A column of 1, 2, 3 is a row number only if its name, or its lack of one, says so."""
    by_r = header == "X" and "Y" not in headers  # R's name for the row names that it reads back
    likely = leftmost and (not header or by_r or bool(_COUNT_NAME.fullmatch(_words(header))))
    certain = _ID_NAME.fullmatch(header) or (leftmost and not header and any(headers))
    if not (certain or (likely and others >= 2 and len(cells) > 3)):
        return False
    values = plain_numbers(cells)
    return values is not None and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _role(header: str, whole: list[str], *, unnamed: bool) -> str:
    """The kind of a column of whole numbers."""
    words = _words(header)
    lengths = set(map(len, whole))
    if unnamed or _ID_NAME.fullmatch(header):
        return "id"
    is_stamp = all(re.fullmatch(rf"{_MONTH}|[1-9]\d{{11,12}}|\d{{16}}|\d{{19}}", cell) for cell in whole)
    if all(map(_DAY.fullmatch, whole)) or (is_stamp and _DATE_NAME.fullmatch(words)):
        return "date"
    is_padded = any(cell.startswith("0") and len(cell) > 1 for cell in whole)
    names_groups = _GROUP_NAME.fullmatch(words) and 2 * len(set(whole)) <= len(whole)
    return "code" if is_padded or names_groups or _CODE_NAME.fullmatch(words) or min(lengths) > 15 else "number"
