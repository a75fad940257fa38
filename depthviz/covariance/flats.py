"""Why some rows have no ellipse, in the names of their columns."""

from collections.abc import Sequence

import numpy as np

from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.wording import exact, joined, shortened

_MOST_TIED = 2 / 3  # of the fitted rows; a judgement, past which a column's spread is that of its few other values
_ON_THE_FLAT = 1e-5  # in standard deviations; ten times the width at which rows count as flat
_INVOLVED = 1e-3  # of the largest coefficient of a relation


def check_ties(fitted: Floats, points: Floats, names: Sequence[str]) -> None:
    """Refuse a fit that has closed in on one value of a column, and so would flag the rows that have any other."""
    facts = []
    for name, values, everyone in zip(names, fitted.T, points.T, strict=True):
        levels, counts = np.unique(values, return_counts=True)
        if counts.max() > _MOST_TIED * len(values):
            value = levels[counts.argmax()]
            facts.append(f"'{shortened(name)}' is {exact(value)} in {np.count_nonzero(everyone == value):,}")
    if facts:
        problem = (
            f"There is no MCD ellipse, because {joined(facts)} of the {len(points):,} rows, and it closes in on those"
        )
        raise InputError(
            Note(f"{problem}: leave {'that column' if len(facts) == 1 else 'those columns'} out.", columns="")
        )


def exact_fit_error(flat: Floats, points: Floats, names: Sequence[str], numbers: Ints) -> InputError:
    """Name the columns of the relation that the `flat` rows satisfy, and the rows of all that are off it."""
    centre = flat.mean(axis=0)
    units = np.abs(flat - centre).max(axis=0)
    normal = np.linalg.svd((flat - centre) / units, full_matrices=False)[2][-1]
    involved = [
        f"'{shortened(names[k])}'" for k in np.flatnonzero(np.abs(normal) > _INVOLVED * np.abs(normal).max()).tolist()
    ]
    with np.errstate(over="ignore", invalid="ignore"):
        off = numbers[~(np.abs((points - centre) / units @ normal) <= _ON_THE_FLAT)].tolist()
    where = f"every row but {joined(list(map(str, off)))}" if off else "every row"
    problem = f"There is no MCD ellipse, because {joined(involved)} satisfy an exact linear relation in {where}"
    return InputError(Note(f"{problem}: leave one of these columns out.", columns=""))
