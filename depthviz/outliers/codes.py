"""Values that may stand for a missing one, such as -999, or a blood pressure of 0."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from depthviz.outliers.auto.scores import most_extreme
from depthviz.outliers.rule import Code, Suspicion
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.notes import Note
from depthviz.support.wording import counted, joined

# With these, 1 of the 295 columns of benchmarks/real_tables.py is suspected.
_FEWEST_CELLS = 3
_FEWEST_VALUES = 12  # in a column with fewer, any value may be common and stand apart
_COMMONER = 2  # times as common as the values next to it
_NEIGHBOURS = 3
_STEPS_APART = 5  # typical steps from one value to the next
_MOST_AT_AN_END = 3  # as a survey's 97, 98 and 99
_NINES = re.compile(r"-?9*[789](\.9+)?|-1")


def suspected_codes(rows: Floats, names: Sequence[str], *, is_scan: bool) -> list[Suspicion]:
    """A scan's walls and floors are common and stand apart too, so there a code must look like one."""
    found = []
    for index, values in enumerate(rows.T):
        levels, counts = np.unique(values[~np.isnan(values)], return_counts=True)
        for position, is_far in sorted(_suspects(levels, counts, needs_nines=is_scan)):
            found.append(Suspicion(Code(names[index], float(levels[position]), int(counts[position])), index, is_far))
    return found


def _suspects(levels: Floats, counts: Ints, *, needs_nines: bool) -> Iterator[tuple[int, bool]]:
    """The positions of the suspected values, each with whether it is far."""
    if len(levels) < 3:
        return
    needs_nines |= len(levels) < _FEWEST_VALUES
    may_be = counts >= _FEWEST_CELLS
    for end in (*range(min(_MOST_AT_AN_END, len(levels))), *range(-min(_MOST_AT_AN_END, len(levels)), 0)):
        may_be[end] &= not needs_nines or bool(_NINES.fullmatch(f"{levels[end]:.12g}"))
    halves = levels / 2  # so that no difference overflows
    below, above = _far_ends(halves, may_be)
    yield from ((position, True) for position in (*range(below), *range(len(levels) - above, len(levels))))
    rest = np.arange(below, len(levels) - above)
    for inwards in () if needs_nines or len(rest) < _FEWEST_VALUES else (rest, rest[::-1]):
        if _stands_apart(halves[inwards], counts[inwards]):
            yield int(inwards[0]), False


def _far_ends(levels: Floats, may_be: Mask) -> tuple[int, int]:
    """How many values at each end are common, and lie further from the rest than its whole range."""
    choices = range(_MOST_AT_AN_END + 1)
    for below, above in sorted(((low, high) for low in choices for high in choices), key=sum, reverse=True):
        last = len(levels) - 1 - above
        if last <= below or not (may_be[:below].all() and may_be[last + 1 :].all()):
            continue
        # Some rows may be far out for other reasons, so the range is that of the middle values.
        inset = (last - below) // 50
        width = levels[last - inset] - levels[below + inset]
        is_far_below = not below or levels[below] - levels[below - 1] > width
        is_far_above = not above or levels[last + 1] - levels[last] > width
        if is_far_below and is_far_above:
            return below, above
    return 0, 0


def _stands_apart(inwards: Floats, counts: Ints) -> bool:
    steps = np.abs(np.diff(inwards))
    is_common = counts[0] >= max(_FEWEST_CELLS, _COMMONER * counts[1 : 1 + _NEIGHBOURS].max())
    return bool(is_common and steps[0] >= _STEPS_APART * np.median(steps[1:]) * (1 - 1e-9))


def too_common_to_flag(rows: Floats, suspicions: Sequence[Suspicion]) -> list[Suspicion]:
    """The far codes of the columns in which there are enough of them to pass for a cluster or a point mass."""
    far = [suspicion for suspicion in suspicions if suspicion.is_far]
    common = []
    for index in dict.fromkeys(suspicion.position for suspicion in far):
        own = [suspicion for suspicion in far if suspicion.position == index]
        cells = np.isin(rows[:, index], [suspicion.code.value for suspicion in own]).sum()
        if cells > most_extreme(len(rows), values=int((~np.isnan(rows[:, index])).sum())):
            common += own
    return common


def blanked(rows: Floats, suspicions: Sequence[Suspicion]) -> Floats:
    rows = rows.copy() if suspicions else rows
    for code, index, _ in suspicions:
        rows[rows[:, index] == code.value, index] = np.nan
    return rows


def suspicion_note(codes: Sequence[Code]) -> Note:
    facts = [f"{code.column} is {code.value:.15g} in {counted(code.count, 'row')}" for code in codes]
    remedy = ",".join(f"{code.column}={code.value:.15g}" for code in codes)
    advice = "If such a value stands for none, name it as a code for a missing value."
    return Note(f"Suspected codes for a missing value: {joined(facts, most=12)}. {advice}", missing=remedy)


def set_aside_note(suspicions: Sequence[Suspicion]) -> str:
    cells = joined([f"{code.column} is {code.value:.15g}" for code, _, _ in suspicions])
    return f"The rows in which {cells} are judged on their other columns, since such a value is far beyond all others."
