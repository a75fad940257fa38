"""What the automatic rule saw, in plain sentences. One that has nothing to say is empty."""

from depthviz.outliers.auto.columns import Marginal
from depthviz.support.arrays import Floats, Ints
from depthviz.support.wording import counted, joined, number

_COUNTS = dict(enumerate(["two", "three", "four", "five", "six", "seven", "eight", "nine"], start=2))


def too_few_rows(rows: int) -> str:
    return (
        f"With {counted(rows, 'row')} there are too few rows to judge how the columns go together, "
        "so only a value far beyond all others in its column is flagged."
    )


def surface(*, is_known: bool, dimensions: int) -> str:
    what = "The points lie on a surface, as in a scan"
    if is_known:
        what = "This is a map" if dimensions == 2 else "This is a scan"
    return f"{what}, so a point is flagged only if there is a wide gap around it."


def groups(sizes: Ints) -> str:
    sizes_shown = [f"{size:,}" for size in sorted(sizes, reverse=True) if size]
    if len(sizes_shown) < 2:
        return ""
    count = _COUNTS.get(len(sizes_shown), len(sizes_shown))
    return f"The rows form {count} groups, of {joined(sizes_shown)} rows, and each row is judged within its own."


def skewed(names: list[str]) -> str:
    if not names:
        return ""
    subject = f"The column {names[0]} is" if len(names) == 1 else f"The columns {joined(names)} are"
    return f"{subject} skewed, so a value in the long tail must be further out to count."


def point_masses(rows: Floats, standard: Floats, columns: list[Marginal], names: list[str]) -> str:
    clauses = []
    for index, column in enumerate(columns):
        if column.point_mass is not None and column.varies:
            value = rows[standard[:, index] == column.point_mass, index][0]
            clauses.append(f"{names[index]} is often {number(value)}")
    return f"It is not counted as odd that {joined(clauses)}." if clauses else ""


def constant(names: list[str]) -> str:
    return f"All or nearly all rows have the same {joined(names)}, so any other value is odd." if names else ""


def pairs(names: list[str]) -> str:
    return f"A column of two values makes no flag by itself, as here {joined(names)}." if names else ""
