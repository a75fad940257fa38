"""Choose among readings of a file: sheets, delimiters and header lines. The largest block of numbers wins.

The first guess stands unless another reading is far better, since a dirty cell or two says little.
"""

from collections.abc import Callable, Iterable
from itertools import takewhile
from typing import TypeVar

from depthviz.io.text.layout import (
    Layout,
    Row,
    first_guess,
    is_blank,
    is_comment,
    numbers_and_words,
    numeric_columns,
    under,
)

T = TypeVar("T")
FAR_BETTER = 3  # times as many numbers; splitting "Sample 1" at its space gains less
FAR_LARGER_SHEET = 10  # a second sheet is often a few times larger, and a table of contents far smaller
_MOST_COLUMNS = 200  # that are looked at


def best_of(first: T, others: Iterable[T], size: Callable[[T], float], *, margin: float = FAR_BETTER) -> T:
    """The largest reading if it beats the first by the margin, or else the first. Among equals the earliest wins."""
    best = max(others, key=size, default=first)
    return best if size(best) > margin * size(first) else first


def find_layout(rows: list[Row], header: bool | None, skip: int | None) -> Layout:
    guess = first_guess(rows, header, skip)
    if skip is not None or header is False:
        return guess
    return best_of(guess, _below_settings(rows, guess), lambda layout: _clean_start(rows, layout))


def _body(rows: list[Row], layout: Layout) -> tuple[list[Row], list[int]]:
    """The rows of data, and the columns that hold numbers in the later of them."""
    body = [row for row in rows[layout.start :] if not is_blank(row) and not is_comment(row)]
    return body, numeric_columns(body[len(body) // 2 :], min(layout.width, _MOST_COLUMNS))


def _clean_start(rows: list[Row], layout: Layout) -> int:
    """The rows under the header before the first that has a word where a number belongs."""
    body, numeric = _body(rows, layout)
    return len(list(takewhile(lambda row: not numbers_and_words(row, numeric)[1], body)))


def _below_settings(rows: list[Row], guess: Layout) -> list[Layout]:
    """The line above the first full row of numbers, if it names them and settings with values stand above it."""
    numeric = _body(rows, guess)[1]
    counts = [numbers_and_words(row, numeric) for row in rows]
    first = next((i for i, (numbers, words) in enumerate(counts) if numbers > 1 and not words), 0)
    if first <= guess.start or not any(numbers for numbers, _ in counts[:first]):
        return []
    names = {rows[first - 1][k].strip() for k in numeric if k < len(rows[first - 1])}
    are_names = counts[first - 1] == (0, len(names)) and len(names) == len(numeric)
    return [under(rows, first - 1, first, len(rows[first]))] if are_names else []


def block_size(rows: list[Row], layout: Layout, *, pads: bool) -> int:
    """The numbers in the rows that fit. With `pads`, a row that stops short fits."""
    body, numeric = _body(rows, layout)
    fitting = [row for row in body if is_blank(row[layout.width :]) and (pads or len(row) >= layout.width)]
    return sum(numbers_and_words(row, numeric)[0] for row in fitting)
