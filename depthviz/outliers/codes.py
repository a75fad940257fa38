"""Values that may stand for a missing one, such as -999, or a blood pressure of 0."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from depthviz.cloud import Cloud
from depthviz.outliers.auto.columns import are_lone
from depthviz.outliers.auto.scores import most_extreme
from depthviz.outliers.rule import Code, Suspicion
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.notes import Note
from depthviz.support.wording import counted, exact, joined

# These were chosen on benchmarks/real_tables.py.
_FEWEST_CELLS = 3
_FEWEST_VALUES = 12  # in a column with fewer, any value may be common and stand apart
_COMMONER = 2  # times as common as the values next to it
_NEIGHBOURS = 3
_STEPS_APART = 5  # typical steps from one value to the next
_MOST_AT_AN_END = 3  # as a survey's 97, 98 and 99
_NINES = re.compile(r"-?9*[789](\.9+)?|-1")
_ROUND_CODE = re.compile(r"-[1-9]0+|-?([6-8])\1{2,}|-?1e\+[2-9][0-9]")  # as -200, 888 and 1e30
_UNMISTAKABLE = 999  # a shorter code, such as 99, is an ordinary value in many a column
_LONGEST_SCALE = 11  # answers, as from 0 to 10
_MOST_CODED = 0.3  # of a scale's cells; a commoner value is an answer, as 8 is among engines' cylinders
# The ends of the types of whole numbers, also one short of them, as NetCDF has it.
_BYTE_ENDS = {-128, -127, 127, 255}
_WORD_ENDS = {
    float(end) for bits in (15, 31, 63) for end in (-(2**bits), 1 - 2**bits, 2**bits - 1, 2 ** (bits + 1) - 1)
}
_FLOAT_ENDS = np.array([3.4028235e38, 9.96921e36, 1.7976931e308])  # single precision, NetCDF's fill, and double


def suspected_codes(rows: Floats, names: Sequence[str], *, is_scan: bool) -> list[Suspicion]:
    """Each column's suspected codes, and any heap of zeros. A code that one column shows is sought in all."""
    columns = [np.unique(values[~np.isnan(values)], return_counts=True) for values in rows.T]
    found = [dict(_suspects(levels, counts, asks_zero=not is_scan)) for levels, counts in columns]
    codes = {
        float(levels[position]) for (levels, _), positions in zip(columns, found, strict=True) for position in positions
    } - {0}
    suspicions = []
    for index, ((levels, counts), positions) in enumerate(zip(columns, found, strict=True)):
        for position, is_far in sorted((_known_codes(levels, codes) | positions).items()):
            code = Code(names[index], float(levels[position]), int(counts[position]))
            suspicions.append(Suspicion(code, index, is_far))
    return suspicions


def _suspects(levels: Floats, counts: Ints, *, asks_zero: bool) -> Iterator[tuple[int, bool]]:
    """The positions of the suspected values, each with whether it is far. A scan's floor is no heap of zeros."""
    is_varied = len(levels) >= _FEWEST_VALUES
    may_be = np.zeros(len(levels), bool)
    for end in (*range(min(_MOST_AT_AN_END, len(levels))), *range(-min(_MOST_AT_AN_END, len(levels)), 0)):
        is_likely = _looks_like_code(levels[end]) or (levels[end] == 0 and asks_zero and is_varied)
        may_be[end] = (is_likely and counts[end] >= _FEWEST_CELLS) or _is_end_of_type(levels[end])
    if len(levels) < 3:
        yield from ((k, True) for k in range(len(levels)) if may_be[k] and abs(levels[k]) >= _UNMISTAKABLE)
        return
    halves = levels / 2  # so that no difference overflows
    below, above = _far_ends(halves, may_be)
    yield from ((position, True) for position in (*range(below), *range(len(levels) - above, len(levels))))
    rest = np.arange(below, len(levels) - above)
    yield from ((int(rest[k]), False) for k in _beside_a_scale(levels[rest], counts[rest]))
    for inwards in (rest, rest[::-1]) if asks_zero and len(rest) >= _FEWEST_VALUES else ():
        if may_be[inwards[0]] and _stands_apart(halves[inwards], counts[inwards]):
            yield int(inwards[0]), False


def _known_codes(levels: Floats, codes: set[float]) -> dict[int, bool]:
    """The positions of other columns' codes, each with whether it is far. One among the real values is real too."""
    is_code = np.isin(levels, list(codes))
    low, high = levels[~is_code].min(initial=np.inf) / 2, levels[~is_code].max(initial=-np.inf) / 2
    found = {}
    for position in np.flatnonzero(is_code).tolist():
        gap = max(low - levels[position] / 2, levels[position] / 2 - high)
        is_far = bool(gap > max(high - low, 0))
        if (gap > 0 and abs(levels[position]) >= _UNMISTAKABLE) or (is_far and high > low):
            found[position] = is_far
    return found


def _looks_like_code(value: float) -> bool:
    return _has_nines(value) or value in _BYTE_ENDS or bool(_ROUND_CODE.fullmatch(f"{value:.12g}"))


def _has_nines(value: float) -> bool:
    return bool(_NINES.fullmatch(f"{value:.12g}"))


def _is_end_of_type(value: float) -> bool:
    """Whether a value is the least or the greatest that a type holds. Even one such cell is no measurement."""
    return value in _WORD_ENDS or bool(np.isclose(abs(value) / _FLOAT_ENDS, 1, rtol=1e-3).any())


def _beside_a_scale(levels: Floats, counts: Ints) -> Ints:
    """The positions of codes such as 8 and 9, which a gap parts from answers that run from 0 or 1 without one."""
    runs = np.split(np.arange(len(levels)), np.flatnonzero(np.diff(levels / 2) != 0.5) + 1)
    scale = max(runs, key=lambda run: counts[run].sum())
    if not 1 < len(scale) <= _LONGEST_SCALE or not 0 < len(levels) - len(scale) <= _MOST_AT_AN_END:
        return scale[:0]
    others = np.setdiff1d(np.arange(len(levels)), scale)
    is_scale = levels[scale[0]] in (0, 1) and counts[scale].min() >= _FEWEST_CELLS
    are_codes = all(map(_has_nines, levels[others])) and counts[others].max() >= _FEWEST_CELLS
    # Counts thin out towards their end, so there a 7 or an 8 can lie one step off by chance.
    is_by_chance = levels[others[0]] == levels[scale[-1]] + 2 and counts[levels == 9].sum() < _FEWEST_CELLS
    is_rare = counts[others].sum() <= _MOST_CODED * counts.sum()
    return others if is_scale and are_codes and is_rare and not is_by_chance else others[:0]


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


def far_codes(rows: Floats, suspicions: Sequence[Suspicion]) -> list[Suspicion]:
    """The far codes among some rows. A plain value that nearly all of a group's rows share, as a rent, is none."""

    def is_the_rule(code: Code, position: int) -> bool:
        values = rows[~np.isnan(rows[:, position]), position]
        return (
            are_lone(int((values != code.value).sum()), len(values)) and code.value > 0 and not _has_nines(code.value)
        )

    return [
        suspicion
        for suspicion in suspicions
        if suspicion.is_far and not is_the_rule(suspicion.code, suspicion.position)
    ]


def too_common_to_flag(rows: Floats, far: Sequence[Suspicion]) -> list[Suspicion]:
    """The far codes of the columns in which there are enough of them to pass for a cluster or a point mass."""
    common = []
    for index in dict.fromkeys(suspicion.position for suspicion in far):
        in_column = [suspicion for suspicion in far if suspicion.position == index]
        cells = np.isin(rows[:, index], [suspicion.code.value for suspicion in in_column]).sum()
        if cells > most_extreme(len(rows), values=int((~np.isnan(rows[:, index])).sum())):
            common += in_column
    return common


def blanked(rows: Floats, suspicions: Sequence[Suspicion]) -> Floats:
    rows = rows.copy() if suspicions else rows
    for code, index, _ in suspicions:
        rows[rows[:, index] == code.value, index] = np.nan
    return rows


def suspicion_notes(codes: Sequence[Code]) -> list[str]:
    """A note on the suspected codes, with the setting that takes them as missing; and one on zeros, without."""

    def facts(some: Sequence[Code]) -> str:
        return joined([f"{code.column} is {code.value:.15g} in {counted(code.count, 'row')}" for code in some], most=12)

    notes: list[str] = []
    if likely := [code for code in codes if code.value]:
        advice = "If such a value stands for none, name it as a code for a missing value."
        remedy = ",".join(f"{code.column}={exact(code.value)}" for code in likely)
        notes.append(Note(f"Suspected codes for a missing value: {facts(likely)}. {advice}", missing=remedy))
    if zeros := [code for code in codes if not code.value]:
        readings = "A zero may be a real amount of none, or stand for a missing value: decide for each column."
        notes.append(f"Zeros stand apart from the other values: {facts(zeros)}. {readings}")
    return notes


def set_aside_note(suspicions: Sequence[Suspicion]) -> str:
    cells = joined([f"{code.column} is {code.value:.15g}" for code, _, _ in suspicions])
    return f"The rows in which {cells} are judged on their other columns, since such a value is far beyond all others."


def codes_warnings(cloud: Cloud) -> list[str]:
    """Warnings that depths would take suspected codes for measurements."""
    return suspicion_notes(
        [suspicion.code for suspicion in suspected_codes(cloud.points, cloud.columns, is_scan=cloud.is_scan)]
    )
