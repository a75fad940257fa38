"""Why a row is odd, in the columns' own names and units."""

import numpy as np

from depthviz.support.arrays import Floats
from depthviz.support.wording import joined, number

_MOST_COMPARED = 5000
_MOST_NAMED = 3


class Explainer:
    """Sets rows beside the ordinary rows of one group."""

    def __init__(self, ordinary: Floats, names: list[str], whose: str) -> None:
        self._names, self._whose = names, whose
        self._low, self._high = ordinary.min(axis=0), ordinary.max(axis=0)
        self._ordinary = ordinary[:: -(-len(ordinary) // _MOST_COMPARED)]
        low, high = np.quantile(self._ordinary, [0.25, 0.75], axis=0)
        self._scale = np.maximum(np.where(high > low, high - low, self._high - self._low), 1e-100)

    def why(self, row: Floats, *, isolated: bool) -> str:
        with np.errstate(over="ignore"):
            beyond = np.maximum(self._low - row, row - self._high) / self._scale
        extreme = [k for k in np.argsort(-beyond)[:_MOST_NAMED] if beyond[k] > max(0.2, min(beyond.max() / 10, 3))]
        if extreme:
            return (
                f"{'Isolated' if isolated else 'Far out'}: {'; '.join(self._out_of_range(k, row[k]) for k in extreme)}."
            )
        opening = "Isolated, though no value is extreme" if isolated else "Far out in its mix of values"
        return f"{opening}: {self._against_similar(row)}."

    def _out_of_range(self, k: int, value: float) -> str:
        low, high = self._low[k], self._high[k]
        gap = min(abs(value / 2 - np.clip(value, low, high) / 2), (high / 2 - low / 2) or np.inf)
        shown, *ends = _told_apart(gap, value, low, high)
        usual = f"have {ends[0]} to {ends[1]}" if low < high else f"all have {ends[0]}"
        return f"{self._names[k]} is {shown}, while {self._whose} {usual}"

    def _against_similar(self, row: Floats) -> str:
        """The column that differs most from the rows that are like this one in all the others."""
        squares = np.clip((self._ordinary - row) / self._scale, -1e100, 1e100) ** 2
        elsewhere = squares.sum(axis=1, keepdims=True) - squares if len(row) > 1 else squares
        similar = np.argpartition(elsewhere, min(4, len(squares)) - 1, axis=0)[:4]
        gaps, misfits = (np.take_along_axis(values, similar, axis=0) for values in (squares, elsewhere))
        k = int((gaps.min(axis=0) - misfits.mean(axis=0)).argmax())
        theirs = self._ordinary[similar[gaps[:, k].argmin(), k], k]
        shown, usual = _told_apart(abs(row[k] - theirs), row[k], theirs)
        others = self._names[:k] + self._names[k + 1 :]
        if not others:
            return f"{self._names[k]} is {shown}, and the nearest ordinary value is {usual}"
        alike = f"a similar {joined(others)}" if len(others) <= _MOST_NAMED else "similar other values"
        return f"{self._names[k]} is {shown}, while rows with {alike} have about {usual}"


def _told_apart(gap: float, *values: float) -> list[str]:
    """With digits enough to show a difference of `gap`."""
    sizes = np.log10(np.maximum(np.abs(values), 1e-300)) - np.log10(max(gap, 1e-300))
    return [number(value, digits=int(np.clip(size + 2.5, 4, 15))) for value, size in zip(values, sizes, strict=True)]
