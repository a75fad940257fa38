"""What the automatic rule saw and did, in one sentence."""

from depthviz.outliers.rule import Context
from depthviz.outliers.space import Space
from depthviz.support.wording import joined, number

_COUNTS = ["two", "three", "four", "five", "six", "seven", "eight", "nine"]


def describe_layout(sizes: list[int], *, patchy: bool, apart: bool, sees_gaps: bool) -> list[str]:
    clauses = []
    if len(sizes) > 1:
        count = _COUNTS[len(sizes) - 2] if len(sizes) < 10 else len(sizes)
        clauses.append(f"there are {count} groups, of {joined([f'{size:,}' for size in sizes])} rows")
    if patchy:
        clauses.append("the rows come in patches, so only those in a very wide gap are flagged")
    elif apart:
        clauses.append("each row is judged within its group")
    elif len(sizes) < 2:
        clauses.append("the rows form one group")
    if not sees_gaps:
        clauses.append("it is too small or too simple for gaps inside it to count")
    return clauses


def describe_columns(spaces: list[Space], context: Context, layout: list[str]) -> str:
    columns = list(zip(context.names, *(space.columns for space in spaces), strict=True))
    curves = {name: next((own.curve for own in fits if own.curve), None) for name, *fits in columns}
    clauses = []
    for scale, is_log in (("log", True), ("root", False)):
        if names := [name for name, curve in curves.items() if curve and (curve.power < 0.2) == is_log]:
            verb, pronoun = ("is", "it is") if len(names) == 1 else ("are", "they are")
            clauses.append(f"{joined(names)} {verb} skewed, so {pronoun} measured on a {scale} scale")
    if defaults := [f"{name} is often {number(own.default)}" for name, own, *_ in columns if own.default is not None]:
        clauses.append(f"{joined(defaults)}, which is not counted as odd")
    if pinned := [name for name, own, *_ in columns if own.pinned]:
        same = "are the same point" if len(pinned) == len(columns) else f"have the same {joined(pinned)}"
        clauses.append(f"all or nearly all rows {same}, so any other value is odd")
    if any(space.power < 1 for space in spaces):
        clauses.append("the tails are heavy, so a row must be further out")
    assumed = "Taken as a table, so units do not matter"
    if context.lengths is not None:
        assumed = "Taken as a scan or a map, with one unit on every axis"
    return f"{assumed}: {'; '.join(clauses + layout)}."
