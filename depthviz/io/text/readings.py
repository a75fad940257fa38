"""Choose among readings of a file: sheets, delimiters and header lines. The largest block of numbers wins.

The first guess stands unless another reading is far better, since a dirty cell or two says little.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from depthviz.io.text.layout import (
    Layout,
    first_guess,
    is_blank,
    is_comment,
    names_in_comment,
    numbers_and_words,
    numeric_columns,
    under,
    usual_width,
    with_units,
)
from depthviz.io.text.numbers import is_number
from depthviz.io.text.units import Row, are_name_units, are_units, without_units

T = TypeVar("T")
FAR_BETTER = 3  # times as many numbers; splitting "Sample 1" at its space gains less
FAR_LARGER_SHEET = 10  # a second sheet is often a few times larger, and a table of contents far smaller
_MOST_DETAIL_ROWS = 3  # of numbers, in a station's or an instrument's own small table above the data
_MOST_COLUMNS = 200  # that are looked at


def best_of(first: T, others: Iterable[T], size: Callable[[T], float], *, margin: float = FAR_BETTER) -> T:
    """The largest reading if it beats the first by the margin, or else the first. Among equals the earliest wins."""
    best = max(others, key=size, default=first)
    return best if size(best) > margin * size(first) else first


def find_layout(rows: list[Row], header: bool | None, skip: int | None) -> Layout:
    rows = without_units(rows)
    layout = first_guess(rows, header, skip)
    if skip is None and header is not False:
        layout = best_of(layout, _under_later_names(rows, layout), lambda candidate: _clean_start(rows, candidate))
    return _past_units(rows, layout, may_rise=skip is None)


def _body(rows: list[Row], layout: Layout) -> tuple[list[Row], list[int]]:
    """The rows of data, and the columns that hold numbers in the later of them."""
    body = [row for row in rows[layout.start :] if not is_blank(row) and not is_comment(row)]
    return body, numeric_columns(body[len(body) // 2 :], min(layout.width, _MOST_COLUMNS))


def _clean_start(rows: list[Row], layout: Layout) -> int:
    """The rows of data before the first that has a word where a number belongs, or that names the columns anew."""
    numeric = _body(rows, layout)[1]
    width = usual_width(rows)
    is_under_comment = _is_under_comment(rows, layout)
    count = 0
    for row in rows[layout.start :]:
        if (is_under_comment and names_in_comment(row, width)) or (
            not is_comment(row) and numbers_and_words(row, numeric)[1]
        ):
            break
        count += not is_comment(row) and not is_blank(row)
    return count


def _under_later_names(rows: list[Row], guess: Layout) -> Iterator[Layout]:
    """The layouts under each line of names that only settings, or a small table of details, stand above."""
    numeric = _body(rows, guess)[1]
    width = usual_width(rows)
    is_under_comment = _is_under_comment(rows, guess)
    full_rows = 0
    for i in range(guess.start, len(rows) if len(numeric) > 1 else 0):
        if is_under_comment and (names := names_in_comment(rows[i], width)) and rows[i] not in rows[:i]:
            yield Layout(names, i + 1, width, i)
        elif _are_names(rows[i], numeric) and rows[i] not in rows[:i] and _has_numbers(rows[:i]):
            yield with_units(rows, [i], width)
        numbers, words = numbers_and_words(rows[i], numeric)
        full_rows += numbers > 1 and not words
        if full_rows > _MOST_DETAIL_ROWS:
            return


def _is_under_comment(rows: list[Row], layout: Layout) -> bool:
    """Whether a file writes its names as comments. Under plain names, or none, a later comment is only a remark."""
    return layout.start > 0 and is_comment(rows[layout.start - 1][:1])


def _has_numbers(rows: list[Row]) -> bool:
    return any(is_number(cell) for row in rows for cell in row)


def _are_names(row: Row, numeric: list[int]) -> bool:
    names = {row[k].strip() for k in numeric if k < len(row)}
    is_wordy = numbers_and_words(row, numeric) == (0, len(numeric)) and len(names) == len(numeric)
    return is_wordy and not are_name_units(row) and not any(name[0].isdigit() or name[0] in "<>" for name in names)


def _past_units(rows: list[Row], layout: Layout, *, may_rise: bool) -> Layout:
    """The layout in which a row of units is neither the first row nor the names.

    `may_rise` allows the names to be in the line above the present ones.
    """
    header, start = layout.skipped, layout.start
    if not layout.headers or start != header + 1 or start >= len(rows):
        return layout
    numeric = _body(rows, layout)[1]
    words = {cell for cell in rows[start] if cell.strip() and not is_number(cell)}
    if are_units(rows[start], numeric) and not any(words & set(row) for row in rows[start + 1 :]):
        return layout._replace(start=start + 1, has_units=True)
    above = rows[header - 1] if may_rise and header else []
    is_fuller = sum(map(bool, above)) >= sum(map(bool, rows[header])) and len(above) == len(rows[header])
    if above and is_fuller and _are_names(above, numeric) and are_units(rows[header], numeric):
        return under(rows, header - 1, start, layout.width)._replace(has_units=True, units_look_like_names=True)
    return layout


def block_size(rows: list[Row], layout: Layout, *, pads: bool) -> int:
    """The numbers in the rows that fit. With `pads`, a row that stops short fits."""
    body, numeric = _body(rows, layout)
    fitting = [row for row in body if is_blank(row[layout.width :]) and (pads or len(row) >= layout.width)]
    return sum(numbers_and_words(row, numeric)[0] for row in fitting)
