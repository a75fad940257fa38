"""Linear algebra on Python integers: slow, exact, and good for any dimension."""

from collections.abc import Sequence
from fractions import Fraction

Matrix = Sequence[Sequence[int]]


def eliminate(matrix: Matrix) -> tuple[list[list[int]], list[int], int]:
    """Fraction-free Gauss-Jordan: the reduced rows, the pivot columns, and the sign of the row swaps.

    Every pivot ends up equal to the last, the determinant of the pivot rows and columns.
    """
    rows = [list(row) for row in matrix]
    pivots: list[int] = []
    previous = 1
    sign = 1
    for column in range(len(rows[0]) if rows else 0):
        top = len(pivots)
        found = next((r for r in range(top, len(rows)) if rows[r][column]), None)
        if found is None:
            continue
        if found != top:
            rows[top], rows[found] = rows[found], rows[top]
            sign = -sign
        lead = rows[top]
        pivot = rows[top][column]
        for r, row in enumerate(rows):
            if r != top:
                rows[r] = [(a * pivot - b * row[column]) // previous for a, b in zip(row, lead, strict=True)]
        previous = pivot
        pivots.append(column)
    return rows, pivots, sign


def null_space(matrix: Matrix) -> list[list[int]]:
    """A basis of the vectors orthogonal to every row."""
    rows, pivots, _ = eliminate(matrix)
    width = len(rows[0])
    basis = []
    for free in sorted(set(range(width)) - set(pivots)):
        vector = [0] * width
        vector[free] = rows[0][pivots[0]] if pivots else 1
        for row, column in zip(rows, pivots, strict=False):
            vector[column] = -row[free]
        basis.append(vector)
    return basis


def determinant_sign(matrix: Sequence[Sequence[float]]) -> int:
    """The exact sign of the determinant of a square matrix of doubles."""
    scale = max(Fraction(value).denominator for row in matrix for value in row)
    rows, pivots, sign = eliminate([[int(Fraction(value) * scale) for value in row] for row in matrix])
    if len(pivots) < len(rows):
        return 0
    return sign if rows[0][0] > 0 else -sign
