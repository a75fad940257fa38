"""Find the table within rows of cells: which lines are titles, which is the header, where the data starts."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from depthviz.io.text.numbers import is_missing, is_number
from depthviz.io.text.units import Row, UnitsRow, are_name_units
from depthviz.support.wording import counted, shortened

HEAD = 120  # rows that decide the layout
_COMMENT = re.compile(r"\s*(#|%|//|```)")
_TYPE = re.compile(
    r"(?i:continuous|discrete|numeric|nominal|categorical|string|str|text|char|factor|real|double|dbl|(float|int)\d*"
    r"|integer|bool(ean)?)|[cd]|\d+[nsd]"
)
_ROLE = re.compile("class|meta|ignore|weight|[cmiw]|")


class Layout(NamedTuple):
    headers: Row | None
    start: int  # the first row that is data
    width: int
    skipped: int  # rows above the header, or above the data if there is none
    has_units: bool = False  # in the row above the data, which are not joined to the names
    units_look_like_names: bool = False

    def units_in(self, rows: Sequence[Sequence[object]]) -> UnitsRow | None:
        return UnitsRow(rows[self.start - 1], self.units_look_like_names) if self.has_units else None


def is_blank(row: Row) -> bool:
    return not any(cell.strip() for cell in row)


def is_comment(row: Row) -> bool:
    """Whether a row is a comment. A label may start with # too, but then numbers follow it."""
    if not row or not _COMMENT.match(row[0]) or (is_missing(row[0]) or is_number(row[0])):
        return False
    return row[0].strip() in ("#", "%", "//") or not any(map(is_number, row[1:]))


def usual_width(rows: list[Row]) -> int:
    numeric = [row for row in rows if any(map(is_number, row))] or rows
    return max(Counter(map(len, numeric)).items(), key=lambda item: item[::-1], default=(0, 0))[0]


def first_guess(rows: list[Row], header: bool | None, skip: int | None) -> Layout:
    """Guess the layout from the top down. readings.py sets it against other readings."""
    filled = [i for i in range(skip or 0, len(rows)) if not is_blank(rows[i])]
    body = [i for i in filled if not is_comment(rows[i])]
    if not body:
        return Layout(None, len(rows), 0, 0)
    width = usual_width([rows[i] for i in body])
    numeric = numeric_columns([rows[i] for i in body[len(body) // 2 :]], width)
    counts = {i: numbers_and_words(rows[i], numeric) for i in filled}
    first = next((i for i in body if counts[i][0] and len(rows[i]) >= width), body[0])
    if header is False:
        start = body[0] if skip is not None else first
        return Layout(None, start, width, start)
    if header and skip is not None:
        return under(rows, filled[0], _past_machine_row(rows, filled[0]) or filled[0] + 1, width)
    titles = _title_rows(rows, body, counts, len(numeric), width)
    for title in titles:
        if past := _past_machine_row(rows, title):
            return under(rows, title, past, width)
    if titles:
        return with_units(rows, titles, width)
    above = [i for i in filled if i < first]
    if above and (names := names_in_comment(rows[above[-1]], width)):
        return Layout(names, first, width, above[-1])
    if above and sum(map(bool, rows[above[-1]])) > max(1, width / 2) and not is_comment(rows[above[-1]]):
        return under(rows, above[-1], above[-1] + 1, width)
    if header or counts[first][1] or _numbered_header(rows[first], [rows[i] for i in body if i > first], numeric):
        return under(rows, first, first + 1, width)
    start = next((i for i in above if len(rows[i]) == width and all(map(is_missing, rows[i]))), first)
    return Layout(None, start, width, start)


def _past_machine_row(rows: list[Row], header: int) -> int | None:
    """Some tools put rows for their own use under the names: questions and JSON, or types and roles."""
    for i in range(header + 1, min(header + 3, len(rows))):
        if any(map(is_number, rows[i])):
            break
        if rows[i] and all(cell.startswith("{") and cell.endswith("}") for cell in rows[i]):
            return i + 1
        if i == header + 1 and _are_types(rows[i]):
            has_roles = i + 1 < len(rows) and all(_ROLE.fullmatch(cell.strip()) for cell in rows[i + 1])
            return i + 1 + has_roles
    return None


def _are_types(row: Row) -> bool:
    """Whether a row gives the columns' types. A column of categories may list its values in place of one."""
    return len(row) > 1 and 2 * sum(bool(_TYPE.fullmatch(cell.strip())) for cell in row) > len(row)


def numeric_columns(rows: list[Row], width: int) -> list[int]:
    columns = [[row[k] for row in rows if k < len(row) and not is_missing(row[k])] for k in range(width)]
    return [k for k, cells in enumerate(columns) if cells and 2 * sum(map(is_number, cells)) >= len(cells)]


def numbers_and_words(row: Row, columns: list[int]) -> tuple[int, int]:
    """The numbers and the words that a row has where numbers belong."""
    cells = [row[k] for k in columns if k < len(row) and not is_missing(row[k])]
    numbers = sum(map(is_number, cells))
    return numbers, len(cells) - numbers


def _title_rows(
    rows: list[Row], body: list[int], counts: dict[int, tuple[int, int]], numeric: int, width: int
) -> list[int]:
    """The rows above the data that could be its header: words, and no numbers, across the numeric columns."""
    found: list[int] = []
    for i in body:
        numbers, words = counts[i]
        is_all_numbers = numbers >= min(2, numeric) and not words
        starts_the_data = numbers and len(rows[i]) >= width and (found or is_all_numbers)
        if starts_the_data:
            break
        filled = sum(bool(cell.strip()) for cell in rows[i])
        is_wordy = not numbers and words >= numeric - 1 and (words or not numeric)
        spans_the_table = filled >= min(2, width) and len(rows[i]) >= width - 1
        is_one_mark = numeric > 1 and len(set(rows[i][-numeric:])) == 1  # as for withheld values
        is_data = bool(found) and is_one_mark and not are_name_units(rows[i])
        if is_wordy and spans_the_table and not is_data:
            found.append(i)
    return found if numeric else found[:1]


def with_units(rows: list[Row], titles: list[int], width: int) -> Layout:
    """The layout under the last of the title rows, with well-known units joined to the names."""
    last = titles[-1]
    if last + 1 < len(rows) and are_name_units(rows[last + 1]):
        last += 1
    elif last - 1 not in titles or not are_name_units(rows[last]):
        return under(rows, last, last + 1, width)
    layout = under(rows, last - 1, last + 1, width)
    units = [cell.strip(" ()[]") for cell in rows[last]] + [""] * layout.width
    names = [f"{name} ({unit})" if unit else name for name, unit in zip(layout.headers or [], units, strict=False)]
    return layout._replace(headers=names)


def under(rows: list[Row], header: int, start: int, width: int) -> Layout:
    names = list(rows[header])
    below = [row for row in rows[start:] if len(row) == width]
    if len(names) == width - 1 and any(row[-1].strip() for row in below) and _are_row_names(below):
        names.insert(0, "")  # R leaves the row names' column out of the header
    elif len(names) < width and not any(cell.strip() for row in below for cell in row[len(names) :]):
        width = len(names)  # the rows merely end in a delimiter
    return Layout(names, start, len(names) if names else width, header)


def _are_row_names(rows: list[Row]) -> bool:
    firsts = [row[0].strip() for row in rows]
    if not any(map(is_number, firsts)):
        return len(set(firsts)) == len(firsts)
    return all(name.isdecimal() for name in firsts) and len(set(firsts)) == len(firsts)


def names_in_comment(row: Row, width: int) -> Row | None:
    """The names in a comment, as NumPy writes its header; or in a row whose first column is called #."""
    if not is_comment(row):
        return None
    first = row[0].strip().lstrip("#%/").strip()
    names = [first, *row[1:]]
    if not first:
        names = row if len(row) == width else row[1:]
    return names if len(names) == width and all(names) and not any(map(is_number, names)) else None


def _numbered_header(row: Row, rest: list[Row], numeric: list[int]) -> bool:
    """A header of years, or the 0, 1, 2 that pandas writes for columns with no names."""
    cells = [row[k].strip() for k in numeric if row[k].strip()]
    if len(cells) < 2 or not all(cell.isdecimal() and len(cell) < 5 for cell in cells):
        return False
    values = [int(cell) for cell in cells]
    below = [cell.strip() for other in rest for cell in other[1:]]
    if values == list(range(len(values))):
        return not row[0].strip() or not any(cell.isdecimal() for cell in below)
    is_year = re.compile(r"(19|20)\d\d").fullmatch
    return all(map(is_year, cells)) and values == sorted(set(values)) and not any(map(is_year, below))


def layout_notes(layout: Layout, rows: list[Row]) -> list[str]:
    notes = [] if layout.headers else ["No header was found, so the first line of numbers is row 1."]
    above = [" ".join(filter(None, row)).strip() for row in rows[: layout.skipped] if not is_blank(row)]
    if above:
        lines = "1 line" if len(above) == 1 else f"{len(above)} lines"
        notes.append(f"Skipped {lines} above the table, starting with '{shortened(above[0])}'.")
    if layout.has_units:
        units = ", ".join(filter(None, map(str.strip, rows[layout.start - 1])))
        notes.append(f"Took '{shortened(units)}' under the names for units, and not for a row.")
    if layout.headers and _past_machine_row(rows, layout.skipped):
        notes.append(
            f"Skipped {counted(layout.start - layout.skipped - 1, 'further line')} of headings under the header."
        )
    if layout.headers and any(map(is_number, layout.headers)):
        notes.append(f"Took '{shortened(', '.join(layout.headers[:6]))}' for the header, though it holds numbers.")
    return notes
