"""The outlier figures in words. The results are plain text, never markup."""

from depthviz.io.cloud import Cloud
from depthviz.support.arrays import Ints
from depthviz.support.wording import listed

_MOST_NAMED = 3


def headline(cloud: Cloud, flagged: Ints) -> str:
    """`flagged` is in order of outlyingness."""
    if not len(flagged):
        return f"None of the {len(cloud.rows):,} rows is flagged as an outlier."
    names = listed([cloud.describe(row) for row in flagged[:_MOST_NAMED]])
    unnamed = len(flagged) - _MOST_NAMED
    more = f" and {unnamed:,} more" if unnamed > 0 else ""
    verb = "is" if len(flagged) == 1 else "are"
    return f"{len(flagged):,} of {len(cloud.rows):,} rows {verb} flagged: {names}{more}."
