"""Small helpers for sentences, which messages in every layer need."""

import os
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

_PLURALS = {"tetrahedron": "tetrahedra", "simplex": "simplices"}


class Separators(NamedTuple):
    """The decimal and thousands separators with which a column writes its numbers."""

    decimal: str = "."
    groups_thousands: bool = False  # with the other mark

    def spelt(self, number: str) -> str:
        """A number as `number` gives it, with these separators."""
        thousands = ("," if self.decimal == "." else ".") if self.groups_thousands else ""
        return number.translate(str.maketrans({",": thousands, ".": self.decimal}))


def plural(noun: str) -> str:
    return _PLURALS.get(noun, f"{noun}s")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else plural(noun)}"


def shortened(text: str, *, most: int = 60) -> str:
    """Text cut to a length, for quoting a user's, which may be of any."""
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def coordinates(point: np.ndarray | None) -> str:
    if point is None:
        return "none"
    shown = [f"{value:.12g}" if abs(value) >= 1e4 else f"{value:.5g}" for value in point]
    return f"({', '.join(shown)})"


def listed(items: Sequence[object], most: int = 10) -> str:
    shown = ", ".join(shortened(str(item), most=100) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def joined(items: Sequence[str], *, most: int = 6) -> str:
    """Items joined as in "a, b and c"."""
    if len(items) < 2 or len(items) > most:
        return listed(items, most)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def number(value: float, *, digits: int = 5) -> str:
    """Short, but with every whole digit of a value of ordinary size."""
    return f"{value:,.0f}" if 10**digits <= abs(value) < 1e15 else f"{value:,.{digits}g}"


def percent(share: float) -> str:
    """A share as a percentage, with two digits at least, and never in scientific notation."""
    if 0 < share < 1e-6:
        return "under 0.0001%"
    if share >= 0.1:
        return f"{share:,.0%}"
    return f"{np.format_float_positional(100 * share, 2, fractional=False, trim='-')}%"


def told_apart(*values: float, digits: int = 4) -> list[str]:
    """Values as text, with so many digits, or as many more as it takes to show each difference among them to two."""
    sizes = np.log10(np.maximum(np.abs(values), 1e-300))
    shown = []
    for value, size in zip(values, sizes, strict=True):
        half_gap = min((abs(value / 2 - other / 2) for other in values if other != value), default=np.inf)
        needed = size - np.log10(max(half_gap, 1e-300)) + 2.5
        shown.append(number(value, digits=int(np.clip(needed, digits, 17))))
    return shown


def encodable(text: str) -> str:
    """JSON and browsers can send half of a character, which no file can hold. It becomes a question mark."""
    return text.encode(errors="replace").decode()


def exact(value: float) -> str:
    """A number in the fewest digits that read back as the same double."""
    return str(value) if isinstance(value, int) else repr(float(value)).removesuffix(".0")


def distinct_names(names: Sequence[str], *, most: int) -> list[str]:
    """Names cut to a length. If that would make two alike, the start that they share is cut instead."""
    short = [shortened(name, most=most) for name in names]
    for cut in {cut for cut in short if short.count(cut) > 1}:
        alike = [k for k, text in enumerate(short) if text == cut]
        start = max(len(os.path.commonprefix([names[k] for k in alike])) - most // 3, 0)
        for k in alike:
            short[k] = "…" + shortened(names[k][start:], most=most)
    return short if len(set(short)) == len(short) else list(names)
